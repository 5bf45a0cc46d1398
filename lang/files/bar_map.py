"""Which bar a time falls in, as the meter changes."""

from bisect import bisect_right
from collections.abc import Iterable
from math import ceil, floor
from operator import attrgetter
from typing import NamedTuple

from quicktions import Fraction

from lang.core.commands import Marking
from lang.music.meter import Meter
from lang.music.phrase import ZERO


class Place(NamedTuple):
    """A bar."""

    number: int
    start: Fraction
    meter: Meter

    @property
    def end(self) -> Fraction:
        return self.start + self.meter.bar_length

    def later(self, bars: int) -> "Place":
        return Place(self.number + bars, self.start + bars * self.meter.bar_length, self.meter)


class BarMap:
    """As in a performance, a meter that is stated within a bar waits for the next bar line."""

    def __init__(self, markings: Iterable[Marking]) -> None:
        self.changes = [Place(1, ZERO, Meter())]
        for time, change in markings:
            if isinstance(change, Meter):
                last = self.changes[-1]
                bars = max(0, ceil((time - last.start) / last.meter.bar_length))
                if not bars:
                    self.changes.pop()
                self.changes.append(last.later(bars)._replace(meter=change))

    def bar_at(self, time: Fraction) -> Place:
        first = self.changes[bisect_right(self.changes, time, key=attrgetter("start")) - 1]
        return first.later(floor((time - first.start) / first.meter.bar_length))

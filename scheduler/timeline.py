"""The last few moments of musical time. The sequencer runs ahead of what is heard, and input happens behind it."""

import math
from collections import deque
from typing import NamedTuple

from quicktions import Fraction

from scheduler.messages import BarLine
from scheduler.tempo_map import TempoMap

TICKS_IN_A_QUARTER = 400
"""Input is placed this finely, which a session can write in decimals."""


class Place(NamedTuple):
    quarters: Fraction = Fraction(0)
    bar: int = 1
    beat: Fraction = Fraction(1)


class Timeline:
    def __init__(self, first_bar: int = 1) -> None:
        self.maps: deque[TempoMap] = deque(maxlen=256)
        self.bars: deque[tuple[Fraction, BarLine]] = deque(maxlen=256)
        self._beginning = Place(bar=first_bar)

    def seconds_at(self, quarters: Fraction) -> float:
        begun = (each for each in reversed(self.maps) if each.origin_quarters <= quarters)
        return next(begun, self.maps[0]).seconds_at(quarters)

    def place_at(self, seconds: float) -> Place:
        if not self.maps:
            return self._beginning
        begun = (each for each in reversed(self.maps) if each.origin_seconds <= seconds)
        ticks = next(begun, self.maps[0]).quarters_at(seconds) * TICKS_IN_A_QUARTER
        return self.place_of(Fraction(math.floor(ticks + 1e-6), TICKS_IN_A_QUARTER))

    def place_of(self, quarters: Fraction) -> Place:
        for start, (number, signature) in reversed(self.bars):
            if start <= quarters:
                bars, beats = divmod((quarters - start) * signature.unit / 4, signature.beats)
                return Place(quarters, number + int(bars), 1 + beats)
        return self._beginning

"""The bars of a score."""

from bisect import bisect_right
from operator import attrgetter, itemgetter
from typing import NamedTuple

from quicktions import Fraction

from scheduler.files.midi import signature_sharps
from scheduler.measure import Signature
from scheduler.take import Take

_NOTICEABLE_CHANGE = 0.02


class Bar(NamedTuple):
    start: Fraction
    end: Fraction
    signature: Signature
    tempo: float | None
    """The tempo to print above it, if any."""


def bars_of(take: Take, end: Fraction, most: int) -> list[Bar]:
    """Enough to reach `end`, but at least one and no more than `most`."""
    signatures = [(Fraction(0), Signature()), *take.signatures]
    bars: list[Bar] = []
    start, printed = Fraction(0), 0.0
    while not bars or (start < end and len(bars) < most):
        signature = signatures[bisect_right(signatures, start, key=itemgetter(0)) - 1][1]
        signature = signature._replace(sharps=signature_sharps(signature))
        count = bisect_right(take.tempos, start, key=itemgetter(0))
        tempo = take.tempos[count - 1][1] if count else 120.0
        is_news = abs(tempo - printed) > printed * _NOTICEABLE_CHANGE
        printed = tempo if is_news else printed
        bars.append(Bar(start, start + signature.bar_length, signature, tempo if is_news else None))
        start = bars[-1].end
    return bars


def index_at(bars: list[Bar], time: Fraction) -> int:
    return bisect_right(bars, time, key=attrgetter("start")) - 1


def indices_between(bars: list[Bar], start: Fraction, end: Fraction) -> range:
    last = index_at(bars, end)
    return range(index_at(bars, start), last + (bars[last].start < end))

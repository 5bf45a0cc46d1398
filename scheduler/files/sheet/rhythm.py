"""Cuts a voice's bar into values that can be written: plain, dotted, tied and in tuplets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from quicktions import Fraction

from scheduler.files.sheet.grid import odd_part
from scheduler.measure import Signature


class Tuplet(NamedTuple):
    start: Fraction
    end: Fraction
    actual: int
    normal: int
    """It has `actual` notes in the time of `normal`."""


class Value(NamedTuple):
    """One notehead's or rest's worth of time, in quarter notes from the bar line."""

    start: Fraction
    end: Fraction
    tuplet: Tuplet | None = None

    @property
    def written(self) -> Fraction:
        length = self.end - self.start
        return length * self.tuplet.actual / self.tuplet.normal if self.tuplet else length


def values_of(points: Sequence[Fraction], rests: set[Fraction], signature: Signature) -> list[Value]:
    """Values that fill the bar, with a new one at each point. `rests` are the points where silence begins."""
    return list(_Cutter(signature, rests).cut(Fraction(0), signature.bar_length, points, 0 in rests))


class _Cutter:
    def __init__(self, signature: Signature, rests: set[Fraction]) -> None:
        self._unit, self._rests = Fraction(4, signature.unit), rests
        self._is_compound = signature.beats % 3 == 0 and (signature.beats > 3 or signature.unit >= 8)

    def cut(
        self, start: Fraction, end: Fraction, points: Sequence[Fraction], silent: bool
    ) -> Iterator[Value]:
        inner = [point for point in points if start < point < end]
        edges, divisions = [start, *inner, end], self._divisions(start, end)
        if not inner and _is_one_value(end - start):
            yield Value(start, end)
        elif inner and self._reads_as_it_is(edges, divisions, silent):
            yield from (Value(*span) for span in pairwise(edges))
        elif not set(divisions) <= set(edges) and (tuplet := _tuplet_of(edges)):
            yield from _within(tuplet, edges)
        else:
            for begin, until in pairwise(divisions):
                yield from self.cut(begin, until, inner, self._is_silent(begin, inner, silent))

    def _divisions(self, start: Fraction, end: Fraction) -> list[Fraction]:
        """The next level of the meter, with both ends."""
        step = self._unit * (3 if self._is_compound and end - start > 3 * self._unit else 1)
        count = int((end - start) / step)
        if count <= 1:
            return [start, (start + end) / 2, end]
        if count == 3:
            return [start, start + step, end - step, end]
        first = count // 2 if count % 2 == 0 else 3 if count == 5 else count - 3
        return [start, start + first * step, end]

    def _reads_as_it_is(self, edges: list[Fraction], divisions: list[Fraction], silent: bool) -> bool:
        """Whether it is a figure that players know without ties: a dotted pair, or short-long-short."""
        length = edges[-1] - edges[0]
        if len(edges) > 4 or not all(_is_one_value(end - start) for start, end in pairwise(edges)):
            return False
        figure = tuple((point - edges[0]) / length for point in edges[1:-1])
        known = _DUPLE_FIGURES if divisions[1] - edges[0] == length / 2 else _TRIPLE_FIGURES
        hiding = [start for start, end in pairwise(edges) if any(start < d < end for d in divisions)]
        return figure in known and not any(self._is_silent(start, edges[1:], silent) for start in hiding)

    def _is_silent(self, time: Fraction, points: Sequence[Fraction], at_first: bool) -> bool:
        earlier = [point for point in points if point <= time]
        return earlier[-1] in self._rests if earlier else at_first


def _figures(*figures: str) -> set[tuple[Fraction, ...]]:
    # The space is needed: quicktions corrupts memory when it reads a single character.
    return {tuple(Fraction(f"{length} ") for length in figure.split()) for figure in figures}


_DUPLE_FIGURES = _figures("3/4", "1/4", "1/4 3/4", "3/4 7/8", "1/8 1/4")
_TRIPLE_FIGURES = _figures("2/3", "1/3", "1/2 2/3", "2/3 5/6", "1/6 1/3")


def _is_one_value(length: Fraction) -> bool:
    return odd_part(length.denominator) == 1 and odd_part(length.numerator) in (1, 3) and length <= 12


def _tuplet_of(edges: list[Fraction]) -> Tuplet | None:
    """The tuplet that spans these points, if there is one that a player could count."""
    start, length = edges[0], edges[-1] - edges[0]
    actual = lcm(*(((point - start) / length).denominator for point in edges))
    normal = odd_part(length.numerator)
    # A pattern of four, eight or sixteen steps in a bar of three reads far better so than with ties.
    is_even_in_three = normal == 3 and actual in (4, 8, 16) and len(edges) > 4
    is_odd = actual % 2 == 1 and normal <= actual <= (15 if length <= 1 else 7)
    if not (is_even_in_three or (is_odd and any(odd_part(point.denominator) > 1 for point in edges))):
        return None
    while normal * 2 < actual:
        normal *= 2
    return Tuplet(start, edges[-1], actual, normal)


def _within(tuplet: Tuplet, edges: list[Fraction]) -> Iterator[Value]:
    step = (tuplet.end - tuplet.start) / tuplet.actual
    for start, end in pairwise(edges):
        while start < end:
            steps = next(steps for steps in (12, 8, 6, 4, 3, 2, 1) if start + steps * step <= end)
            yield Value(start, start + steps * step, tuplet)
            start += steps * step

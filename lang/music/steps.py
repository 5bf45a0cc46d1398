"""Patterns made of other patterns: side by side in a bar, one after another, or one shaping another."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any

from quicktions import Fraction

from lang.music.pattern import SILENCE, Fragment, Pattern, Query, by_bar, common_bars
from lang.music.phrase import ZERO


def in_one_bar(steps: Sequence[Pattern], weights: Sequence[Fraction]) -> Pattern:
    """The steps share each bar by weight, and each squeezes its own bar of that number into its share."""
    if len(steps) == 1:
        return steps[0]
    total = sum(weights)
    shares = [weight / total for weight in weights]
    edges = [ZERO, *accumulate(shares)]

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for bar, first, last in by_bar(begin, end):
            index = bisect_right(edges, first - bar) - 1
            onset = bar + edges[index]
            while onset < last:
                step, release = steps[index], bar + edges[index + 1]
                if step.steady is not None:
                    fragments.append(Fragment(onset, release, first, min(last, release), step.steady))
                elif step is not SILENCE:
                    fragments += squeezed(step, bar, onset, shares[index])(first, min(last, release))
                index, onset, first = index + 1, release, release
        return fragments

    return Pattern(query, common_bars(step.bars for step in steps))


def squeezed(pattern: Pattern, bar: Fraction, onset: Fraction, length: Fraction) -> Query:
    """With that bar of the pattern fitted to [onset, onset + length)."""
    shift = onset - bar * length
    return pattern.warped(lambda time: (time - shift) / length, lambda time: time * length + shift)


def one_after_another(sections: Iterable[Pattern]) -> Pattern:
    """Each for its bars. When a section comes round again, it goes on from where it was."""
    lasting = [section for section in sections if section.bars]
    if not lasting:
        return SILENCE.lasting(ZERO)
    edges = [ZERO, *accumulate(section.bars for section in lasting)]
    total = edges[-1]

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for turn, first, last in by_bar(begin / total, end / total):
            start, first, last = turn * total, first * total, last * total
            index = bisect_right(edges, first - start) - 1
            while first < last:
                section, stop = lasting[index], min(last, start + edges[index + 1])
                fragments += section.shifted(start + edges[index] - turn * section.bars).query(first, stop)
                index, first = index + 1, stop
        return fragments

    return Pattern.among(lasting, query, total)


def bar_by_bar(pattern_for: Callable[[Fraction], Pattern]) -> Query:
    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        return [
            fragment
            for bar, first, last in by_bar(begin, end)
            for fragment in pattern_for(bar).query(first, last)
        ]

    return query


def with_bars_repeated(pattern: Pattern, times: Fraction) -> Pattern:
    query = bar_by_bar(lambda bar: pattern.shifted(bar - math.floor(bar / times)))
    return pattern.retimed(query, pattern.bars * times)


def following(arguments: Sequence[Pattern], make: Callable[..., Pattern]) -> Pattern:
    """At each moment, the pattern that `make` gives for the values that the arguments have then."""
    if all(argument.steady is not None for argument in arguments):
        return make(*(argument.steady for argument in arguments))

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        spans: list[tuple[Fraction, Fraction, tuple[Any, ...]]] = [
            (first, last, ()) for _, first, last in by_bar(begin, end)
        ]
        for argument in arguments:
            spans = [
                (part.begin, part.end, (*values, part.value))
                for first, last, values in spans
                for part in argument.query(first, last)
            ]
        return [fragment for first, last, values in spans for fragment in make(*values).query(first, last)]

    return Pattern(query, common_bars(argument.bars for argument in arguments))


def reshaped(pattern: Pattern, arguments: Sequence[Pattern], change: Callable[..., Pattern]) -> Pattern:
    """The pattern, changed in time by `change(pattern, *values)` as the arguments go by."""
    changed = following(arguments, lambda *values: change(pattern, *values))
    if all(argument.steady is not None for argument in arguments):
        return changed
    return pattern.retimed(changed.query, common_bars([pattern.bars, changed.bars]))


def struck(pattern: Pattern, rhythm: Pattern) -> Pattern:
    """The pattern's values, at the rhythm's steps that are not 0."""

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        return [
            Fragment(step.onset, step.release, held.begin, held.end, held.value, held.controls)
            for step in rhythm.query(begin, end)
            if step.value
            for held in pattern.query(step.begin, step.end)
            if held.begin < held.end
        ]

    return pattern.retimed(query, common_bars([pattern.bars, rhythm.bars]))

"""Changes to a pattern's time, each for plain numbers. Times are in bars."""

import math
from collections.abc import Callable
from itertools import groupby
from operator import attrgetter

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.pattern import ONE, SILENCE, Fragment, Pattern, Warp, by_bar, common_bars
from lang.music.phrase import ZERO
from lang.music.setting import setting
from lang.music.steps import bar_by_bar

_FINEST = 1_000_000


def exact(number: float | Fraction) -> Fraction:
    """A float as the ratio that was most likely meant: 0.1 is 1/10."""
    if not isinstance(number, float):
        return Fraction(number)
    return Fraction(number).limit_denominator(_FINEST) or Fraction(number)


def speed(factor: float | Fraction) -> Fraction:
    if factor < 0:
        raise ProgramError(f"a speed is 0 or more, not {float(factor):g}; reverse plays music backwards")
    return exact(factor)


def fast(pattern: Pattern, factor: float | Fraction) -> Pattern:
    return pattern.fast(speed(factor))


def slow(pattern: Pattern, factor: float | Fraction) -> Pattern:
    return pattern.fast(1 / speed(factor)) if factor else SILENCE


def mirrored(pattern: Pattern) -> Pattern:
    """Each bar backwards."""

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for bar, first, last in by_bar(begin, end):
            axis = 2 * bar + 1
            fragments += [
                Fragment(axis - release, axis - onset, axis - stop, axis - start, value, controls)
                for onset, release, start, stop, value, controls in pattern.query(axis - last, axis - first)
            ]
        return fragments

    return pattern.retimed(query)


def rotated(pattern: Pattern, places: int) -> Pattern:
    """In each bar the rhythm stays, and each note or chord moves so many places earlier."""

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for bar, first, last in by_bar(begin, end):
            whole_bar = pattern.query(bar, bar + 1)
            starting = sorted(
                (each for each in whole_bar if each.onset == each.begin), key=attrgetter("onset")
            )
            moments = [list(together) for _, together in groupby(starting, attrgetter("onset"))]
            moved = [
                moment[0]._replace(value=each.value, controls=each.controls)
                for index, moment in enumerate(moments)
                for each in moments[(index + places) % len(moments)]
            ]
            fragments += clipped(
                moved + [each for each in whole_bar if each.onset != each.begin], first, last
            )
        return fragments

    return pattern.retimed(query)


def plied(pattern: Pattern, counts: Pattern) -> Pattern:
    """Each step struck several times in its own length."""

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        steps = [(step, counts.value_at(step.onset)) for step in pattern.query(begin, end)]
        limits.require_within(
            sum(strokes(count or 0) for _, count in steps), limits.NOTES_IN_A_VALUE, "notes"
        )
        for step, count in steps:
            if count is None or step.onset == step.release:
                fragments.append(step)
            elif count:
                stroke = (step.release - step.onset) / int(count)
                for turn, _, _ in by_bar(
                    (step.begin - step.onset) / stroke, (step.end - step.onset) / stroke
                ):
                    onset = step.onset + turn * stroke
                    part = max(onset, step.begin), min(onset + stroke, step.end)
                    fragments.append(Fragment(onset, onset + stroke, *part, step.value, step.controls))
        return fragments

    return pattern.retimed(query, common_bars([pattern.bars, counts.bars]))


def strokes(count: float | Fraction) -> int:
    if count % 1 or not 0 <= count <= limits.NOTES_IN_A_BAR:
        raise ProgramError(
            f"ply takes a whole number from 0 to {limits.NOTES_IN_A_BAR:,}, not {float(count):g}"
        )
    return int(count)


def probability(chance: float | Fraction) -> float:
    if not 0 <= chance <= 1:
        raise ProgramError(f"a chance is 0 to 1, not {float(chance):g}")
    return float(chance)


def by_chance(pattern: Pattern, chance: Pattern, salt: object, *, chosen: bool) -> Pattern:
    """The steps that chance picks, or else all the others."""

    def is_kept(step: Fragment) -> bool:
        odds = probability(chance.value_at(step.onset) or 0)
        return (setting().random_for(step.onset, salt) < odds) == chosen

    return pattern.keeping(is_kept)


def swung(pattern: Pattern, amount: Fraction, step: Fraction) -> Pattern:
    """Each second step of a bar comes late by `amount` of a step. An odd one at the end of a bar stays."""

    def moving(middle: Fraction, to: Fraction) -> Warp:
        pair = 2 * step
        paired, before, after = math.floor(1 / pair) * pair, to / middle, (pair - to) / (pair - middle)

        def warp(time: Fraction) -> Fraction:
            if (in_bar := time % 1) >= paired:
                return time
            place = in_bar % pair
            return time - place + (place * before if place <= middle else to + (place - middle) * after)

        return warp

    late = step * (1 + amount)
    return pattern.retimed(pattern.warped(moving(late, step), moving(step, late)))


def delayed(pattern: Pattern, most: Fraction, share: Callable[[Fragment], Fraction]) -> Pattern:
    """Each step late by its share of `most`."""

    def late(step: Fragment) -> Fragment:
        delay = most * share(step)
        onset, release, begin, end, value, controls = step
        return Fragment(onset + delay, release + delay, begin + delay, end + delay, value, controls)

    return pattern.retimed(
        lambda begin, end: clipped([*map(late, pattern.query(begin - most, end))], begin, end)
    )


def excerpt(pattern: Pattern, start: Fraction, stop: Fraction, stride: Fraction) -> Pattern:
    """[start, stop) over and over, each time taken `stride` further on. Notes are cut at its end."""
    length = stop - start

    def turn_of(turn: Fraction) -> Pattern:
        moved, last = pattern.shifted(turn * (length - stride) - start), (turn + 1) * length
        return moved.map(lambda step: step._replace(release=min(step.release, last))).fast(length)

    if not length:
        return SILENCE.lasting(ZERO)
    return pattern.retimed(Pattern(bar_by_bar(turn_of)).fast(1 / length).query, length)


def lingering(pattern: Pattern, share: Fraction) -> Pattern:
    """Each bar filled with its own beginning."""
    return pattern.retimed(
        bar_by_bar(lambda bar: excerpt(pattern, bar, bar + min(share, ONE), ZERO).shifted(bar))
    )


def clipped(fragments: list[Fragment], begin: Fraction, end: Fraction) -> list[Fragment]:
    return [
        Fragment(onset, release, max(first, begin), min(last, end), value, controls)
        for onset, release, first, last, value, controls in fragments
        if first < end and (last > begin or first == begin)
    ]

"""Euclidean rhythms: pulses spread as evenly as they can be over steps."""

import math
from collections.abc import Sequence
from functools import lru_cache

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.pattern import ONE, SILENCE, Pattern
from lang.music.steps import in_one_bar, struck

Number = float | Fraction


def euclidean(pattern: Pattern, pulses: Number, steps: Number, rotation: Number = 0) -> Pattern:
    _require_euclidean(pulses, steps, rotation)
    return struck(pattern, _rhythm(int(pulses), int(steps), int(rotation)))


def require_fitting(
    pulses: Sequence[Number], steps: Sequence[Number], rotations: Sequence[Number] = ()
) -> None:
    """For the values of patterned arguments: each count of pulses must fit some steps, and the other way about."""
    if not (pulses and steps):
        return
    fewest, most = min(pulses, key=math.fabs), max(steps, key=float)
    for count in pulses:
        _require_euclidean(count, most)
    for count in steps:
        _require_euclidean(fewest, count)
    for rotation in rotations:
        _require_euclidean(fewest, most, rotation)


def _require_euclidean(pulses: Number, steps: Number, rotation: Number = 0) -> None:
    for number in (pulses, steps, rotation):
        if number % 1:
            raise ProgramError(f"a Euclidean rhythm takes whole numbers, not {float(number):g}")
    if not 1 <= steps <= limits.NOTES_IN_A_BAR:
        raise ProgramError(f"a Euclidean rhythm has 1 to {limits.NOTES_IN_A_BAR:,} steps, not {int(steps)}")
    if abs(int(pulses)) > steps:
        raise ProgramError(f"{abs(int(pulses))} pulses do not fit in {int(steps)} steps")


@lru_cache(maxsize=128)
def _rhythm(pulses: int, steps: int, rotation: int) -> Pattern:
    """Negative pulses sound the gaps. As in Strudel, a rotation of a whole turn or more is none."""
    onsets = [is_pulse != (pulses < 0) for is_pulse in _spread(abs(pulses), steps)]
    pulse = Pattern.constant(1)
    rotated = onsets[-rotation:] + onsets[:-rotation]
    return in_one_bar([pulse if sounds else SILENCE for sounds in rotated], [ONE] * steps)


def _spread(pulses: int, steps: int) -> list[bool]:
    """Bjorklund's way: deal the remainder out to the groups until at most one of either is left."""
    group, groups, remainder, remainders = [True], pulses, [False], steps - pulses
    while min(groups, remainders) > 1:
        left_over = group if groups > remainders else remainder
        group, remainder = group + remainder, left_over
        groups, remainders = min(groups, remainders), abs(groups - remainders)
    return group * groups + remainder * remainders

"""Equal temperaments and just ratios."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from quicktions import Fraction

from lang.errors import ProgramError
from lang.music.pitch import Pitch
from lang.music.ratio import ratio_from

FIVE_LIMIT = tuple(
    map(ratio_from, ("1", "16/15", "9/8", "6/5", "5/4", "4/3", "45/32", "3/2", "8/5", "5/3", "9/5", "15/8"))
)


def semitones_in(ratio: Fraction | float) -> float:
    if not ratio > 0:
        raise ProgramError(f"a ratio of frequencies must be above 0, not {ratio}")
    return 12 * math.log2(ratio)


def _within_octave(ratio: Fraction) -> Fraction:
    return ratio / Fraction(2) ** math.floor(semitones_in(ratio) / 12)


class EqualTuning(NamedTuple):
    size: int

    @staticmethod
    def of(size: int) -> "EqualTuning":
        if size < 1:
            raise ProgramError(f"an octave is divided into 1 or more steps, not {size}")
        return EqualTuning(size)

    def pitch(self, tonic: Pitch, step: int) -> Pitch:
        return tonic.transposed(12 * step / self.size)

    def nearest(self, tonic: Pitch, pitch: Pitch) -> Pitch:
        return self.pitch(tonic, round((pitch.number - tonic.number) * self.size / 12))


class JustTuning(NamedTuple):
    steps: tuple[float, ...]
    """Semitones above the tonic, rising within one octave."""

    @staticmethod
    def of(ratios: Iterable[Fraction]) -> "JustTuning":
        steps = tuple(sorted({semitones_in(_within_octave(ratio)) for ratio in ratios}))
        if not steps:
            raise ProgramError("a tuning needs at least one ratio")
        return JustTuning(steps)

    def pitch(self, tonic: Pitch, step: int) -> Pitch:
        octaves, place = divmod(step, len(self.steps))
        return tonic.transposed(12 * octaves + self.steps[place])

    def nearest(self, tonic: Pitch, pitch: Pitch) -> Pitch:
        octaves, height = divmod(pitch.number - tonic.number, 12)
        above = int(octaves) * len(self.steps) + bisect_left(self.steps, height)
        neighbours = self.pitch(tonic, above - 1), self.pitch(tonic, above)
        return min(neighbours, key=lambda each: abs(each.number - pitch.number))

"""The tempo as it stands, and its ramps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from quicktions import Fraction

from lang.music.meter import Tempo

_RAMP_STEP = Fraction(1, 32)
"""Ramps move in steps, so that a MIDI file can hold exactly what was played."""


class Pace(NamedTuple):
    goal: Tempo = Tempo()
    earlier: float = 120.0
    since: Fraction = Fraction(0)

    def at(self, time: Fraction) -> float:
        if time >= self.since + self.goal.ramp:
            return self.goal.quarters_per_minute
        progress = float((time - self.since) / self.goal.ramp)
        return self.earlier + (self.goal.quarters_per_minute - self.earlier) * progress

    def through(
        self, begin: Fraction, end: Fraction, changes: Sequence[tuple[Fraction, Tempo]]
    ) -> tuple[list[tuple[Fraction, float]], "Pace"]:
        """The tempo at `begin` and wherever it changes before `end`, by offset; and the pace after that."""
        steps: dict[Fraction, float] = {}
        pace, time = self, begin
        for until, tempo in [*changes, (end, None)]:
            steps[time - begin] = pace.at(time)
            last = min(until, pace.since + pace.goal.ramp + _RAMP_STEP)
            for step in range(math.floor(time / _RAMP_STEP) + 1, math.ceil(last / _RAMP_STEP)):
                steps[step * _RAMP_STEP - begin] = pace.at(step * _RAMP_STEP)
            if tempo is not None:
                pace, time = Pace(tempo, pace.at(until), until), until
        return list(steps.items()), pace

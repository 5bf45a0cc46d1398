"""Meter and tempo."""

from dataclasses import dataclass
from typing import ClassVar

from quicktions import Fraction

from lang.errors import ProgramError

SLOWEST_TEMPO, FASTEST_TEMPO = 1, 2000


@dataclass(frozen=True)
class Meter:
    beats: int = 4
    unit: int = 4

    def __post_init__(self) -> None:
        if not 1 <= self.beats <= 255:
            raise ProgramError(f"a bar has 1 to 255 beats, not {self.beats}")
        if self.unit not in (1, 2, 4, 8, 16, 32, 64):
            raise ProgramError(f"a meter's lower number is 1, 2, 4, 8, 16, 32 or 64, not {self.unit}")

    @property
    def bar_length(self) -> Fraction:
        return Fraction(self.beats, self.unit)

    def __str__(self) -> str:
        return f"{self.beats}/{self.unit}"


@dataclass(frozen=True)
class Tempo:
    quarters_per_minute: float = 120.0
    ramp: Fraction = Fraction(0)  # noqa: RUF009 (a Fraction is immutable)
    """How long it takes to get there, in whole notes."""
    RESUME: ClassVar["Tempo"]
    """As a marking: go back to the tempo that the performer last set."""

    def __post_init__(self) -> None:
        if not SLOWEST_TEMPO <= self.quarters_per_minute <= FASTEST_TEMPO:
            raise ProgramError(
                f"a tempo is {SLOWEST_TEMPO} to {FASTEST_TEMPO} quarter notes a minute, "
                f"not {self.quarters_per_minute:g}"
            )


Tempo.RESUME = Tempo()

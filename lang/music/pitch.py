"""Pitches, and their names."""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal

from lang.errors import ProgramError

SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_USUAL_LETTERS = "CCDEEFFGAABB"
_NAME = re.compile(r"([A-Ga-g])(#*|b*)(-?\d{1,2})?")


@dataclass(frozen=True, order=True, slots=True)
class Pitch:
    number: float
    """The MIDI number: an int on the keys, a float between them."""
    letter: str = field(default="", compare=False)
    """The letter that it was written with, if any, which tells F#4 from Gb4."""

    @staticmethod
    def named(name: str, octave: int = 4) -> "Pitch | None":
        parts = _NAME.fullmatch(name)
        if parts is None:
            return None
        letter, accidentals = parts[1].upper(), parts[2]
        alteration = accidentals.count("#") - accidentals.count("b")
        return Pitch(12 * (int(parts[3] or octave) + 1) + SEMITONES[letter] + alteration, letter)

    @staticmethod
    def of(number: float) -> "Pitch":
        """The pitch with this MIDI number, rounded so that two ways to the same pitch give equal ones."""
        if not abs(number) < 1e6:
            raise ProgramError("this pitch is far beyond hearing")
        nearest = round(number)
        return Pitch(nearest if abs(number - nearest) < 1e-7 else round(float(number), 9))

    @staticmethod
    def from_hertz(hertz: float) -> "Pitch":
        if not hertz > 0:
            raise ProgramError(f"a frequency must be above 0 hertz, not {hertz:g}")
        return Pitch.of(69 + 12 * math.log2(hertz / 440))

    @property
    def hertz(self) -> float:
        return 440 * math.pow(2, (self.number - 69) / 12)

    def transposed(self, semitones: float) -> "Pitch":
        moved = Pitch.of(self.number + semitones)
        return Pitch(moved.number, self.letter) if semitones % 12 == 0 else moved

    def spelling(self) -> tuple[str, int, int]:
        """The letter, alteration in semitones and octave of the nearest key."""
        key = round(self.number)
        letter = self.letter or _USUAL_LETTERS[key % 12]
        alteration = (key - SEMITONES[letter] + 6) % 12 - 6
        if abs(alteration) > 2:
            return Pitch(key).spelling()
        return letter, alteration, (key - alteration) // 12 - 1

    def __str__(self) -> str:
        """Source for exactly this pitch."""
        letter, alteration, octave = self.spelling()
        if self.number == round(self.number) and 0 <= octave <= 9:
            return f"{letter}{'#' * alteration}{'b' * -alteration}{octave}"
        if 0 < self.number < 140 and Pitch.from_hertz(hertz := round(self.hertz, 3)) == self:
            return f"hz({hertz})"
        return f"pitch({Decimal(repr(self.number)):f})"

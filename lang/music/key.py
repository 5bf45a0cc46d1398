"""A key: a tonic and a scale."""

from bisect import bisect_right
from dataclasses import dataclass

from lang.music.pitch import Pitch
from lang.music.scales import SCALES

_LETTERS = "CDEFGAB"
_SHARPS_OVER_MAJOR = {"lydian": 1, "mixolydian": -1, "dorian": -2, "phrygian": -4, "locrian": -5}


@dataclass(frozen=True)
class Key:
    tonic: Pitch = Pitch(60, "C")  # noqa: RUF009 (a Pitch is frozen)
    scale: str = "major"

    def pitch(self, degree: int) -> Pitch:
        """Degree 0 is the tonic; others count up and down the scale, across octaves."""
        steps = SCALES[self.scale]
        octaves, step = divmod(degree, len(steps))
        number = Pitch.of(self.tonic.number + 12 * octaves + steps[step]).number
        if len(steps) != len(_LETTERS) or not self.tonic.letter:
            return Pitch(number)
        return Pitch(number, _LETTERS[(_LETTERS.index(self.tonic.letter) + step) % len(_LETTERS)])

    def degree_of(self, pitch: Pitch) -> tuple[int, float]:
        """The degree at or below the pitch, and how many semitones above that it lies."""
        steps = SCALES[self.scale]
        octaves, height = divmod(pitch.number - self.tonic.number, 12)
        step = bisect_right(steps, height) - 1
        return int(octaves) * len(steps) + step, height - steps[step]

    def nearest(self, pitch: Pitch) -> Pitch:
        """The nearest pitch of the scale; the lower one, if two are as near."""
        degree, excess = self.degree_of(pitch)
        above = self.pitch(degree + 1)
        return above if above.number - pitch.number < excess else self.pitch(degree)

    def carried(self, pitch: Pitch, to: "Key", degrees: int = 0) -> Pitch:
        """The same degree of another key, or one so many higher. A pitch between degrees stays as sharp."""
        degree, excess = self.degree_of(pitch)
        return to.pitch(degree + degrees).transposed(excess)

    @property
    def sharps(self) -> int:
        """The key signature: flats are negative. A scale that is no church mode goes by its third."""
        letter, alteration, _ = self.tonic.spelling()
        mode = _SHARPS_OVER_MAJOR.get(self.scale, -3 if self.is_minor else 0)
        return "FCGDAEB".index(letter) - 1 + 7 * alteration + mode

    @property
    def is_minor(self) -> bool:
        return 3 in SCALES[self.scale] and 4 not in SCALES[self.scale]

    def __str__(self) -> str:
        return f"{str(self.tonic).rstrip('0123456789')} {self.scale}"

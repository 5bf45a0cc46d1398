"""A key: a tonic and a scale."""

from dataclasses import dataclass

from lang.music.pitch import Pitch
from lang.music.scales import SCALES

_LETTERS = "CDEFGAB"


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

    @property
    def sharps(self) -> int:
        """The key signature: flats are negative, and other scales take that of their third's mode."""
        letter, alteration, _ = self.tonic.spelling()
        return "FCGDAEB".index(letter) - 1 + 7 * alteration - (3 if self.is_minor else 0)

    @property
    def is_minor(self) -> bool:
        return 3 in SCALES[self.scale] and 4 not in SCALES[self.scale]

    def __str__(self) -> str:
        return f"{str(self.tonic).rstrip('0123456789')} {self.scale}"

"""Places in a performance."""

from typing import NamedTuple

from quicktions import Fraction

from lang.core.tree import At
from lang.errors import ProgramError
from lang.music.ratio import ratio_from


class Moment(NamedTuple):
    bar: int = 1
    beat: Fraction = Fraction(1)
    """Counted from 1, in the meter's own unit."""

    def cue_time(self, block: At) -> "Moment":
        """When an `at` block that is given at this moment will run."""
        time = Moment(block.bar + (self.bar if block.relative else 0), block.beat)
        if time < self:
            raise ProgramError(
                f"bar {time} has passed; this is bar {self}, and 'at +4' counts from here", block.at
            )
        return time

    def __str__(self) -> str:
        if self.beat == 1:
            return str(self.bar)
        decimal = f"{float(self.beat):.6f}".rstrip("0").rstrip(".")
        return f"{self.bar}:{decimal if ratio_from(decimal) == self.beat else self.beat}"

"""The surroundings in which music is being made: key, meter, place and source of chance."""

from contextvars import ContextVar
from dataclasses import dataclass, field
from hashlib import blake2b

from quicktions import Fraction

from lang.music.key import Key
from lang.music.meter import Meter


@dataclass
class Setting:
    key: Key = field(default_factory=Key)
    meter: Meter = field(default_factory=Meter)
    seed: int = 0
    seed_is_imposed: bool = False
    """It came from the command line, and outranks the program's own."""
    loop: str = ""
    pass_number: int = 0
    origin: Fraction = field(default_factory=Fraction)
    """Where the pass begins, in bars from the start, so that signals run on from pass to pass."""
    draws: int = 0

    def random(self) -> float:
        """The next number in [0, 1) for this seed, loop and pass."""
        self.draws += 1
        return self.random_for(self.pass_number, self.draws)

    def random_for(self, *identity: object) -> float:
        """A number in [0, 1) fixed by the seed, the loop and `identity`, however often it is asked for.

        Saved sessions replay through this formula, so it must never change.
        """
        text = " ".join(map(str, (self.seed, self.loop, *identity)))
        return (int.from_bytes(blake2b(text.encode(), digest_size=8).digest()) >> 11) / 2**53


# Outside an evaluation (in tests of the music values) the defaults hold.
current_setting: ContextVar[Setting] = ContextVar("setting", default=Setting())  # noqa: B039
setting = current_setting.get

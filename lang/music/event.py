"""One thing that happens in a piece of music."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from quicktions import Fraction

from lang.music.pitch import Pitch

Controls = Mapping[str, Any]
NO_CONTROLS: Controls = MappingProxyType({})


class Drum(NamedTuple):
    """A General MIDI percussion key. Transposing leaves it alone."""

    key: int


class Sample(NamedTuple):
    name: str
    path: str
    pitch: float = 60
    """60 is the recording's own speed."""
    variant: int = 0

    @property
    def word(self) -> str:
        """As a pattern names it."""
        return f"{self.name}:{self.variant}" if self.variant else self.name


class Message(NamedTuple):
    """Something sent to an instrument that is not a note."""

    kind: str
    """cc (number, value), program (number), bend (-1…1), pressure (value), or another that outputs know."""
    data: tuple[float, ...]


Sound = Pitch | Drum | Sample | Message


class Event(NamedTuple):
    start: Fraction
    length: Fraction
    sound: Sound
    controls: Controls = NO_CONTROLS
    """By name: velocity, legato, voice (a track name), program, and what the outputs know. Never changed."""

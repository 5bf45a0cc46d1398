"""What running statements ask of the performance. Nothing happens unless all of them succeed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from quicktions import Fraction

from lang.core.tree import At
from lang.music.event import Event
from lang.music.key import Key
from lang.music.meter import Meter, Tempo
from lang.music.pattern import Music
from lang.music.phrase import Phrase
from lang.music.rig import Controller, Sensor
from lang.music.target import DEFAULT_TARGET, Target
from lang.source import Position


class Marking(NamedTuple):
    """A change of tempo, meter or key signature, this far into a piece."""

    start: Fraction
    change: Tempo | Meter | Key


class Play(NamedTuple):
    music: Phrase
    target: Target = DEFAULT_TARGET
    together: bool = False
    """Starts at once, rather than after what the target is already playing."""
    markings: tuple[Marking, ...] = ()
    """In order. They are imposed on the performance as the music reaches them."""


@dataclass(frozen=True, eq=False)
class LoopDefinition:
    at: Position
    name: str
    target: Callable[[], Target]
    body: Callable[[int, int, Phrase], Music]
    """Takes pass, bar and last."""
    only_if_running: bool = False
    """It is the same loop, compiled again because something that it reads changed its type."""


class Switch(NamedTuple):
    action: str
    """stop, mute, unmute, solo or unsolo."""
    names: tuple[str, ...]
    """With none, every loop."""


class Hush(NamedTuple):
    ends_piece: bool = False


class Cue(NamedTuple):
    block: At


class LateBar(NamedTuple):
    """In the live take this bar was not ready in time, so the one before it sounded again."""


class TimedOut(NamedTuple):
    """In the live take this pass ran out of time."""

    loop: str
    pass_number: int


class Sensed(NamedTuple):
    """From here on, this is what a knob or the keys read."""

    sensor: Sensor
    reading: int | tuple[int, ...]


class PlayedThrough(NamedTuple):
    """In the live take these came in, and went wherever the rig's wires led."""

    port: str
    channel: int
    events: Sequence[Event]


class FollowedTempo(NamedTuple):
    tempo: Tempo


class Recording(NamedTuple):
    controller: Controller
    name: str
    bars: int
    grid: Fraction


class ExitStatus(NamedTuple):
    status: int


class Shown(NamedTuple):
    """The value of a bare expression at the prompt."""

    value: object
    text: str
    type_name: str


FromOutside = Sensed | PlayedThrough | FollowedTempo
"""These are no part of what statements define, so `undo` does not take them back."""
Mark = LateBar | TimedOut | FromOutside
Command = Play | Tempo | LoopDefinition | Switch | Hush | Cue | Mark | Recording | ExitStatus | Shown

PLAYS = "play music"
MARKS_THE_TAKE = "mark the take"
PASSING_EFFECTS = (PLAYS, MARKS_THE_TAKE)
"""Effects that define nothing, and so are no step for `undo`."""

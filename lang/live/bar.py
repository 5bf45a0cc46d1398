"""One bar of a performance, worked out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from quicktions import Fraction

from lang.core.commands import Recording, TimedOut
from lang.errors import ProgramError
from lang.music.event import Event
from lang.music.key import Key
from lang.music.meter import Meter
from lang.music.rig import Rig, Sensor
from lang.music.target import Target


class Sounded(NamedTuple):
    offset: Fraction
    """From the bar line, in whole notes. The event's own start is its place in its phrase."""
    event: Event
    track: str
    target: Target
    is_looped: bool


class Problem(NamedTuple):
    error: ProgramError
    is_covered: bool = False
    """Other music stood in for what failed."""
    is_in_input: bool = False
    """What failed was given to the performance, and is no loop or `at` block within it."""


class LoopStatus(NamedTuple):
    target: Target
    state: str
    """playing, muted or failed."""


@dataclass
class Bar:
    number: int
    meter: Meter
    key: Key
    sounds: list[Sounded] = field(default_factory=list)
    tempos: list[tuple[Fraction, float]] = field(default_factory=list)
    """Quarter notes a minute from each offset on; the first offset is 0."""
    cuts: list[tuple[Fraction, str | None]] = field(default_factory=list)
    """Where a track's sounding notes are released; None is every track."""
    loops: Mapping[str, LoopStatus] = field(default_factory=dict)
    rigs: list[tuple[Fraction, Rig]] = field(default_factory=list)
    """From each offset on."""
    sensed: set[Sensor] = field(default_factory=set)
    """The knobs and keys that it depends on. A replay depends on none."""
    recordings: list[Recording] = field(default_factory=list)
    printed: str = ""
    problems: list[Problem] = field(default_factory=list)
    timeouts: list[TimedOut] = field(default_factory=list)
    was_late: bool = False
    exit_status: int = 0
    quiet_from: Fraction | None = None
    """The offset from which nothing plays or waits to, if there is one."""

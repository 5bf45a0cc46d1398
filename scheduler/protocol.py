"""What the prompt's process and the clock's say to each other.

Every request gets one Report, and the clock sends nothing else, so it can never block on a full pipe.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from quicktions import Fraction

from scheduler.measure import Measure, Signature, Wiring
from scheduler.midi.decoder import Gesture
from scheduler.tempo_map import TempoMap
from scheduler.timeline import Place


class Options(NamedTuple):
    audio: str | None = None
    buffer: int | None = None
    wiring: Wiring = Wiring()


class Enqueue(NamedTuple):
    """The first measure starts the clock. With none, this only asks for a report."""

    measures: Sequence[Measure] = ()


class Replace(NamedTuple):
    measure: Measure
    offset: Fraction
    following: Sequence[Measure] = ()


class Prepare(NamedTuple):
    """Opens the ports that this will need. Until the clock starts, it also holds."""

    wiring: Wiring


class Resume(NamedTuple):
    """Carries on from where another engine was, in the first of these measures."""

    measures: Sequence[Measure]
    bar_start: Fraction
    tempo_map: TempoMap


class Panic(NamedTuple):
    pass


class Rewind(NamedTuple):
    """Silences everything and stops the clock, which will start again at this bar. Ports stay open."""

    first_bar: int = 1


Request = Enqueue | Replace | Prepare | Resume | Panic | Rewind


class Input(NamedTuple):
    place: Place
    port: str
    gesture: Gesture
    was_heard: bool
    """It was played through."""


class Followed(NamedTuple):
    place: Place
    quarters_per_minute: float


class Report(NamedTuple):
    accepted: bool = True
    bar: int = 0
    """The last that has been begun, which is a little ahead of what is heard; 0 while the clock waits to start."""
    bar_start: Fraction = Fraction(0)
    signature: Signature = Signature()
    tempo_map: TempoMap = TempoMap()
    is_standing_in: bool = False
    """This bar was late, and the one before is sounding again."""
    lookahead: float = 0.0
    """In seconds: what is this near has already been sent."""
    sounding: int = 0
    dropped: int = 0
    audio: Any = None
    """The synth's own status."""
    late_bars: Sequence[int] = ()
    """Since the last report, like the notices."""
    notices: Sequence[str] = ()
    inputs: Sequence[Input] = ()
    followed: Sequence[Followed] = ()

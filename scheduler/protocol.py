"""What the prompt's process and the clock's say to each other.

Every request gets one Report, and the clock sends nothing else, so it can never block on a full pipe.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from quicktions import Fraction

from scheduler.measure import Measure, Signature
from scheduler.tempo_map import TempoMap


class Options(NamedTuple):
    audio: str | None = None
    buffer: int | None = None


class Enqueue(NamedTuple):
    """The first measure starts the clock. With none, this only asks for a report."""

    measures: Sequence[Measure] = ()


class Replace(NamedTuple):
    measure: Measure
    offset: Fraction


class Panic(NamedTuple):
    pass


class Rewind(NamedTuple):
    """Silences everything and stops the clock, which will start again at this bar. Ports stay open."""

    first_bar: int = 1


Request = Enqueue | Replace | Panic | Rewind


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

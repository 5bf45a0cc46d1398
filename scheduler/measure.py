"""What the scheduler is given to play. Times are exact, in quarter notes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from quicktions import Fraction


class Destination(NamedTuple):
    kind: str = "synth"
    """synth, midi or osc."""
    name: str = ""
    """The instrument, port or address. The synth with no instrument picks one to suit the note."""
    channel: int | None = None
    """1 to 16; None leaves the choice to the output."""
    options: tuple[tuple[str, float | str], ...] = ()


class Note(NamedTuple):
    start: Fraction
    """From the bar line in a measure, and from the beginning in a take."""
    length: Fraction
    pitch: float
    """A MIDI number, which may lie between the keys or beyond 0 to 127."""
    velocity: int = 100
    track: str = "play"
    destination: Destination = Destination()
    controls: Mapping[str, float | str] = {}
    is_looped: bool = False
    is_drum: bool = False
    sample: str = ""
    letter: str = ""
    """The letter that the pitch was written with, if any."""


class Control(NamedTuple):
    start: Fraction
    kind: str
    data: tuple[float, ...]
    """For cc, the number and value; program, 0 to 127; bend, -1 to 1; pressure, 0 to 127."""
    track: str = "play"
    destination: Destination = Destination()
    is_looped: bool = False


class Signature(NamedTuple):
    beats: int = 4
    unit: int = 4
    sharps: int = 0
    """Flats are negative."""
    is_minor: bool = False

    @property
    def bar_length(self) -> Fraction:
        return Fraction(4 * self.beats, self.unit)


class Measure(NamedTuple):
    """One bar. It states its own tempo and meter, so it plays rightly whatever came before it."""

    number: int
    signature: Signature = Signature()
    tempos: Sequence[tuple[Fraction, float]] = ((Fraction(0), 120.0),)
    """Quarter notes a minute from each offset on; the first offset is 0."""
    events: Sequence[Note | Control] = ()
    cuts: Sequence[tuple[Fraction, str | None]] = ()
    """Where a track's sounding notes are released; None is every track."""
    repeats_last: bool = False
    """It is to be treated as late, as it was in the take that is being replayed."""

    def repeated(self) -> "Measure":
        """What stands in for the next measure if that is late."""
        events = [event for event in self.events if event.is_looped]
        return Measure(
            self.number + 1, self.signature, ((Fraction(0), self.tempos[-1][1]),), events, (), True
        )

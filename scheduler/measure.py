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

    @property
    def latency(self) -> float:
        """How many seconds late the device sounds, and so how early it is sent its messages."""
        return float(dict(self.options).get("latency", 0)) / 1000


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
    """For cc and nrpn, the number and value; key_pressure, the key and value; program and pressure, 0 to 127;
    bend, -1 to 1; sysex, the bytes between F0 and F7. The kind "set NAME" holds a control of the synth at a
    value, or with no data lets it go."""
    track: str = "play"
    destination: Destination = Destination()
    is_looped: bool = False
    is_smooth: bool = False
    """It is one step of a sweep, and may wait or be skipped to make way for notes."""


class Route(NamedTuple):
    """Where a keyboard or a knob is played through to."""

    port: str
    channel: int
    """0 is any."""
    note: Note
    """Its track, destination and controls are those of all that is played."""
    number: int | None = None
    """The knob's; None is the keyboard, with its wheels and pedals."""
    kind: str = ""
    values: Sequence[tuple[float, ...]] = ()
    """The control's data for each position of the knob."""


LINK = "\0link"
"""As a leader: Ableton Link, under a name that no port can have."""


class Wiring(NamedTuple):
    inputs: tuple[str, ...] = ()
    routes: tuple[Route, ...] = ()
    clocks: tuple[Destination, ...] = ()
    """Where MIDI clock is sent."""
    leader: str | None = None
    """The port whose clock is followed, or LINK."""
    reroutes: tuple[tuple[str, str], ...] = ()
    stopped_clocks: tuple[str, ...] = ()
    leads: bool = False
    """These two undo what the command line asked for."""

    def over(self, base: "Wiring") -> "Wiring":
        replaced = {name.casefold() for name in (*self.stopped_clocks, *(each.name for each in self.clocks))}
        return self._replace(
            clocks=(*self.clocks, *(each for each in base.clocks if each.name.casefold() not in replaced)),
            leader=base.leader if self.leader is None and not self.leads else self.leader,
            reroutes=(*self.reroutes, *base.reroutes),
        )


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
    wirings: Sequence[tuple[Fraction, Wiring]] = ((Fraction(0), Wiring()),)
    """From each offset on; the first offset is 0."""

    def followed_by(self, queued: "Measure | None") -> "Measure":
        return self.repeated() if queued is None or queued.repeats_last else queued

    def repeated(self) -> "Measure":
        """What stands in for the next measure if that is late."""
        events = [event for event in self.events if event.is_looped]
        tempo, wiring = (Fraction(0), self.tempos[-1][1]), (Fraction(0), self.wirings[-1][1])
        return Measure(self.number + 1, self.signature, (tempo,), events, (), True, (wiring,))

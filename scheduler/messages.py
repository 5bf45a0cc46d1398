"""What outputs are sent, and when."""

from typing import NamedTuple, Protocol

from quicktions import Fraction

from scheduler.measure import Control, Destination, Note, Signature, Wiring


class Time(NamedTuple):
    quarters: Fraction
    """From the beginning."""
    seconds: float
    """When it is to be heard, on the clock in use."""
    is_live: bool = False
    """It is being played by hand, so it cannot be sent early."""


class BarLine(NamedTuple):
    number: int
    signature: Signature


class TempoChange(NamedTuple):
    quarters_per_minute: float


class NoteOn(NamedTuple):
    id: int
    note: Note


class NoteOff(NamedTuple):
    id: int
    note: Note


class Sync(NamedTuple):
    """A pulse of MIDI clock, or one of the messages that start, stop and place it."""

    destination: Destination
    data: bytes


class Hushed(NamedTuple):
    """Every track has been cut."""


Message = BarLine | TempoChange | NoteOn | NoteOff | Control | Sync | Wiring | Hushed


class Output(Protocol):
    def send(self, time: Time, message: Message) -> None: ...

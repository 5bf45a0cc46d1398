"""What outputs are sent, and when."""

from typing import NamedTuple, Protocol

from quicktions import Fraction

from scheduler.measure import Control, Note, Signature


class Time(NamedTuple):
    quarters: Fraction
    """From the beginning."""
    seconds: float
    """When it is to be heard, on the clock in use."""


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


Message = BarLine | TempoChange | NoteOn | NoteOff | Control


class Output(Protocol):
    def send(self, time: Time, message: Message) -> None: ...

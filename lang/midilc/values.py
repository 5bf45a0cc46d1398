"""MIDILC's values, and the casts that widen them. Times count sixteenths."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.core.types import Type
from lang.errors import ProgramError
from lang.music.pitch import Pitch

VALUE = Type("Value")
"""The static type of everything, as the real one is known only when the program runs."""
NUMBER = Type("Number")
"""The result of a function that is declared so. It matters only to Stretto, which takes it as an int."""

DURATIONS = {"w": 16, "h": 8, "q": 4, "e": 2, "s": 1}
REST_NUMBER = -1
NUMBER_RANGE = range(-(2**31), 2**31)

Tone = Pitch | None
"""None is a rest."""


class Note(NamedTuple):
    tone: Tone = None
    duration: int = DURATIONS["q"]


class Chord(NamedTuple):
    tones: Strip[Tone] = Strip()
    duration: int = 0
    start: int = 0
    """Where it stood in the Sequence from which it was taken."""


class Sequence(NamedTuple):
    chords: Timeline[int, Chord] = Timeline()
    current: int = 0


Value = int | Note | Chord | Sequence


def wrapped(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def a(value: Value) -> str:
    return "a Number" if isinstance(value, int) else f"a {type(value).__name__}"


def tone_of(number: int) -> Tone:
    return None if number == REST_NUMBER else Pitch(number)


def number_of(tone: Tone) -> int:
    return REST_NUMBER if tone is None else int(tone.number)


def require_number(value: Value, role: str) -> int:
    if not isinstance(value, int):
        raise ProgramError(f"{role} must be a Number, not {a(value)}")
    return value


def require_time(value: Value, role: str) -> int:
    time = require_number(value, role)
    if time < 0:
        raise ProgramError(f"{role} cannot be negative, and this is {time}")
    if time not in NUMBER_RANGE:
        raise ProgramError(f"{role} cannot pass {NUMBER_RANGE[-1]:,} sixteenths")
    return time


def as_number(value: Value) -> int:
    if isinstance(value, int):
        return value
    raise _narrowing(value, "Number")


def as_note(value: Value) -> Note:
    if isinstance(value, Chord | Sequence):
        raise _narrowing(value, "Note")
    return value if isinstance(value, Note) else Note(tone_of(value))


def as_chord(value: Value) -> Chord:
    if isinstance(value, Sequence):
        raise _narrowing(value, "Chord")
    if isinstance(value, Chord):
        return value
    note = as_note(value)
    return Chord(Strip([note.tone]), note.duration)


def as_sequence(value: Value) -> Sequence:
    if isinstance(value, Sequence):
        return value
    if value == 0:
        return Sequence()
    chord = as_chord(value)
    return Sequence(Timeline([(0, chord)]), chord.duration)


def in_turn(values: Iterable[Value]) -> Sequence:
    chords, current = [], 0
    for chord in map(as_chord, values):
        chords.append((current, chord))
        current += chord.duration
    return Sequence(Timeline(chords), require_time(current, "a Sequence's 'current'"))


CASTS: dict[str, Callable[[Value], Value]] = {
    "Number": as_number,
    "Note": as_note,
    "Chord": as_chord,
    "Sequence": as_sequence,
}
EMPTY_VALUES: dict[str, Value] = {"Number": 0, "Note": Note(), "Chord": Chord(), "Sequence": Sequence()}


def _narrowing(value: Value, wanted: str) -> ProgramError:
    return ProgramError(
        f"{a(value)} cannot become a {wanted}; casts go only from Number to Note to Chord to Sequence"
    )

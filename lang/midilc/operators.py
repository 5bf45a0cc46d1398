"""What MIDILC's operators do with each mix of values."""

import operator
from collections.abc import Callable
from typing import Any

from lang import limits
from lang.core.operators import truncated_quotient, truncated_remainder
from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.errors import ProgramError
from lang.midilc.values import (
    Chord,
    Note,
    Sequence,
    Tone,
    Value,
    a,
    as_chord,
    as_note,
    as_sequence,
    number_of,
    require_number,
    require_time,
    wrapped,
)
from lang.music.pitch import Pitch


def add(left: Value, right: Value) -> Value:
    if isinstance(left, int) and isinstance(right, int):
        return wrapped(left + right)
    if isinstance(left, Note) and isinstance(right, int | Note):
        return _lengthened(left, right if isinstance(right, int) else right.duration)
    if isinstance(left, Chord) and isinstance(right, Note):
        duration = left.duration if left.tones or left.duration else right.duration
        return Chord(left.tones + Strip([right.tone]), duration, left.start)
    first, second = as_sequence(left), as_sequence(right)
    current = require_time(first.current + second.current, "a Sequence's 'current'")
    return Sequence(first.chords + second.chords.delayed(first.current), current)


def subtract(left: Value, right: Value) -> Value:
    if isinstance(left, Chord | Sequence) or not isinstance(right, int):
        raise _mismatch("-", left, right)
    return wrapped(left - right) if isinstance(left, int) else _lengthened(left, -right)


def transposed(music: Value, semitones: int) -> Value:
    def moved(tone: Tone) -> Tone:
        return tone and Pitch(wrapped(number_of(tone) + semitones), "" if semitones % 12 else tone.letter)

    def moved_chord(chord: Chord) -> Chord:
        return Chord(Strip(map(moved, chord.tones)), chord.duration, chord.start)

    if isinstance(music, Sequence):
        count = sum(len(each.tones) for _, each in music.chords)
        limits.require_within(count, limits.NOTES_IN_A_VALUE, "notes")
        return Sequence(Timeline((start, moved_chord(each)) for start, each in music.chords), music.current)
    if isinstance(music, Chord):
        return moved_chord(music)
    note = as_note(music)
    return Note(moved(note.tone), note.duration)


def equal(left: Value, right: Value) -> bool:
    if isinstance(left, int) and isinstance(right, int):
        return left == right
    first, second = _chords(left, right)
    return len(first) == len(second) and all(
        one.duration == other.duration and _pitches(one) == _pitches(other)
        for one, other in zip(first, second, strict=True)
    )


def _ordering(compare: Callable[[Any, Any], bool]) -> Callable[[Value, Value], bool]:
    """Music is ordered by its pitches, as words are by their letters."""

    def ordered(left: Value, right: Value) -> bool:
        if isinstance(left, int) and isinstance(right, int):
            return compare(left, right)
        return compare(*(list(map(_pitches, chords)) for chords in _chords(left, right)))

    return ordered


def _on_numbers(symbol: str, calculate: Callable[[int, int], int]) -> Callable[[Value, Value], Value]:
    def calculated(left: Value, right: Value) -> Value:
        if isinstance(left, int) and isinstance(right, int):
            return wrapped(calculate(left, right))
        raise _mismatch(symbol, left, right)

    return calculated


def _chords(*values: Value) -> list[list[Chord]]:
    """Each value as chords, once it is cast to the type of the widest."""
    if any(isinstance(value, Sequence) for value in values):
        return [[chord for _, chord in as_sequence(value).chords] for value in values]
    return [[as_chord(value)] for value in values]


def _pitches(chord: Chord) -> list[int]:
    return sorted(map(number_of, chord.tones))


def _lengthened(note: Note, sixteenths: int) -> Note:
    return Note(note.tone, require_time(note.duration + sixteenths, "a duration"))


def _mismatch(symbol: str, left: Value, right: Value) -> ProgramError:
    return ProgramError(f"'{symbol}' does not work on {a(left)} and {a(right)}")


ARITHMETIC: dict[str, Callable[[Value, Value], Value]] = {
    "+": add,
    "-": subtract,
    "*": _on_numbers("*", operator.mul),
    "/": _on_numbers("/", truncated_quotient),
    "%": _on_numbers("%", truncated_remainder),
    ".+": lambda music, up: transposed(music, require_number(up, "what follows '.+'")),
    ".-": lambda music, down: transposed(music, -require_number(down, "what follows '.-'")),
}
COMPARISONS: dict[str, Callable[[Value, Value], bool]] = {
    "==": equal,
    "!=": lambda left, right: not equal(left, right),
    "<": _ordering(operator.lt),
    "<=": _ordering(operator.le),
    ">": _ordering(operator.gt),
    ">=": _ordering(operator.ge),
}

"""Subscripts and fields. Writing one gives a changed copy of the whole."""

from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.errors import ProgramError
from lang.midilc.values import (
    Chord,
    Note,
    Sequence,
    Value,
    a,
    number_of,
    require_number,
    require_time,
    tone_of,
)


class _Field(NamedTuple):
    read: Callable[[Any], int]
    write: Callable[[Any, int], Value] | None = None


def _time(name: str) -> _Field:
    return _Field(
        lambda whole: getattr(whole, name),
        lambda whole, time: whole._replace(**{name: require_time(time, f"a '{name}'")}),
    )


def _cut(whole: Chord | Sequence, length: int) -> Value:
    size = len(whole[0])
    if not 0 <= length <= size:
        raise ProgramError(f"setting 'length' can only cut {a(whole)} short, to between 0 and {size}")
    if isinstance(whole, Chord):
        return whole._replace(tones=Strip(islice(whole.tones, length)))
    return whole._replace(chords=Timeline(islice(whole.chords, length)))


_FIELDS: dict[type, dict[str, _Field]] = {
    int: {},
    Note: {
        "pitch": _Field(
            lambda note: number_of(note.tone), lambda note, number: Note(tone_of(number), note.duration)
        ),
        "duration": _time("duration"),
    },
    Chord: {
        "duration": _time("duration"),
        "start": _time("start"),
        "length": _Field(lambda chord: len(chord.tones), _cut),
    },
    Sequence: {
        "current": _time("current"),
        "beginning": _Field(lambda sequence: 0),
        "length": _Field(lambda sequence: len(sequence.chords), _cut),
    },
}
FIELD_NAMES = tuple(dict.fromkeys(name for fields in _FIELDS.values() for name in fields))


def field(name: str, whole: Value) -> int:
    return _field(name, whole).read(whole)


def with_field(name: str, whole: Value, number: Value) -> Value:
    write = _field(name, whole).write
    if write is None:
        raise ProgramError(f"the '{name}' of {a(whole)} cannot be changed")
    return write(whole, require_number(number, f"a '{name}'"))


def element(whole: Value, subscript: Value) -> Value:
    index = require_number(subscript, "a subscript")
    if isinstance(whole, Chord):
        return Note(whole.tones[index], whole.duration)
    if isinstance(whole, Sequence):
        start, chord = whole.chords[index]
        return Chord(chord.tones, chord.duration, start)
    raise ProgramError(f"{a(whole)} takes no subscript; only a Chord or a Sequence does")


def with_element(whole: Value, subscript: Value, new: Value) -> Value:
    index = require_number(subscript, "a subscript")
    if isinstance(whole, Chord) and isinstance(new, Note):
        return whole._replace(tones=whole.tones.with_item(index, new.tone))
    if isinstance(whole, Sequence) and isinstance(new, Chord):
        return whole._replace(chords=whole.chords.with_item(index, new.start, new))
    wanted = a(element(whole, index))
    raise ProgramError(f"an element of {a(whole)} must be {wanted}, not {a(new)}; subscripts do not cast")


def _field(name: str, whole: Value) -> _Field:
    fields = _FIELDS[type(whole)]
    if name not in fields:
        others = f"; its fields are {', '.join(fields)}" if fields else ""
        raise ProgramError(f"{a(whole)} has no '{name}'{others}")
    return fields[name]

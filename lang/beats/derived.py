"""The operators, subscripts and members of Notes, Measures, Sheets and Strings."""

import math
import operator
from collections.abc import Callable
from typing import Any

from lang.beats import values
from lang.beats.numbers import COMPARISONS
from lang.beats.references import Part, Reference, content
from lang.beats.table import TABLE, add, add_change
from lang.beats.values import Measure, Note, Sheet
from lang.core.runtime import Cell
from lang.core.strip import Strip
from lang.errors import ProgramError

_LAST_ASCII_CODE = 127


def _part(read: Callable[[Any, int], Any], write: Callable[[Any, int, Any], Any]) -> Callable[..., Part]:
    def subscript(whole: Reference, index: int) -> Part:
        read(content(whole), index)
        return Part(whole, index, read, write)

    return subscript


# Notes

add(
    "Note <Note>(steps pitch, int duration)",
    lambda pitch, units: values.note_of(values.hertz_of(pitch), units),
)
add("Note <Note>(freq pitch, int duration)", values.note_of)
add("Note +(Note, steps)", values.transposed)
add("Note +(steps, Note)", lambda up, note: values.transposed(note, up))
add("Note -(Note, steps)", lambda note, down: values.transposed(note, -down))
add("Note +(Note, float)", lambda note, hertz: values.retuned(note, note.hertz + hertz))
add("Note +(float, Note)", lambda hertz, note: values.retuned(note, note.hertz + hertz))
add("Note -(Note, float)", lambda note, hertz: values.retuned(note, note.hertz - hertz))
add("freq ._freq(Note)", lambda note: note.hertz)
add("duration ._duration(Note)", lambda note: math.ceil(note.duration))
add_change("void ._freq=(Note, freq)", values.retuned)
add_change(
    "void ._duration=(Note, int)", lambda note, units: note._replace(duration=values.checked_duration(units))
)

# Measures and Sheets

add("Measure <Measure>(int duration)", lambda units: Measure(values.checked_duration(units)))
add("Measure <joined>(Sheet)", values.as_one_measure)
add("Measure ++(Measure, Measure)", values.superimposed)
add("duration ._duration(Measure)", lambda measure: math.ceil(measure.duration))
add("int .length(Measure)", lambda measure: len(measure.notes))
add_change("void .add(Measure, Note note, int start)", values.added)
add_change("Measure .append_blank(Measure, int duration)", values.with_blank_after)
add_change("Measure .prepend_blank(Measure, int duration)", values.with_blank_before)
TABLE.add("Note [](Measure, int)", _part(lambda measure, index: measure.notes[index][1], values.with_note))

add("Sheet +(Sheet, Sheet)", operator.add)
add("Sheet +(Sheet, Note)", lambda sheet, note: sheet + Strip([values.measure_of(note)]))
add("Sheet +(Note, Sheet)", lambda note, sheet: Strip([values.measure_of(note)]) + sheet)
add("Sheet *(Sheet, int)", values.repeated)
add("Sheet *(int, Sheet)", lambda times, sheet: values.repeated(sheet, times))
add(
    "duration ._duration(Sheet)",
    lambda sheet: values.checked_duration(math.ceil(sum(m.duration for m in sheet))),
)
add("int .length(Sheet)", len)
TABLE.add("Measure [](Sheet, int)", _part(Strip.__getitem__, Strip.with_item))


def _measure_through(measure: Measure, function: Callable[[Reference], Reference | None]) -> Measure:
    """The function returns the new Note, or else changes the one that it is given."""

    def changed(note: Note) -> Note:
        given = Cell(note)
        new: Note = content(function(given) or given)
        return new

    return values.with_each_note(measure, changed)


def _sheet_through(sheet: Sheet, function: Callable[[Reference], Reference | None]) -> Sheet:
    return Strip(_measure_through(measure, function) for measure in sheet)


for _result in ("Note", "void"):
    add_change(f"Measure .applyToAllNotes(Measure, func(Note) -> {_result} function)", _measure_through)
    add_change(f"Sheet .applyToAllNotes(Sheet, func(Note) -> {_result} function)", _sheet_through)


def _heard(music: Any) -> Any:
    """All that counts when music is compared."""
    if isinstance(music, Note):
        return round(music.hertz, 2), music.duration
    if isinstance(music, Measure):
        return music.duration, sorted((start, _heard(note)) for start, note in music.notes)
    return list(map(_heard, music))


for _name in ("Note", "Measure", "Sheet"):
    add(f"bool ==({_name}, {_name})", lambda left, right: _heard(left) == _heard(right))
    add(f"bool !=({_name}, {_name})", lambda left, right: _heard(left) != _heard(right))

# Strings


def _ascii(code: int) -> int:
    if not 0 <= code <= _LAST_ASCII_CODE:
        raise ProgramError(f"an ASCII code lies between 0 and {_LAST_ASCII_CODE}, and this is {code}")
    return code


def _with_character(string: Strip[int], index: int, character: Strip[int]) -> Strip[int]:
    """Writing just past the end extends it."""
    if len(character) != 1:
        raise ProgramError(f"one place in a String holds one character, not {len(character)}")
    return string + character if index == len(string) else string.with_item(index, character[0])


add("String String.toString(int code)", lambda code: Strip([_ascii(code)]))
add("String +(String, String)", operator.add)
add("int .length(String)", len)
add("int [](String, int)", Strip.__getitem__)
add_change("void []=(String, int, String)", _with_character)
add_change(
    "void []=(String, int, int)",
    lambda string, index, code: _with_character(string, index, Strip([_ascii(code)])),
)
for _symbol, _compare in COMPARISONS.items():
    add(f"bool {_symbol}(String, String)", lambda left, right, by=_compare: by(list(left), list(right)))

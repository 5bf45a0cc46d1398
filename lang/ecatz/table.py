"""E-CATZ's types, operators and constructors."""

import ast
import operator
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from lang.core import operators
from lang.core.table import Table
from lang.core.types import Type
from lang.ecatz.arrays import Array, array_of_items, filled
from lang.ecatz.notes import LOUDEST, MIDDLE_C, RHYTHMS, Note, as_one_step
from lang.music.phrase import QUARTER
from lang.music.pitch import Pitch

CHAR, TEXT = Type("char"), Type("String")
NOTE, PITCH, RHYTHM = Type("Note"), Type("Pitch"), Type("Rhythm")
SEQUENCE, HARMONY = Type("Sequence"), Type("Harmony")

TABLE = Table(array_of_items)
add = TABLE.add
TABLE.family("S", "Sequence", "Harmony")
TABLE.family("P", "Pitch", "int", "Note")

_DEFAULT_NOTE = Note()
_DEFAULTS = {
    "int": 0,
    "float": 0.0,
    "bool": False,
    "char": "\0",
    "String": "",
    "Note": _DEFAULT_NOTE,
    "Pitch": MIDDLE_C,
    "Rhythm": QUARTER,
}
for _name, _value in _DEFAULTS.items():
    TABLE.default(_name, lambda value=_value: value)  # type: ignore[misc]
for _name, _length in (RHYTHMS | {"qt": QUARTER}).items():
    add(f"Rhythm {_name}", lambda length=_length: length)

TABLE.conversions.add("Pitch", "Note", Note)
for _name, _cost in {"Sequence": 1, "Harmony": 2}.items():
    TABLE.default(_name, partial(array_of_items, ()))
    TABLE.conversions.add("Note[]", _name, cost=_cost, chains=False)
    TABLE.conversions.add(_name, "Note[]", cost=_cost, chains=False)

# Numbers and text

operators.add_integer_arithmetic(TABLE)
operators.add_float_arithmetic(TABLE)
operators.add_order(TABLE, "int", "float")
operators.add_equality(TABLE, "int", "float", "bool", "char", "String", "Note", "Rhythm")
add("int /(int, int)", operators.truncated_quotient)
add("int %(int, int)", operators.truncated_remainder)
add("float %(float, float)", operators.float_remainder)
add("char -(char)", lambda character: chr(-ord(character) % 256))
add("bool !(bool)", operators.NOT)
for _name in ("int", "float"):
    add(f"{_name} ++({_name}, int)", operators.binary(ast.Add))
    add(f"{_name} --({_name}, int)", operators.binary(ast.Sub))

RETURN_CONVERSIONS: dict[tuple[str, str], Callable[[Any], Any]] = {
    ("int", "float"): float,
    ("float", "int"): int,
    ("int", "char"): lambda number: chr(number % 256),
    ("char", "int"): lambda character: (ord(character) + 128) % 256 - 128,
    ("char", "String"): str,
}
"""By the type that is given and the type that the function has."""

# Notes


def _pitch(pitch: Pitch | int | Note) -> Pitch:
    if isinstance(pitch, Note):
        return pitch.pitch
    return pitch if isinstance(pitch, Pitch) else Pitch.of(pitch)


add("Note <Note>()", Note)
add("Note <Note>(Note original)", lambda note: note)
add("Note <Note>(P pitch)", lambda pitch: Note(_pitch(pitch)))
add(
    f"Note <Note>(P pitch, Rhythm rhythm, int velocity={LOUDEST})",
    lambda pitch, *rest: Note(_pitch(pitch), *rest),
)
add("Note <Note>(P pitch, int velocity)", lambda pitch, velocity: Note(_pitch(pitch), velocity=velocity))

add("Pitch .p(Note)", operator.attrgetter("pitch"))
add("Rhythm .r(Note)", operator.attrgetter("rhythm"))
add("int .v(Note)", operator.attrgetter("velocity"))
add("int .m(Note)", operator.attrgetter("midi"))
add("Note .p=(Note, Pitch)", lambda note, pitch: replace(note, pitch=pitch))
add("Note .r=(Note, Rhythm)", lambda note, rhythm: replace(note, rhythm=rhythm))
add("Note .v=(Note, int)", lambda note, velocity: replace(note, velocity=velocity))
add("Note .m=(Note, int)", lambda note, midi: replace(note, pitch=Pitch.of(midi)))

for _name in ("Note", "Pitch"):
    add(f"{_name} ++({_name}, int)", lambda moved, step: moved.transposed(step))
    add(f"{_name} --({_name}, int)", lambda moved, step: moved.transposed(-step))
    add(f"{_name} >>({_name})", lambda moved: moved.transposed(12))
    add(f"{_name} <<({_name})", lambda moved: moved.transposed(-12))
for _symbol, _holds in {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}.items():
    add(f"bool {_symbol}(Note, Note)", lambda left, right, holds=_holds: holds(left.midi, right.midi))

# Arrays, Sequence and Harmony

for _array, _item in {"T[]": "T", "S": "Note"}.items():
    add(f"{_item} []({_array}, int)", Array.item)
    add(f"void []=({_array}, int, {_item})", Array.put)
    add(f"{_array} [:]({_array}, int begin, int end=length)", Array.slice)
    add(f"int .length({_array})", Array.length)
    add(f"{_array} +({_array}, {_array})", Array.joined)
    add(f"{_array} *({_array}, int)", Array.repeated)
    add(f"{_array} *(int, {_array})", lambda times, array: array.repeated(times))
    add(f"bool ==({_array}, {_array})", Array.matches)
    add(f"bool !=({_array}, {_array})", lambda left, right: not left.matches(right))

add("S +(S, Note)", lambda notes, note: notes.extended([note]))
add("Harmony +(Harmony, Note[])", Array.joined)
add("Sequence +(Sequence, Harmony)", lambda sequence, harmony: sequence.extended(as_one_step(harmony)))
add(
    "Sequence +(Harmony, Sequence)",
    lambda harmony, sequence: array_of_items(as_one_step(harmony)).joined(sequence),
)
for _name in ("Sequence", "Harmony"):
    add(f"{_name} <{_name}>(int size)", partial(filled, lambda: _DEFAULT_NOTE))
    add(f"{_name} <{_name}>(Note[] notes)", array_of_items)
    add(f"{_name} <{_name}>(Note... notes)", lambda *notes: array_of_items(notes))

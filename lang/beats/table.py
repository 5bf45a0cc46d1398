"""The table that Beats++'s other modules fill, and its conversions."""

from collections.abc import Callable
from functools import partial
from typing import Any

from lang.beats import values
from lang.beats.references import content
from lang.beats.types import DERIVED
from lang.core.runtime import Cell
from lang.core.signature import parse_signature
from lang.core.strip import Strip
from lang.core.table import Table
from lang.core.types import VOID

TABLE = Table()
CHANGES = "change a Note, Measure, Sheet or String"


def add(declaration: str, function: Callable[..., Any], **flags: Any) -> None:
    """Declares a function of plain values: it is given what references hold, and its result is put in one."""
    signature = parse_signature(declaration)
    are_references = [each in DERIVED for each in signature.parameters]
    gives_reference = signature.result in DERIVED

    def through_references(*arguments: Any) -> Any:
        pairs = zip(arguments, are_references, strict=False)
        result = function(*[content(each) if is_reference else each for each, is_reference in pairs])
        return Cell(result) if gives_reference else result

    TABLE.add(
        declaration, through_references if gives_reference or any(are_references) else function, **flags
    )


def add_change(declaration: str, function: Callable[..., Any]) -> None:
    """Declares a function whose result replaces what its first argument refers to."""
    signature = parse_signature(declaration)
    are_references = [each in DERIVED for each in signature.parameters[1:]]

    def change(reference: Any, *arguments: Any) -> Any:
        pairs = zip(arguments, are_references, strict=True)
        plain = [content(each) if is_reference else each for each, is_reference in pairs]
        reference.set(function(content(reference), *plain))
        return None if signature.result == VOID else reference

    TABLE.add(declaration, change, effect=CHANGES)


def string_of(text: str) -> Strip[int]:
    return Strip(map(ord, text))


def text_of(string: Strip[int]) -> str:
    return "".join(map(chr, string))


_convert = partial(TABLE.conversions.add, chains=False)
_convert("whole", "int")
_convert("whole", "steps")
_convert("whole", "pitch", values.checked_pitch, cost=2)
_convert("whole", "duration", values.checked_duration, cost=2)
_convert("whole", "float", float, cost=4)
_convert("whole", "freq", values.checked_freq, cost=4)
_convert("bool", "int", int)
_convert("bool", "steps", int)
_convert("int", "steps", cost=2)
_convert("pitch", "steps")
_convert("duration", "int", cost=3)
_convert("pitch", "freq", values.hertz_of, cost=4)
_convert("float", "freq", values.checked_freq)
_convert("freq", "float", cost=2)
_convert("Measure", "Sheet", lambda measure: Cell(Strip([content(measure)])))
_convert("key", "String", lambda code: Cell(Strip([code] if code else [])))
_convert("key", "int", cost=2)
_convert("null", "int", lambda null: 0, cost=5)
for _type in DERIVED:
    _convert("null", _type.name, Cell)

for _name in ("int", "pitch", "duration"):
    TABLE.default(_name, int)
for _name in ("float", "freq"):
    TABLE.default(_name, float)
TABLE.default("Note", lambda: Cell(values.Note()))
TABLE.default("Measure", lambda: Cell(values.Measure()))
TABLE.default("Sheet", lambda: Cell(Strip()))
TABLE.default("String", lambda: Cell(Strip()))

"""Beats++'s static types, and its words for them."""

from lang.core.types import BOOL, FLOAT, INT, PITCH, VOID, Type

FREQ = Type("freq")
DURATION = Type("duration")
NOTE = Type("Note")
MEASURE = Type("Measure")
SHEET = Type("Sheet")
STRING = Type("String")
DERIVED = (NOTE, MEASURE, SHEET, STRING)
"""Their values are references at run time."""
DECLARABLE = {each.name: each for each in (INT, FLOAT, PITCH, FREQ, DURATION, *DERIVED)}

# No program names these.
WHOLE = Type("whole")
"""An integer literal, or the `value` of a loop: it becomes whichever number its place asks for."""
KEY = Type("key")
"""What `io.readKey` gives: a String, or the character's code where an int is wanted."""
NULL = Type("null")
STEPS = Type("steps")
"""Semitones, as a parameter: a pitch or an int."""
AUTO = Type("auto")

SETTLED = {WHOLE: INT, BOOL: INT, KEY: STRING}
"""What a variable holds that takes its type from such a value."""


def describe(of_type: Type) -> str:
    if of_type.is_function:
        return f"f[{_listed(of_type.parameters)}]->[{_listed(results_of(of_type.result))}]"
    if of_type.is_tuple:
        return f"list [{_listed(of_type.parts)}]"
    if of_type.is_array:
        return "range"
    return (SETTLED | {STEPS: PITCH, VOID: Type("None")}).get(of_type, of_type).name


def results_of(result: Type) -> tuple[Type, ...]:
    return result.parts if result.is_tuple else () if result == VOID else (result,)


def _listed(types: tuple[Type, ...]) -> str:
    return ", ".join(map(describe, types)) or "None"

"""The forms of C♭ whose meaning depends on the types around them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from lang.cflat.measures import Measure
from lang.cflat.notes import REST, RHYTHMS, Note
from lang.cflat.numbers import HIGHEST_INT, LOWEST_INT, wrapped
from lang.cflat.table import MEASURE, attribute_named, fits_attribute
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.dialect import default_of
from lang.core.tree import Expression
from lang.core.types import FLOAT, INT, NOTE, STRING, Type, array_of
from lang.errors import ProgramError
from lang.source import Position

PLAYABLE = Type("playable")
"""What `play` asks of a bracketed list: a measure if it holds notes, else an array of measures."""


@dataclass(eq=False, repr=False)
class Tone(tree.Special):
    """A bare tone. The manual also gives such letters to measures and arrays, which then hide the tone."""

    text: str


def tone(at: Position, text: str) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        is_variable = want != STRING and checker.lookup(text, at)
        return checker.value(tree.Name(at, text) if is_variable else tree.Literal(at, text, STRING))

    return Tone(at, check, text)


def as_place(node: Expression) -> Expression:
    """A letter that is assigned to, indexed or given a method is a variable."""
    return tree.Name(node.at, node.text) if isinstance(node, Tone) and len(node.text) == 1 else node


@dataclass(eq=False, repr=False)
class Oversized(tree.Special):
    """An integer literal that is an error, unless a minus makes it the lowest int."""

    number: int


def integer(at: Position, number: int) -> Expression:
    def refuse(checker: Checker, want: Type | None) -> Typed:
        raise ProgramError(f"an int is {LOWEST_INT:,} to {HIGHEST_INT:,}, so this one is too big", at)

    return tree.Literal(at, number, INT) if number <= HIGHEST_INT else Oversized(at, refuse, number)


def negated(at: Position, operand: Expression) -> Expression:
    match operand:
        case Oversized(number=number) if -number == LOWEST_INT:
            return tree.Literal(at, LOWEST_INT, INT)
        case tree.Literal(value=int(number), type=of_type) if of_type == INT:
            return tree.Literal(at, wrapped(-number), INT)
    return tree.Operation(at, "-", [operand])


def note(at: Position, tone: Expression, octave: Expression, rhythm: Expression) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        parts = [
            checker.value_of_type(tone, STRING, "a note's tone"),
            checker.value_of_type(octave, INT, "a note's octave"),
            _rhythm(checker, rhythm),
        ]
        return Typed(_made(at, Note.of, parts), NOTE)

    return tree.Special(at, check)


def _rhythm(checker: Checker, node: Expression) -> code.Value:
    if isinstance(node, tree.Name) and node.name in RHYTHMS:
        # A note called `e` or a string called `s` does not take the letter's place here.
        variable = checker.lookup(node.name, node.at)
        if variable is None or variable.type != FLOAT:
            return code.Constant(RHYTHMS[node.name])
    typed = checker.value(node, FLOAT)
    return typed.code if typed.type == STRING else checker.convert(typed, FLOAT, node.at, "a note's rhythm")


@dataclass(eq=False, repr=False)
class Bracketed(tree.Special):
    pass


def bracketed(at: Position, items: Sequence[Expression], beats: int | None) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        if want == PLAYABLE:
            holds_notes = not items or _is_rest(items[0]) or checker.value(items[0], MEASURE).type == NOTE
            want = MEASURE if holds_notes else array_of(MEASURE)
        if want != MEASURE:
            return checker.value(tree.ArrayLiteral(at, items), want)
        notes = [
            code.Constant(Note(REST, 0, 1.0))
            if _is_rest(item)
            else checker.value_of_type(item, NOTE, "each item of a measure")
            for item in items
        ]
        return Typed(_made(at, Measure.literal, [code.Constant(_required(beats, at)), *notes]), MEASURE)

    return Bracketed(at, check)


def _is_rest(node: Expression) -> bool:
    return isinstance(node, Tone) and node.text == REST


def compared(at: Position, left: Expression, operator: str, right: Expression) -> Expression:
    """A bracketed list takes the type of what it is compared with."""

    def check(checker: Checker, want: Type | None) -> Typed:
        if isinstance(right, Bracketed):
            first = checker.value(left)
            second = checker.value(right, first.type)
        else:
            second = checker.value(right)
            first = checker.value(left, second.type)
        return checker.operation(at, operator, [first, second])

    if isinstance(left, Bracketed) or isinstance(right, Bracketed):
        return tree.Special(at, check)
    return tree.Operation(at, operator, [left, right])


def default(at: Position, wanted: Type, beats: int | None) -> Expression:
    return (
        tree.Literal(at, Measure(_required(beats, at)), MEASURE)
        if wanted == MEASURE
        else default_of(at, wanted)
    )


def set_size(at: Position, array: Expression, size: Expression, beats: int | None) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        if not (of_type := checker.value(array).type).is_array:
            raise ProgramError(f"{checker.a(of_type)} has no 'setSize'", at)
        return checker.expression(
            tree.Operation(at, ".setSize", [array, size, default(at, of_type.item, beats)])
        )

    return tree.Special(at, check)


def set_note(
    at: Position, measure: Expression, index: Expression, name: Expression, value: Expression
) -> Expression:
    def check_value(checker: Checker, want: Type | None) -> Typed:
        typed = checker.value(value)
        if isinstance(name, tree.Literal) and isinstance(name.value, str):
            wanted, _ = _placed(name.at, attribute_named, name.value)
            if not fits_attribute(name.value, typed.type):
                checker.convert(typed, wanted, value.at, f"a note's {name.value}")
        return typed

    place = tree.Operation(at, ".setNote", [measure, index, name])
    return tree.Assign(at, place, tree.Special(value.at, check_value))


def _required(beats: int | None, at: Position) -> int:
    if beats is None:
        raise ProgramError(
            "a measure needs its beats: write '_DEFAULT_BEATS_ 4;' above, outside any function", at
        )
    return beats


def _made(at: Position, make: Callable[..., object], parts: Sequence[code.Value]) -> code.Value:
    """What is written out in full is made now, so that checking finds an overfull measure."""
    constants = [part.value for part in parts if isinstance(part, code.Constant)]
    if len(constants) < len(parts):
        return code.Invoke(at, make, parts)
    return code.Constant(_placed(at, make, *constants))


def _placed(at: Position, function: Callable[..., Any], *arguments: object) -> Any:
    try:
        return function(*arguments)
    except ProgramError as error:
        error.at = at
        raise

"""The forms of C-Major whose meaning depends on the type that their context asks for."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from lang.check.checker import Checker
from lang.check.places import check_declaration
from lang.cmajor.table import ratio
from lang.cmajor.types import DUR, LAYERS, PHRASE, SCORE
from lang.cmajor.values import KEY_TO_MIDI, Array, Chord, alone
from lang.cmajor.words import ENTRY
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.tree import Expression
from lang.core.types import CHORD, INT, NOTE, NOTHING, PITCH, Type, array_of, tuple_of
from lang.errors import ProgramError
from lang.music.pitch import Pitch
from lang.source import Position

_LINKS_IN_A_STEP = 16
_PAIRS: dict[tuple[Type, ...], tuple[Type, Callable[[Any, Any], object]]] = {
    (INT, INT): (DUR, ratio),
    (PITCH, DUR): (NOTE, lambda pitch, duration: Chord((pitch,), duration)),
    (array_of(PITCH), DUR): (CHORD, lambda pitches, duration: Chord(tuple(pitches), duration)),
    (array_of(NOTHING), DUR): (CHORD, lambda pitches, duration: Chord((), duration)),
}
_HALVES: dict[Type, Sequence[tuple[Type, Callable[[Any], object]]]] = {
    DUR: [(INT, operator.attrgetter("numerator")), (INT, operator.attrgetter("denominator"))],
    NOTE: [(PITCH, lambda note: note.pitches[0]), (DUR, operator.attrgetter("duration"))],
    CHORD: [(array_of(PITCH), lambda chord: Array(chord.pitches)), (DUR, operator.attrgetter("duration"))],
}


@dataclass(eq=False, repr=False)
class Integer(tree.Special):
    number: int


def integer(at: Position, number: int) -> Expression:
    """Where a pitch is asked for, it counts the keys of a piano."""

    def check(checker: Checker, want: Type | None) -> Typed:
        if want == PITCH and number <= 88:
            return Typed(code.Constant(Pitch(number + KEY_TO_MIDI)), PITCH)
        return Typed(code.Constant(number), INT)

    return Integer(at, check, number)


def tuple_literal(at: Position, items: Sequence[Expression]) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        parts = [checker.value(item) for item in items]
        types, values = tuple(part.type for part in parts), [part.code for part in parts]
        if types in _PAIRS:
            return Typed(code.Invoke(at, _PAIRS[types][1], values), _PAIRS[types][0])
        return Typed(code.Pack(values), tuple_of(*types))

    return tree.Special(at, check)


@dataclass(eq=False, repr=False)
class Writable(tree.Special):
    """It is read in its own way, and written as `place`."""

    place: Expression


def from_key(name: tree.Name, reading: Expression) -> Expression:
    """A name such as `DO`, which a program may also give to a variable."""
    return Writable(name.at, lambda checker, want: checker.value(reading, want), name)


def subscript(at: Position, container: Expression, index: Expression) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        if (
            isinstance(container, tree.Name)
            and container.name == NOTE.name
            and not checker.lookup(NOTE.name, at)
        ):
            return checker.value(sized_array(at, NOTE, index))
        whole = checker.value(container)
        parts = _HALVES.get(whole.type) or [
            (part, operator.itemgetter(n)) for n, part in enumerate(whole.type.parts)
        ]
        if not (whole.type.is_tuple or whole.type in _HALVES):
            return checker.operation(index.at, "[]", [whole, checker.value(index)])
        if not (isinstance(index, Integer) and index.number < len(parts)):
            message = f"the parts of {checker.a(whole.type)} are taken by a number from 0 to {len(parts) - 1}"
            raise ProgramError(message, index.at)
        of_type, take = parts[index.number]
        return Typed(code.Invoke(at, take, [whole.code]), of_type)

    return Writable(at, check, tree.Operation(index.at, "[]", [as_place(container), index]))


def as_place(node: Expression) -> Expression:
    return node.place if isinstance(node, Writable) else node


@dataclass(eq=False, repr=False)
class LooseAssignment(tree.Special):
    plain: tree.Assign
    """What it is outside a function."""


def loose_assignment(plain: tree.Assign, name: str) -> Expression:
    """The manual's library functions use ints that they never declare, so any function but `compose` may."""

    def check(checker: Checker, want: Type | None) -> Typed:
        in_helper = checker.frame.kind == "function" and checker.frame.title != f"'{ENTRY}'"
        if in_helper and not checker.lookup(name, plain.at) and checker.value(plain.value).type == INT:
            checker.host.warn(ProgramError(f"'{name}' is not declared, and is taken for an int", plain.at))
            return check_declaration(checker, tree.Declare(plain.at, name, INT, plain.value), name)
        return checker.expression(plain)

    return LooseAssignment(plain.at, check, plain)


def sized_array(at: Position, item: Type, size: Expression) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        count = checker.value_of_type(size, INT, "an array's size")
        return Typed(code.Invoke(at, _copies, [checker.default(at, item), count]), array_of(item))

    return tree.Special(at, check)


def repeated(at: Position, item: Expression, times: Expression) -> Expression:
    def check(checker: Checker, want: Type | None) -> Typed:
        typed = checker.value(item, want if want and want.is_array else None)
        count = checker.value_of_type(times, INT, "what follows '**'")
        if want and typed.type.is_array and _depth(want) == _depth(typed.type):
            return Typed(code.Invoke(at, Array.repeated, [typed.code, count]), typed.type)
        return Typed(code.Invoke(at, _copies, [typed.code, count]), array_of(typed.type))

    return tree.Special(at, check)


def _copies(item: object, count: int) -> Array:
    return alone(item).repeated(count)


class Chain(tree.Special):
    """`a + b - c …` or `a ++ b ++ c …`, kept flat, as a melody may be thousands long."""

    def __init__(self, first: Expression, joins_arrays: bool) -> None:
        super().__init__(first.at, self._check)
        self.first, self.joins_arrays = first, joins_arrays
        self.links: list[tuple[Position, str, Expression]] = []

    def _check(self, checker: Checker, want: Type | None) -> Typed:
        want = want if want and want.is_array else None
        typed, so_far = checker.value(self.first, want), checker.temporary()
        steps: list[code.Value] = []
        for number, (at, symbol, node) in enumerate(self.links, 1):
            if number % _LINKS_IN_A_STEP == 0:
                steps.append(code.Store(so_far, typed.code))
                typed = Typed(so_far, typed.type)
            operands = [typed, checker.value(node, want)]
            if want == PHRASE:
                operands = [
                    _converted(checker, each, CHORD, at) if each.type == LAYERS else each for each in operands
                ]
            typed = (
                _joined(checker, at, operands, want)
                if self.joins_arrays
                else checker.operation(at, symbol, operands)
            )
        return Typed(code.last_of([*steps, typed.code]), typed.type)


def _joined(checker: Checker, at: Position, operands: Sequence[Typed], want: Type | None) -> Typed:
    operands = [_converted(checker, each, SCORE, at) if each.type == LAYERS else each for each in operands]
    depth = max(1, *(_depth(each.type) for each in operands))
    if want and all(each.type.is_array and _depth(each.type) == _depth(want) - 1 for each in operands):
        depth = _depth(want)
    left, right = (
        each
        if _depth(each.type) == depth or each.type == array_of(NOTHING)
        else Typed(code.Invoke(at, alone, [each.code]), array_of(each.type))
        for each in operands
    )
    common = checker.table.conversions.common(left.type, right.type)
    if common is None or any(
        _depth(each.type) != depth and not each.type.holds(NOTHING.name) for each in (left, right)
    ):
        given = " and ".join(checker.a(each.type) for each in operands)
        raise ProgramError(
            f"'++' does not work on {given}; it joins things of one type, and arrays of them", at
        )
    return Typed(
        code.Invoke(at, operator.add, [checker.convert(each, common, at) for each in (left, right)]), common
    )


def _converted(checker: Checker, typed: Typed, wanted: Type, at: Position) -> Typed:
    return Typed(checker.convert(typed, wanted, at), wanted)


def _depth(of_type: Type) -> int:
    return 1 + _depth(of_type.item) if of_type.is_array else 0

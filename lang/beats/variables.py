"""What declarations, assignments and calls share: fitting values to types, and copying derived ones."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lang.beats import references, values
from lang.beats.types import DERIVED, DURATION, FREQ, MEASURE, NULL, WHOLE, results_of
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.types import FLOAT, PITCH, Type
from lang.errors import ProgramError
from lang.source import Position

CONSTANT = "a constant"
_CHECKED_NOW: dict[tuple[Type, Type], Callable[[Any], object]] = {
    (WHOLE, PITCH): values.checked_pitch,
    (WHOLE, DURATION): values.checked_duration,
    (WHOLE, FREQ): values.checked_freq,
    (FLOAT, FREQ): values.checked_freq,
}


def checked(at: Position, typed: Typed) -> tree.Expression:
    """A node for what has been checked already."""
    return tree.Special(at, lambda checker, want: typed)


def fitted(checker: Checker, typed: Typed, wanted: Type, at: Position, role: str = "this") -> Typed:
    """Converted, and if it is a literal, refused now where it is out of range."""
    if typed.type == NULL and wanted.is_function:
        return Typed(code.Constant(references.null_function), wanted)
    if isinstance(typed.code, code.Constant) and (check := _CHECKED_NOW.get((typed.type, wanted))):
        try:
            check(typed.code.value)
        except ProgramError as error:
            raise ProgramError(error.message, at) from None
    return Typed(checker.convert(typed, wanted, at, role), wanted)


def copy_of(at: Position, typed: Typed) -> Typed:
    if typed.type not in DERIVED:
        return typed
    return Typed(code.Invoke(at, references.copied, [typed.code]), typed.type)


def constant_in(checker: Checker, node: tree.Expression) -> str | None:
    """The name of the constant that the node is, or is a part of."""
    while isinstance(node, Access):
        node = node.whole
    symbol = checker.lookup(node.name, node.at) if isinstance(node, tree.Name) else None
    return symbol.name if symbol and symbol.fixed_as == CONSTANT else None


def require_changeable(checker: Checker, node: tree.Expression) -> None:
    if name := constant_in(checker, node):
        raise ProgramError(f"'{name}' is {CONSTANT}, so it cannot be changed", node.at)


@dataclass(eq=False, repr=False)
class Access(tree.Special):
    """`whole[…]` or `whole.member`, which may turn out to be a place."""

    whole: tree.Expression
    operation: tree.Operation
    """The same, as the core finds places."""


def owned(checker: Checker, node: tree.Expression, typed: Typed, may_share: bool = True) -> code.Value:
    if typed.type == MEASURE and may_share and isinstance(node, Access) and not constant_in(checker, node):
        return code.Invoke(node.at, references.measure_for_variable, [typed.code])
    return copy_of(node.at, typed).code


def each_result(
    checker: Checker, typed: Typed, steps: list[code.Value], at: Position
) -> list[tree.Expression]:
    kept = held(checker, typed, steps)
    if not typed.type.is_tuple:
        return [checked(at, kept)]
    return [
        checked(at, Typed(code.Pick(kept.code, n), each)) for n, each in enumerate(results_of(typed.type))
    ]


def held(checker: Checker, typed: Typed, steps: list[code.Value]) -> Typed:
    holder = checker.temporary()
    steps.append(code.Store(holder, typed.code))
    return Typed(holder, typed.type)


def require_count(wanted: int, given: int, at: Position) -> None:
    if wanted != given:
        raise ProgramError(f"{wanted} values are wanted here, but this gives {given}", at)

"""Checks declarations and assignments, to variables and to their parts."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from lang.check import functions
from lang.check.scope import Symbol
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.types import VOID, Type
from lang.errors import ProgramError

if TYPE_CHECKING:
    from lang.check.checker import Checker


class Place(NamedTuple):
    preparation: list[code.Value]
    """Evaluates the subscripts, once."""
    value: Typed
    store: Callable[[Typed], code.Value]


def check_declaration(checker: "Checker", node: tree.Declare | tree.Assign, name: str) -> Typed:
    stated = node.type if isinstance(node, tree.Declare) else None
    if stated is not None and stated.holds(VOID.name) and not stated.holds("->"):
        raise ProgramError(f"a variable cannot be {checker.a(stated)}", node.at)
    if node.value is None:
        assert stated is not None
        typed = Typed(checker.default(node.at, stated), stated)
    elif stated is None and functions.lacks_parameter_types(node.value):
        return functions.declare_for_each_type(checker, name, node.value)
    else:
        typed = checker.value(node.value, stated)
    of_type = stated or checker.widenings.get(node, typed.type)
    value = checker.convert(typed, of_type, (node.value or node).at, f"'{name}'")
    fixed_as = "a constant" if isinstance(node, tree.Declare) and node.constant else ""
    symbol = replace(
        checker.new_symbol(name, of_type), inferred_by=None if stated else node, fixed_as=fixed_as
    )
    checker.declare(symbol, node.at)
    return Typed(code.Store(symbol.variable, value), of_type)


def check_assignment(checker: "Checker", node: tree.Assign) -> Typed:
    if isinstance(node.place, tree.TupleLiteral):
        return _assign_each(checker, node.place, node.value)
    if isinstance(node.place, tree.Name) and node.operator is None and checker.language.assignment_declares:
        symbol = checker.lookup(node.place.name, node.at)
        replaces_function = symbol and symbol.type.is_function and checker.at_top_level
        if symbol is None or (replaces_function and (symbol.others or symbol.fixed_as or symbol.inferred_by)):
            return check_declaration(checker, node, node.place.name)
    place = find(checker, node.place)
    if node.operator is None:
        return _stored(checker, place, [], checker.value(node.value, place.value.type), None)
    before: list[code.Value] = []
    old = place.value
    if node.gives_old_value:
        old = _kept(checker, old, before)
    new = checker.operation(node.at, node.operator, [old, checker.value(node.value)])
    return _stored(checker, place, before, new, old if node.gives_old_value else None)


def find(checker: "Checker", node: tree.Expression) -> Place:
    if isinstance(node, tree.Name) and (symbol := checker.lookup(node.name, node.at)):
        return Place([], Typed(symbol.variable, symbol.type), lambda new: _store(checker, node, symbol, new))
    if isinstance(node, tree.Operation) and checker.table.overloads(f"{node.name}="):
        return _part(checker, node)
    preparation: list[code.Value] = []

    def refuse(new: Typed) -> code.Value:
        raise ProgramError("this cannot be changed; only a variable, or a part of one, can", node.at)

    return Place(preparation, _kept(checker, checker.value(node), preparation), refuse)


def _part(checker: "Checker", node: tree.Operation) -> Place:
    whole = find(checker, node.operands[0])
    preparation = list(whole.preparation)
    operands = [
        whole.value,
        *(_kept(checker, checker.value(each), preparation) for each in node.operands[1:]),
    ]

    def store(new: Typed) -> code.Value:
        changed = checker.operation(node.at, f"{node.name}=", [*operands, new])
        return changed.code if changed.type == VOID else whole.store(changed)

    return Place(preparation, checker.operation(node.at, node.name, operands), store)


def _store(checker: "Checker", node: tree.Name, symbol: Symbol, new: Typed) -> code.Value:
    if symbol.fixed_as:
        raise ProgramError(f"'{symbol.name}' is {symbol.fixed_as}, so it cannot be changed", node.at)
    if symbol.variable.is_global:
        checker.note_effect(node.at, f"change '{symbol.name}'")
        checker.written.add(symbol.name)
    elif not checker.frame.find(symbol.name):
        raise ProgramError(f"a lambda keeps its own copy of '{symbol.name}', and cannot change it", node.at)
    if wider := _wider(checker, symbol, new.type):
        symbol = checker.widen(symbol, wider)
    return code.Store(symbol.variable, checker.convert(new, symbol.type, node.at, f"'{symbol.name}'"))


def _wider(checker: "Checker", symbol: Symbol, assigned: Type) -> Type | None:
    if not (checker.language.variables_widen and symbol.inferred_by):
        return None
    common = checker.table.conversions.common(symbol.type, assigned)
    return None if common == symbol.type else common


def _stored(
    checker: "Checker", place: Place, before: list[code.Value], new: Typed, result: Typed | None
) -> Typed:
    steps = [*place.preparation, *before, place.store(new)]
    if result is None and isinstance(steps[-1], code.Store) and steps[-1].variable is place.value.code:
        return Typed(code.last_of(steps), place.value.type)
    result = result or place.value
    return Typed(code.last_of([*steps, result.code]), result.type)


def _assign_each(checker: "Checker", places: tree.TupleLiteral, node: tree.Expression) -> Typed:
    steps: list[code.Value] = []
    values = _kept(checker, checker.value(node), steps)
    if not values.type.is_tuple or len(values.type.parts) != len(places.items):
        count = len(values.type.parts) if values.type.is_tuple else 1
        raise ProgramError(f"{len(places.items)} values are wanted here, but this gives {count}", node.at)
    for index, (item, of_type) in enumerate(zip(places.items, values.type.parts, strict=True)):
        place = find(checker, item)
        steps += [*place.preparation, place.store(Typed(code.Pick(values.code, index), of_type))]
    return Typed(code.last_of(steps), VOID)


def _kept(checker: "Checker", typed: Typed, steps: list[code.Value]) -> Typed:
    """Adds a step that evaluates it, and gives a way to read the result."""
    if isinstance(typed.code, code.Constant):
        return typed
    holder = checker.temporary()
    steps.append(code.Store(holder, typed.code))
    return Typed(holder, typed.type)

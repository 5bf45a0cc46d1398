"""Checks declarations, and keeps `heap` variables until they are deleted."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from lang.beats import references
from lang.beats.types import AUTO, NULL, SETTLED
from lang.beats.variables import CONSTANT, Access, each_result, fitted, owned, require_count
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.runtime import evaluation, name_in, slot_for
from lang.core.types import VOID, Type
from lang.errors import ProgramError
from lang.source import Position

_HEAP = "|heap "


class Declarator(NamedTuple):
    at: Position
    name: str
    value: tree.Expression | None
    type: Type = AUTO


def check_declaration(
    declarators: Sequence[Declarator], modifiers: Sequence[str], checker: Checker, want: Type | None
) -> Typed:
    steps: list[code.Value] = []
    *others, last = declarators
    if others and last.value and not any(each.value for each in others) and isinstance(last.value, Access):
        # In `int a, b = _f[x]` the call's results are shared out, if it has several.
        results = each_result(checker, checker.value(last.value), steps, last.at)
        if len(results) > 1:
            require_count(len(declarators), len(results), last.value.at)
            declarators = [
                each._replace(value=value) for each, value in zip(declarators, results, strict=True)
            ]
        else:
            declarators = [*others, last._replace(value=results[0])]
    steps += [_declared(checker, each, modifiers) for each in declarators]
    return Typed(code.last_of(steps), VOID)


def _declared(checker: Checker, declarator: Declarator, modifiers: Sequence[str]) -> code.Value:
    at, name, node, of_type = declarator
    if node is not None:
        typed = checker.value(node, None if of_type == AUTO else of_type)
        if of_type == AUTO and (typed.type.is_tuple or typed.type == NULL):
            raise ProgramError(f"'auto' cannot make a variable of {checker.a(typed.type)}", node.at)
        of_type = SETTLED.get(typed.type, typed.type) if of_type == AUTO else of_type
        typed = fitted(checker, typed, of_type, node.at, f"'{name}'")
        first = owned(checker, node, typed, may_share=not modifiers)
    elif of_type == AUTO or "const" in modifiers:
        word = "auto" if of_type == AUTO else "const"
        raise ProgramError(f"'{name}' is declared '{word}', so it must be given a value here", at)
    else:
        first = (
            code.Constant(references.null_function) if of_type.is_function else checker.default(at, of_type)
        )
    symbol = replace(checker.new_symbol(name, of_type), fixed_as=CONSTANT if "const" in modifiers else "")
    if "heap" not in modifiers:
        checker.declare(symbol, at)
        return code.Store(symbol.variable, first)
    # A function that is typed again with the same declaration keeps its variable.
    function = checker.usage.definition
    home = f"{function.name} {at.offset - function.at.offset}" if function else f"{at.line}:{at.column}"
    variable = code.Variable(slot_for(checker.scope.prefix, name, f"heap {of_type} {home}"), True)
    checker.declare(replace(symbol, variable=variable), at)
    checker.note_effect(at, f"change '{name}'")
    # As these reach the globals by themselves, a loop around them must keep none aside.
    make = code.Invoke(at, partial(_allocate, variable.slot), [first], calls_back=True)
    if checker.at_top_level:
        return make
    return code.Choice(code.Invoke(at, partial(_is_allocated, variable.slot), []), code.Constant(None), make)


# The heap


def check_delete(node: tree.Name, checker: Checker, want: Type | None) -> Typed:
    variable = checker.value(node).code
    if not (isinstance(variable, code.Variable) and _HEAP in variable.slot):
        raise ProgramError(f"'{node.name}' is not declared 'heap', so it cannot be deleted", node.at)
    checker.note_effect(node.at, f"delete '{node.name}'")
    return Typed(code.Invoke(node.at, partial(_delete, variable.slot), [], calls_back=True), VOID)


def _is_allocated(slot: str) -> bool:
    try:
        return bool(evaluation().globals[f"{slot} is allocated"])
    except KeyError:
        return False


def _allocate(slot: str, value: Any) -> None:
    evaluation().globals.update({slot: value, f"{slot} is allocated": True})


def _delete(slot: str) -> None:
    if not _is_allocated(slot):
        raise ProgramError(f"'{name_in(slot)}' has been deleted already")
    evaluation().globals[f"{slot} is allocated"] = False
    evaluation().globals.pop(slot, None)


def check_loop_name(counter: tree.Name, name: str, checker: Checker, want: Type | None) -> Typed:
    """Gives a loop's counter its name, which may hide that of an outer loop."""
    symbol = checker.lookup(counter.name, counter.at)
    assert symbol is not None
    checker.bind(replace(symbol, name=name))
    return Typed(code.Constant(None), VOID)


def check_constant(parameter: tree.Name, checker: Checker, want: Type | None) -> Typed:
    symbol = checker.lookup(parameter.name, parameter.at)
    assert symbol is not None
    checker.bind(replace(symbol, fixed_as=CONSTANT))
    return Typed(code.Constant(None), VOID)

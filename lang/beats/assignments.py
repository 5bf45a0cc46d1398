"""Checks assignments. A derived value is written through its reference, so that a caller sees the change."""

from collections.abc import Sequence

from lang.beats import references
from lang.beats.declarations import Declarator, check_declaration
from lang.beats.table import CHANGES
from lang.beats.types import DERIVED, MEASURE
from lang.beats.variables import (
    Access,
    copy_of,
    each_result,
    fitted,
    held,
    owned,
    require_changeable,
    require_count,
)
from lang.check import places
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.types import VOID, Type
from lang.errors import ProgramError


def check_assignment(node: tree.Assign, checker: Checker, want: Type | None) -> Typed:
    target = node.place
    require_changeable(checker, target)
    place = _place(checker, target)
    steps, old = list(place.preparation), place.value
    if node.operator is None:
        new = checker.value(node.value, old.type)
    else:
        if node.gives_old_value:
            old = held(checker, copy_of(node.at, old), steps)
        new = checker.operation(node.at, node.operator, [old, checker.value(node.value)])
    if isinstance(target, tree.Name) or old.type in DERIVED:
        role = f"'{target.name}'" if isinstance(target, tree.Name) else "this"
        new = fitted(checker, new, old.type, node.value.at, role)
    if old.type not in DERIVED:
        steps.append(place.store(new))
    elif old.type == MEASURE and node.operator is None and _is_plain_variable(checker, target):
        # It may name a Sheet's Measure, which must not be overwritten when the variable moves on.
        steps.append(place.store(Typed(owned(checker, node.value, new), MEASURE)))
    else:
        checker.note_effect(node.at, CHANGES)
        steps.append(code.Invoke(node.at, references.assigned, [place.value.code, new.code]))
    # A heap variable in a block is kept among the globals, yet is not one.
    checker.written &= {
        name for name in checker.written if name in checker.declared or name in checker.scope.symbols
    }
    return Typed(code.last_of([*steps, (old if node.gives_old_value else place.value).code]), old.type)


def check_assignment_statement(node: tree.Assign, checker: Checker, want: Type | None) -> Typed:
    match node:
        case tree.Assign(place=tree.Name(at=at, name=name), value=tree.Operation(name="++"), operator=None):
            # The language's own manual superimposes into a name that it never declares.
            if not checker.lookup(name, at):
                checker.host.warn(
                    ProgramError(f"'{name}' is not declared, so it is taken for a new Measure", at)
                )
                return check_declaration([Declarator(at, name, node.value, MEASURE)], [], checker, None)
    return Typed(check_assignment(node, checker, None).code, VOID)


def check_assignment_of_each(
    targets: Sequence[tree.Expression], nodes: Sequence[tree.Expression], checker: Checker, want: Type | None
) -> Typed:
    steps: list[code.Value] = []
    results = [
        result
        for node in nodes
        for result in each_result(checker, copy_of(node.at, checker.value(node)), steps, node.at)
    ]
    require_count(len(targets), len(results), nodes[0].at)
    for target, result in zip(targets, results, strict=True):
        steps.append(check_assignment(tree.Assign(target.at, target, result), checker, None).code)
    return Typed(code.last_of(steps), VOID)


def _place(checker: Checker, target: tree.Expression) -> places.Place:
    if isinstance(target, Access) and checker.value(target.whole).type in DERIVED:
        return places.find(checker, target.operation)
    if not isinstance(target, tree.Name):
        raise ProgramError("this cannot be changed; only a variable, or a part of one, can", target.at)
    return places.find(checker, target)


def _is_plain_variable(checker: Checker, target: tree.Expression) -> bool:
    function = checker.usage.definition
    parameters = function.parameters if isinstance(function, tree.Function) else ()
    return isinstance(target, tree.Name) and all(each.name != target.name for each in parameters)

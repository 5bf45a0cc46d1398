"""Checks the statements that may stand anywhere."""

from typing import TYPE_CHECKING

from lang.check import places
from lang.check.effort import MOST_LOOPS
from lang.core import code, tree
from lang.core.types import MUSIC, NOTHING, VOID
from lang.errors import ProgramError

if TYPE_CHECKING:
    from lang.check.checker import Checker

_TOP_LEVEL_ONLY = {
    tree.Function: "a function can be defined",
    tree.Loop: "a loop can be started",
    tree.At: "'at' can stand",
    tree.Embedded: "'file' can stand",
}


def check(checker: "Checker", node: tree.Statement) -> list[code.Action]:
    match node:
        case tree.Evaluate():
            if isinstance(node.expression, tree.Assign):
                node.expression.gives_old_value = False
            return [code.Do(node.at, checker.expression(node.expression).code)]
        case tree.Declare():
            return [code.Do(node.at, places.check_declaration(checker, node, node.name).code)]
        case tree.Block(scoped=False):
            return [action for statement in node.statements for action in checker.statement(statement)]
        case tree.Block():
            with checker.block():
                return [action for statement in node.statements for action in checker.statement(statement)]
        case tree.If():
            condition = checker.condition(node.condition)
            return [
                code.Branch(node.at, condition, _nested(checker, node.then), _nested(checker, node.otherwise))
            ]
        case tree.While():
            condition = checker.condition(node.condition) if node.condition else code.Constant(True)
            body, step = _repeated(checker, node.body), _nested(checker, node.step)
            return [code.Repeat(node.at, condition, body, step, node.tests_first)]
        case tree.ForEach():
            return [_for_each(checker, node)]
        case tree.Break() | tree.Continue():
            if not checker.frame.loop_depth:
                raise ProgramError(
                    f"'{type(node).__name__.lower()}' can only stand in a 'for' or 'while'", node.at
                )
            return [code.Jump(node.at, isinstance(node, tree.Break))]
        case tree.Return():
            return [code.Leave(node.at, _returned(checker, node))]
        case tree.Rewind():
            raise ProgramError(
                "'undo' and 'redo' must stand alone, at the prompt or in an 'at' block", node.at
            )
    raise ProgramError(
        f"{_TOP_LEVEL_ONLY[type(node)]} only at the top level, not inside other statements", node.at
    )


def _nested(checker: "Checker", node: tree.Statement | None) -> list[code.Action]:
    with checker.block():
        return checker.statement(node) if node else []


def _repeated(checker: "Checker", body: tree.Statement) -> list[code.Action]:
    if checker.frame.loop_depth == MOST_LOOPS:
        raise ProgramError(f"loops are nested too deeply here; the limit is {MOST_LOOPS} in one function")
    checker.frame.loop_depth += 1
    try:
        return _nested(checker, body)
    finally:
        checker.frame.loop_depth -= 1


def _for_each(checker: "Checker", node: tree.ForEach) -> code.Action:
    items = checker.value(node.items)
    try:
        items = checker.operation(node.items.at, "<items>", [items])
    except ProgramError:
        raise ProgramError(f"'for' cannot go through {checker.a(items.type)}", node.items.at) from None
    with checker.block():
        symbol = checker.new_symbol(node.name, items.type.item)
        checker.declare(symbol, node.at)
        return code.Each(node.at, symbol.variable, items.code, _repeated(checker, node.body))


def _returned(checker: "Checker", node: tree.Return) -> code.Value:
    frame = checker.frame
    if frame.result is None:
        raise ProgramError("'return' can only stand in a function or a loop's block", node.at)
    hint = None if frame.result == NOTHING else frame.result
    typed = checker.expression(node.value, hint) if node.value else code.Typed(code.Constant(None), VOID)
    wider = checker.table.conversions.common(frame.result, typed.type)
    if frame.result_inferred_by and wider and wider != frame.result:
        frame.result = checker.widenings[frame.result_inferred_by] = wider
        checker.must_repeat = True
    at = (node.value or node).at
    if typed.type == VOID and frame.result != VOID and not node.value and checker.language.returns_default:
        return checker.default(at, frame.result)
    if checker.table.conversions.find(typed.type, frame.result) is None:
        wanted = {VOID: "nothing", MUSIC: "music"}.get(frame.result) or checker.a(frame.result)
        given = "nothing" if typed.type == VOID else checker.a(typed.type)
        raise ProgramError(f"{frame.title} must return {wanted}, not {given}", at)
    return checker.convert(typed, frame.result, at)

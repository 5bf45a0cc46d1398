"""Checks functions, lambdas and loop bodies."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, TypeGuard

from lang.check.flow import always_leaves
from lang.check.scope import Frame, Symbol
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.commands import LoopDefinition
from lang.core.runtime import issue
from lang.core.table import is_generic
from lang.core.types import INT, MUSIC, NOTHING, PHRASE, TARGET, VOID, Type, function_of
from lang.errors import ProgramError

if TYPE_CHECKING:
    from lang.check.checker import Checker

_LOOP_PARAMETERS = {"pass": INT, "bar": INT, "last": PHRASE}


def symbol_for(checker: "Checker", node: tree.Function) -> Symbol:
    types = []
    for at, name, of_type in node.parameters:
        if of_type is None or of_type == VOID:
            raise ProgramError(f"say what type '{name}' is, by writing the type before it", at)
        types.append(of_type)
    symbol = checker.new_symbol(
        node.name, function_of(tuple(types), node.result or checker.widenings.get(node, NOTHING))
    )
    earlier = checker.scope.symbols.get(node.name)
    others = earlier.forms if earlier and earlier.type.is_function and checker.language.overloads else ()
    others = tuple(
        replace(form, others=()) for form in others if form.type.parameters != symbol.type.parameters
    )
    names = tuple(parameter.name for parameter in node.parameters)
    return replace(symbol, fixed_as="a function", others=others, parameter_names=names)


def check_function(checker: "Checker", node: tree.Function) -> code.Action:
    symbol = symbol_for(checker, node)
    checker.bind(symbol)
    checker.usage.definition = node
    frame = Frame("function", f"'{node.name}'", None, symbol.type.result, None if node.result else node)
    closure = _closure(checker, frame, node.parameters, symbol.type.parameters, node.body)
    return code.Do(node.at, code.Store(symbol.variable, closure))


def check_loop(checker: "Checker", node: tree.Loop, only_if_running: bool) -> code.Action:
    checker.usage.definition = node
    checker.changes_something = True
    with checker.inside(Frame("loop")):
        target = code.Closure(
            [], [code.Leave(node.at, checker.value_of_type(node.target, TARGET, "what follows 'on'"))]
        )
    parameters = [tree.Parameter(node.at, name, of_type) for name, of_type in _LOOP_PARAMETERS.items()]
    frame = Frame("loop", f"loop '{node.name}'", None, MUSIC)
    body = _closure(checker, frame, parameters, tuple(_LOOP_PARAMETERS.values()), node.body)
    fields = [code.Constant(node.at), code.Constant(node.name), target, body, code.Constant(only_if_running)]
    return code.Do(node.at, code.Invoke(node.at, issue, [code.Invoke(node.at, LoopDefinition, fields)]))


def check_lambda(checker: "Checker", node: tree.Lambda, want: Type | None) -> Typed:
    want = want if want and want.is_function else None
    if want and len(want.parameters) != len(node.parameters):
        raise ProgramError(
            f"this function must take {len(want.parameters)}, not {len(node.parameters)} values", node.at
        )
    types = []
    for index, (at, name, stated) in enumerate(node.parameters):
        of_type = stated or (want.parameters[index] if want else None)
        if of_type is None or is_generic(of_type):
            raise ProgramError(f"say what type '{name}' is, as in (phrase {name}) => …", at)
        types.append(of_type)
    result = want.result if want and not is_generic(want.result) else None
    frame = Frame("lambda", "this function", checker.frame, result or checker.widenings.get(node, NOTHING))
    frame.result_inferred_by = None if result else node
    closure = _closure(checker, frame, node.parameters, tuple(types), node.body)
    return Typed(closure, function_of(tuple(types), frame.result or VOID))


def lacks_parameter_types(node: tree.Expression) -> TypeGuard[tree.Lambda]:
    return isinstance(node, tree.Lambda) and any(parameter.type is None for parameter in node.parameters)


def declare_for_each_type(checker: "Checker", name: str, node: tree.Lambda) -> Typed:
    """`up = m => m + 12` makes a function for each of the usual types on which its body works."""
    guesses = checker.language.parameter_guesses
    choices = [[parameter.type] if parameter.type else guesses for parameter in node.parameters]
    if sum(parameter.type is None for parameter in node.parameters) > 2 or not guesses:
        return check_lambda(checker, node, None)
    forms, stores, failures = [], [], []
    for types in product(*choices):
        parameters = [
            each._replace(type=of_type) for each, of_type in zip(node.parameters, types, strict=True)
        ]
        try:
            typed = _settled_lambda(checker, tree.Lambda(node.at, parameters, node.body))
        except ProgramError as failure:
            failures.append(failure)
            continue
        forms.append(replace(checker.new_symbol(name, typed.type), fixed_as="a function"))
        stores.append(code.Store(forms[-1].variable, typed.code))
    if not forms:
        raise max(failures, key=lambda failure: failure.at.offset if failure.at else 0)
    checker.declare(replace(forms[0], others=tuple(forms[1:])), node.at)
    return Typed(code.last_of(stores), VOID)


def _settled_lambda(checker: "Checker", node: tree.Lambda) -> Typed:
    """Checks it until its locals stop widening, and keeps those widenings from its other forms."""
    outer = checker.widenings, checker.must_repeat
    checker.widenings, checker.must_repeat = {}, True
    try:
        for _ in range(MOST_WIDENINGS):
            checker.must_repeat = False
            typed = check_lambda(checker, node, None)
            if not checker.must_repeat:
                return typed
        raise ProgramError(NEVER_SETTLES, node.at)
    finally:
        checker.widenings, checker.must_repeat = outer


MOST_WIDENINGS = 12
NEVER_SETTLES = "no one type fits all that is assigned here; state the variable's type"


def _closure(
    checker: "Checker",
    frame: Frame,
    parameters: Sequence[tree.Parameter],
    types: tuple[Type, ...],
    body: tree.Expression | tree.Block,
) -> code.Closure:
    with checker.inside(frame):
        symbols = [
            checker.new_symbol(each.name, of_type) for each, of_type in zip(parameters, types, strict=True)
        ]
        for parameter, symbol in zip(parameters, symbols, strict=True):
            checker.declare(symbol, parameter.at)
        if isinstance(body, tree.Block):
            actions = [action for statement in body.statements for action in checker.statement(statement)]
            actions += [] if always_leaves(body) else _ending(checker, frame, body)
        elif frame.result_inferred_by:
            typed = checker.expression(body)
            frame.result, actions = typed.type, [code.Leave(body.at, typed.code)]
        else:
            actions = checker.statement(tree.Return(body.at, body))
    return code.Closure([symbol.variable for symbol in symbols], actions, list(frame.captured))


def _ending(checker: "Checker", frame: Frame, body: tree.Block) -> list[code.Action]:
    if frame.result_inferred_by and frame.result == NOTHING:
        return checker.statement(tree.Return(body.at, None))
    if frame.result is None or frame.result == VOID:
        return []
    if checker.language.returns_default:
        return [code.Leave(body.at, checker.default(body.at, frame.result))]
    wanted = "music" if frame.result == MUSIC else checker.a(frame.result)
    raise ProgramError(f"{frame.title} can reach its end without returning {wanted}", body.at)

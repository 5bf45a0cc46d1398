"""Checks expressions."""

from typing import TYPE_CHECKING

from lang.check import calls, functions, places
from lang.check.scope import target_key
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.types import BOOL, NOTHING, TARGET, Type, array_of, tuple_of
from lang.errors import ProgramError, did_you_mean
from lang.music.target import Target

if TYPE_CHECKING:
    from lang.check.checker import Checker

_LONG_CHAIN = 16


def check(checker: "Checker", node: tree.Expression, want: Type | None) -> Typed:
    match node:
        case tree.Literal():
            return Typed(code.Constant(node.value), node.type)
        case tree.Name():
            return _name(checker, node, want)
        case tree.Operation():
            return _operation(checker, node)
        case tree.Call():
            return calls.check_call(checker, node, want)
        case tree.Method():
            return calls.check_method(checker, node, want)
        case tree.Logical():
            left, right = checker.condition(node.left), checker.condition(node.right)
            if node.operator == "&&":
                return Typed(code.Choice(left, right, code.Constant(False)), BOOL)
            return Typed(code.Choice(left, code.Constant(True), right), BOOL)
        case tree.Conditional():
            condition = checker.condition(node.condition)
            (then, otherwise), common = _alike(checker, [node.then, node.otherwise], want)
            return Typed(code.Choice(condition, then, otherwise), common)
        case tree.ArrayLiteral():
            items, common = _alike(checker, list(node.items), want.item if want and want.is_array else None)
            return Typed(code.Invoke(node.at, checker.table.make_array, [code.Pack(items)]), array_of(common))
        case tree.TupleLiteral():
            wanted = want.parts if want and want.is_tuple and len(want.parts) == len(node.items) else None
            parts = [checker.value(item, wanted and wanted[index]) for index, item in enumerate(node.items)]  # type: ignore[arg-type]
            return Typed(code.Pack([part.code for part in parts]), tuple_of(*(part.type for part in parts)))
        case tree.Lambda():
            return functions.check_lambda(checker, node, want)
        case tree.Assign():
            return places.check_assignment(checker, node)
    assert isinstance(node, tree.Special)
    return node.check(checker, want)


def _name(checker: "Checker", node: tree.Name, want: Type | None) -> Typed:
    name = node.name
    if want == TARGET and (target := _instrument(checker, node)):
        return target
    if symbol := checker.lookup(name, node.at):
        costs = [
            (way.cost, form)
            for form in symbol.forms
            if want and (way := checker.table.conversions.find(form.type, want))
        ]
        symbol = min(costs, key=lambda pair: pair[0])[1] if costs else symbol
        return Typed(symbol.variable, symbol.type)
    overloads = checker.table.overloads(name)
    if builtin := next((each for each in overloads if each.signature.is_value), None):
        known = calls.tried_early(checker, node.at, builtin, [])
        return Typed(known or code.Invoke(node.at, builtin.implementation, []), builtin.signature.result)
    if overloads and want and want.is_function:
        return functions.check_lambda(checker, calls.as_lambda(node, len(want.parameters)), want)
    if overloads:
        raise ProgramError(f"'{name}' is a function; call it, as in {name}(…)", node.at)
    if target := _instrument(checker, node):
        return target
    if want == TARGET:
        own = [
            key.removeprefix(target_key(""))
            for key, each in checker.scope.symbols.items()
            if each.type == TARGET
        ]
        hint = did_you_mean(name, [*own, *checker.host.instruments])
        raise ProgramError(f"there is no instrument called '{name}'{hint}", node.at)
    raise ProgramError(f"'{name}' is not defined{did_you_mean(name, checker.known_names())}", node.at)


def _instrument(checker: "Checker", node: tree.Name) -> Typed | None:
    for key in (target_key(node.name), node.name):
        if (symbol := checker.lookup(key, node.at)) and symbol.type == TARGET:
            return Typed(symbol.variable, TARGET)
    if node.name in checker.host.instruments:
        return Typed(code.Constant(Target("synth", node.name)), TARGET)
    return None


def _operation(checker: "Checker", node: tree.Operation) -> Typed:
    """A long chain such as `a + b + c …` becomes steps, as nesting it would exhaust the stack."""
    chain = [node]
    while len(chain[-1].operands) == 2 and isinstance(left := chain[-1].operands[0], tree.Operation):
        chain.append(left)
    if len(chain) < _LONG_CHAIN:
        return calls.check_operation(checker, node)
    so_far = checker.temporary()
    typed = calls.check_operation(checker, chain.pop())
    steps: list[code.Value] = []
    for link in reversed(chain):
        steps.append(code.Store(so_far, typed.code))
        typed = checker.operation(
            link.at, link.name, [Typed(so_far, typed.type), checker.value(link.operands[1])]
        )
    return Typed(code.last_of([*steps, typed.code]), typed.type)


def _alike(
    checker: "Checker", nodes: list[tree.Expression], want: Type | None
) -> tuple[list[code.Value], Type]:
    """The values, converted to the one type that they all fit."""
    conversions = checker.table.conversions
    values = [checker.value(node, want) for node in nodes]
    common = NOTHING
    for node, value in zip(nodes, values, strict=True):
        if wider := conversions.common(common, value.type):
            common = wider
        elif want and all(conversions.find(each.type, want) for each in values):
            common = want
        else:
            message = (
                f"these must be of one type, but this is {checker.a(value.type)} after {checker.a(common)}"
            )
            raise ProgramError(message, node.at)
    return [
        checker.convert(value, common, node.at) for node, value in zip(nodes, values, strict=True)
    ], common

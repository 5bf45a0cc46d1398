"""Checks calls of functions, methods and operators."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from quicktions import Fraction

from lang.check import functions, places
from lang.check.early import try_early
from lang.check.mismatch import MismatchError, explain
from lang.check.overloads import Candidate, Fit, bind, ranked
from lang.check.scope import Symbol
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.table import ANY_TYPE, Builtin, Table, is_generic, substitute
from lang.core.types import NOTHING, PATTERN, SIGNAL, TARGET, VOID, WORDS, Type
from lang.errors import ProgramError, did_you_mean
from lang.source import Position

if TYPE_CHECKING:
    from lang.check.checker import Checker


class _Pending(NamedTuple):
    """An argument that can be checked only as a function, once its parameters are known."""

    node: tree.Expression
    complaint: ProgramError | None = None
    """What is wrong with it if no function is wanted here."""


Argument = tuple[Position, Typed | _Pending]


def check_call(checker: "Checker", node: tree.Call, want: Type | None) -> Typed:
    if isinstance(node.callee, tree.Name):
        return _call_by_name(checker, node.at, node.callee.name, node.arguments, want)
    callee = checker.value(node.callee)
    if not callee.type.is_function:
        raise ProgramError(f"this is {checker.a(callee.type)}, so it cannot be called", node.at)
    held = Symbol("function", callee.type, checker.temporary())
    arguments = _arguments(checker, node.arguments, [Candidate.of(held)])
    result = resolve(checker, node.at, held.name, arguments, held)[0]
    return Typed(code.last_of([code.Store(held.variable, callee.code), result.code]), result.type)


def check_method(checker: "Checker", node: tree.Method, want: Type | None) -> Typed:
    if isinstance(node.receiver, tree.Name):
        prefix = f"{node.receiver.name}."
        member = tree.Name(node.at, prefix + node.name)
        if checker.lookup(member.name, node.at):
            whole = member if node.arguments is None else tree.Call(node.at, member, node.arguments)
            return checker.expression(whole, want)
        if not checker.lookup(node.receiver.name, node.at):
            members = [name.removeprefix(prefix) for name in checker.scope.symbols if name.startswith(prefix)]
            if members:
                hint = did_you_mean(node.name, members)
                raise ProgramError(f"'{node.receiver.name}' has nothing called '{node.name}'{hint}", node.at)
    return _call_by_name(checker, node.at, node.name, [node.receiver, *(node.arguments or ())], want)


def check_operation(checker: "Checker", node: tree.Operation) -> Typed:
    candidates = _builtins(checker.table, node.name)
    if not any(builtin.updates for builtin in checker.table.overloads(node.name)):
        return resolve(checker, node.at, node.name, _arguments(checker, node.operands, candidates))[0]
    place = places.find(checker, node.operands[0])
    arguments = [(node.operands[0].at, place.value), *_arguments(checker, node.operands, candidates, first=1)]
    result, callee = resolve(checker, node.at, node.name, arguments)
    if isinstance(callee, Builtin) and callee.updates:
        result = Typed(place.store(result), VOID)
    return Typed(code.last_of([*place.preparation, result.code]), result.type)


def resolve(
    checker: "Checker", at: Position, name: str, arguments: Sequence[Argument], own: Symbol | None = None
) -> tuple[Typed, Builtin | Symbol]:
    """The user's own forms come before the built-in ones, so that no new built-in can break a program."""
    own_forms = list(map(Candidate.of, own.forms if own else ()))
    types = [value.type if isinstance(value, Typed) else None for _, value in arguments]
    first_failure = None
    fits = ranked(own_forms, types, checker.table.conversions)
    for fit in fits + _ranked_builtins(checker.table, name, tuple(types)):
        try:
            return _call(checker, at, fit, arguments), fit.candidate.callee
        except ProgramError as failure:
            if None not in types:
                raise
            # A function among the arguments may yet suit another form.
            first_failure = first_failure or failure
    complaints = [
        value.complaint for _, value in arguments if isinstance(value, _Pending) and value.complaint
    ]
    candidates = own_forms + _builtins(checker.table, name)
    places_and_types = [(place, of_type) for (place, _), of_type in zip(arguments, types, strict=True)]
    raise (
        first_failure
        or next(iter(complaints), None)
        or explain(checker, at, name, candidates, places_and_types)
    )


def as_lambda(node: tree.Name | tree.Call, parameter_count: int) -> tree.Lambda:
    """`reverse` as `m => reverse(m)`, and `fast(2)` as `m => fast(m, 2)`."""
    parameters = [tree.Parameter(node.at, f"<{number}>", None) for number in range(parameter_count)]
    passed = [tree.Name(node.at, parameter.name) for parameter in parameters]
    callee, more = (node, ()) if isinstance(node, tree.Name) else (node.callee, node.arguments)
    return tree.Lambda(node.at, parameters, tree.Call(node.at, callee, [*passed, *more]))


def _call_by_name(
    checker: "Checker", at: Position, name: str, nodes: Sequence[tree.Expression], want: Type | None
) -> Typed:
    symbol = checker.lookup(name, at)
    own = symbol if symbol and symbol.type.is_function else None
    candidates = [*map(Candidate.of, own.forms if own else ()), *_builtins(checker.table, name)]
    if not candidates and symbol:
        raise ProgramError(f"'{name}' is {checker.a(symbol.type)}, so it cannot be called", at)
    if not candidates:
        raise ProgramError(
            f"there is no function called '{name}'{did_you_mean(name, checker.known_names())}", at
        )
    if want == TARGET and nodes:
        candidates = [each for each in candidates if each.signature.result == TARGET] or candidates
    try:
        return resolve(checker, at, name, _arguments(checker, nodes, candidates), own)[0]
    except MismatchError as error:
        error.call_at = error.call_at or at
        raise


@lru_cache(maxsize=2048)
def _builtins(table: Table, name: str) -> list[Candidate]:
    return [Candidate(each.signature, each) for each in table.overloads(name) if not each.signature.is_value]


@lru_cache(maxsize=4096)
def _ranked_builtins(table: Table, name: str, types: tuple[Type | None, ...]) -> list[Fit]:
    return ranked(_builtins(table, name), types, table.conversions)


def _arguments(
    checker: "Checker", nodes: Sequence[tree.Expression], candidates: Sequence[Candidate], first: int = 0
) -> list[Argument]:
    forms = [parameters for each in candidates if (parameters := each.parameters_for(len(nodes))) is not None]
    return [
        (node.at, _argument(checker, node, {form[index] for form in forms}))
        for index, node in enumerate(nodes)
        if index >= first
    ]


def _argument(checker: "Checker", node: tree.Expression, wanted: set[Type]) -> Typed | _Pending:
    may_be_function = any(each.is_function for each in wanted)
    if may_be_function and _needs_parameters(checker, node):
        return _Pending(node)
    want = next(iter(wanted)) if len(wanted) == 1 else None
    try:
        typed = checker.value(node, None if want is None or is_generic(want) else want)
    except MismatchError as complaint:
        if may_be_function and isinstance(node, tree.Call) and complaint.call_at == node.at:
            return _Pending(node, complaint)
        raise
    if (
        isinstance(node, tree.Call)
        and wanted
        and all(each.is_function for each in wanted)
        and not typed.type.is_function
    ):
        return _Pending(node)
    return typed


def _needs_parameters(checker: "Checker", node: tree.Expression) -> bool:
    if isinstance(node, tree.Name):
        symbol = checker.lookup(node.name, node.at)
        if symbol and symbol.type.is_function:
            return bool(symbol.others)
        return not symbol and bool(_builtins(checker.table, node.name))
    return isinstance(node, tree.Lambda) and any(parameter.type is None for parameter in node.parameters)


def _call(checker: "Checker", at: Position, fit: Fit, arguments: Sequence[Argument]) -> Typed:
    bound = dict(fit.bound)
    values = []
    for (_, value), parameter in zip(arguments, fit.parameters, strict=True):
        if isinstance(value, _Pending):
            value = _as_function(checker, value.node, substitute(parameter, bound))
            bind(parameter.result, value.type.result, bound, checker.table.conversions)
        values.append(value)
    bound = dict.fromkeys(ANY_TYPE, NOTHING) | bound
    converted = [
        checker.convert(value, substitute(parameter, bound), place)
        for (place, _), value, parameter in zip(arguments, values, fit.parameters, strict=True)
    ]
    callee, result = fit.candidate.callee, substitute(fit.candidate.signature.result, bound)
    if isinstance(callee, Symbol):
        return Typed(code.Apply(at, callee.variable, converted), result)
    if callee.effect:
        checker.note_effect(at, callee.effect)
    if callee.takes_folder:
        converted.insert(0, code.Constant(at.source.folder))
    if known := tried_early(checker, at, callee, converted):
        return Typed(known, result)
    calls_back = any(value.type.holds(lazy) for value in values for lazy in ("->", PATTERN.name, SIGNAL.name))
    return Typed(code.Invoke(at, callee.implementation, converted, calls_back), result)


def tried_early(
    checker: "Checker", at: Position, callee: Builtin, arguments: list[code.Value]
) -> code.Constant | None:
    """Signals and written ratios are worked out now, so that the calls they are passed to can be tried too."""
    signature = callee.signature
    if signature.result == SIGNAL or callee.implementation is Fraction:
        return try_early(at, callee.implementation, arguments, checker.host)
    if callee.foldable:
        try_early(at, callee.implementation, arguments, checker.host)
        takes_values = signature.names[:1] == ("music",) and signature.parameters[1:2] in (
            (SIGNAL,),
            (WORDS,),
        )
        if takes_values and (make_empty := checker.table.default_maker(signature.parameters[0])):
            # A wrong amount is wrong for any music.
            try_early(at, callee.implementation, [code.Constant(make_empty()), *arguments[1:]], checker.host)
    return None


def _as_function(checker: "Checker", node: tree.Expression, wanted: Type) -> Typed:
    if isinstance(node, tree.Name | tree.Call):
        node = as_lambda(node, len(wanted.parameters))
    assert isinstance(node, tree.Lambda)
    return functions.check_lambda(checker, node, wanted)

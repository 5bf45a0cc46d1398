"""Checks what square brackets and dots mean, which depends on what stands before them, and `return`."""

from collections.abc import Sequence

from lang.beats.io_library import LIVE_FORMS
from lang.beats.libraries import LIBRARIES
from lang.beats.types import DERIVED, MEASURE, NOTE, SHEET, results_of
from lang.beats.variables import checked, constant_in, copy_of, fitted, require_changeable
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.types import PITCH, VOID, Type, tuple_of
from lang.errors import ProgramError, did_you_mean
from lang.source import Position

_LIBRARY_OF = {name: library for library, names in LIBRARIES.items() for name in names}
_OWNERS = LIBRARIES | {"String": ("toString",)}


def check_application(
    callee: tree.Expression,
    arguments: Sequence[tree.Expression],
    is_square: bool,
    live: bool,
    checker: Checker,
    want: Type | None,
) -> Typed:
    """A call, or a subscript."""
    at = callee.at
    if isinstance(callee, tree.Name) and not checker.lookup(callee.name, at):
        if callee.name in _LIBRARY_OF:
            return _built_in(checker, at, f"{_LIBRARY_OF[callee.name]}.{callee.name}", arguments, live)
        hint = did_you_mean(callee.name, [*checker.known_names(), *_LIBRARY_OF])
        raise ProgramError(f"'{callee.name}' is not defined{hint}", at)
    whole = checker.value(callee)
    known = callee if isinstance(callee, tree.Name) else checked(at, whole)
    if whole.type in DERIVED and is_square:
        return checker.expression(tree.Operation(at, "[]", [known, *arguments]))
    return checker.expression(tree.Call(at, known, [_passed(checker, each) for each in arguments]), want)


def check_member(
    at: Position,
    owner: tree.Expression,
    name: str,
    arguments: Sequence[tree.Expression] | None,
    live: bool,
    checker: Checker,
    want: Type | None,
) -> Typed:
    if isinstance(owner, tree.Name) and not checker.lookup(owner.name, at):
        member = tree.Name(at, f"{owner.name}.{name}")
        if checker.lookup(member.name, at):
            if arguments is None:
                return checker.expression(member)
            return check_application(member, arguments, True, live, checker, want)
        if owner.name in _OWNERS:
            if name not in _OWNERS[owner.name]:
                hint = did_you_mean(name, _OWNERS[owner.name])
                raise ProgramError(f"'{owner.name}' has nothing called '{name}'{hint}", at)
            if arguments is None:
                raise ProgramError(f"'{member.name}' is a function; call it, as in {member.name}[…]", at)
            return _built_in(checker, at, member.name, arguments, live)
    return _built_in(checker, at, f".{name}", [owner, *(arguments or ())], live)


def check_pair(at: Position, nodes: Sequence[tree.Expression], checker: Checker, want: Type | None) -> Typed:
    if want and want.is_tuple:
        return check_results(at, nodes, checker, want)
    if len(nodes) != 2:
        raise ProgramError("a Note is a pair: a pitch or a freq, and a duration", at)
    sound, duration = (checker.value(node) for node in nodes)
    if isinstance(sound.code, code.Constant) and checker.table.conversions.find(sound.type, PITCH):
        sound = fitted(checker, sound, PITCH, nodes[0].at)
    operands = [checked(nodes[0].at, sound), checked(nodes[1].at, duration)]
    return checker.expression(tree.Operation(at, f"<{NOTE}>", operands))


def check_product(node: tree.Operation, checker: Checker, want: Type | None) -> Typed:
    """`2 * M` is a Sheet, or one long Measure where that is wanted."""
    product = checker.expression(node)
    return (
        checker.operation(node.at, "<joined>", [product])
        if (product.type, want) == (SHEET, MEASURE)
        else product
    )


def check_results(
    at: Position, nodes: Sequence[tree.Expression], checker: Checker, want: Type | None
) -> Typed:
    """What is returned is copied, so that `A, B = _swap[A, B]` works."""
    wanted = results_of(want or VOID)
    if len(nodes) == 1 and len(wanted) != 1:
        return checker.expression(nodes[0], want)
    if len(nodes) != len(wanted):
        count = f"{len(wanted)} value{'' if len(wanted) == 1 else 's'}"
        raise ProgramError(f"{checker.frame.title} must return {count}, not {len(nodes)}", at)
    role = f"what {checker.frame.title} returns here"
    results = [
        copy_of(node.at, fitted(checker, checker.value(node, of_type), of_type, node.at, role))
        for node, of_type in zip(nodes, wanted, strict=True)
    ]
    return (
        results[0]
        if len(results) == 1
        else Typed(code.Pack([each.code for each in results]), tuple_of(*wanted))
    )


def _built_in(
    checker: Checker, at: Position, name: str, operands: Sequence[tree.Expression], live: bool
) -> Typed:
    if name.startswith("io."):
        values = [checker.value(each) for each in operands]
        for node, value in zip(operands, values, strict=True):
            if value.type.is_function:
                raise ProgramError("a function cannot be given to the io library", node.at)
        operands = [checked(node.at, value) for node, value in zip(operands, values, strict=True)]
    elif operands and any(each.effect for each in checker.table.overloads(name)):
        require_changeable(checker, operands[0])
    return checker.expression(tree.Operation(at, LIVE_FORMS.get(name, name) if live else name, operands))


def _passed(checker: Checker, node: tree.Expression) -> tree.Expression:
    """A constant is passed as a copy, so that no function can change it."""
    return checked(node.at, copy_of(node.at, checker.value(node))) if constant_in(checker, node) else node

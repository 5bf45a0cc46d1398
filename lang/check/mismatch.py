"""Says why no form of a function or operator takes the arguments that it was given."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lang.check.overloads import Candidate
from lang.core.table import ANY_TYPE, is_generic
from lang.core.types import Type
from lang.errors import ProgramError, did_you_mean
from lang.source import Position

if TYPE_CHECKING:
    from lang.check.checker import Checker


class MismatchError(ProgramError):
    call_at: Position | None = None
    """The call that failed, which may yet make sense with one more argument: `fast(2)` as a function."""


def explain(
    checker: "Checker",
    at: Position,
    name: str,
    candidates: Sequence[Candidate],
    arguments: Sequence[tuple[Position, Type | None]],
) -> MismatchError:
    given = [checker.a(of_type) if of_type else "a function" for _, of_type in arguments]
    shown = name.strip("<>") if name[1:-1].isalpha() else name.lstrip(".")
    if name.startswith("[") and given:
        return MismatchError(_subscript(name, given), at)
    if (
        name.startswith(".")
        and given
        and not any(_takes(checker, each, 0, arguments[0][1]) for each in candidates)
    ):
        return MismatchError(_member(checker, name, given[0]), at)
    if not shown[0].isalpha() and shown[0] != "_":
        return MismatchError(f"'{shown}' does not work on {' and '.join(given)}", at)
    hidden = int(name.startswith("."))
    remaining = [each for each in candidates if each.parameters_for(len(arguments)) is not None]
    if not remaining:
        counts = _counts(candidates, hidden)
        return MismatchError(f"'{shown}' takes {counts}, but is given {len(arguments) - hidden}", at)
    for index, (place, of_type) in enumerate(arguments):
        fitting = [each for each in remaining if _takes(checker, each, index, of_type)]
        if not fitting:
            wanted = " or ".join(dict.fromkeys(_wanted(checker, each, index) for each in remaining))
            names = remaining[0].signature.names
            role = f" for '{label}'" if (label := names[min(index, len(names) - 1)]) else ""
            return MismatchError(f"'{shown}' wants {wanted}{role}, not {given[index]}", place)
        remaining = fitting
    return MismatchError(f"'{shown}' does not work on {' and '.join(given)} together", at)


def _parameter(candidate: Candidate, index: int) -> Type:
    parameters = candidate.signature.parameters
    return parameters[min(index, len(parameters) - 1)]


def _wanted(checker: "Checker", candidate: Candidate, index: int) -> str:
    parameter = _parameter(candidate, index)
    if is_generic(parameter):
        return "an array" if parameter.is_array else "a function" if parameter.is_function else "a value"
    return checker.a(parameter)


def _takes(checker: "Checker", candidate: Candidate, index: int, argument: Type | None) -> bool:
    if not candidate.signature.parameters:
        return False
    parameter = _parameter(candidate, index)
    if argument is None:
        return parameter.is_function
    if is_generic(parameter):
        return parameter in ANY_TYPE or parameter.name == argument.name
    return checker.table.conversions.find(argument, parameter) is not None


def _counts(candidates: Sequence[Candidate], hidden: int) -> str:
    signatures = [candidate.signature for candidate in candidates]
    if any(signature.variadic for signature in signatures):
        return f"at least {min(signature.required for signature in signatures) - hidden} values"
    counts = sorted(
        {n - hidden for each in signatures for n in range(each.required, len(each.parameters) + 1)}
    )
    return f"{' or '.join(map(str, counts))} value{'' if counts == [1] else 's'}"


def _subscript(name: str, given: list[str]) -> str:
    if name.endswith("="):
        return f"{given[-1]} cannot be put into {given[0]} by subscript"
    return f"{given[0]} cannot be indexed with {' and '.join(given[1:]) or 'nothing'}"


def _member(checker: "Checker", name: str, owner: str) -> str:
    if name.endswith("="):
        return f"the '{name[1:-1]}' of {owner} cannot be changed"
    members = [each[1:] for each in checker.table.names() if each.startswith(".") and not each.endswith("=")]
    return f"{owner} has no '{name[1:]}'{did_you_mean(name[1:], members)}"

"""Checks calls. A variable never hides a function, and a program's own functions hide the built-in ones."""

from collections.abc import Sequence

from lang.check.calls import resolve
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.runtime import slot_for
from lang.core.types import STRING, Type
from lang.errors import ProgramError, did_you_mean
from lang.midilc.playing import program_for
from lang.source import Position

_BAND_FUNCTIONS = ("play", "set_instrument")


def check_call(
    at: Position, name: str, nodes: Sequence[tree.Expression], checker: Checker, want: Type | None
) -> Typed:
    arguments = [(node.at, checker.value(node)) for node in nodes]
    own = checker.scope.symbols.get(name)
    if own and own.type.is_function:
        checker.usage.uses.setdefault(name, at)
        return resolve(checker, at, name, arguments, own)[0]
    if name in _BAND_FUNCTIONS:
        return _band_call(checker, at, name, arguments)
    if checker.table.overloads(name):
        return resolve(checker, at, name, arguments)[0]
    hint = did_you_mean(name, [*checker.known_names(), *_BAND_FUNCTIONS])
    raise ProgramError(f"there is no function called '{name}'{hint}", at)


def band(checker: Checker, want: Type | None = None) -> Typed:
    return Typed(code.Constant(slot_for(checker.scope.prefix, "<band>", "")), STRING)


def _band_call(
    checker: Checker, at: Position, name: str, arguments: Sequence[tuple[Position, Typed]]
) -> Typed:
    if len(arguments) != 1:
        raise ProgramError(f"'{name}' takes 1 value, but is given {len(arguments)}", at)
    place, (given, of_type) = arguments[0]
    if name == "set_instrument":
        if of_type != STRING or not isinstance(given, code.Constant):
            raise ProgramError('\'set_instrument\' wants a string, such as "Cello" or "42"', place)
        try:
            program_for(str(given.value))
        except ProgramError as error:
            raise ProgramError(error.message, place) from None
    return resolve(checker, at, f"<{name}>", [(at, band(checker)), *arguments])[0]

"""Tries calls whose arguments are constant, so that `chord("Cmjaor")` fails now and not in some later bar."""

from collections.abc import Sequence
from typing import Any

from lang.core import code
from lang.core.runtime import Evaluation, Host
from lang.errors import ProgramError
from lang.music.setting import Setting
from lang.source import Position


class _NotConstantError(Exception):
    pass


def try_early(
    at: Position, implementation: code.Implementation, arguments: Sequence[code.Value], host: Host
) -> code.Constant | None:
    """Gives the result, if the call could be made."""
    if isinstance(implementation, code.Inline):
        return None
    try:
        with Evaluation(host, len, Setting(), {}).active():
            return code.Constant(implementation(*map(_constant, arguments)))
    except ProgramError as error:
        error.at = error.at or at
        raise
    except (_NotConstantError, ArithmeticError, ValueError):
        # The last two are explained when the call really runs.
        return None


def _constant(value: code.Value) -> Any:
    match value:
        case code.Constant(constant):
            return constant
        case code.Invoke(_, function, arguments, is_conversion=True) if callable(function):
            return function(*map(_constant, arguments))
    raise _NotConstantError

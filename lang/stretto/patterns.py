"""Checks a pattern literal."""

from lang.check.checker import Checker
from lang.core import code
from lang.core.code import Typed
from lang.core.types import PATTERN, Type
from lang.music.mini import parse_pattern
from lang.source import Position


def check_pattern(text: str, at: Position, checker: Checker, want: Type | None) -> Typed:
    return Typed(code.Constant(parse_pattern(text, at, checker.scope.samples)), PATTERN)

"""Showing values."""

from collections.abc import Sequence
from typing import Any

from lang import limits
from lang.core.runtime import evaluation
from lang.library.table import declare
from lang.music.notation import source_of
from lang.music.pattern import Pattern, as_phrase
from lang.music.phrase import Phrase


@declare("string <show>(T)")
def shown(value: Any) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case str():
            return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
        case Phrase() | Pattern():
            return source_of(as_phrase(value))
        case Sequence():
            return f"[{_listed(value)}]"
    return "a function" if callable(value) else str(value)


@declare("string text(T value)", "The value as it would be printed.", '"bar " + text(9)', '"bar 9"')
def text(value: Any) -> str:
    return value if isinstance(value, str) else shown(value)


@declare("void print(T value)", "Prints the value on a line of its own.", "print(1/8 + 1/4)")
def print_line(value: Any) -> None:
    evaluation().print(text(value) + "\n")


def _listed(items: Sequence[Any]) -> str:
    parts, size = [], 0
    for item in items:
        parts.append(shown(item))
        size += len(parts[-1]) + 2
        limits.require_within(size, limits.STRING_CHARACTERS, "characters")
    return ", ".join(parts)

"""Printing values, and turning them into strings."""

from collections.abc import Iterable, Sequence
from typing import Any

from lang import limits
from lang.core.runtime import evaluation
from lang.library.table import declare
from lang.music.notation import literal, source_of
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.sketch import pattern_sketch, signal_sketch


@declare("string <show>(T)")
def shown(value: Any) -> str:
    match value:
        case bool() | str() | float():
            return literal(value)
        case Phrase():
            return joined_text([source_of(value)])
        case Pattern():
            return pattern_sketch(value)
        case Sequence():
            return f"[{joined_text(map(shown, value), ', ')}]"
    return "a function" if callable(value) else str(value)


@declare("string text(T value)", "The value as it would be printed.", '"bar " + text(9)', '"bar 9"')
def text(value: Any) -> str:
    return value if isinstance(value, str) else shown(value)


@declare("void print(T value)", "Prints the value on a line of its own.", "print(1/8 + 1/4)")
def print_line(value: Any) -> None:
    evaluation().print(text(value) + "\n")


@declare("string <show>(signal)")
@declare("string text(signal value)")
def signal_text(signal: Pattern) -> str:
    return signal_sketch(signal)


@declare("void print(signal value)")
def print_signal(signal: Pattern) -> None:
    print_line(signal_sketch(signal))


def joined_text(parts: Iterable[str], between: str = "") -> str:
    """Stops making parts as soon as there is too much."""
    kept, size = [], -len(between)
    for part in parts:
        size += len(between) + len(part)
        limits.require_within(size, limits.STRING_CHARACTERS, "characters")
        kept.append(part)
    return between.join(kept)

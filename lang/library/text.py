"""Printing values, and turning them into strings."""

from collections.abc import Sequence
from typing import Any

from lang import limits
from lang.core.printing import joined_text, listed, print_text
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
            limits.require_within(
                value.count * len("C4q + ") - 3, limits.STRING_CHARACTERS, "characters or more"
            )
            return joined_text([source_of(value)])
        case Pattern():
            return pattern_sketch(value)
        case Sequence():
            return listed(value, shown)
    return "a function" if callable(value) else str(value)


@declare("string text(T value)", "The value as it would be printed.", '"bar " + text(9)', '"bar 9"')
def text(value: Any) -> str:
    return value if isinstance(value, str) else shown(value)


@declare("void print(T value)", "Prints the value on a line of its own.", "print(1/8 + 1/4)")
def print_line(value: Any) -> None:
    print_text(text(value) + "\n")


@declare("string <show>(signal)")
@declare("string text(signal value)")
def signal_text(signal: Pattern) -> str:
    return signal_sketch(signal)


@declare("void print(signal value)")
def print_signal(signal: Pattern) -> None:
    print_line(signal_sketch(signal))

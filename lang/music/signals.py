"""Patterns of numbers, and those that have a value at every instant."""

import math
from collections.abc import Callable
from typing import Any

from quicktions import Fraction

from lang.errors import ProgramError
from lang.music.pattern import ONE, Fragment, Pattern, Written, common_bars

_NUMBERS = (int, float, Fraction)
_UNIT = (Written(0), Written(1))


def continuous(value_at: Callable[[Fraction], Any], bounds: tuple[Written, ...] = _UNIT) -> Pattern:
    """Asked for a span, it gives its value at the start."""

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        value = value_at(begin)
        return [] if value is None else [Fragment(begin, end, begin, end, value)]

    return Pattern(query, ONE, bounds)


def require_each(pattern: Pattern, check: Callable[[Any], object]) -> None:
    """Tries the values that the pattern is known to hold. An error points to where the value was written."""
    for value, _, at in pattern.written:
        try:
            check(value)
        except ProgramError as error:
            raise ProgramError(error.message, at) from None


def with_values(pattern: Pattern, change: Callable[[Any], Any]) -> Pattern:
    """Each value changed; those that are known are tried now. The change must keep or flip their order."""
    require_each(pattern, change)
    if pattern.steady is not None:
        return Pattern.constant(change(pattern.steady))

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        return [Fragment(*step[:4], change(step.value), step.controls) for step in pattern.query(begin, end)]

    written = tuple(Written(change(value), text, at) for value, text, at in pattern.written)
    return Pattern(query, pattern.bars, written, density=pattern.density)


def as_signal(pattern: Pattern) -> Pattern:
    def number(value: Any) -> Any:
        if not isinstance(value, _NUMBERS):
            raise ProgramError("numbers are wanted here, but this pattern holds notes")
        return value

    return with_values(pattern, number)


def as_words(pattern: Pattern) -> Pattern:
    """Read as it was written, so that `<C7 F7>` can be chords although it could be pitches."""
    texts = {id(value): text for value, text, _ in pattern.written if text}

    def word(value: Any) -> str:
        if id(value) not in texts:
            raise ProgramError("names are wanted here, but this pattern holds notes")
        return texts[id(value)]

    return with_values(pattern, word)


def combined(operation: Callable[[Any, Any], Any], left: Pattern, right: Pattern) -> Pattern:
    def finite(first: Any, second: Any) -> Any:
        result = operation(first, second)
        if not math.isfinite(result):
            raise OverflowError
        return result

    def value_at(time: Fraction) -> Any:
        first, second = left.value_at(time), right.value_at(time)
        return None if first is None or second is None else finite(first, second)

    if right.steady is not None:
        return with_values(left, lambda value: finite(value, right.steady))
    if left.steady is not None:
        return with_values(right, lambda value: finite(left.steady, value))
    return continuous(value_at, ()).lasting(common_bars([left.bars, right.bars]))

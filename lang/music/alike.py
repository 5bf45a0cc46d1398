"""Lets what is written for patterns work on phrases too."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from quicktions import Fraction

from lang.music.pattern import ONE, Music, Pattern
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting
from lang.music.steps import reshaped

AnyMusic = TypeVar("AnyMusic", Phrase, Pattern)


def bars_in(phrase: Phrase) -> Fraction:
    return phrase.length / setting().meter.bar_length


def stretched(phrase: Phrase, factor: Fraction) -> Phrase:
    if not factor:
        return Phrase()
    events = (each._replace(start=each.start * factor, length=each.length * factor) for each in phrase.events)
    # Joining is what refuses a length too fine to keep.
    return Phrase(events).with_length(phrase.length * factor)


def multiplied(music: Music, factors: Pattern, power: int = 1) -> Music:
    """Refuses a pattern whose steps, multiplied by the factors' power, would be too many."""
    if isinstance(music, Phrase):
        return music
    return music.denser(
        max((float(each.value) ** power for each in factors.written if each.value), default=1)
    )


def in_place(music: Music, change: Callable[[Pattern], Pattern]) -> Music:
    """A phrase is changed as if it lay at the place in the performance where its pass begins."""
    if isinstance(music, Pattern):
        return change(music)
    origin = setting().origin
    return change(Pattern.repeating(music).shifted(origin)).phrase(origin, origin + bars_in(music))


def as_one_bar(phrase: Phrase, change: Callable[[Pattern], Pattern]) -> Phrase:
    """The phrase is changed as if its whole length were a bar."""
    if not phrase.length:
        return phrase
    bars = bars_in(phrase)
    return stretched(change(Pattern.repeating(phrase).fast(bars)).phrase(ZERO, ONE), bars)


def with_arguments(
    music: Music,
    arguments: Sequence[Pattern],
    on_pattern: Callable[..., Pattern],
    on_phrase: Callable[..., Phrase] | None = None,
) -> Music:
    """A pattern follows its arguments from moment to moment. A phrase reads them once, as its pass begins,
    and unless it has a way of its own is changed as one bar."""
    if isinstance(music, Pattern):
        return reshaped(music, arguments, on_pattern)
    values: list[Any] = [argument.value_at(setting().origin) for argument in arguments]
    if None in values:
        return Phrase(length=music.length)
    if on_phrase:
        return on_phrase(music, *values)
    return as_one_bar(music, lambda pattern: on_pattern(pattern, *values))

"""The controls that notes carry, and how one is set on music or on a target."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from lang.errors import ProgramError, did_you_mean
from lang.music.event import Event
from lang.music.pattern import Fragment, Pattern
from lang.music.phrase import Phrase
from lang.music.setting import setting
from lang.music.signals import with_values
from lang.music.target import Target

Controlled = Phrase | Pattern | Target
USUAL_VELOCITY = 100
FILTERS = ("low", "high", "band", "notch")
_ROUNDING_ERROR = 1e-9


class Range(NamedTuple):
    low: float
    high: float
    is_whole: bool = False

    def checker(self, name: str) -> Callable[[Any], float]:
        """What makes a value plain, or refuses it."""
        low, high, is_whole = self

        def plain(value: Any) -> float:
            number = float(value)
            if not low - _ROUNDING_ERROR <= number <= high + _ROUNDING_ERROR:
                raise ProgramError(f"{name} is {low:g} to {high:g}, not {number:g}")
            return round(number) if is_whole else float(min(max(number, low), high))

        return plain


def filter_named(word: str) -> str:
    if word not in FILTERS:
        hint = did_you_mean(word, FILTERS)
        raise ProgramError(f"a filter is low, high, band or notch, not '{word[:40]}'{hint}")
    return word


def with_control(subject: Controlled, name: str, signal: Pattern, plain: Callable[[Any], Any]) -> Controlled:
    """Each note takes the signal's value at its onset, through `plain`; where the signal rests, it is left alone."""
    values = with_values(signal, plain)
    if isinstance(subject, Target):
        return replace(subject, controls=(*subject.controls, (name, values)))
    value_at = values.value_at
    if isinstance(subject, Phrase):
        origin, bar_length = setting().origin, setting().meter.bar_length

        def on_event(event: Event) -> Event:
            value = value_at(origin + event.start / bar_length)
            return event if value is None else Event(*event[:3], {**event.controls, name: value})

        return subject.map(on_event)

    def on_step(step: Fragment) -> Fragment:
        value = value_at(step.onset)
        return step if value is None else Fragment(*step[:5], {**step.controls, name: value})

    return subject.retimed(subject.map(on_step).query)

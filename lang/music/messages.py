"""Turns a signal into the messages that make a controller follow it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from quicktions import Fraction

from lang import limits
from lang.music.controls import Controlled
from lang.music.event import Message
from lang.music.pattern import Fragment, Pattern
from lang.music.signals import with_values
from lang.music.target import Target, with_stream

STEPS_IN_A_BAR = 96
_STEP = Fraction(1, STEPS_IN_A_BAR)
_PROBE = Fraction(1, 1_000_003)
"""No step of a pattern is this long, so what exactly fills it must be continuous."""


class SweepStep(Message):
    """One of a close run, any of which a busy cable may skip."""

    __slots__ = ()


def with_messages(
    subject: Controlled, kind: str, about: tuple[int, ...], signal: Pattern, plain: Callable[[Any], float]
) -> Controlled:
    """The data of each message is `about`, and then the signal's value through `plain`."""
    stream = _stream(kind, about, with_values(signal, plain))
    if isinstance(subject, Target):
        others = [each for each in subject.streams if each[0] != (kind, *about)]
        return replace(subject, streams=(*others, ((kind, *about), stream)))
    if isinstance(subject, Pattern):
        return subject.retimed(lambda begin, end: stream.query(begin, end) + subject.query(begin, end))
    return with_stream(subject, stream)


def _stream(kind: str, about: tuple[int, ...], values: Pattern) -> Pattern:
    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for step in values.query(begin, end):
            if _is_continuous(values, step.begin):
                for time, value in _sampled(values, step.begin, step.end):
                    fragments.append(Fragment(time, time, time, time, SweepStep(kind, (*about, value))))
            else:
                message = Message(kind, (*about, step.value))
                fragments.append(Fragment(step.onset, step.onset, step.begin, step.begin, message))
        return fragments

    return Pattern(query)


def _is_continuous(values: Pattern, time: Fraction) -> bool:
    return any(step[:2] == (time, time + _PROBE) for step in values.query(time, time + _PROBE))


def _sampled(values: Pattern, begin: Fraction, end: Fraction) -> Iterator[tuple[Fraction, float]]:
    """Only where the value has changed, and at each bar line for whoever has just joined."""
    first, stop = math.ceil(begin * STEPS_IN_A_BAR), math.ceil(end * STEPS_IN_A_BAR)
    limits.require_within(stop - first, limits.NOTES_IN_A_VALUE, "steps of a sweep")
    before = values.value_at((first - 1) * _STEP) if first % STEPS_IN_A_BAR else None
    for index in range(first, stop):
        value = values.value_at(index * _STEP)
        if value is not None and (value != before or index % STEPS_IN_A_BAR == 0):
            yield index * _STEP, value
        before = value

"""Numbers that change with time."""

import math
import operator
from collections.abc import Callable
from functools import partial

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.library.table import LIBRARY, declare
from lang.music.pattern import Pattern
from lang.music.setting import setting
from lang.music.signals import combined, continuous, with_values


def _drift(time: Fraction) -> float:
    bar = math.floor(time)
    here, there = (setting().random_for(each, "drift") for each in (bar, bar + 1))
    return here + (there - here) * (1 - math.cos(math.pi * float(time - bar))) / 2


_SHAPES: dict[str, tuple[Callable[[Fraction], float | Fraction], str]] = {
    "sine": (
        lambda time: (1 + math.sin(math.tau * float(time % 1))) / 2,
        "Waves from 1/2 up to 1 and down to 0",
    ),
    "cosine": (
        lambda time: (1 + math.cos(math.tau * float(time % 1))) / 2,
        "Waves from 1 down to 0 and back",
    ),
    "triangle": (lambda time: 1 - abs(2 * (time % 1) - 1), "Climbs from 0 to 1 and back"),
    "ramp": (lambda time: time % 1, "Climbs from 0 to 1"),
    "saw": (lambda time: time % 1, "Strudel's name for ramp: it climbs from 0 to 1"),
    "square": (lambda time: math.floor(2 * time) % 2, "Is 0 and then 1"),
    "drift": (_drift, "Glides to a new random number from 0 to 1"),
}
for _name, (_shape, _help) in _SHAPES.items():
    LIBRARY.add(
        f"signal {_name}", partial(continuous, _shape), f"{_help}, once a bar.", f"`hh*8`.gain({_name})"
    )


@declare("signal noise", "A new random number from 0 to 1 for each note.", "`hh*8`.pan(noise.range(-1, 1))")
def noise() -> Pattern:
    return continuous(lambda time: setting().random_for(time, "noise"))


def _quotient(dividend: float | Fraction, divisor: float | Fraction) -> float | Fraction:
    if not divisor:
        raise ProgramError("this divides by zero")
    return (Fraction(dividend) if isinstance(dividend, int) else dividend) / divisor


for _symbol, _operation in {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _quotient}.items():
    LIBRARY.add(f"signal {_symbol}(signal, signal)", partial(combined, _operation))
LIBRARY.add("signal -(signal)", partial(with_values, change=operator.neg))


@declare(
    "signal range(signal signal, signal low, signal high)",
    "Scales 0 to 1 to run from low to high.",
    "`c2*8`.cutoff(sine.range(300, 2400).slow(8))",
)
def scaled(signal: Pattern, low: Pattern, high: Pattern) -> Pattern:
    return combined(operator.add, low, combined(operator.mul, signal, combined(operator.sub, high, low)))


@declare(
    "signal exp_range(signal signal, float low, float high)",
    "Like range, but by equal ratios, which suits frequencies.",
    "`c2*8`.cutoff(ramp.exp_range(100, 6400))",
)
def scaled_by_ratios(signal: Pattern, low: float, high: float) -> Pattern:
    if min(low, high) <= 0:
        raise ProgramError(f"both ends of exp_range must be above 0, and one is {min(low, high):g}")
    return with_values(signal, lambda value: low * math.pow(high / low, value))


for _name, _rounding, _help in (("floor", math.floor, "down"), ("round", lambda x: math.floor(x + 0.5), "")):
    LIBRARY.add(
        f"signal {_name}(signal signal)",
        partial(with_values, change=_rounding),
        f"Rounds its values {_help}".strip() + " to whole numbers.",
        f"ramp.range(0, 4).{_name}().segment(4)",
        "`0 1 2 3`",
    )


@declare(
    "pattern segment(signal signal, int steps)",
    "Reads it so many times a bar, and holds each value. Whole numbers play as degrees.",
    "triangle.range(0, 4).segment(4)",
    "`0 2 4 2`",
    foldable=True,
)
def segment(signal: Pattern, steps: int) -> Pattern:
    if not 1 <= steps <= limits.NOTES_IN_A_BAR:
        raise ProgramError(f"a bar has 1 to {limits.NOTES_IN_A_BAR:,} segments, not {steps}")
    grid = Pattern.constant(1).fast(Fraction(steps))
    read = grid.map(lambda step: step._replace(value=signal.value_at(step.onset)))
    return signal.retimed(read.keeping(lambda step: step.value is not None).query)

"""C-Major's operators. In signatures a phrase is `chord[]`, and a score `chord[][]`."""

import math
import operator
from collections.abc import Callable
from itertools import product
from typing import Any

from quicktions import Fraction

from lang.cmajor.values import (
    MIDDLE_C,
    Array,
    Chord,
    alone,
    as_chord,
    checked_duration,
    one_after_the_other,
    transposed,
)
from lang.core import operators
from lang.core.table import Table
from lang.errors import ProgramError
from lang.music.phrase import QUARTER
from lang.music.pitch import Pitch

TABLE = Table(Array)
add = TABLE.add
TABLE.family("N", "note", "chord")

_DEFAULTS = {
    "int": 0,
    "bool": False,
    "pitch": MIDDLE_C,
    "dur": QUARTER,
    "note": Chord((MIDDLE_C,), QUARTER),
    "chord": Chord((), QUARTER),
}
for _name, _value in _DEFAULTS.items():
    TABLE.default(_name, lambda value=_value: value)  # type: ignore[misc]

TABLE.conversions.add("note", "chord")
TABLE.conversions.add("chord[]", "chord[][]", alone, cost=2, chains=False)
TABLE.conversions.add("layers", "chord[][]")
TABLE.conversions.add("layers", "chord", as_chord, cost=4)

# Comparisons

operators.add_order(TABLE, "int", "bool", "dur")
operators.add_equality(TABLE, "int", "bool", "dur", "pitch")
add("bool !(bool)", operators.NOT)


def _height(pitch: Pitch | None) -> float:
    return pitch.number if pitch else -math.inf


for _symbol, _holds in {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}.items():
    add(
        f"bool {_symbol}(pitch, pitch)",
        lambda left, right, holds=_holds: holds(_height(left), _height(right)),
    )

# Arithmetic

operators.add_integer_arithmetic(TABLE)
add("int %(int, int)", operators.truncated_remainder)
add("pitch +(pitch, int)", transposed)
add("pitch +(int, pitch)", lambda semitones, pitch: transposed(pitch, semitones))
add("pitch -(pitch, int)", lambda pitch, semitones: transposed(pitch, -semitones))
add("chord -(chord, pitch)", Chord.without)


@TABLE.declare("int -(pitch, pitch)")
def _semitones_between(upper: Pitch | None, lower: Pitch | None) -> int:
    if upper is None or lower is None:
        raise ProgramError("a rest is no distance from any pitch")
    return int(upper.number - lower.number)


@TABLE.declare("dur /(int, int)")
def ratio(top: int, bottom: int) -> Fraction:
    return checked_duration(Fraction(top, bottom))


def _on_durations(operation: Callable[[Any, Any], Fraction]) -> Callable[[Any, Any], Fraction]:
    return lambda left, right: checked_duration(operation(left, right))


_DURATION_ARITHMETIC = {
    "+": operator.add,
    "-": lambda left, right: abs(left - right),
    "*": operator.mul,
    "/": operator.truediv,
}
for _symbol, _operation in _DURATION_ARITHMETIC.items():
    for _operands in ("dur, dur", "dur, int", "int, dur"):
        add(f"dur {_symbol}({_operands})", _on_durations(_operation))
add("N -(N, dur)", lambda chord, duration: chord.lasting(abs(chord.duration - duration)))
add("N /(N, int)", lambda chord, divisor: chord.lasting(chord.duration / divisor))
add("N /(N, dur)", lambda chord, divisor: chord.lasting(chord.duration / divisor))
add("N /(dur, N)", lambda duration, chord: chord.lasting(duration / chord.duration))

# Concatenation and layering

_AS_PHRASE: dict[str, Callable[[Any], Array]] = {"chord": alone, "chord[]": lambda phrase: phrase}
_AS_SCORE: dict[str, Callable[[Any], Array]] = {
    "chord": lambda chord: alone(alone(chord)),
    "chord[]": alone,
    "chord[][]": lambda score: score,
}


def _widening(
    combine: Callable[[Array, Array], Array], first: Callable[[Any], Array], second: Callable[[Any], Array]
) -> Callable[[Any, Any], Array]:
    return lambda left, right: combine(first(left), second(right))


for _left, _right in product(_AS_SCORE, repeat=2):
    _scores = _AS_SCORE[_left], _AS_SCORE[_right]
    add(f"chord[][] ^({_left}, {_right})", _widening(operator.add, *_scores))
    if _left in _AS_PHRASE and _right in _AS_PHRASE:
        add(f"chord[] +({_left}, {_right})", _widening(operator.add, _AS_PHRASE[_left], _AS_PHRASE[_right]))
    else:
        add(f"chord[][] +({_left}, {_right})", _widening(one_after_the_other, *_scores))
_AS_LAYERS = {"note": _AS_SCORE["chord"], "layers": _AS_SCORE["chord[][]"]}
for _left, _right in product(_AS_LAYERS, repeat=2):
    add(f"layers ^({_left}, {_right})", _widening(operator.add, _AS_LAYERS[_left], _AS_LAYERS[_right]))
add("chord ^(chord, pitch)", Chord.with_pitch)
add("chord ^(pitch, chord)", lambda pitch, chord: chord.with_pitch(pitch))

# Arrays

add("T [](T[], int)", Array.item)
add("T[] []=(T[], int, T)", Array.with_item)
add("int .length(T[])", len)
add("chord[] [](layers, int)", Array.item)
add("int .length(layers)", len)

"""MIDI file time: choosing the ticks of a quarter note, and counting in them."""

from collections import Counter
from collections.abc import Iterable
from math import lcm

from quicktions import Fraction

_USUAL_DIVISION = 480
_FINEST_DIVISION = 0x7FFF


def division_for(times: Iterable[Fraction]) -> int:
    """Ticks to the quarter note that hold every time exactly or, if none can, the commonest ones."""
    division, is_exact = 1, True
    for denominator, _ in Counter(time.denominator for time in times).most_common():
        if lcm(division, denominator) <= _FINEST_DIVISION:
            division = lcm(division, denominator)
        else:
            is_exact = False
    if not is_exact:
        return _FINEST_DIVISION // division * division
    if lcm(division, _USUAL_DIVISION) <= _FINEST_DIVISION:
        return lcm(division, _USUAL_DIVISION)
    return division * -(-_USUAL_DIVISION // division)


def nearest_tick(time: Fraction, division: int) -> int:
    denominator = time.denominator
    return (2 * time.numerator * division + denominator) // (2 * denominator)

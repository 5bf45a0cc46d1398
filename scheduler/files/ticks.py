"""MIDI file time: choosing the ticks of a quarter note, and counting in them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import lcm

from quicktions import Fraction

from scheduler.measure import Note

_USUAL_DIVISION = 480
_FINEST_DIVISION = 0x7FFF


def division_for(denominators: Iterable[int]) -> int:
    """Ticks to the quarter note that hold times with all these denominators or, if none can, the commonest ones."""
    division, is_exact = 1, True
    for denominator, _ in Counter(denominators).most_common():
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


def spans_in_ticks(notes: Sequence[Note], division: int) -> tuple[list[int], list[int]]:
    """The notes' starts and ends. Each lasts a tick at least."""
    starts, ends = [], []
    for note in notes:
        start, length = note.start, note.length
        start_parts, length_parts = start.denominator, length.denominator
        if division % start_parts or division % length_parts:
            first = nearest_tick(start, division)
            ticks = nearest_tick(start + length, division) - first
        else:
            first, ticks = (
                division // start_parts * start.numerator,
                division // length_parts * length.numerator,
            )
        starts.append(first)
        ends.append(first + (ticks or 1))
    return starts, ends

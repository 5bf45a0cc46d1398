"""The library `std`: ranges, chords and arpeggios."""

from lang import limits
from lang.beats import values
from lang.beats.table import TABLE, add, add_change
from lang.beats.values import Measure, Note, Units
from lang.core.timeline import Timeline
from lang.errors import ProgramError

_MAJOR = (0, 4, 7)
_CHORDS = {1: _MAJOR, 2: (0, 3, 7), 3: (*_MAJOR, 10)}


def _range(first: int, last: int, step: int = 1) -> range:
    if step == 0:
        raise ProgramError("a range's step cannot be 0")
    return range(first, last + (1 if step > 0 else -1), step)


def _chordify(root: Note, kind: int) -> Measure:
    if kind not in _CHORDS:
        raise ProgramError(f"a chord's kind is 1 (major), 2 (minor) or 3 (dominant seventh), not {kind}")
    return values.measure_of(*(values.transposed(root, up) for up in _CHORDS[kind]))


def _arpeggiate(measure: Measure, root: Note) -> Measure:
    count = int(measure.duration)
    limits.require_within(count, limits.NOTES_IN_A_VALUE, "notes")
    triad = [values.transposed(root, up)._replace(duration=1) for up in _MAJOR]
    arpeggio: Timeline[Units, Note] = Timeline((start, triad[start % len(triad)]) for start in range(count))
    return values.superimposed(measure, Measure(measure.duration, arpeggio))


TABLE.add("whole[] std.range(int first, int last, int step=1)", _range)
TABLE.add("whole[] std.range(steps first, steps last, steps step=1)", _range)
TABLE.add("whole[] <items>(whole[])", iter)
add("Measure std.chordify(Note root, int kind)", _chordify)
add_change("Measure std.arpeggiate(Measure measure, Note root)", _arpeggiate)

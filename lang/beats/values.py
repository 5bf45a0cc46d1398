"""Beats++'s music. A unit of time is a second, and is whole unless the music came from elsewhere."""

import math
from collections.abc import Callable
from typing import NamedTuple

from quicktions import Fraction

from lang import limits
from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls

Units = int | Fraction

HIGHEST_PITCH = 100
INT_RANGE = range(-(2**31), 2**31)
LONGEST_DURATION = 2**32 - 1
_PITCH_OF_440 = 9


class Note(NamedTuple):
    hertz: float = 0.0
    duration: Units = 0
    controls: Controls = NO_CONTROLS
    """What a MIDI file or Stretto gave it besides, such as a velocity."""


class Measure(NamedTuple):
    duration: Units = 0
    notes: Timeline[Units, Note] = Timeline()


Sheet = Strip[Measure]


def checked_pitch(pitch: int) -> int:
    if abs(pitch) > HIGHEST_PITCH:
        raise ProgramError(f"a pitch lies between -{HIGHEST_PITCH} and {HIGHEST_PITCH}, and this is {pitch}")
    return pitch


def checked_freq(hertz: float) -> float:
    if hertz < 0:
        raise ProgramError(f"a freq cannot be negative, and this is {hertz:.2f}")
    if not math.isfinite(hertz):
        raise ProgramError("this freq is too big")
    return abs(float(hertz))


def checked_duration(duration: Units) -> Units:
    if duration < 0:
        raise ProgramError(f"a duration cannot be negative, and this is {duration}")
    if duration > LONGEST_DURATION:
        raise ProgramError(f"a duration has 32 bits, so it ends at {LONGEST_DURATION:,}")
    return duration


def hertz_of(pitch: int) -> float:
    return 440 * math.pow(2, (checked_pitch(pitch) - _PITCH_OF_440) / 12)


def note_of(hertz: float, duration: int) -> Note:
    return Note(hertz, checked_duration(duration))


def retuned(note: Note, hertz: float) -> Note:
    return Note(checked_freq(hertz), note.duration, note.controls)


def transposed(note: Note, semitones: int) -> Note:
    return retuned(note, note.hertz * math.pow(2, semitones / 12))


def measure_of(*notes: Note) -> Measure:
    """The notes together, in a Measure as long as the first."""
    return Measure(notes[0].duration, Timeline((0, note) for note in notes))


def added(measure: Measure, note: Note, start: Units) -> Measure:
    _require_fit(measure, note, start)
    return Measure(measure.duration, measure.notes + Timeline([(start, note)]))


def with_note(measure: Measure, index: int, note: Note) -> Measure:
    start, _ = measure.notes[index]
    _require_fit(measure, note, start)
    return Measure(measure.duration, measure.notes.with_item(index, start, note))


def with_each_note(measure: Measure, change: Callable[[Note], Note]) -> Measure:
    notes = [(start, change(note)) for start, note in measure.notes]
    for start, note in notes:
        _require_fit(measure, note, start)
    return Measure(measure.duration, Timeline(notes))


def superimposed(first: Measure, second: Measure) -> Measure:
    if first.duration != second.duration:
        raise ProgramError(
            f"'++' needs Measures of one duration, and these last {first.duration} and {second.duration}"
        )
    return Measure(first.duration, first.notes + second.notes)


def with_blank_after(measure: Measure, blank: int) -> Measure:
    return Measure(checked_duration(measure.duration + checked_duration(blank)), measure.notes)


def with_blank_before(measure: Measure, blank: int) -> Measure:
    return Measure(with_blank_after(measure, blank).duration, measure.notes.delayed(blank))


def repeated(sheet: Sheet, times: int) -> Sheet:
    if times < 0:
        raise ProgramError(f"music cannot be repeated {times} times")
    limits.require_within(len(sheet) * times, limits.ARRAY_ITEMS, "Measures")
    return Strip(list(sheet) * times)


def as_one_measure(sheet: Sheet) -> Measure:
    limits.require_within(sum(len(each.notes) for each in sheet), limits.NOTES_IN_A_VALUE, "notes")
    whole = Measure()
    for measure in sheet:
        notes = whole.notes + measure.notes.delayed(whole.duration)
        whole = Measure(checked_duration(whole.duration + measure.duration), notes)
    return whole


def _require_fit(measure: Measure, note: Note, start: Units) -> None:
    if start < 0:
        raise ProgramError(f"a Note cannot start before its Measure does, and this one starts at {start}")
    if start + note.duration > measure.duration:
        raise ProgramError(
            f"this Note would last from {start} to {start + note.duration}, "
            f"past the end of its Measure at {measure.duration}"
        )

"""Beats++'s values as Stretto's, and back. A unit of duration is a quarter note."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from quicktions import Fraction

from lang import limits
from lang.beats import types, values
from lang.beats.references import content
from lang.beats.table import string_of, text_of
from lang.beats.values import Measure, Note, Sheet, Units
from lang.core.language import Bridge
from lang.core.runtime import Cell
from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.core.types import FLOAT, INT, NOTE, PHRASE, PITCH, STRING, Type
from lang.errors import ProgramError
from lang.music.event import Event, Message
from lang.music.phrase import QUARTER, Phrase
from lang.music.pitch import Pitch

_MIDDLE_C = 60
_USUAL_MEASURE = 4


def phrase_of(music: Note | Measure | Sheet) -> Phrase:
    if isinstance(music, Note):
        music = values.measure_of(music)
    measures = [music] if isinstance(music, Measure) else music
    limits.require_within(sum(len(each.notes) for each in measures), limits.NOTES_IN_A_VALUE, "notes")
    events: list[Event] = []
    time: Units = 0
    for measure in measures:
        events += [
            Event(
                (time + start) * QUARTER, note.duration * QUARTER, Pitch.from_hertz(note.hertz), note.controls
            )
            for start, note in measure.notes
            if note.hertz
        ]
        time += measure.duration
    return Phrase(events, time * QUARTER)


def sheet_of(notes: Iterable[tuple[Units, Note]], duration: Units) -> Sheet:
    """Notes in order of onset, cut into Measures of four units, or longer ones where a note would cross."""
    limits.require_within(math.ceil(duration / _USUAL_MEASURE), limits.ARRAY_ITEMS, "Measures")
    measures: list[Measure] = []
    held: list[tuple[Units, Note]] = []
    begin, end = 0, _USUAL_MEASURE
    for start, note in [*notes, (duration, None)]:
        while start >= end:
            measures.append(Measure(end - begin, Timeline(held)))
            held, begin, end = [], end, end + _USUAL_MEASURE
        if note is not None:
            held.append((start - begin, note))
            end = max(end, math.ceil((start + note.duration) / _USUAL_MEASURE) * _USUAL_MEASURE)
    last = max([duration - begin, *(start + note.duration for start, note in held)])
    return Strip([*measures, Measure(last, Timeline(held))] if last else measures)


def units_of(quarters: Fraction) -> Units:
    return int(quarters) if quarters.denominator == 1 else quarters


def _placed(phrase: Phrase) -> list[tuple[Units, Note]]:
    placed = []
    for start, length, sound, controls in phrase.events:
        if isinstance(sound, Pitch):
            placed.append(
                (units_of(start / QUARTER), Note(sound.hertz, units_of(length / QUARTER), controls))
            )
        elif not isinstance(sound, Message):
            raise ProgramError("Beats++ has only pitched Notes: no drums or samples")
    return placed


def _note(phrase: Phrase) -> Note:
    placed = _placed(phrase)
    return placed[0][1] if placed else Note(0.0, units_of(phrase.length / QUARTER))


def _measure(phrase: Phrase) -> Measure:
    placed = _placed(phrase)
    duration = max([units_of(phrase.length / QUARTER), *(start + note.duration for start, note in placed)])
    return Measure(duration, Timeline(placed))


def _pitch(pitch: Pitch) -> int:
    if pitch.number != int(pitch.number):
        raise ProgramError(
            f"{pitch} lies between the keys, so it is no Beats++ pitch; only a freq can hold it"
        )
    return values.checked_pitch(int(pitch.number) - _MIDDLE_C)


def _int(number: int) -> int:
    if number not in values.INT_RANGE:
        raise ProgramError("this number does not fit the 32 bits of a Beats++ int")
    return number


def _by_reference(of_type: Type, outward: Callable[[Any], Any], inward: Callable[[Any], Any]) -> Bridge:
    return Bridge(of_type, lambda reference: outward(content(reference)), lambda value: Cell(inward(value)))


BRIDGES = {
    INT: Bridge(INT, int, _int),
    FLOAT: Bridge(FLOAT, float, float),
    PITCH: Bridge(PITCH, lambda pitch: Pitch(pitch + _MIDDLE_C), _pitch),
    types.FREQ: Bridge(FLOAT, float, values.checked_freq),
    types.DURATION: Bridge(INT, int, values.checked_duration),
    types.STRING: _by_reference(STRING, text_of, string_of),
    types.NOTE: _by_reference(NOTE, phrase_of, _note),
    types.MEASURE: _by_reference(PHRASE, phrase_of, _measure),
    types.SHEET: _by_reference(
        PHRASE, phrase_of, lambda phrase: sheet_of(_placed(phrase), units_of(phrase.length / QUARTER))
    ),
}

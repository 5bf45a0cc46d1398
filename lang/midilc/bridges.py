"""MIDILC's values as Stretto's, and back."""

from collections.abc import Callable

from quicktions import Fraction

from lang import limits
from lang.core.language import Bridge
from lang.core.playing import on_a_key
from lang.core.strip import Strip
from lang.core.timeline import Timeline
from lang.core.types import CHORD, INT, NOTE, PHRASE, Type
from lang.errors import ProgramError
from lang.midilc import values
from lang.midilc.values import NUMBER, VALUE, Chord, Note, Sequence, Tone, Value
from lang.music.event import NO_CONTROLS, Controls, Event, Message
from lang.music.phrase import Phrase

_SIXTEENTH = Fraction(1, 16)


def phrase_of(music: Value, controls: Controls = NO_CONTROLS) -> Phrase:
    sequence = values.as_sequence(music)
    limits.require_within(
        sum(len(each.tones) for _, each in sequence.chords), limits.NOTES_IN_A_VALUE, "notes"
    )
    events = (
        Event(start * _SIXTEENTH, chord.duration * _SIXTEENTH, tone, controls)
        for start, chord in sequence.chords
        for tone in chord.tones
        if tone is not None
    )
    end = max((start + chord.duration for start, chord in sequence.chords), default=0)
    return Phrase(events, max(end, sequence.current) * _SIXTEENTH)


def _number(number: int) -> int:
    if number not in values.NUMBER_RANGE:
        raise ProgramError("this number does not fit the 32 bits of a MIDILC Number")
    return number


def _note(note: Phrase) -> Note:
    return Note(_chord(note).tones[0], _sixteenths(note.length))


def _chord(chord: Phrase) -> Chord:
    notes = _notes(chord)
    if any(event.length != chord.length for event in notes):
        raise ProgramError("the notes of a MIDILC Chord must be of one length")
    return Chord(
        Strip([on_a_key(event.sound, "MIDILC") for event in notes] or [None]), _sixteenths(chord.length)
    )


def _sequence(phrase: Phrase) -> Sequence:
    """Notes that start and end together make a Chord, and each silence a rest."""
    groups: dict[tuple[int, int], list[Tone]] = {}
    for event in _notes(phrase):
        groups.setdefault((_sixteenths(event.start), _sixteenths(event.length)), []).append(
            on_a_key(event.sound, "MIDILC")
        )
    chords: list[tuple[int, Chord]] = []
    heard_until, end = 0, _sixteenths(phrase.length)
    for (start, duration), tones in [*groups.items(), ((end, 0), [])]:
        if start > heard_until:
            chords.append((heard_until, Chord(Strip([None]), start - heard_until)))
        if tones:
            chords.append((start, Chord(Strip(tones), duration)))
        heard_until = max(heard_until, start + duration)
    return Sequence(Timeline(chords), end)


def _notes(phrase: Phrase) -> list[Event]:
    return [event for event in phrase.events if not isinstance(event.sound, Message)]


def _sixteenths(time: Fraction) -> int:
    count = time / _SIXTEENTH
    if count.denominator != 1:
        raise ProgramError(f"MIDILC counts time in sixteenths, so it cannot hold {time} of a whole note")
    return values.require_time(int(count), "a time")


_FROM_MUSIC: dict[Type, Callable[[Phrase], Value]] = {NOTE: _note, CHORD: _chord, PHRASE: _sequence}
PASSABLE: dict[Type, Bridge] = {
    INT: Bridge(
        INT, lambda value: values.require_number(value, "the result of a function declared Number"), _number
    ),
    **{of_type: Bridge(of_type, phrase_of, convert) for of_type, convert in _FROM_MUSIC.items()},
}
BRIDGES = {VALUE: PASSABLE[PHRASE], NUMBER: PASSABLE[INT]}

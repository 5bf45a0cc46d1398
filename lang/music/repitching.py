"""Changes the pitches and chords of phrases and patterns alike.

A change is told its time in bars from the start of the performance, so that it can read a signal there.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from quicktions import Fraction

from lang import limits
from lang.music.event import Event, Sample, Sound
from lang.music.pattern import Fragment, Pattern, sound_of
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.setting import setting

AnyMusic = TypeVar("AnyMusic", Phrase, Pattern)
Rework = Callable[[list[Event], Fraction], Iterable[Event]]

_INSTANT = Fraction(1, 2**20)


def moved(sound: Sound, move: Callable[[Pitch], Pitch]) -> Sound:
    """Drums and messages have no pitch to move."""
    if isinstance(sound, Pitch):
        return move(sound)
    return sound._replace(pitch=move(Pitch(sound.pitch)).number) if isinstance(sound, Sample) else sound


def with_sounds(music: AnyMusic, change: Callable[[Any], Any]) -> AnyMusic:
    """The change sees a pattern's numbers as they were written."""
    if isinstance(music, Phrase):
        return music.map(lambda event: Event(*event[:2], change(event.sound), event.controls))
    return music.map(lambda fragment: Fragment(*fragment[:4], change(fragment.value), fragment.controls))


def repitched(music: AnyMusic, move: Callable[[Pitch], Pitch]) -> AnyMusic:
    return with_sounds(music, lambda value: moved(sound_of(value), move))


def repitched_by(music: AnyMusic, signal: Pattern, move: Callable[[Pitch, Any], Pitch]) -> AnyMusic:
    """Moves each note by what the signal holds as it starts. Several values make a chord, and none no change."""

    def change(events: list[Event], time: Fraction) -> Iterable[Event]:
        values = values_at(signal, time)
        for event in events:
            if not values or not isinstance(event.sound, Pitch | Sample):
                yield event
                continue
            for value in values:
                yield event._replace(sound=moved(event.sound, lambda pitch: move(pitch, value)))  # noqa: B023

    return reworked(music, change)


def rechorded(music: AnyMusic, change: Rework) -> AnyMusic:
    """Like `reworked`, but the change sees only pitches, from the bottom up."""

    def change_pitches(events: list[Event], time: Fraction) -> Iterable[Event]:
        chord = sorted((event for event in events if isinstance(event.sound, Pitch)), key=pitch_of)
        yield from (event for event in events if not isinstance(event.sound, Pitch))
        yield from change(chord, time) if chord else ()

    return reworked(music, change_pitches)


def reworked(music: AnyMusic, change: Rework) -> AnyMusic:
    """Replaces each set of events that start and end together. The change counts time from their start."""
    if isinstance(music, Pattern):
        return Pattern(lambda begin, end: _reworked_fragments(music.query(begin, end), change), music.bars)
    origin, bar_length = setting().origin, setting().meter.bar_length
    chords: dict[tuple[Fraction, Fraction], list[Event]] = {}
    for start, length, sound, controls in music.events:
        chords.setdefault((start, length), []).append(Event(ZERO, length, sound, controls))
    events: list[Event] = []
    for (start, _), chord in chords.items():
        for offset, length, sound, controls in change(chord, origin + start / bar_length):
            events.append(Event(start + offset, length, sound, controls))
            limits.require_within(len(events), limits.NOTES_IN_A_VALUE, "notes")
    return Phrase(events, music.length)


def reordered(
    music: AnyMusic, order: Callable[[int, int | None], Sequence[int]], kinds: type | Any = Sound
) -> AnyMusic:
    """Keeps the rhythm, and deals out the sounds of these kinds to it anew: a phrase's all, a pattern's by bar.

    `order` is given how many onsets there are, and for a pattern the bar.
    """

    def dealt(events: Sequence[Event], bar: int | None) -> list[Event]:
        by_start: dict[Fraction, list[Event]] = {}
        for event in events:
            if isinstance(event.sound, kinds):
                by_start.setdefault(event.start, []).append(event)
        chords = [by_start[start] for start in sorted(by_start)]
        result = [event for event in events if not isinstance(event.sound, kinds)]
        for slot, index in zip(chords, order(len(chords), bar), strict=True):
            result += [
                slot[min(place, len(slot) - 1)]._replace(sound=event.sound)
                for place, event in enumerate(chords[index])
            ]
        return result

    if isinstance(music, Phrase):
        return Phrase(dealt(music.events, None), music.length)

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments: list[Fragment] = []
        for bar in sorted({math.floor(fragment.onset) for fragment in music.query(begin, end)}):
            events = [
                Event(each.onset, each.release - each.onset, sound_of(each.value), each.controls)
                for each in music.query(Fraction(bar), Fraction(bar + 1))
                if each.onset == each.begin
            ]
            fragments += _clipped(dealt(events, bar), ZERO, Fraction(1), begin, end)
        return fragments

    return Pattern(query, music.bars)


def pitch_of(event: Event) -> Pitch:
    assert isinstance(event.sound, Pitch)
    return event.sound


def values_at(signal: Pattern, time: Fraction) -> list[Any]:
    return [fragment.value for fragment in signal.query(time, time + _INSTANT) if fragment.begin == time]


def whole_amount(value: Any) -> int:
    """A smooth signal moves in whole steps."""
    return math.floor(float(value) + 0.5)


def _reworked_fragments(fragments: Iterable[Fragment], change: Rework) -> list[Fragment]:
    bar_length = setting().meter.bar_length
    chords: dict[tuple[Fraction, Fraction, Fraction, Fraction], list[Event]] = {}
    for each in fragments:
        event = Event(ZERO, (each.release - each.onset) * bar_length, sound_of(each.value), each.controls)
        chords.setdefault((each.onset, each.release, each.begin, each.end), []).append(event)
    result: list[Fragment] = []
    for (onset, _, begin, end), chord in chords.items():
        result += _clipped(change(chord, onset), onset, bar_length, begin, end)
        limits.require_within(len(result), limits.NOTES_IN_A_VALUE, "notes")
    return result


def _clipped(
    events: Iterable[Event], zero: Fraction, bar_length: Fraction, begin: Fraction, end: Fraction
) -> Iterable[Fragment]:
    for start, length, sound, controls in events:
        onset = zero + start / bar_length
        release = onset + length / bar_length
        if onset == begin or (onset < end and release > begin):
            yield Fragment(onset, release, max(onset, begin), min(release, end), sound, controls)

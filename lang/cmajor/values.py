"""C-Major's values. A dur is a Fraction, and a pitch is a Pitch, or None for the rest."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from quicktions import Fraction

from lang import limits
from lang.core import operators
from lang.core.strip import Strip
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls, Event
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch

KEY_TO_MIDI = 20
"""Middle C is key 40 of a piano."""
MIDDLE_C = Pitch(60, "C")


class Array:
    """Any array, and so also a phrase or a score. A phrase keeps count of its length as it grows."""

    __slots__ = ("_duration", "items")

    def __init__(self, items: Iterable[Any] = ()) -> None:
        self.items: Strip[Any] = items if isinstance(items, Strip) else Strip(items)
        self._duration: Fraction | None = None

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __add__(self, other: "Array") -> "Array":
        joined = Array(self.items + other.items)
        if self._duration is not None or other._duration is not None:
            joined._duration = self.duration + other.duration
        return joined

    @property
    def duration(self) -> Fraction:
        if self._duration is None:
            self._duration = sum((chord.duration for chord in self.items), ZERO)
        return self._duration

    def item(self, index: int) -> Any:
        return self.items[index]

    def with_item(self, index: int, item: object) -> "Array":
        return Array(self.items.with_item(index, item))

    def repeated(self, times: int) -> "Array":
        return Array(operators.repeated(list(self), times))


def alone(item: object) -> Array:
    return Array((item,))


class Chord(NamedTuple):
    """Also a note, which has just one pitch."""

    pitches: tuple[Pitch | None, ...]
    duration: Fraction

    def lasting(self, duration: Fraction) -> "Chord":
        return Chord(self.pitches, checked_duration(duration))

    def with_pitch(self, pitch: Pitch | None) -> "Chord":
        return Chord((*self.pitches, pitch), self.duration)

    def without(self, pitch: Pitch | None) -> "Chord":
        return Chord(tuple(each for each in self.pitches if each != pitch), self.duration)

    def music(self, controls: Controls = NO_CONTROLS) -> Phrase:
        sounding = filter(None, self.pitches)
        return Phrase((Event(ZERO, self.duration, pitch, controls) for pitch in sounding), self.duration)


def checked_duration(duration: Fraction) -> Fraction:
    if duration < 0:
        raise ProgramError(f"a dur cannot be negative, and this is {duration}")
    if max(duration.numerator, duration.denominator).bit_length() > limits.NUMBER_BITS:
        raise OverflowError
    return duration


def transposed(pitch: Pitch | None, semitones: int) -> Pitch | None:
    return pitch and pitch.transposed(semitones)


def one_after_the_other(first: Array, second: Array) -> Array:
    """Two scores, voice by voice; the second starts when all of the first has ended."""
    end = max((voice.duration for voice in first), default=ZERO)
    voices = []
    for earlier, later in zip_longest(first, second, fillvalue=Array()):
        if later and earlier.duration < end:
            earlier += alone(Chord((), end - earlier.duration))
        voices.append(earlier + later)
    return Array(voices)


def as_chord(layers: Array) -> Chord:
    """Notes that `^` has layered, each in a voice of its own."""
    notes = [voice.item(0) for voice in layers]
    if any(note.duration != notes[0].duration for note in notes):
        raise ProgramError("layered notes make a chord only if their durs are equal; these make a score")
    return Chord(tuple(note.pitches[0] for note in notes), notes[0].duration)


def _require_few_notes(phrases: Iterable[Array]) -> None:
    count = sum(len(chord.pitches) for phrase in phrases for chord in phrase)
    limits.require_within(count, limits.NOTES_IN_A_VALUE, "notes")


def phrase_music(phrase: Array, controls: Controls = NO_CONTROLS) -> Phrase:
    _require_few_notes([phrase])
    return Phrase.sequence(chord.music(controls) for chord in phrase)


def score_music(score: Array) -> Phrase:
    limits.require_within(sum(map(len, score)), limits.NOTES_IN_A_VALUE, "chords")
    _require_few_notes(score)
    return Phrase.stack(
        phrase_music(voice, {"voice": f"voice {number}"}) for number, voice in enumerate(score, 1)
    )

"""C♭'s measures."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from quicktions import Fraction

from lang import limits
from lang.cflat.notes import Note, note_from_step, rest
from lang.cflat.numbers import HIGHEST_INT
from lang.core.commands import Marking
from lang.core.playing import voices_of
from lang.core.strip import Strip, checked_index
from lang.errors import ProgramError
from lang.music.meter import Meter
from lang.music.phrase import ZERO, Phrase

_LONGEST_BAR = 32
_ONE_BEAT = Fraction(1)
_ROUNDING = Fraction(1, 100_000)
"""Rhythms are floats, so their sum may miss a whole beat by this part of itself."""


@dataclass(frozen=True, eq=False)
class Measure:
    """The rests that fill it up are not stored, so they give way when a note grows."""

    beats: int
    written: Strip[Note] = field(default_factory=Strip)
    used: Fraction = ZERO
    """The beats of the written notes."""
    others: Strip["Measure"] = field(default_factory=Strip)
    """Its voices after the first."""
    lines: int = 1
    """Its voices, and all of theirs."""

    def __post_init__(self) -> None:
        if self.beats <= 0:
            raise ProgramError(f"a measure's beats must be a positive int, not {self.beats}")
        if self.used > self.beats and self.used > self.beats * (1 + _ROUNDING):
            used = f"{float(self.used):g}"
            raise ProgramError(
                f"this measure is overfull: its notes last {used} beats, but it has {self.beats}"
            )
        limits.require_within(self.lines, HIGHEST_INT, "voices")

    @staticmethod
    def of(beats: int, notes: Iterable[Note]) -> "Measure":
        written = Strip(notes)
        return Measure(beats, written, sum((note.beats for note in written), ZERO))

    @staticmethod
    def literal(beats: int, *notes: Note) -> "Measure":
        return Measure.of(beats, _with_carried_accidentals(notes))

    # Notes

    def note(self, index: int) -> Note:
        beyond = index - len(self.written)
        if index >= 0 > beyond:
            return self.written[index]
        if index < 0 or beyond >= self._rest_count:
            last = len(self.written) + self._rest_count - 1
            raise ProgramError(f"this measure has no note {index}; its notes run from 0 to {last}")
        return rest(_ONE_BEAT if beyond else -self.used % 1 or _ONE_BEAT)

    def notes(self) -> list[Note]:
        return [self.note(index) for index in range(len(self.written) + self._rest_count)]

    def with_note(self, index: int, note: Note) -> "Measure":
        old = self.note(index)
        rests = [self.note(each) for each in range(len(self.written), index + 1)]
        used = sum((each.beats for each in rests), self.used) - old.beats + note.beats
        return replace(self, written=(self.written + Strip(rests)).with_item(index, note), used=used)

    def with_beats(self, beats: int) -> "Measure":
        return replace(self, beats=beats, others=Strip(voice.with_beats(beats) for voice in self.others))

    @property
    def _rest_count(self) -> int:
        return max(0, math.ceil(self.beats - self.used * (1 + _ROUNDING)))

    # Voices

    @property
    def voice_count(self) -> int:
        return 1 + len(self.others)

    def voice(self, index: int) -> "Measure":
        if checked_index(index, self.voice_count):
            return self.others[index - 1]
        return Measure(self.beats, self.written, self.used)

    def with_voice(self, index: int, voice: "Measure") -> "Measure":
        lines = self.lines - self.voice(index).lines + voice.lines
        voice = self._fitted(voice)
        if index:
            return replace(self, others=self.others.with_item(index - 1, voice), lines=lines)
        return replace(voice, others=self.others + voice.others, lines=lines)

    def with_another_voice(self, voice: "Measure | None" = None) -> "Measure":
        voice = self._fitted(voice or Measure(self.beats))
        return replace(self, others=self.others + Strip([voice]), lines=self.lines + voice.lines)

    def _fitted(self, voice: "Measure") -> "Measure":
        return voice if voice.beats == self.beats else voice.with_beats(self.beats)

    def _lines(self) -> Iterator["Measure"]:
        waiting = [self]
        while waiting:
            yield (line := waiting.pop())
            waiting += reversed(line.others)

    # As a whole

    def music(self) -> Phrase:
        voices = []
        for number, line in enumerate(self._lines(), 1):
            controls = {"voice": f"voice {number}"}
            voices.append(Phrase.sequence(note.music(controls) for note in line.written))
        return Phrase.stack(voices).with_length(Fraction(self.beats, 4))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Measure) and (self.notes(), self.others) == (other.notes(), other.others)

    def __hash__(self) -> int:
        return hash((self.beats, self.lines))

    def __str__(self) -> str:
        return " | ".join(f"[{', '.join(map(str, line.notes()))}]" for line in self._lines())


def meters_of(measures: Iterable[Measure]) -> list[Marking]:
    """So that the bar lines of sheet music and MIDI files fall where the measures' do."""
    meters, start = [], ZERO
    for beats, alike in groupby(measure.beats for measure in measures):
        if beats <= _LONGEST_BAR:
            meters.append(Marking(start, Meter(beats, 4)))
        start += Fraction(sum(alike), 4)
    return meters


def measure_from_music(music: Phrase) -> Measure:
    """With as many beats as it takes to hold it."""
    end = max([music.length, *(event.start + event.length for event in music.events)])
    beats = max(1, math.ceil(end * 4))
    limits.require_within(beats, HIGHEST_INT, "beats in a measure")
    first, *others = (
        Measure.of(beats, map(note_from_step, steps)) for steps in voices_of(music, with_chords=False)
    )
    return replace(first, others=Strip(others), lines=1 + len(others))


def _with_carried_accidentals(notes: Iterable[Note]) -> Iterator[Note]:
    in_force: dict[tuple[str, int], str] = {}
    for note in notes:
        line = note.tone[0], note.octave
        if len(note.tone) > 1:
            in_force[line] = note.tone.rstrip(".")
            yield note
        else:
            yield replace(note, tone=in_force.get(line, note.tone))

"""Lays a take's notes out in parts, staves, voices and chords."""

from collections import defaultdict
from dataclasses import dataclass
from math import floor
from statistics import fmean, median
from typing import NamedTuple

from quicktions import Fraction

from scheduler.files.channels import DRUM_CHANNEL, fixed_channel
from scheduler.files.errors import Warn
from scheduler.files.names import plain
from scheduler.files.sheet.bars import Bar, index_at, indices_between
from scheduler.files.sheet.grid import on_grid
from scheduler.measure import Note

PERCUSSION = "percussion"
_CLEFS = {42: "bass8vb", 58: "bass", 86: "treble", 128: "treble8va"}
"""By the pitch below which a staff's middle note lies."""
_MIDDLE_C = 60
MOST_VOICES = 4
_PEDAL_DRUMS = {35, 36, 44}


@dataclass
class Chord:
    start: Fraction
    end: Fraction
    notes: list[Note]


Voice = list[Chord]
"""In order, and never overlapping."""


class Staff(NamedTuple):
    clef: str
    voices: list[Voice]


class Part(NamedTuple):
    name: str
    staves: list[Staff]

    def noteheads(self, bars: list[Bar]) -> int:
        chords = (chord for staff in self.staves for voice in staff.voices for chord in voice)
        return sum(len(chord.notes) * len(indices_between(bars, chord.start, chord.end)) for chord in chords)


def parts_of(notes: list[Note], bars: list[Bar], warn: Warn) -> list[Part]:
    tracks: dict[tuple[str, bool], list[Note]] = defaultdict(list)
    for note in notes:
        tracks[note.track, note.is_drum or fixed_channel(note) == DRUM_CHANNEL].append(note)
    if any(abs(note.pitch - round(note.pitch)) > 0.1 for note in notes):
        warn("pitches between the keys are written as the nearest key")
    parts, is_rounded = [], False
    for (name, is_drums), played in sorted(tracks.items(), key=lambda track: track[0][1]):
        written = on_grid(played, bars)
        is_rounded |= any(old.start != new.start for old, new in zip(played, written, strict=True))
        staves = [_drum_staff(written, bars)] if is_drums else _pitched_staves(written)
        parts.append(Part(plain(name), staves))
    if is_rounded:
        warn("some rhythms are too fine or too free to write, so they were rounded")
    return parts or [Part("", [Staff("treble", [])])]


def _pitched_staves(notes: list[Note]) -> list[Staff]:
    """A track that would need many ledger lines in either clef gets both, as a piano does."""
    if (
        min(note.pitch for note in notes) < _MIDDLE_C - 8
        and max(note.pitch for note in notes) > _MIDDLE_C + 8
    ):
        return [
            Staff("treble", _voices([note for note in notes if round(note.pitch) >= _MIDDLE_C])),
            Staff("bass", _voices([note for note in notes if round(note.pitch) < _MIDDLE_C])),
        ]
    middle = median(note.pitch for note in notes)
    return [Staff(next(clef for top, clef in _CLEFS.items() if middle < top), _voices(notes))]


def _voices(notes: list[Note]) -> list[Voice]:
    together: dict[tuple[Fraction, Fraction], list[Note]] = defaultdict(list)
    for note in notes:
        together[note.start, note.start + note.length].append(note)
    chords = [Chord(*span, own) for span, own in together.items()]
    voices: list[Voice] = []
    for chord in sorted(chords, key=lambda chord: (chord.start, -height(chord))):
        if free := [voice for voice in voices if voice[-1].end <= chord.start]:
            free[0].append(chord)
        elif len(voices) < MOST_VOICES:
            voices.append([chord])
        else:
            _squeeze_in(chord, min(voices, key=lambda voice: (voice[-1].start == chord.start, voice[-1].end)))
    return sorted(voices, key=lambda voice: -fmean(map(height, voice)))


def _squeeze_in(chord: Chord, voice: Voice) -> None:
    """With no voice to spare, a note's onset counts for more than its length."""
    if voice[-1].start == chord.start:
        voice[-1].notes += chord.notes
    else:
        voice[-1].end = chord.start
        voice.append(chord)


def height(chord: Chord) -> float:
    return fmean(note.pitch for note in chord.notes)


def _drum_staff(notes: list[Note], bars: list[Bar]) -> Staff:
    """Hands and feet are a voice each. A stroke is written to last until the next, within its beat."""
    voices = []
    for by_foot in (False, True):
        strokes: dict[Fraction, list[Note]] = defaultdict(list)
        for note in notes:
            if (round(note.pitch) in _PEDAL_DRUMS) == by_foot:
                strokes[note.start].append(note)
        starts, voice = sorted(strokes), []
        for start, following in zip(starts, [*starts[1:], bars[-1].end], strict=False):
            bar = bars[index_at(bars, start)]
            beat = Fraction(3, 2) if bar.signature.unit == 8 and bar.signature.beats % 3 == 0 else 1
            beat_end = bar.start + (floor((start - bar.start) / beat) + 1) * beat
            end = min(following, bar.end)
            crosses_the_beat = (
                (end - start).numerator == 3 and end - start < beat and bar.signature.beats == 3
            )
            voice.append(Chord(start, end if crosses_the_beat else min(end, beat_end), strokes[start]))
        voices.append(voice)
    return Staff(PERCUSSION, voices)

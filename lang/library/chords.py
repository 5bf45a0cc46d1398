"""Chords, their voicings and arpeggios. In longer music, a chord is the pitches that start and end together."""

import math
from collections.abc import Callable, Iterable, Sequence

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.library.table import declare
from lang.music import voicing
from lang.music.event import Event
from lang.music.harmony import chord_named, chord_on
from lang.music.pattern import Fragment, Pattern
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, pitch_of, rechorded, values_at, whole_amount
from lang.music.setting import setting
from lang.music.signals import require_each

_WHOLE = Fraction(1)
_MIDDLE = Pitch(64, "E")
_LARGEST_STACK = 16


@declare(
    "chord chord(string name, ratio length=1)",
    "A chord by name (F#m7, C/E) or by Roman numeral in the key (ii7, bVII, V7/V). See also `chords`.",
    'chord("Cm7", 1/2)',
    "C4h & Eb4h & G4h & Bb4h",
    foldable=True,
)
def named(name: str, length: Fraction = _WHOLE) -> Phrase:
    return together(chord_named(name, setting().key), length)


@declare(
    "pattern chords(words names)",
    "A chord for each name or numeral.",
    "chords(`<Am V>`)",
    "`<[a4,c5,e5] [g4,b4,d5]>`",
    foldable=True,
)
def patterned(names: Pattern) -> Pattern:
    require_each(names, lambda name: chord_named(name, setting().key))

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        key = setting().key
        words = names.query(begin, end)
        return [word._replace(value=pitch) for word in words for pitch in chord_named(word.value, key)]

    return Pattern(query, names.bars)


@declare(
    "chord chord(pitch root, string quality, ratio length=1)",
    "A chord on any root.",
    'chord(A2, "m")',
    "A2w & C3w & E3w",
    foldable=True,
)
def on_root(root: Pitch, quality: str, length: Fraction = _WHOLE) -> Phrase:
    return together(chord_on(root, quality), length)


@declare("chord chord(pitch[] pitches, ratio length=1)", "These at once.", "chord([C4, G4])", "C4w & G4w")
def together(pitches: Iterable[Pitch], length: Fraction = _WHOLE) -> Phrase:
    return Phrase.stack(Phrase.note(pitch, length) for pitch in pitches)


@declare(
    "phrase progression(string names, ratio length=1)",
    "Chords one after the other, each of this length.",
    'progression("I V", 1/2)',
    "(C4h & E4h & G4h) + (G4h & B4h & D5h)",
    foldable=True,
)
def progression(names: str, length: Fraction = _WHOLE) -> Phrase:
    words = names.split()
    limits.require_within(2 * len(words), limits.NOTES_IN_A_VALUE, "notes or more")
    chords = {word: named(word, length) for word in dict.fromkeys(words)}
    return Phrase.sequence(chords[word] for word in words)


@declare(
    "P harmonize(P music, int voices=3)",
    "Stacks thirds of the key on each pitch.",
    "`0 1`.harmonize()",
    "`[c4,e4,g4] [d4,f4,a4]`",
    foldable=True,
)
def harmonize(music: AnyMusic, voices: int = 3) -> AnyMusic:
    if not 1 <= voices <= _LARGEST_STACK:
        raise ProgramError(f"a stack of thirds has 1 to {_LARGEST_STACK} voices, not {voices}")

    def stacked(chord: list[Event], time: Fraction) -> Iterable[Event]:
        key = setting().key
        for event in chord:
            yield event
            for third in range(1, voices):
                yield event._replace(sound=key.carried(pitch_of(event), key, 2 * third))

    return rechorded(music, stacked)


@declare(
    "M inversion(M music, signal times)",
    "Moves each chord's lowest pitch to the top so many times, or if negative its highest to the bottom.",
    'chord("C").inversion(1)',
    "E4w & G4w & C5w",
)
def inversion(music: AnyMusic, times: Pattern) -> AnyMusic:
    def inverted(chord: voicing.Chord, time: Fraction) -> voicing.Chord:
        return voicing.inverted(chord, whole_amount(next(iter(values_at(times, time)), 0)))

    return _revoiced(music, inverted)


@declare(
    "M voice_lead(M music, pitch centre=E4)",
    "Lays each chord out closely around the centre, so that the voices move by small steps. Lone notes stay.",
    "chords(`C F G`).voice_lead()",
    "`[c4,e4,g4] [c4,f4,a4] [b3,d4,g4]`",
)
def voice_lead(music: AnyMusic, centre: Pitch = _MIDDLE) -> AnyMusic:
    return _revoiced(music, lambda chord, time: voicing.centred(chord, centre))


@declare(
    "M drop(M music, int voice)",
    "Opens each chord by lowering one voice, counted from the top, an octave.",
    'chord("Cmaj7").drop(2)',
    "G3w & C4w & E4w & B4w",
    foldable=True,
)
def drop(music: AnyMusic, voice: int) -> AnyMusic:
    if voice < 1:
        raise ProgramError(f"voices are counted from 1 at the top, so there is no voice {voice}")
    return _revoiced(music, lambda chord, time: voicing.dropped(chord, voice))


@declare("M lowest(M music)", "Each chord's bottom note.", "chords(`C Am`).lowest()", "`c4 a4`")
def lowest(music: AnyMusic) -> AnyMusic:
    return rechorded(music, lambda chord, time: chord[:1])


@declare("M highest(M music)", "Each chord's top note.", "chords(`C Am`).highest()", "`g4 e5`")
def highest(music: AnyMusic) -> AnyMusic:
    return rechorded(music, lambda chord, time: chord[-1:])


@declare(
    "P arp(P music, string order=up, ratio length=all)",
    f"Plays each chord a note at a time: once through, or round and round in notes of this length. "
    f"The orders are {', '.join(voicing.ARPEGGIOS)}.",
    'chord("C", 1/2).arp("down", 1/8)',
    "G4e + E4e + C4e + G4e",
    foldable=True,
)
def arpeggio(music: AnyMusic, order: str = "up", length: Fraction | None = None) -> AnyMusic:
    indices_for = voicing.arpeggio_named(order)
    if length is not None and length <= 0:
        raise ProgramError(f"an arpeggio's notes must be longer than 0, not {length}")

    def broken(chord: list[Event], time: Fraction) -> Iterable[Event]:
        indices, whole = indices_for(len(chord)), chord[0].length
        each = length or whole / len(indices)
        count = math.ceil(whole / each) if whole else 0
        limits.require_within(count, limits.NOTES_IN_A_VALUE, "notes")
        for turn in range(count):
            start = turn * each
            yield chord[indices[turn % len(indices)]]._replace(start=start, length=min(each, whole - start))

    return rechorded(music, broken)


@declare(
    "P arp(P music, signal indices)",
    "Picks from each chord in the rhythm of the indices: 0 is its lowest note, and past the top it goes on up.",
    "chords(`C`).arp(`0 2 ~ 3`)",
    "`c4 g4 ~ c5`",
)
def picked(music: AnyMusic, indices: Pattern) -> AnyMusic:
    def broken(chord: list[Event], time: Fraction) -> Iterable[Event]:
        bar_length, pitches = setting().meter.bar_length, [pitch_of(event) for event in chord]
        end = time + chord[0].length / bar_length
        for pick in indices.query(time, end) if end > time else ():
            if pick.onset == pick.begin:
                index = whole_amount(pick.value)
                start, length = pick.onset - time, min(pick.release, end) - pick.onset
                controls = {**chord[index % len(chord)].controls, **pick.controls}
                yield Event(
                    start * bar_length, length * bar_length, voicing.tone_of(pitches, index), controls
                )

    return rechorded(music, broken)


def _revoiced(music: AnyMusic, lay_out: Callable[[voicing.Chord, Fraction], Sequence[Pitch]]) -> AnyMusic:
    def change(chord: list[Event], time: Fraction) -> list[Event]:
        if len(chord) == 1:
            return chord
        pitches = lay_out([pitch_of(event) for event in chord], time)
        return [event._replace(sound=pitch) for event, pitch in zip(chord, pitches, strict=False)]

    return rechorded(music, change)

"""Making pitches, notes and rests, and joining them into phrases."""

from collections.abc import Sequence
from itertools import cycle

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.table import LIBRARY, declare
from lang.music.phrase import QUARTER, Phrase
from lang.music.pitch import Pitch
from lang.music.setting import setting


@declare("pitch pitch(float number)", "The pitch with this MIDI number.", "pitch(61)", "C#4", foldable=True)
def numbered(number: float) -> Pitch:
    return Pitch.of(number)


@declare("pitch pitch(string name)", "The pitch with this name.", 'pitch("Bb2")', "Bb2", foldable=True)
def named(name: str) -> Pitch:
    if pitch := Pitch.named(name):
        return pitch
    raise ProgramError(f"'{name[:40]}' is not a pitch; pitches are written like C4, F#3 or Bb2")


@declare("pitch hz(float hertz)", "The pitch of any frequency.", "hz(440.0)", "A4", foldable=True)
def from_hertz(hertz: float) -> Pitch:
    return Pitch.from_hertz(hertz)


@declare(
    "note note(pitch pitch, ratio length)", "A note of any length.", "note(C4, 1/8)", "C4e", foldable=True
)
def note(pitch: Pitch, length: Fraction) -> Phrase:
    return Phrase.note(pitch, length)


@declare("note rest(ratio length)", "A rest of any length.", "rest(1/4)", "Rq", foldable=True)
def rest(length: Fraction) -> Phrase:
    return Phrase.note(None, length)


@declare("phrase measure(phrase music)", "Pads it to one bar, and refuses more.", "measure(C4h)", "C4h + Rh")
def measure(music: Phrase) -> Phrase:
    meter = setting().meter
    if music.length > meter.bar_length:
        raise ProgramError(f"this lasts {music.length * meter.unit} beats, which overflows a bar of {meter}")
    return music.with_length(meter.bar_length)


@declare(
    "phrase lasting(phrase music, ratio length)",
    "Sets when what follows it starts, and leaves its notes alone: they ring on, or a rest follows them.",
    "C4h.lasting(1/4) + E4q",
    "C4h & Rq + E4q",
    foldable=True,
)
def lasting(music: Phrase, length: Fraction) -> Phrase:
    return music.with_length(rest(length).length)


@declare("phrase sequence(phrase[] parts)", "One after the other.", "[C4q, G4h].sequence()", "C4q + G4h")
def sequence(parts: Sequence[Phrase]) -> Phrase:
    return Phrase.sequence(parts)


@declare(
    "phrase sequence(pitch[] pitches, ratio[] lengths)",
    "A note for each pitch. The lengths go round as often as they are needed.",
    "[C4, D4, E4].sequence([1/4, 1/8])",
    "C4q + D4e + E4q",
)
def in_rhythm(pitches: Sequence[Pitch], lengths: Sequence[Fraction]) -> Phrase:
    if not lengths:
        raise ProgramError("the array of lengths is empty")
    return Phrase.sequence(map(Phrase.note, pitches, cycle(lengths)))


@declare("phrase sequence(pitch[] pitches, ratio length)")
def evenly(pitches: Sequence[Pitch], length: Fraction) -> Phrase:
    return in_rhythm(pitches, [length])


@declare("phrase sequence(int[] degrees, ratio[] lengths)")
def degrees_in_rhythm(degrees: Sequence[int], lengths: Sequence[Fraction]) -> Phrase:
    return in_rhythm([setting().key.pitch(degree) for degree in degrees], lengths)


@declare(
    "phrase sequence(int[] degrees, ratio length=1/4)",
    "A note for each degree of the key.",
    "[0, 2, 4].sequence(1/8)",
    "C4e + E4e + G4e",
)
def degrees_evenly(degrees: Sequence[int], length: Fraction = QUARTER) -> Phrase:
    return degrees_in_rhythm(degrees, [length])


LIBRARY.add("phrase +(phrase, phrase)", Phrase.__add__)
LIBRARY.add("phrase *(phrase, int)", Phrase.__mul__)
LIBRARY.add("chord &(chord, chord)", Phrase.__and__)
LIBRARY.add("phrase &(phrase, phrase)", Phrase.__and__)

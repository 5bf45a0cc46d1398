"""Making notes, and joining music."""

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.table import LIBRARY, declare
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.setting import setting

LIBRARY.add("phrase +(phrase, phrase)", Phrase.__add__)
LIBRARY.add("phrase *(phrase, int)", Phrase.__mul__)
LIBRARY.add("chord &(chord, chord)", Phrase.__and__)
LIBRARY.add("phrase &(phrase, phrase)", Phrase.__and__)
LIBRARY.add("pitch +(pitch, float)", Pitch.transposed)
LIBRARY.add("pitch hz(float hertz)", Pitch.from_hertz, "The pitch of any frequency.", "hz(440.0)", "A4")
LIBRARY.add(
    "note note(pitch pitch, ratio length)", Phrase.note, "A note of any length.", "note(C4, 1/8)", "C4e"
)


@declare("note rest(ratio length)", "A rest of any length.", "rest(1/4)", "Rq")
def rest(length: Fraction) -> Phrase:
    return Phrase.note(None, length)


@declare("ratio length(phrase music)", "How long it lasts, in whole notes.", "(C4q + D4e).length", "3/8")
def length(music: Phrase) -> Fraction:
    return music.length


@declare("phrase measure(phrase music)", "Pads it to one bar, and refuses more.", "measure(C4h)", "C4h + Rh")
def measure(music: Phrase) -> Phrase:
    meter = setting().meter
    if music.length > meter.bar_length:
        raise ProgramError(f"this lasts {music.length * meter.unit} beats, which overflows a bar of {meter}")
    return music.with_length(meter.bar_length)


@declare("M +(M, float)")
@declare("M transpose(M music, float semitones)", "Moves it up or down.", "C4q.transpose(7)", "G4q")
def transpose(music: Phrase, semitones: float) -> Phrase:
    return music.map(lambda event: event._replace(sound=event.sound.transposed(semitones)))

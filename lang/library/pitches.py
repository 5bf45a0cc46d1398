"""Moving, mirroring and reordering pitches. Drums stay as they are, and samples change speed."""

from collections.abc import Sequence

from lang.core.strip import Strip
from lang.library.table import declare
from lang.music.event import Sample
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, reordered, repitched, repitched_by, whole_amount
from lang.music.rows import row_form
from lang.music.setting import setting


@declare("M +(M, float)")
@declare(
    "M transpose(M music, float semitones)",
    "Moves it up or down, as `music + n` and `music - n` do.",
    "C4q.transpose(7)",
    "G4q",
)
def transpose(music: AnyMusic, semitones: float) -> AnyMusic:
    return repitched(music, lambda pitch: pitch.transposed(semitones))


@declare("M -(M, float)")
def transpose_down(music: AnyMusic, semitones: float) -> AnyMusic:
    return transpose(music, -semitones)


@declare("pitch +(pitch, float)")
@declare("pitch transpose(pitch pitch, float semitones)")
def transpose_pitch(pitch: Pitch, semitones: float) -> Pitch:
    return pitch.transposed(semitones)


@declare("pitch -(pitch, float)")
def transpose_pitch_down(pitch: Pitch, semitones: float) -> Pitch:
    return pitch.transposed(-semitones)


@declare(
    "P transpose(P music, signal semitones)",
    "Moves each note by what the signal holds as it starts; values that are stacked make a chord.",
    "`c4 c4`.transpose(`0 [0,7]`)",
    "`c4 [c4,g4]`",
)
def transpose_by(music: AnyMusic, semitones: Pattern) -> AnyMusic:
    return repitched_by(music, semitones, lambda pitch, value: pitch.transposed(float(value)))


@declare("M octave(M music, int octaves)", "Moves it up or down by octaves.", "C4q.octave(-2)", "C2q")
def octave(music: AnyMusic, octaves: int) -> AnyMusic:
    return transpose(music, 12 * octaves)


@declare("pitch octave(pitch pitch, int octaves)")
def octave_of_pitch(pitch: Pitch, octaves: int) -> Pitch:
    return pitch.transposed(12 * octaves)


@declare("P octave(P music, signal octaves)")
def octave_by(music: AnyMusic, octaves: Pattern) -> AnyMusic:
    return repitched_by(music, octaves, lambda pitch, value: octave_of_pitch(pitch, whole_amount(value)))


@declare("pitch invert(pitch pitch, pitch axis)")
def mirrored(pitch: Pitch, axis: Pitch) -> Pitch:
    return Pitch.of(2 * axis.number - pitch.number)


@declare(
    "M invert(M music, pitch axis=first)",
    "Turns it upside down. The axis is a phrase's first pitch, or for a pattern the tonic.",
    "(C4q + E4q + G4q).invert()",
    "C4q + Ab3q + F3q",
)
def invert(music: AnyMusic, axis: Pitch | None = None) -> AnyMusic:
    if axis is None and isinstance(music, Phrase):
        axis = next((event.sound for event in music.events if isinstance(event.sound, Pitch)), None)
    return repitched(music, lambda pitch: mirrored(pitch, axis or setting().key.tonic))


@declare(
    "P retrograde(P music)",
    "The pitches backwards in the same rhythm; a pattern's, bar by bar. `reverse` turns the rhythm round too.",
    "(C4h + D4q + E4q).retrograde()",
    "E4h + D4q + C4q",
)
def retrograde(music: AnyMusic) -> AnyMusic:
    return reordered(music, lambda count, bar: range(count)[::-1], Pitch | Sample)


@declare(
    "pitch[] row(int[] classes, string form=P)",
    "A form of a tone row in octave 4, where 0 is C: P, R, I or RI. A number after it, as in I5, "
    "is the class that P and I start on and R and RI end on.",
    'row([0, 11, 3, 4], "I2")',
    "[D4, Eb4, B4, Bb4]",
    foldable=True,
)
def row(classes: Sequence[int], form: str = "P") -> Strip[Pitch]:
    return Strip(Pitch(60 + each) for each in row_form(classes, form))


@declare("pitch[] row(pitch[] pitches, string form=P)", foldable=True)
def row_of_pitches(pitches: Sequence[Pitch], form: str = "P") -> Strip[Pitch]:
    return row([round(pitch.number) for pitch in pitches], form)


@declare("float number(pitch pitch)", "Its MIDI number.", "A4.number", "69.0")
def number(pitch: Pitch) -> float:
    return float(pitch.number)


@declare("float hertz(pitch pitch)", "Its frequency.", "A3.hertz", "220.0")
def hertz(pitch: Pitch) -> float:
    return round(pitch.hertz, 5)


@declare("float -(pitch, pitch)")
def interval(upper: Pitch, lower: Pitch) -> float:
    return round(float(upper.number - lower.number), 9)

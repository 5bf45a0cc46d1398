"""Other tunings than twelve equal steps. They are built on the key's tonic, which stays where it is."""

from collections.abc import Sequence
from typing import Any

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.table import declare
from lang.music.event import Sound
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, moved, repitched, with_sounds
from lang.music.setting import setting
from lang.music.tuning import FIVE_LIMIT, EqualTuning, JustTuning, semitones_in

_USUAL_JUST = JustTuning.of(FIVE_LIMIT)


@declare(
    "M edo(M music, int size)",
    "Divides the octave into equal steps. A pattern's numbers count them, and pitches go to the nearest.",
    "`0 1 2 3`.edo(4)",
    "`c4 eb4 f#4 a4`",
    foldable=True,
)
def equally_tempered(music: AnyMusic, size: int) -> AnyMusic:
    return _retuned(music, EqualTuning.of(size))


@declare(
    "pitch edo(int step, int size)", "That step above the tonic.", "edo(1, 24)", "pitch(60.5)", foldable=True
)
def equal_step(step: int, size: int) -> Pitch:
    return EqualTuning.of(size).pitch(setting().key.tonic, step)


@declare("pitch edo(pitch pitch, int size)", foldable=True)
def equal_pitch(pitch: Pitch, size: int) -> Pitch:
    return EqualTuning.of(size).nearest(setting().key.tonic, pitch)


@declare(
    "M just(M music)",
    "Moves each pitch to the nearest of five-limit just intonation.",
    "key A major; (A4q + E5q).just()",
    "A4q + note(hz(660.0), 1/4)",
)
def justly_tuned(music: AnyMusic) -> AnyMusic:
    return repitched(music, just_pitch)


@declare("pitch just(pitch pitch)")
def just_pitch(pitch: Pitch) -> Pitch:
    return _USUAL_JUST.nearest(setting().key.tonic, pitch)


@declare(
    "M just(M music, ratio[] ratios)",
    "A scale of your own ratios. A pattern's numbers count its steps, and pitches go to the nearest.",
    "key A major; G5q.just([1, 3/2, 7/4])",
    "note(hz(770.0), 1/4)",
    foldable=True,
)
def tuned_to(music: AnyMusic, ratios: Sequence[Fraction]) -> AnyMusic:
    return _retuned(music, JustTuning.of(ratios))


@declare(
    "pitch just(ratio ratio)",
    "The pitch at this ratio to the tonic.",
    "key A major; just(5/4)",
    "hz(550.0)",
    foldable=True,
)
def above_tonic(ratio: Fraction) -> Pitch:
    return setting().key.tonic.transposed(semitones_in(ratio))


@declare(
    "float semitones(float ratio)",
    "The size of a ratio of frequencies, to transpose by.",
    "A3 + semitones(3/2)",
    "hz(330.0)",
    foldable=True,
)
def semitones(ratio: float) -> float:
    return semitones_in(ratio)


def _retuned(music: AnyMusic, tuning: EqualTuning | JustTuning) -> AnyMusic:
    def retune(value: Any) -> Sound:
        tonic = setting().key.tonic
        if isinstance(value, Sound):
            return moved(value, lambda pitch: tuning.nearest(tonic, pitch))
        if value != int(value):
            raise ProgramError(f"a step of a tuning is a whole number, not {float(value):g}")
        return tuning.pitch(tonic, int(value))

    return with_sounds(music, retune)

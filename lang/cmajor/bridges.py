"""C-Major's values as Stretto's, and back."""

from lang.cmajor.types import DUR, PHRASE, SCORE
from lang.cmajor.values import Array, Chord, checked_duration, phrase_music, score_music
from lang.core import types
from lang.core.language import Bridge
from lang.core.playing import on_a_key, same_in_stretto, voices_of
from lang.errors import ProgramError
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch


def _pitch_to_stretto(pitch: Pitch | None) -> Pitch:
    if pitch is None:
        raise ProgramError("this gives the rest $R, which is no pitch in Stretto; return a note instead")
    return pitch


def _pitch(sound: object) -> Pitch:
    return on_a_key(sound, "C-Major")


def _score(music: Phrase) -> Array:
    return Array(
        Array(
            Chord(tuple(_pitch(event.sound) for event in events) or (None,), length)
            for events, length in voice
        )
        for voice in voices_of(music, with_chords=True)
    )


def _phrase(music: Phrase) -> Array:
    voices: list[Array] = list(_score(music))
    if len(voices) > 1:
        raise ProgramError(
            "a phrase of C-Major has no overlaps, and this music has; only a score can hold it"
        )
    return voices[0]


def _chord(music: Phrase) -> Chord:
    chord: Chord = next(iter(_phrase(music)), Chord((None,), ZERO))
    return chord


BRIDGES = {
    **same_in_stretto(types.INT, types.BOOL),
    types.PITCH: Bridge(types.PITCH, _pitch_to_stretto, _pitch),
    DUR: Bridge(types.RATIO, checked_duration, checked_duration),
    types.NOTE: Bridge(types.NOTE, Chord.music, _chord),
    types.CHORD: Bridge(types.CHORD, Chord.music, _chord),
    PHRASE: Bridge(types.PHRASE, phrase_music, _phrase),
    SCORE: Bridge(types.PHRASE, score_music, _score),
}

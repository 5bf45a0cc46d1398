"""What the words in a pattern literal can stand for. Each function gives None for a word that it does not know."""

import re
from collections.abc import Mapping

from quicktions import Fraction

from lang.errors import ProgramError
from lang.music.controls import FILTERS
from lang.music.drums import DRUMS
from lang.music.event import Drum, Sample, Sound
from lang.music.harmony import is_harmony_word
from lang.music.mini.tree import Word
from lang.music.pitch import Pitch
from lang.music.programs import program_named

STROKES = {"x": 1, "t": 1, "true": 1, "f": 0, "false": 0}
_USUAL_OCTAVE = 3
_PITCH = re.compile(r"([A-Ga-g])([#s]{0,2}|[bf]{0,2})(-1|[0-9])?")
_ACCIDENTALS = str.maketrans("sf", "#b")


def music_for(word: Word, samples: Mapping[str, tuple[str, ...]]) -> Sound | Fraction | None:
    if word.number is not None:
        return word.number
    if samples.get(word.text):
        return Sample(word.text, samples[word.text][0])
    if word.text in DRUMS:
        return Drum(DRUMS[word.text])
    if parts := _PITCH.fullmatch(word.text):
        return Pitch.named(parts[1] + parts[2].translate(_ACCIDENTALS) + (parts[3] or ""), _USUAL_OCTAVE)
    return None


def number_for(word: Word) -> Fraction | int | None:
    return STROKES.get(word.text) if word.number is None else word.number


def name_for(word: Word) -> str | None:
    """A chord, numeral or scale, a filter, or a General MIDI instrument."""
    if word.text in FILTERS or is_harmony_word(word.text):
        return word.text
    try:
        program_named(word.text)
    except ProgramError:
        return None
    return word.text

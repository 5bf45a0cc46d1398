"""Chords by name (`F#m7`, `C/E`) and by Roman numeral (`ii7`, `bVII`, `V7/V`)."""

import re
from functools import lru_cache

from lang.errors import ProgramError, did_you_mean
from lang.music.key import Key
from lang.music.pitch import Pitch
from lang.music.scales import SCALES

QUALITIES = {
    "": "1 3 5",
    "m": "1 b3 5",
    "dim": "1 b3 b5",
    "aug": "1 3 #5",
    "5": "1 5",
    "sus2": "1 2 5",
    "sus4": "1 4 5",
    "6": "1 3 5 6",
    "m6": "1 b3 5 6",
    "69": "1 3 5 6 9",
    "m69": "1 b3 5 6 9",
    "add9": "1 3 5 9",
    "madd9": "1 b3 5 9",
    "7": "1 3 5 b7",
    "maj7": "1 3 5 7",
    "m7": "1 b3 5 b7",
    "mmaj7": "1 b3 5 7",
    "m7b5": "1 b3 b5 b7",
    "dim7": "1 b3 b5 bb7",
    "7sus4": "1 4 5 b7",
    "7b5": "1 3 b5 b7",
    "7#5": "1 3 #5 b7",
    "maj7#5": "1 3 #5 7",
    "9": "1 3 5 b7 9",
    "maj9": "1 3 5 7 9",
    "m9": "1 b3 5 b7 9",
    "9sus4": "1 4 5 b7 9",
    "7b9": "1 3 5 b7 b9",
    "7#9": "1 3 5 b7 #9",
    "7#11": "1 3 5 b7 #11",
    "maj7#11": "1 3 5 7 #11",
    "7b13": "1 3 b7 b13",
    "7alt": "1 3 b7 #9 b13",
    "11": "1 5 b7 9 11",
    "m11": "1 b3 5 b7 9 11",
    "13": "1 3 b7 9 13",
    "maj13": "1 3 7 9 13",
    "m13": "1 b3 b7 9 13",
}
"""What may follow a root, and its tones as steps of the root's major scale."""

_OTHER_SPELLINGS = {
    "maj": "",
    "major": "",
    "min": "m",
    "minor": "m",
    "min7": "m7",
    "M7": "maj7",
    "M9": "maj9",
    "mM7": "mmaj7",
    "o": "dim",
    "o7": "dim7",
    "°": "dim",
    "°7": "dim7",
    "ø": "m7b5",
    "ø7": "m7b5",
    "+": "aug",
    "aug7": "7#5",
    "sus": "sus4",
    "7sus": "7sus4",
}
_DEGREES = ("I", "II", "III", "IV", "V", "VI", "VII")
_ROOT = re.compile(r"[A-G][#b]?")
_NUMERAL = re.compile(r"([#b]?)(VII|VI|V|IV|III|II|I|vii|vi|v|iv|iii|ii|i)")


def _quality(suffix: str, *, is_lower_case: bool = False) -> str | None:
    """After a lower-case numeral the `m` is understood: `ii7` is a minor seventh chord."""
    for written in ("m" + suffix, suffix) if is_lower_case else (suffix,):
        if (quality := _OTHER_SPELLINGS.get(written, written)) in QUALITIES:
            return quality
    return None


ROOTS = tuple(
    letter + sign
    for letter in "CDEFGAB"
    for sign in ("", "#", "b")
    if letter + sign not in ["E#", "Fb", "B#", "Cb"]
)
CHORD_NAMES = tuple(root + quality for root in ROOTS for quality in QUALITIES)
ROMAN_NUMERALS = tuple(
    numeral + suffix
    for degree in _DEGREES
    for numeral, suffixes in (
        (degree, ("", "7", "maj7", "9", "sus4")),
        (degree.lower(), ("", "7", "9", "dim")),
    )
    for suffix in suffixes
)
"""The common ones, to offer; any quality may follow a numeral."""
SCALE_NAMES = tuple(SCALES)
HARMONY_WORDS = (*SCALE_NAMES, *ROMAN_NUMERALS, *CHORD_NAMES)


def is_harmony_word(word: str) -> bool:
    """Whether it is a chord's name, a Roman numeral or a scale's name."""
    return word in SCALES or _spelt(word, Key(), "C") is not None


def chord_named(name: str, key: Key) -> tuple[Pitch, ...]:
    """From the bottom up. A named root is in octave 4, and a numeral's is at or above the tonic."""
    pitches = _spelt(name, key, key.tonic.letter)
    if pitches is None and len(name.split()) > 1:
        raise ProgramError("this takes one chord's name; progression() takes several")
    if pitches is None:
        start = _NUMERAL.match(name) or _ROOT.match(name)
        near = [start[0] + quality for quality in [*QUALITIES, *_OTHER_SPELLINGS]] if start else CHORD_NAMES
        hint = did_you_mean(name, near) or "; a chord is written like C, F#m7, Bbmaj7, ii7 or V"
        raise ProgramError(f"there is no chord called '{name[:40]}'{hint}")
    return pitches


def chord_on(root: Pitch, suffix: str) -> tuple[Pitch, ...]:
    quality = _quality(suffix)
    if quality is None:
        hint = did_you_mean(suffix, [*QUALITIES, *_OTHER_SPELLINGS]) or "; try m, 7, maj7 or sus4"
        raise ProgramError(f"there is no kind of chord called '{suffix[:40]}'{hint}")
    return _stacked(root, quality)


@lru_cache(maxsize=1024)
def _spelt(name: str, key: Key, tonic_letter: str) -> tuple[Pitch, ...] | None:
    """The letter keeps F# major apart from Gb major, which are equal, in the cache."""
    name, slash, under = name.replace("6/9", "69").partition("/")
    if numeral := _NUMERAL.match(name):
        if slash:
            if not (goal := _NUMERAL.fullmatch(under)):
                return None
            tonic = _numeral_root(goal, key, "").transposed(-12)
            key = Key(tonic, "minor" if goal[2].islower() else "major")
        quality = _quality(name[numeral.end() :], is_lower_case=numeral[2].islower())
        return None if quality is None else _stacked(_numeral_root(numeral, key, quality), quality)
    written = _ROOT.match(name)
    if not written or (quality := _quality(name[written.end() :])) is None:
        return None
    root, bass = Pitch.named(written[0]), Pitch.named(under) if _ROOT.fullmatch(under) else None
    if root is None or (slash and bass is None):
        return None
    below = [bass.transposed(-12 * ((bass.number - root.number) // 12 + 1))] if bass else []
    return (*below, *_stacked(root, quality))


def _numeral_root(numeral: re.Match[str], key: Key, quality: str) -> Pitch:
    """A sharp or flat counts from the major scale, so `bVII` is the same chord in every mode."""
    sign, degree = numeral[1], _DEGREES.index(numeral[2].upper())
    if sign or (numeral[2] == "vii" and quality in ("dim", "dim7")):
        return _tone(key.tonic, f"{sign}{degree + 1}")
    if len(SCALES[key.scale]) != len(_DEGREES):
        key = Key(key.tonic, "minor" if key.is_minor else "major")
    return key.pitch(degree)


def _stacked(root: Pitch, quality: str) -> tuple[Pitch, ...]:
    return tuple(_tone(root, step) for step in QUALITIES[quality].split())


def _tone(root: Pitch, step: str) -> Pitch:
    natural = Key(root).pitch(int(step.lstrip("#b")) - 1)
    return Pitch(natural.number + step.count("#") - step.count("b"), natural.letter)

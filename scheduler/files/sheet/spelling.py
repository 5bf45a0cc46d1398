"""Where a pitch or a drum stands on the staff."""

from typing import NamedTuple

from scheduler.measure import Note, Signature

_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_FIFTHS = "FCGDAEB"


class Spelling(NamedTuple):
    letter: str
    alteration: int
    octave: int


def spelled(note: Note, signature: Signature) -> Spelling:
    """By the letter that it was written with, or else as the nearest to the key on the line of fifths."""
    key = round(note.pitch)
    flattest = signature.sharps - (1 if signature.is_minor else 2)
    in_key = _FIFTHS[(flattest + (7 * key + 1 - flattest) % 12) % 7]
    letter = note.letter if note.letter in _SEMITONES and abs(_alteration(key, note.letter)) <= 2 else in_key
    alteration = _alteration(key, letter)
    return Spelling(letter, alteration, (key - alteration) // 12 - 1)


def _alteration(key: int, letter: str) -> int:
    return (key - _SEMITONES[letter] + 6) % 12 - 6


_KIT = {
    ("E4", "normal"): (35,),
    ("F4", "normal"): (36,),
    ("C5", "normal"): (38, 40),
    ("C5", "x"): (37,),
    ("B4", "x"): (39,),
    ("G4", "normal"): (41,),
    ("A4", "normal"): (43,),
    ("B4", "normal"): (45,),
    ("D5", "normal"): (47,),
    ("E5", "normal"): (48,),
    ("F5", "normal"): (50,),
    ("D4", "x"): (44,),
    ("G5", "x"): (42,),
    ("G5", "circle-x"): (46,),
    ("F5", "x"): (51, 59),
    ("F5", "diamond"): (53,),
    ("A5", "x"): (49,),
    ("B5", "x"): (52, 55, 57),
}
_DRUM_PLACES = {key: place for place, keys in _KIT.items() for key in keys}
_OTHER_PLACES = ("G4", "A4", "B4", "C5", "D5", "E5", "F5", "G5")


def drum_place(key: int) -> tuple[str, str]:
    """The line or space, named as on a treble staff, and the notehead."""
    return _DRUM_PLACES.get(key) or (_OTHER_PLACES[key % len(_OTHER_PLACES)], "diamond")

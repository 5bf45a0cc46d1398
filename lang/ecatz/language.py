"""The language E-CATZ."""

from collections.abc import Sequence
from pathlib import Path

from quicktions import Fraction

from lang.core.includes import Includes
from lang.core.language import Bridge, Language, Reading
from lang.core.parser import Parser
from lang.core.playing import on_a_key, one_character, same_in_stretto
from lang.core.semicolon import parse_leniently
from lang.core.tree import Statement
from lang.core.types import BOOL, CHORD, FLOAT, INT, NOTE, PHRASE, PITCH, RATIO, STRING
from lang.ecatz import library, table
from lang.ecatz.arrays import Array, array_of_items
from lang.ecatz.lowering import ECatzLowering
from lang.ecatz.notes import Note, in_turn, notes_of, together
from lang.errors import ProgramError
from lang.music.phrase import Phrase
from lang.source import Source

PARSER = Parser(Path(__file__).with_name("grammar.lark"))


def read(source: Source, reading: Reading) -> Sequence[Statement]:
    def lower(file: Source) -> Sequence[Statement]:
        statements: list[Statement] = ECatzLowering(file, reading, includes).lower(
            parse_leniently(PARSER, file, reading.interactive)
        )
        return statements

    includes = Includes("ecatz", reading.host, lower)
    return lower(source)


def _notes_from_stretto(music: Phrase) -> Array:
    return array_of_items(notes_of(music))


def _note_from_stretto(music: Phrase) -> Note:
    return next(iter(notes_of(music)), Note(rhythm=music.length, velocity=0))


def _rhythm_from_stretto(length: Fraction) -> Fraction:
    if length < 0:
        raise ProgramError(f"a Rhythm cannot be negative, and this is {length}")
    return length


LANGUAGE = Language(
    "ecatz",
    library.TABLE,
    read,
    bridges={
        **same_in_stretto(INT, FLOAT, BOOL),
        table.TEXT: Bridge(STRING, str, str),
        table.CHAR: Bridge(STRING, str, one_character),
        table.PITCH: Bridge(PITCH, lambda pitch: pitch, lambda pitch: on_a_key(pitch, "E-CATZ")),
        table.RHYTHM: Bridge(RATIO, Fraction, _rhythm_from_stretto),
        table.NOTE: Bridge(NOTE, lambda note: together([note]), _note_from_stretto),
        table.SEQUENCE: Bridge(PHRASE, in_turn, _notes_from_stretto),
        table.HARMONY: Bridge(CHORD, together, _notes_from_stretto),
    },
)

"""The language C♭."""

from collections.abc import Sequence
from pathlib import Path

from lang.cflat.lowering import BEATS, CFlatLowering
from lang.cflat.measures import Measure, measure_from_music
from lang.cflat.notes import Note, note_from_music
from lang.cflat.numbers import HIGHEST_INT, LOWEST_INT, float_text, single
from lang.cflat.table import CHAR, MEASURE, NONE, TABLE
from lang.core import tree
from lang.core.dialect import entry_point, variables_first
from lang.core.language import Bridge, Language, Reading
from lang.core.parser import Parser
from lang.core.playing import one_character, same_in_stretto
from lang.core.semicolon import parse_leniently
from lang.core.types import BOOL, FLOAT, INT, NOTE, PHRASE, STRING, VOID
from lang.errors import ProgramError
from lang.source import Position, Source

PARSER = Parser(Path(__file__).with_name("grammar.lark"))


def read(source: Source, reading: Reading) -> Sequence[tree.Statement]:
    memory = {} if reading.memory is None else reading.memory
    lowering = CFlatLowering(source, reading)
    lowering.beats = memory.get(BEATS)
    statements: list[tree.Statement] = lowering.lower(parse_leniently(PARSER, source, reading.interactive))
    memory[BEATS] = lowering.beats
    if reading.interactive:
        return statements
    main = entry_point(statements, "main", Position(source, 0))
    if main.result not in (INT, VOID):
        raise ProgramError(f"'main' must return int or void, not {main.result}", main.at)
    return [
        *variables_first(statements),
        tree.Evaluate(main.at, tree.Call(main.at, tree.Name(main.at, main.name), [])),
    ]


def _int_from_stretto(number: int) -> int:
    if not LOWEST_INT <= number <= HIGHEST_INT:
        raise ProgramError(f"an int of C♭ is {LOWEST_INT:,} to {HIGHEST_INT:,}, and this one is not")
    return number


LANGUAGE = Language(
    "cflat",
    TABLE,
    read,
    bridges={
        **same_in_stretto(BOOL, STRING),
        INT: Bridge(INT, int, _int_from_stretto),
        FLOAT: Bridge(FLOAT, lambda number: float(float_text(number)), single),
        CHAR: Bridge(STRING, str, one_character),
        NONE: Bridge(VOID, lambda value: None, lambda value: None),
        NOTE: Bridge(NOTE, Note.music, note_from_music),
        MEASURE: Bridge(PHRASE, Measure.music, measure_from_music),
    },
)

"""Stretto's own language."""

from collections.abc import Sequence
from pathlib import Path

from lang.core.language import Language, Reading
from lang.core.parser import Parser
from lang.core.tree import Statement
from lang.core.types import FLOAT, INT, NOTE, PATTERN, PHRASE, PITCH, RATIO, STRING
from lang.library import LIBRARY
from lang.source import Source
from lang.stretto.lowering import StrettoLowering

PARSER = Parser(Path(__file__).with_name("grammar.lark"))


def read(source: Source, reading: Reading) -> Sequence[Statement]:
    statements: Sequence[Statement] = StrettoLowering(source).lower(PARSER.parse(source))
    return statements


LANGUAGE = Language(
    "stretto",
    LIBRARY,
    read,
    assignment_declares=True,
    variables_widen=True,
    parameter_guesses=(PHRASE, PATTERN, NOTE, PITCH, INT, RATIO, FLOAT, STRING),
    redeclares=True,
)

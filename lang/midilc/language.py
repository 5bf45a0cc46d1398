"""MIDILC."""

from collections.abc import Sequence
from pathlib import Path

from lang.core import tree
from lang.core.dialect import entry_point, variables_first
from lang.core.language import Language, Reading
from lang.core.parser import Parser
from lang.core.semicolon import parse_leniently
from lang.core.types import STRING, Type
from lang.midilc.bridges import BRIDGES, PASSABLE
from lang.midilc.calls import band
from lang.midilc.lowering import MidilcLowering
from lang.midilc.table import TABLE
from lang.midilc.values import VALUE
from lang.source import Position, Source

PARSER = Parser(Path(__file__).with_name("grammar.lark"))


def read(source: Source, reading: Reading) -> Sequence[tree.Statement]:
    statements: list[tree.Statement] = MidilcLowering(source).lower(
        parse_leniently(PARSER, source, reading.interactive)
    )
    return statements if reading.interactive else _whole_program(statements, Position(source, 0))


def _whole_program(statements: list[tree.Statement], start: Position) -> list[tree.Statement]:
    at = entry_point(statements, "main", start).at
    begin, end = (tree.Operation(at, name, [tree.Special(at, band)]) for name in ("<begin>", "<end>"))
    return [
        tree.Evaluate(at, begin),
        *variables_first(statements),
        tree.Evaluate(at, tree.Call(at, tree.Name(at, "main"), [])),
        tree.Evaluate(at, end),
    ]


def describe(of_type: Type) -> str:
    if of_type.is_function:
        return "function"
    return {VALUE: "value", STRING: "string"}.get(of_type, "Number")


LANGUAGE = Language("midilc", TABLE, read, describe, BRIDGES, PASSABLE, returns_default=True)

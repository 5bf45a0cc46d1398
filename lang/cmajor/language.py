"""The language C-Major."""

from collections.abc import Sequence
from pathlib import Path

from lang.cmajor.bridges import BRIDGES
from lang.cmajor.library import TABLE
from lang.cmajor.lowering import KEY, CMajorLowering
from lang.cmajor.types import SCORE, describe
from lang.cmajor.values import MIDDLE_C
from lang.cmajor.words import ENTRY
from lang.core import tree
from lang.core.commands import ExitStatus
from lang.core.dialect import entry_point, supplied, variables_first
from lang.core.includes import Includes
from lang.core.language import Language, Reading
from lang.core.parser import Parser
from lang.core.runtime import issue
from lang.core.semicolon import parse_leniently
from lang.core.types import BOOL, INT, PITCH
from lang.errors import ProgramError
from lang.source import Position, Source

PARSER = Parser(Path(__file__).with_name("grammar.lark"))
TABLE.add("void <exit>(int)", lambda status: issue(ExitStatus(status)))


def read(source: Source, reading: Reading) -> Sequence[tree.Statement]:
    def lower(file: Source) -> list[tree.Statement]:
        lowering = CMajorLowering(file, reading, includes)
        statements: list[tree.Statement] = lowering.lower(parse_leniently(PARSER, file, reading.interactive))
        return statements

    includes, start = Includes("cmajor", reading.host, lower), Position(source, 0)
    statements = lower(source)
    memory = {} if reading.memory is None else reading.memory
    if KEY not in memory:
        memory[KEY] = "declared"
        statements.insert(0, tree.Declare(start, KEY, PITCH, tree.Literal(start, MIDDLE_C, PITCH)))
    if reading.interactive:
        return statements
    return [*variables_first(statements), _run(entry_point(statements, ENTRY, start))]


def _run(compose: tree.Function) -> tree.Statement:
    at = compose.at
    result = tree.Call(at, tree.Name(at, ENTRY), [])
    if compose.result == INT:
        return tree.Evaluate(at, tree.Operation(at, "<exit>", [result]))
    if compose.result == SCORE:
        return tree.Evaluate(
            at, supplied(tree.Operation(at, "play", [result]), tree.Literal(at, False, BOOL))
        )
    raise ProgramError(f"'{ENTRY}' must return an int or a score", at)


LANGUAGE = Language("cmajor", TABLE, read, describe, BRIDGES, overloads=True)

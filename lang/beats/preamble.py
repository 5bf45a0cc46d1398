"""Reads the imports and aliases with which a file begins."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lang.beats.rewriting import STRING
from lang.beats.words import KEYWORDS, TYPE_NAMES
from lang.errors import ProgramError, UnfinishedError
from lang.source import Position, Source

_NAME = r"[^\W\d]\w*+"
_START = re.compile(r"[\s;]*+(import|#[ \t]*alias)\b")
_IMPORT = re.compile(
    rf"\s*+(?:(?P<names>{_NAME}(?:\s*+,\s*+{_NAME})*+)\s++from\b\s*+)?(?P<library>{STRING}|[^\s;,'\"]++)[ \t]*+"
)
_ALIAS = re.compile(rf"[ \t]++(?P<name>{_NAME})[ \t]++(?P<meaning>[^\n]*[^\s;])")


class Import(NamedTuple):
    at: Position
    library: str
    names: dict[str, Position]
    """With none, all that it has."""
    end: int


class Alias(NamedTuple):
    at: Position
    name: str
    begin: int
    end: int
    """With `begin`, where its meaning stands."""


def preamble(source: Source, text: str) -> Iterator[Import | Alias]:
    """The code begins at the end of the last."""
    offset = 0
    while start := _START.match(text, offset):
        at = Position(source, start.start(1))
        lines = _imports(at, text, start.end()) if start[1] == "import" else [_alias(at, text, start.end())]
        for line in lines:
            yield line
            offset = line.end


def _imports(at: Position, text: str, offset: int) -> Iterator[Import]:
    while True:
        found = _IMPORT.match(text, offset)
        if found is None:
            kind = ProgramError if text[offset:].strip() else UnfinishedError
            raise kind("an import reads 'import library;' or 'import names from library;'", at)
        names = {
            name[0]: Position(at.source, found.start("names") + name.start())
            for name in re.finditer(_NAME, found["names"] or "")
        }
        library = found["library"]
        library = library[1:-1] if library[0] in "'\"" else library
        yield Import(Position(at.source, found.start("library")), library, names, found.end())
        if not text.startswith(",", found.end()):
            return
        offset = found.end() + 1


def _alias(at: Position, text: str, offset: int) -> Alias:
    found = _ALIAS.match(text, offset)
    if found is None:
        raise ProgramError("an alias is a name and its meaning on one line, as in '#alias Swar Note'", at)
    place = Position(at.source, found.start("name"))
    if found["name"] in KEYWORDS or found["name"] in TYPE_NAMES:
        raise ProgramError(f"'{found['name']}' is a keyword, so it cannot be an alias", place)
    return Alias(place, found["name"], *found.span("meaning"))

"""Reads a program, with the packages that it imports."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lark import Token, Tree

from lang.beats.libraries import LIBRARIES
from lang.beats.lowering import ENTRY_POINTS, BeatsLowering
from lang.beats.preamble import Alias, Import, preamble
from lang.beats.rewriting import Rewritten, without_comments
from lang.core import tree
from lang.core.includes import Includes
from lang.core.language import Reading
from lang.core.parser import Parser
from lang.errors import ProgramError, did_you_mean
from lang.source import Position, Source

PARSER = Parser(Path(__file__).with_name("grammar.lark"))
_ENDING = ".bpm"


class _Vocabulary(NamedTuple):
    names: dict[str, str]
    """What the checker calls each imported name: `_fifth` is `chords._fifth`, so packages cannot clash."""
    aliases: dict[str, str]


def read(source: Source, reading: Reading) -> Sequence[tree.Statement]:
    memory = reading.memory if reading.memory is not None else {}
    known = _Vocabulary(dict(memory.get("names", {})), dict(memory.get("aliases", {})))
    reader = _Reader(reading)
    own = reader.statements_of(source, known)
    memory.update(known._asdict())
    return [*reader.imported, *own, *([] if reading.interactive else [_call_of_start(own, source)])]


class _Reader:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._packages: dict[str, _Vocabulary] = {}
        self._includes = Includes("beats", reading.host, self._read_package)
        self.imported: list[tree.Statement] = []

    def statements_of(self, source: Source, known: _Vocabulary, title: str = "") -> list[tree.Statement]:
        """A package has a title. Adds to `known` what the file imports and defines."""
        interactive = self._reading.interactive and not title
        text, begin, defined = without_comments(source), 0, set()
        for line in preamble(source, text):
            begin = line.end
            if not isinstance(line, Alias):
                self._import(line, known)
                continue
            if line.name in defined:
                raise ProgramError(f"'{line.name}' is already an alias", line.at)
            defined.add(line.name)
            known.aliases[line.name] = Rewritten(
                source, text, line.begin, line.end, known.aliases
            ).text.strip()
        root = Rewritten(source, text, begin, len(text), known.aliases).parse(PARSER, interactive)
        if title:
            known.names.update({name: known.names.get(name, f"{title}.{name}") for name in _defined_in(root)})
        statements: list[tree.Statement] = BeatsLowering(source, self._reading, known.names).lower(root)
        for node, statement in zip(root.children, statements, strict=True):
            if not (interactive or _is_definition(node)):
                raise ProgramError("a statement must stand in a function, such as start", statement.at)
        return statements

    def _import(self, line: Import, known: _Vocabulary) -> None:
        if line.library in LIBRARIES:
            # Their functions are always at hand, so there are only the names to check.
            offered = _Vocabulary({}, {})
            has = [*LIBRARIES[line.library]]
        else:
            offered = self._package(line)
            has = [*offered.names, *offered.aliases]
        wanted = {
            name: at for name, at in line.names.items() if name in has or name != _title_of(line.library)
        }
        for name, at in wanted.items():
            if name not in has:
                raise ProgramError(f"{line.library} has nothing called '{name}'{did_you_mean(name, has)}", at)
        for name, full_name in offered.names.items():
            if not line.names or name in wanted:
                if known.names.get(name, full_name) != full_name and not self._reading.interactive:
                    raise ProgramError(f"'{name}' is already imported from another package", line.at)
                known.names[name] = full_name
        known.aliases.update({k: v for k, v in offered.aliases.items() if not wanted or k in wanted})

    def _package(self, line: Import) -> _Vocabulary:
        written = line.library if os.path.splitext(line.library)[1] else line.library + _ENDING
        name = os.path.normpath(os.path.join(line.at.source.folder, written))
        try:
            statements = self._includes.statements_of(written, line.at.source)
        except ProgramError as error:
            if error.at is None:
                error.at, error.message = line.at, error.message + did_you_mean(line.library, LIBRARIES)
            raise
        self.imported += statements
        return self._packages[name]

    def _read_package(self, source: Source) -> list[tree.Statement]:
        title, offered = _title_of(source.name), _Vocabulary({}, {})
        if any(_title_of(name) == title for name in self._packages):
            title += f" {len(self._packages)}"
        self._packages[source.name] = offered
        statements = self.statements_of(source, offered, title)
        for entry_point in ENTRY_POINTS:
            offered.names.pop(entry_point, None)
        return statements


def _title_of(path: str) -> str:
    return re.sub(r"\W", "_", Path(path).stem)


def _is_definition(node: Tree[Token] | Token) -> bool:
    return isinstance(node, Tree) and node.data in ("function", "declaration", "plain_declaration")


def _defined_in(root: Tree[Token]) -> list[str]:
    definitions = [node for node in root.children if isinstance(node, Tree) and _is_definition(node)]
    parts = [part for node in definitions for part in (node, *node.children) if isinstance(part, Tree)]
    return [str(part.children[0]) for part in parts if part.data in ("function", "declarator")]


def _call_of_start(statements: list[tree.Statement], source: Source) -> tree.Statement:
    functions = {each.name: each for each in statements if isinstance(each, tree.Function)}
    start = next((functions[name] for name in ENTRY_POINTS if name in functions), None)
    if start is None:
        raise ProgramError(
            "a Beats++ program begins at 'func start[None]', and this has none", Position(source, 0)
        )
    if start.parameters:
        raise ProgramError(f"'{start.name}' takes no parameters", start.parameters[0].at)
    return tree.Evaluate(start.at, tree.Call(start.at, tree.Name(start.at, start.name), []))

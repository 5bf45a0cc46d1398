"""Prepares text for the grammar: comments go, aliases are expanded, and strings get double quotes."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import replace

from lark import Token, Tree

from lang import limits
from lang.core.parser import Parser
from lang.core.semicolon import parse_leniently
from lang.errors import ProgramError, UnfinishedError
from lang.files.text import tidied
from lang.source import Position, Source

STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
_COMMENT_OR_STRING = re.compile(rf"{STRING}|<--(?s:.*?)(?:(-->)|\Z)")
_STRING_OR_WORD = re.compile(rf"{STRING}|#?\w+|/[/*]")
_MISPLACED = {
    **dict.fromkeys(("//", "/*"), "a comment in Beats++ is written <-- like this -->"),
    "#alias": "aliases must be defined right after the imports, before any other code",
    "import": "imports must stand at the start of the program, before any other code",
    "class": "'class' is reserved, but Beats++ gives it no syntax, so it cannot be used",
}


def without_comments(source: Source) -> str:
    """Every other character keeps its offset."""

    def blanked(found: re.Match[str]) -> str:
        if not found[0].startswith("<--"):
            return found[0]
        if not found[1]:
            raise UnfinishedError("this comment is never closed", Position(source, found.start()))
        return re.sub(".", " ", found[0])

    limits.require_within(len(source.text), limits.SOURCE_CHARACTERS, "characters of source")
    return _COMMENT_OR_STRING.sub(blanked, tidied(source.text, "beats"))


class Rewritten:
    """A stretch of a source's text as the grammar takes it, and the way back to the source."""

    def __init__(self, source: Source, text: str, begin: int, end: int, aliases: Mapping[str, str]) -> None:
        self._source = source
        # Where each piece starts here, and the span of the source that it stands for.
        self._starts, self._spans = [0], [(begin, end)]
        pieces, size, copied_to = [], 0, begin
        for found in _STRING_OR_WORD.finditer(text, begin, end):
            if found[0] in _MISPLACED:
                raise ProgramError(_MISPLACED[found[0]], Position(source, found.start()))
            if (new := _replacement(found, aliases)) is None:
                continue
            pieces += [text[copied_to : found.start()], new]
            size += len(pieces[-2]) + len(new)
            if size > limits.SOURCE_CHARACTERS:
                message = (
                    f"aliases make this source too long; the limit is {limits.SOURCE_CHARACTERS:,} characters"
                )
                raise ProgramError(message, Position(source, found.start()))
            copied_to = found.end()
            self._starts += [size - len(new), size]
            self._spans += [(found.start(), found.start()), (copied_to, end)]
        self.text = "".join([*pieces, text[copied_to:end]])

    def parse(self, parser: Parser, interactive: bool) -> Tree[Token]:
        """The tree and its errors point into the source as it was written."""
        try:
            root = parse_leniently(parser, replace(self._source, text=self.text), interactive)
        except ProgramError as error:
            error.at = Position(self._source, self._origin(error.at.offset if error.at else 0))
            raise
        for tree in root.iter_subtrees():
            if not tree.meta.empty:
                tree.meta.start_pos = self._origin(tree.meta.start_pos)
                tree.meta.end_pos = self._origin(tree.meta.end_pos)
            for token in tree.children:
                if isinstance(token, Token):
                    token.start_pos = self._origin(token.start_pos or 0)
        return root

    def _origin(self, offset: int) -> int:
        piece = bisect_right(self._starts, offset) - 1
        first, last = self._spans[piece]
        return min(first + offset - self._starts[piece], last)


def _replacement(found: re.Match[str], aliases: Mapping[str, str]) -> str | None:
    word = found[0]
    if word.startswith("'"):
        return '"' + re.sub(r'\\.|"', lambda each: each[0].rjust(2, "\\"), word[1:-1]) + '"'
    is_member = found.string[found.start() - 1 : found.start()] == "."
    if word not in aliases or (is_member and not aliases[word].isidentifier()):
        return None
    return f" {aliases[word]} "

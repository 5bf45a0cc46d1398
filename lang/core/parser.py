"""Parses with a lark LALR grammar, and says in plain words what is wrong where it cannot."""

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lexer import PatternStr

from lang import limits
from lang.core.tree import Statement
from lang.errors import ProgramError, UnfinishedError, did_you_mean
from lang.files.text import tidied
from lang.source import Position, Source

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_QUOTES = {'"': "string", "'": "string", "`": "pattern"}
_LINE_END = "_NL"
_OPEN_COMMENT = "OPEN_COMMENT"
_PUNCTUATION = ";)]}:=,{(["
_SHARED_GRAMMARS = Path(__file__).parent


class _OpenCommentError(Exception):
    pass


def _refuse_open_comment(token: Token) -> Token:
    raise _OpenCommentError(token.start_pos)


class Parser:
    """In a grammar, `%import shared.NAME` takes a terminal or rule from shared.lark, beside this file.

    An unclosed comment should be matched by a terminal named OPEN_COMMENT that no rule accepts.
    """

    def __init__(self, grammar: Path, starts: Iterable[str] = ("start",)) -> None:
        self._grammar, self._starts = grammar, list(starts)

    def parse(self, source: Source, start: str = "start") -> Tree[Token]:
        if len(source.text) > limits.SOURCE_CHARACTERS and not source.is_session:
            message = f"this source is too long; the limit is {limits.SOURCE_CHARACTERS:,} characters"
            raise ProgramError(message, Position(source, 0))
        parser = self._lark.parse_interactive(tidied(source.text, self._grammar.parent.name), start)
        open_brackets: list[Token] = []
        token = None
        try:
            for following in parser.lexer_thread.lex(parser.parser_state):  # type: ignore[no-untyped-call]
                if following.type == _LINE_END and open_brackets and open_brackets[-1] != "{":
                    continue
                parser.feed_token(following)
                token = following
                _track_bracket(token, open_brackets, source)
            tree: Tree[Token] = parser.feed_eof(token)  # type: ignore[no-untyped-call]
        except UnexpectedToken as fault:
            raise self._unexpected(source, fault.token, token, parser.accepts(), open_brackets) from None  # type: ignore[no-untyped-call]
        except _OpenCommentError as fault:
            raise UnfinishedError("this comment is never closed", Position(source, fault.args[0])) from None
        except UnexpectedCharacters as fault:
            raise _stray_character(fault.char, Position(source, fault.pos_in_stream or 0)) from None
        return tree

    @cached_property
    def _lark(self) -> Lark:
        grammar = self._grammar.read_text(encoding="utf-8")
        return Lark(
            # Only an ignored terminal is looked for everywhere.
            grammar + (f"\n%ignore {_OPEN_COMMENT}\n" if _OPEN_COMMENT in grammar else ""),
            lexer_callbacks={_OPEN_COMMENT: _refuse_open_comment},
            parser="lalr",
            start=self._starts,
            propagate_positions=True,
            maybe_placeholders=True,
            import_paths=[str(_SHARED_GRAMMARS)],
            cache=_cache_file(self._grammar),
        )

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {t.name: t.pattern.value for t in self._lark.terminals if isinstance(t.pattern, PatternStr)}

    def _unexpected(
        self,
        source: Source,
        token: Token,
        previous: Token | None,
        accepted: set[str],
        open_brackets: list[Token],
    ) -> ProgramError:
        at = Position(source, token.start_pos or 0)
        after_previous = Position(source, previous.end_pos or 0) if previous else at
        expected = {self._spellings[name] for name in accepted if name in self._spellings}
        if token.type == "$END":
            if open_brackets:
                bracket = open_brackets[-1]
                return UnfinishedError(
                    f"this '{bracket}' is never closed", Position(source, bracket.start_pos or 0)
                )
            if ";" in expected:
                return ProgramError("a ';' is missing at the end", after_previous)
            return UnfinishedError(f"something must follow '{_brief(previous)}'", after_previous)
        if ";" in expected and previous and token.line != previous.end_line and _LINE_END not in accepted:
            return ProgramError(f"a ';' is missing after '{_brief(previous)}'", after_previous)
        if token.type == _LINE_END:
            return ProgramError(f"the line ends too early, after '{_brief(previous)}'", after_previous)
        if token == "=" and previous and previous.isalpha() and previous in self._spellings.values():
            message = f"'{previous}' is a word of the language, so it takes no '=' and cannot name a variable"
            return ProgramError(message, Position(source, previous.start_pos or 0))
        keywords = [word for word in self._spellings.values() if word.isalpha()]
        if previous and _is_first_word(previous, source) and (hint := did_you_mean(previous, keywords)):
            message = f"'{_brief(token)}' cannot follow '{_brief(previous)}'{hint}"
            return ProgramError(message, Position(source, previous.start_pos or 0))
        return ProgramError(
            f"'{_brief(token)}' does not belong here{_expectation(expected, accepted, open_brackets)}", at
        )


class Lowering:
    """Turns a parse tree into the core tree, leaves first: `def rule(self, at, *children)` for each rule."""

    def __init__(self, source: Source) -> None:
        self.source = source

    def at(self, token: Token) -> Position:
        return Position(self.source, token.start_pos or 0)

    def lower(self, root: Tree[Token]) -> Any:
        # No recursion, as a melody written `a + b + c …` is a tree as deep as it is long.
        trees, waiting = [], [root]
        while waiting:
            trees.append(waiting.pop())
            waiting += [child for child in trees[-1].children if isinstance(child, Tree)]
        lowered: dict[int, Any] = {}
        for tree in reversed(trees):
            children = [
                lowered.pop(id(child)) if isinstance(child, Tree) else child for child in tree.children
            ]
            at = Position(self.source, getattr(tree.meta, "start_pos", 0))
            try:
                node = lowered[id(tree)] = getattr(self, tree.data)(at, *children)
            except ProgramError as error:
                error.at = error.at or at
                raise
            if isinstance(node, Statement):
                node.end = getattr(tree.meta, "end_pos", 0)
        return lowered[id(root)]


_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "0": "\0", "\\": "\\", '"': '"', "'": "'"}


def unquoted(literal: str) -> str:
    """The text of a quoted literal. A backslash that starts no escape, as in a Windows path, stays."""
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), literal[1:-1])


def whole_number(digits: str) -> int:
    if len(digits) > limits.NUMBER_BITS * 0.3:
        raise ProgramError("this number is too big; the limit is 300 digits")
    return int(digits)


def _track_bracket(token: Token, open_brackets: list[Token], source: Source) -> None:
    if token in _CLOSERS:
        open_brackets.append(token)
        # A session has wrapped each input in a block.
        if len(open_brackets) > limits.NESTING + source.is_session:
            message = f"brackets are nested too deeply here; the limit is {limits.NESTING}"
            raise ProgramError(message, Position(source, token.start_pos or 0))
    elif open_brackets and token == _CLOSERS[open_brackets[-1]]:
        open_brackets.pop()


def _is_first_word(token: Token, source: Source) -> bool:
    at = Position(source, token.start_pos or 0)
    return token.type == "NAME" and at.line_text[: at.column - 1].rstrip()[-1:] in ("", ";", "{", "}")


def _stray_character(character: str, at: Position) -> ProgramError:
    if character == "`":
        return UnfinishedError("this pattern is never closed: a ` is missing", at)
    if character in _QUOTES:
        return ProgramError(f"this {_QUOTES[character]} is never closed, or is quoted in the wrong way", at)
    shown = f"'{character}'" if character.isprintable() else f"the character U+{ord(character):04X}"
    return ProgramError(f"{shown} does not belong here", at)


def _expectation(expected: set[str], accepted: set[str], open_brackets: list[Token]) -> str:
    if "NAME" in accepted and ";" not in expected:
        return "; a value was expected" if "(" in expected else "; a name was expected"
    if open_brackets and open_brackets[-1] != "{" and (closer := _CLOSERS[open_brackets[-1]]) in expected:
        return f"; is a '{closer}' missing?"
    marks = [mark for mark in _PUNCTUATION if mark in expected]
    if _LINE_END in accepted:
        return "; the statement should end, or go on with an operator"
    return f"; '{marks[0]}' was expected" if marks else ""


def _brief(token: Token | None) -> str:
    text = (token or "").strip().partition("\n")[0]
    return text if len(text) <= 30 else text[:29] + "…"


def _cache_file(grammar: Path) -> str | bool:
    """Building the tables takes longer than all the rest of start-up. lark notices a stale or broken file."""
    from platformdirs import user_cache_path

    try:
        return str(
            user_cache_path("stretto", appauthor=False, ensure_exists=True)
            / f"{grammar.parent.name}-{grammar.stem}.tables"
        )
    except OSError:
        return False

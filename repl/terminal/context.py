"""Reads half-typed text, which no parser accepts, to find what the cursor is in."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from pygments.token import Comment, Keyword, Literal, Name, Punctuation, String, _TokenType

from repl.highlight import lexer_for

_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_FARTHEST_BACK = 20_000
_LONGEST_WORD = 100
_WHOLE_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')


class Token(NamedTuple):
    start: int
    kind: _TokenType
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def is_a(self, *kinds: _TokenType) -> bool:
        return any(self.kind[: len(kind)] == kind for kind in kinds)

    def is_mark(self, *marks: str) -> bool:
        return self.kind is Punctuation and self.text in marks


@dataclass
class Bracket:
    index: int
    """Among the tokens."""
    commas: int = 0


class Call(NamedTuple):
    name: str
    receiver: str
    """What stands before the dot, if it is written as a method."""
    argument: int
    """The one at the cursor, counting the receiver."""


class Context(NamedTuple):
    inside: str
    """code, string, pattern or comment."""
    word: str
    """As far as it is typed. In a string, all of the string."""
    before: tuple[str, ...] = ()
    """The tokens of this statement that lead up to the word."""
    receiver: str = ""
    """The expression, if the word follows one and a dot."""
    call: Call | None = None


def context_at(text: str, language: str) -> Context:
    """The cursor is at the end of the text."""
    text = text[-_FARTHEST_BACK:]
    tokens = _tokens(text, language)
    inside = _inside(tokens, text)
    word = tokens[-1].text[1:] if inside == "string" else re.split(r"[^\w#]", text[-_LONGEST_WORD:])[-1]
    tokens = [token for token in tokens if token.end <= len(text) - len(word) and not token.is_a(Comment)]
    receiver = _receiver(tokens, len(tokens), text) if inside == "code" else ""
    return Context(inside, word, _statement(tokens, text), receiver, _call(tokens, text))


def open_brackets(text: str, language: str) -> list[Bracket]:
    return _unclosed(_tokens(text[-_FARTHEST_BACK:], language))


def _tokens(text: str, language: str) -> list[Token]:
    return [Token(*token) for token in lexer_for(language).get_tokens_unprocessed(text) if token[2].strip()]


def _inside(tokens: list[Token], text: str) -> str:
    if sum(token.kind is String.Backtick for token in tokens) % 2:
        return "pattern"
    if tokens and (last := tokens[-1]).end == len(text):
        if last.is_a(Comment) and not last.text.endswith("*/"):
            return "comment"
        if last.kind is String.Double and not _WHOLE_STRING.fullmatch(last.text):
            return "string"
    return "code"


def _statement(tokens: list[Token], text: str) -> tuple[str, ...]:
    line_start = text.rfind("\n") + 1
    words: list[str] = []
    for token in reversed(tokens):
        if token.start < line_start or token.is_mark(";", "{", "}"):
            break
        words.append(token.text)
    return tuple(reversed(words))


def _unclosed(tokens: list[Token]) -> list[Bracket]:
    brackets: list[Bracket] = []
    for index, token in enumerate(tokens):
        if token.is_mark(*_OPENERS):
            brackets.append(Bracket(index))
        elif brackets and token.is_mark(*_CLOSERS):
            brackets.pop()
        elif brackets and token.is_mark(","):
            brackets[-1].commas += 1
    return brackets


def _call(tokens: list[Token], text: str) -> Call | None:
    for bracket in reversed(_unclosed(tokens)):
        opener, name = tokens[bracket.index], tokens[bracket.index - 1]
        if opener.text == "{":
            break
        if opener.text == "(" and bracket.index and name.is_a(Name, Keyword.Type):
            receiver = _receiver(tokens, bracket.index - 1, text)
            return Call(name.text, receiver, bracket.commas + bool(receiver))
    return None


def _receiver(tokens: list[Token], index: int, text: str) -> str:
    """The expression before the dot that precedes this token; nothing if no dot does."""
    if index == 0:
        return ""
    dot = tokens[index - 1]
    if dot.is_a(Name.Constant) and dot.text.endswith("."):
        # Until a name follows it, the dot of `C4q.` reads as part of the note.
        return dot.text[:-1]
    if not dot.is_mark("."):
        return ""
    first = index - 1
    while first and _ends_a_value(tokens[first - 1]):
        first = _start_of_group(tokens, first - 1)
        if first and tokens[first - 1].is_mark("."):
            first -= 1
        elif not (first and tokens[first].is_mark("(", "[") and tokens[first - 1].end == tokens[first].start):
            break
    return text[tokens[first].start : dot.start].strip()


def _ends_a_value(token: Token) -> bool:
    return token.is_mark(")", "]") or token.is_a(Name, Literal, Keyword.Type, Keyword.Constant)


def _start_of_group(tokens: list[Token], last: int) -> int:
    """Where the brackets or the pattern that end with this token begin."""
    if tokens[last].kind is String.Backtick:
        return next((i for i in reversed(range(last)) if tokens[i].kind is String.Backtick), last)
    depth = 0
    for index in reversed(range(last + 1)):
        depth += tokens[index].is_mark(*_CLOSERS) - tokens[index].is_mark(*_OPENERS)
        if depth == 0:
            return index
    return last

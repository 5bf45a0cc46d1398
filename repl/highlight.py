"""Pygments lexers for the six languages. They accept half-typed text, as the prompt's always is."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from typing import Any

import pygments.lexer
from pygments.lexer import Lexer, RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

from lang.languages import LANGUAGES
from lang.stretto import words as stretto_words

Rule = tuple[Any, ...]
bygroups: Callable[..., Any] = pygments.lexer.bygroups

_NAME = r"[^\W\d]\w*"
_LENGTH = r"[whqest](?:\.(?![^\W\d]))*"
# These are keywords only before what follows them here, and are otherwise free as names.
_KEYWORDS_BEFORE = {
    "instrument": r"[ \t]+[^\W\d]",
    "lang": r"[ \t]+[^\W\d]",
    "samples": r'[ \t]*"',
    "file": r'[ \t]*"',
}
_OPENING: list[Rule] = [
    (r"\A([ \t]*)(:[a-z]*)", bygroups(Whitespace, Keyword.Pseudo)),
    (r"\s+", Whitespace),
    (r'"(?:[^"\\\n]|\\.?)*+"?', String.Double),
]
_CLOSING: list[Rule] = [
    (rf"{_NAME}(?=\()", Name.Function),
    (_NAME, Name),
    (r"\d*\.\d+(?:[eE][-+]?\d+)?", Number.Float),
    (r"\d+", Number.Integer),
    (r"[()\[\]{},;.]", Punctuation),
    (r"[-+*/%&|^~!<>=?:@$#]", Operator),
    (r".", Text),
]


def _any_of(words: Iterable[str]) -> str:
    choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"
    return rf"(?:{choices})(?!\w)"


class StrettoLexer(RegexLexer):
    name = "Stretto"
    aliases = ["stretto"]  # noqa: RUF012 (Pygments reads these as they are)
    filenames = ["*.stretto"]  # noqa: RUF012
    tokens = {  # noqa: RUF012
        "root": [
            *_OPENING,
            (r"//.*", Comment.Single),
            (r"/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r"`", String.Backtick, "pattern"),
            (r"(?<![^\s{])\|(?!\|).*", String.Heredoc),
            (rf"(?:[A-G](?:##?|bb?)?\d(?:{_LENGTH})?|R{_LENGTH})(?!\w)", Name.Constant),
            (rf"(\.)({_NAME})", bygroups(Punctuation, Name.Function)),
            (rf"(loop)([ \t]+)({_NAME})", bygroups(Keyword, Whitespace, Name.Label)),
            (r"(key)([ \t]+)([A-Ga-g][#b]?\d?)(?!\w)", bygroups(Keyword, Whitespace, Name.Constant)),
            *((rf"{word}(?={after})", Keyword) for word, after in _KEYWORDS_BEFORE.items()),
            (_any_of(set(stretto_words.KEYWORDS).difference(_KEYWORDS_BEFORE)), Keyword),
            (_any_of(stretto_words.TYPE_NAMES) + r"(?!\()", Keyword.Type),
            (_any_of(("true", "false")), Keyword.Constant),
            (_any_of(("pass", "bar", "last")), Name.Builtin.Pseudo),
            *_CLOSING,
        ],
        "pattern": [
            (r"`", String.Backtick, "#pop"),
            (r"\s+", Whitespace),
            (r"[^\W\d_][\w#]*", String.Symbol),
            (r"-?\d+(?:\.\d+)?", Number),
            (r".", String.Other),
        ],
    }


@cache
def lexer_for(language: str) -> Lexer:
    """One that gives back exactly the text that it is given."""
    lexer = StrettoLexer if language == "stretto" else _dialect_lexer(language)
    return lexer(stripnl=False, ensurenl=False)


def keywords_of(language: str) -> tuple[str, ...]:
    words = import_module(f"lang.{language}.words")
    return (*words.KEYWORDS, *words.TYPE_NAMES)


def _dialect_lexer(language: str) -> type[RegexLexer]:
    words = import_module(f"lang.{language}.words")
    rules = [
        *_OPENING,
        (words.COMMENT, Comment),
        (_any_of(words.TYPE_NAMES), Keyword.Type),
        (_any_of(words.KEYWORDS), Keyword),
        (words.MUSIC_LITERAL, Name.Constant),
        *_CLOSING,
    ]
    members = {"name": LANGUAGES[language].title, "aliases": [language], "tokens": {"root": rules}}
    return type(f"{language.title()}Lexer", (RegexLexer,), members)

"""The errors that a user's program can cause, and how they read."""

import re
import unicodedata
from collections.abc import Iterable

from lang.source import Position

_EXCERPT_WIDTH = 100
_ENDLESS_WORD = r"(\w{40})\w{100,}(\w{10})"


class ProgramError(Exception):
    """A fault in the user's program. Raised at run time with no position, it is given the caller's."""

    def __init__(self, message: str, at: Position | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.at = at

    def report(self, severity: str = "error") -> str:
        message = re.sub(_ENDLESS_WORD, r"\1…\2", self.message)
        if self.at is None:
            return printable(f"{severity}: {message}")
        return printable(f"{self.at}: {severity}: {message}") + "\n" + _excerpt(self.at)


class UnfinishedError(ProgramError):
    """The text ends in the middle of a statement, so a prompt can ask for more."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of a message that offers the closest known word, or two that the word may be short for."""
    from difflib import get_close_matches

    spellings = {name.lower(): name for name in known if name != word}
    typed = word[:80].lower()
    closest = get_close_matches(typed, spellings, n=2, cutoff=0.6)
    if len(closest) < 2 or not all(name.startswith(typed) for name in closest):
        closest = get_close_matches(typed, closest, n=1, cutoff=0.65)
    choices = " or ".join(f"'{spellings[name]}'" for name in closest)
    return f"; did you mean {choices}?" if closest else ""


def printable(text: str) -> str:
    """The text with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(
        c if c in "\n\t" or unicodedata.category(c) not in ("Cc", "Cs") else "\ufffd" for c in text
    )


def _excerpt(at: Position) -> str:
    first = max(0, at.column - _EXCERPT_WIDTH + 20)
    line = printable(at.line_text[first : first + _EXCERPT_WIDTH]).replace("\t", " ")
    indent = sum(_columns(character) for character in line[: at.column - 1 - first])
    return f"    {line}\n    {' ' * indent}^"


def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1

"""Source as people really save and paste it."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from lang.errors import ProgramError
from lang.files.kinds import kind_of

# UTF-32's marks come first, as one of them begins with one of UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32LE",
    codecs.BOM_UTF32_BE: "UTF-32BE",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
    codecs.BOM_UTF8: "UTF-8",
}
_LINE_END = re.compile("\r\r?\n|\r")
_UNICODE_LINE_ENDS = dict.fromkeys("\x85\u2028\u2029", "\n")
_ACCENTED = re.compile(".[\u0300-\u036f\u3099\u309a]{1,4}")
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_UTF8_PUNCTUATION = re.compile(rb"\xe2[\x80-\x99][\x80-\xbf]")


class _Habits(NamedTuple):
    """How a language writes the things that decide what a character means."""

    signs: str = "#b♮"
    """Its sharp, flat and natural."""
    comments: str = r"//[^\n]*+|/\*.*?(?:\*/|\Z)"
    has_characters: bool = True
    """Single quotes hold one character, and not a string."""


_HABITS = {
    "cflat": _Habits(signs="+-.", comments=r"\(:.*?(?::\)|\Z)"),
    "ecatz": _Habits(signs="#@♮"),
    "beats": _Habits(comments=r"<--.*?(?:-->|\Z)", has_characters=False),
}

_DOUBLE_QUOTES, _SINGLE_QUOTES = "“”„‟″«»＂", "‘’‚‛′＇"
_SPACES = "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_INVISIBLES = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufe0e\ufe0f\ufeff"
_LOOKALIKES = {
    **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # The full-width forms.
    **dict.fromkeys(_SPACES + _INVISIBLES, " "),
    **_UNICODE_LINE_ENDS,
    "\r": "\n",
    **dict.fromkeys(_DOUBLE_QUOTES, '"'),
    **dict.fromkeys(_SINGLE_QUOTES, "'"),
    **dict.fromkeys("‐‑‒–−", "-"),
    **dict(zip("×∗÷⁄∕ˆ˜∼∣", "**///^~~|", strict=True)),
}
# These change a text's length, so they are mended only in files, before there are offsets to keep.
_SPELLED_OUT = str.maketrans(
    {
        **_UNICODE_LINE_ENDS,
        **dict.fromkeys(_INVISIBLES, ""),
        "ﬀ": "ff",
        "ﬁ": "fi",
        "ﬂ": "fl",
        "ﬃ": "ffi",
        "ﬄ": "ffl",
        "≤": "<=",
        "≥": ">=",
        "≠": "!=",
        "⇒": "=>",
        "→": "->",
        "𝄪": "♯♯",
        "𝄫": "♭♭",
    }
)


def decoded(data: bytes, name: str, language: str = "stretto") -> str:
    """A file's text, with plain line ends."""
    if kind := kind_of(data):
        raise ProgramError(f"{name} is not a program: it is {kind}")
    text = _characters(data, name).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or len(_CONTROL.findall(text, 0, 1000)) > 20:
        raise ProgramError(f"{name} is not a program: it is a binary file, not text")
    text = _LINE_END.sub("\n", text)
    return text if text.isascii() else _mended(text, language, _spelled_out)


def tidied(text: str, language: str = "stretto") -> str:
    """The text with typographic characters made plain, except within strings. Each keeps its offset."""
    if text.isascii() and "\r" not in text:
        return text
    table = _plain_characters(language)
    return _mended(text.replace("\r\n", " \n"), language, lambda code: code.translate(table))


def _spelled_out(code: str) -> str:
    return _ACCENTED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), code.translate(_SPELLED_OUT))


def _characters(data: bytes, name: str) -> str:
    stated = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)
    encoding = stated or _wide_encoding(data)
    try:
        return data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as fault:
        if stated:
            line = data[: fault.start].decode(stated).count("\n") + 1
            raise ProgramError(
                f"{name} is marked as {stated}, but line {line} is not; save it again"
            ) from None
    if _UTF8_PUNCTUATION.search(data):
        # It was UTF-8 until an older editor added to it.
        text = data.decode(errors="surrogateescape")
        return re.sub("[\udc80-\udcff]", lambda byte: _western(bytes([ord(byte[0]) & 0xFF])), text)
    return _western(data)


def _western(data: bytes) -> str:
    return data.decode("cp1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    """With no mark, UTF-16 shows by its zeros: every other byte of a program is one."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for encoding, high, low in (("UTF-16LE", odd, even), ("UTF-16BE", even, odd)):
        if 3 * high.count(0) > len(high) > 10 * low.count(0):
            return encoding
    return None


def _mended(text: str, language: str, mend: Callable[[str], str]) -> str:
    """Applies `mend` to all but the insides of strings and characters."""
    pieces, position = [], 0
    for token in _scanner(language).finditer(text):
        if token.lastindex:
            start, end = token.span(token.lastindex)
            pieces += [mend(text[position:start]), text[start:end]]
            position = end
    return "".join(pieces) + mend(text[position:])


@cache
def _scanner(language: str) -> re.Pattern[str]:
    """Matches comments, patterns and literals, and has a group for a literal's inside."""
    habits = _HABITS.get(language, _Habits())
    character = rf"['{_SINGLE_QUOTES}]([^\\\n]|\\[^\n])['{_SINGLE_QUOTES}]"
    literals = _strings('"', _DOUBLE_QUOTES)
    literals += [character] if habits.has_characters else _strings("'", _SINGLE_QUOTES)
    return re.compile("|".join([habits.comments, "`[^`]*+`", r"\\.", *literals]), re.DOTALL)


def _strings(plain: str, curly: str) -> list[str]:
    """A plain quote is closed by a plain one if it can be. One that is never closed takes the rest of its line."""
    quotes = plain + curly
    return [
        rf"{plain}((?:[^{plain}\\\n]|\\[^\n])*+){plain}",
        rf"[{quotes}]((?:[^{quotes}\\\n]|\\[^\n]|(?<=\w)’(?=\w))*+)[{quotes}]",
        rf"[{quotes}][^\n]*+",
    ]


@cache
def _plain_characters(language: str) -> dict[int, str]:
    signs = dict(zip("♯♭♮", _HABITS.get(language, _Habits()).signs, strict=True))
    return str.maketrans({**_LOOKALIKES, **signs})

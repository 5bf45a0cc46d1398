"""Searching, cutting and joining strings."""

from lang import limits
from lang.core.printing import joined_text, texts_of
from lang.core.strip import Strip
from lang.library.table import LIBRARY, declare
from lang.library.text import text


@declare(
    "string join(T[] items, string between=nothing)",
    "The items as they would be printed, in one string.",
    '[C4, G4].join(" ")',
    '"C4 G4"',
)
def join(items: Strip[object], between: str = "") -> str:
    return joined_text(texts_of(items, text), between)


@declare(
    "string[] split(string text, string at=blanks)",
    "Cuts it wherever `at` stands; an empty `at` cuts it into characters.",
    '"ii V I".split()',
    '["ii", "V", "I"]',
)
def split(whole: str, at: str | None = None) -> Strip[str]:
    if at == "":
        limits.require_within(len(whole), limits.ARRAY_ITEMS, "items")
        return Strip(whole)
    parts = whole.split(at, limits.ARRAY_ITEMS)
    limits.require_within(len(parts), limits.ARRAY_ITEMS, "items")
    return Strip(parts)


@declare(
    "string replace(string text, string old, string new)",
    "Puts the new text wherever the old stands.",
    '"C7 F7".replace("7", "9")',
    '"C9 F9"',
)
def replace(whole: str, old: str, new: str) -> str:
    size = len(whole) + whole.count(old) * (len(new) - len(old))
    limits.require_within(size, limits.STRING_CHARACTERS, "characters")
    return whole.replace(old, new)


@declare("string upper(string text)", "In capitals.", '"iv".upper()', '"IV"')
def upper(whole: str) -> str:
    return joined_text([whole.upper()])


@declare("string lower(string text)", "In small letters.", '"IV".lower()', '"iv"')
def lower(whole: str) -> str:
    return joined_text([whole.lower()])


_add = LIBRARY.add
_add("int length(string text)", len, "How many characters it has.", '"coda".length', "4")
_add("string trim(string text)", str.strip, "Without the blanks at its ends.", '" fine ".trim()', '"fine"')
_add("string reverse(string text)", lambda whole: whole[::-1], "Backwards.", '"BACH".reverse()', '"HCAB"')
_add(
    "int index_of(string text, string part)",
    str.find,
    "Where it first is, or -1.",
    '"coda".index_of("d")',
    "2",
)
_add(
    "bool contains(string text, string part)",
    str.__contains__,
    "Whether the part is in it.",
    '"Cm7".contains("m")',
    "true",
)

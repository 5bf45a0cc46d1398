"""The six languages, by name and by file ending. Each is loaded only when it is used."""

from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from lang.core.language import Language


class Entry(NamedTuple):
    title: str
    endings: tuple[str, ...]
    default_output: str
    """The ending of what `render` writes with no -o; nothing where the program names its own files."""


LANGUAGES = {
    "stretto": Entry("Stretto", (".stretto",), ".wav"),
    "cflat": Entry("C♭", (".cflat",), ".wav"),
    "beats": Entry("Beats++", (".bpm",), ".wav"),
    "midilc": Entry("MIDILC", (".m", ".midilc"), ".mid"),
    "ecatz": Entry("E-CATZ", (".ecatz",), ""),
    "cmajor": Entry("C-Major", (".cmaj",), ".mid"),
}
MIDI_ENDINGS = (".mid", ".midi", ".kar", ".rmi")


def language_named(name: str) -> "Language":
    language: Language = import_module(f"lang.{name}.language").LANGUAGE
    return language


def language_of(path: str) -> str | None:
    ending = PurePath(path).suffix.lower()
    return next((name for name, entry in LANGUAGES.items() if ending in entry.endings), None)

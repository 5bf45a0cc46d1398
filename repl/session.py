"""A take, as the script that replays it."""

import re
import textwrap
from base64 import encodebytes
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lang import limits
from lang.core import tree
from lang.core.runtime import Host
from lang.errors import ProgramError
from lang.files.text import decoded
from lang.languages import language_named, language_of
from lang.library.text import shown
from lang.live.archive import Archive
from lang.live.change import Change
from lang.live.moment import Moment
from lang.source import SESSION_HEADER, Position, Source

FORMAT_VERSION = 1
_INDENT = "    "
_LONGEST_ONE_LINER = 90
_EMBEDDED_FILE = re.compile(r"^file .*\{\n(?: *\|.*\n)*\}\n", re.MULTILINE)
_FROM_DEVICES = (
    "knob_was_at(",
    "keys_were_held(",
    "key_was_played(",
    "control_was_moved(",
    "tempo_was_followed(",
)
_REPLAY_SECONDS = 5 * limits.STATEMENT_SECONDS


@dataclass(frozen=True)
class Entry:
    moment: Moment
    text: str
    """Stretto source."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Copies of what it read."""

    def caption(self) -> str:
        """For a replay to show; nothing for what came from devices, which would flood the screen."""
        if self.text.startswith(_FROM_DEVICES) or not self.text:
            return ""
        lines = _EMBEDDED_FILE.sub("", self.text).strip().split("\n")
        return f"{f'[{self.moment}]':>7} " + ("\n" + " " * 8).join(lines)

    def block(self) -> str:
        text = "".join(_embedded(path, content) for path, content in self.files.items()) + self.text.strip()
        if "\n" in text or "//" in text or len(text) > _LONGEST_ONE_LINER:
            return f"at {self.moment} {{\n{_indented(text, _INDENT)}}}\n"
        return f"at {self.moment} {{ {text} }}\n"


def opening(seed: int) -> str:
    return f"{SESSION_HEADER}{FORMAT_VERSION}\nseed {seed}\n"


def script_of(seed: int, entries: Iterable[Entry], end: Moment) -> str:
    in_order = sorted([*entries, Entry(end, "end")], key=lambda entry: entry.moment)
    return opening(seed) + "\n" + "".join(entry.block() for entry in in_order)


def in_dialect(language: str, text: str) -> str:
    """Statements in another language, as Stretto source."""
    return f"lang {language} {_quoted(text.rstrip())}"


class Input(NamedTuple):
    entry: Entry
    change: Change


def inputs_in(source: Source, host: Host) -> list[Input]:
    """Each top-level `at` block of a session is one input, as it was typed: `end` and `undo` treat it so.

    The first input holds whatever stands outside the blocks, which is the seed.
    """
    if source.text.removeprefix(SESSION_HEADER)[:20].split()[:1] != [str(FORMAT_VERSION)]:
        message = f"this Stretto opens sessions of version {FORMAT_VERSION}; this file may need a newer one"
        raise ProgramError(message, Position(source, len(SESSION_HEADER)))
    whole = Change.read(source, language_named("stretto"), host)
    blocks = [statement for statement in whole.statements if isinstance(statement, tree.At)]
    others = [statement for statement in whole.statements if not isinstance(statement, tree.At)]
    parts = [(Moment(), "\n".join(each.text for each in others), whole.at, others)]
    parts += [
        (Moment().cue_time(block), _inside(block), block.at, list(block.statements)) for block in blocks
    ]
    inputs = []
    for moment, text, at, statements in sorted(parts, key=lambda part: part[0]):
        archive = Archive(whole.host, source.folder)
        change = Change(at, statements, whole.language, archive, _REPLAY_SECONDS)
        inputs.append(Input(Entry(moment, text, archive.files), change))
    return inputs


def _inside(block: tree.At) -> str:
    return textwrap.dedent(block.text.partition("{")[2][:-1]).strip()


def _embedded(path: str, content: bytes) -> str:
    if _is_plain_text(content):
        return f"file {shown(path)} {_quoted(content.decode()[:-1])}\n"
    if language := language_of(path):
        text = (decoded(content, path, language).rstrip("\n") + "\n").encode()
        if _is_plain_text(text):
            return _embedded(path, text)
    return f"file {shown(path)} base64 {_quoted(encodebytes(content).decode()[:-1])}\n"


def _is_plain_text(content: bytes) -> bool:
    try:
        text = content.decode()
    except UnicodeDecodeError:
        return False
    return text.endswith("\n") and text.replace("\n", "").replace("\t", "").isprintable()


def _quoted(text: str) -> str:
    return f"{{\n{_indented(text, _INDENT + '| ')}}}"


def _indented(text: str, margin: str) -> str:
    return "".join((margin + line if line else margin.rstrip()) + "\n" for line in text.split("\n"))

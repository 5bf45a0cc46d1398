"""Turns a file into an input for the prompt."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from lang.core import tree
from lang.core.runtime import Host
from lang.languages import MIDI_ENDINGS, language_named, language_of
from lang.library.text import shown
from lang.live.change import Change
from lang.source import Source
from lang.stretto.words import KEYWORDS
from repl.disk import source_of_file

_BAR_NUMBER = re.compile(r"at\s*(\d+)")


def as_input(path: str) -> Source:
    """A script as it is; anything else as statements that import and play it."""
    if language_of(path) in ("stretto", None) and not path.lower().endswith(MIDI_ENDINGS):
        return source_of_file(path)
    name = re.sub(r"[^a-z0-9]+", "_", PurePath(path).stem.lower()).strip("_")
    name = name if name.isidentifier() and name not in KEYWORDS else "piece"
    return Source("<load>", f"import {shown(path)} as {name}\nplay {name}.music")


def statements_of(source: Source, host: Host) -> Sequence[tree.Statement]:
    return Change.read(source, language_named("stretto"), host).statements


def counted_from_here(source: Source, host: Host) -> Source:
    """The script with `at 9` made `at +8`, so that its bar 1 is the bar on which it lands."""
    text, pieces, done = source.text, [], 0
    for block, bars_on in _absolute_blocks(statements_of(source, host), 1):
        if number := _BAR_NUMBER.match(text, block.at.offset):
            pieces += [text[done : number.start(1)], f"+{bars_on}"]
            done = number.end()
    return replace(source, text="".join(pieces) + text[done:])


def _absolute_blocks(statements: Sequence[tree.Statement], bar: int) -> Iterator[tuple[tree.At, int]]:
    for block in statements:
        if isinstance(block, tree.At):
            if not block.relative and block.bar >= bar:
                yield block, block.bar - bar
            yield from _absolute_blocks(block.statements, block.bar + bar * block.relative)

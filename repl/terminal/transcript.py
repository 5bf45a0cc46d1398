"""What scrolls away above the prompt: inputs, values, prints and messages."""

import contextlib
import os
import re
import sys
import textwrap
import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from prompt_toolkit.application import Application
from prompt_toolkit.formatted_text import StyleAndTextTuples, fragment_list_to_text
from prompt_toolkit.output import Output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.utils import get_cwidth

from lang.errors import ProgramError, printable
from repl.terminal.theme import as_typed, coloured

if TYPE_CHECKING:
    from lang.core.commands import Shown

_VALUE_LINES = 3
_LONGEST_WRAPPED = 2000
_SEVERITY = re.compile(r"((?:.*?:\d+:\d+: )?)(error|warning)(:.*)", re.DOTALL)
_CODE = re.compile(r" {6}(?: {2})*\S| +\[\d[\d:./]*\] ")
"""The examples in help, and the statements of a replay."""
_CARET = re.compile(r" +\^")


class Transcript:
    """The console's screen. Any thread may add to it; the screen's own thread writes it out."""

    def __init__(self, app: Application[int], soon: Callable[[Callable[[], None]], None]) -> None:
        self._app, self._soon = app, soon
        self._pending: deque[StyleAndTextTuples] = deque()
        self._confessed: set[str] = set()
        self.bar_length = 1.0
        self.on_written: Callable[[int], None] = lambda rows: None

    def print(self, text: str) -> None:
        if text:
            self._add([("", printable(text).removesuffix("\n") + "\n")])

    def tell(self, message: str) -> None:
        lines = printable(message).removesuffix("\n").split("\n")
        width = self._app.output.get_size().columns
        self._add([fragment for line in lines for fragment in (*_styled(line, width), ("", "\n"))])

    def show(self, value: "Shown") -> None:
        from lang.music.phrase import Phrase
        from repl.terminal.roll import piano_roll

        width = self._app.output.get_size().columns
        text, most = value.text, _VALUE_LINES * width - len(value.type_name) - 4
        if len(text) > most:
            text = f"{text[: most * 3 // 4]} … {text[-(most // 4 - 3) :]}"
        roll = piano_roll(value.value, width, self.bar_length) if isinstance(value.value, Phrase) else []
        self._add([("class:value", printable(text)), ("class:quiet", f" : {value.type_name}\n"), *roll])

    def echo(self, text: str, language: str) -> None:
        self._add([*as_typed(printable(text), language), ("", "\n")])

    def confess(self, fault: BaseException) -> None:
        """Reports what nothing else caught. A fault of Stretto's own may recur at every tick, so it is told once."""
        from lang.core.guard import INTERNAL_FAULT

        if isinstance(fault, ProgramError):
            self.tell(fault.report())
        elif (cause := f"{type(fault).__name__}: {fault}") not in self._confessed:
            self._confessed.add(cause)
            self.tell(f"error: {INTERNAL_FAULT} ({cause})")

    def flush(self) -> None:
        """Unlike prompt_toolkit's own way, this stays in raw mode, where keys typed meanwhile are not echoed."""
        app = self._app
        fragments = [fragment for _ in range(len(self._pending)) for fragment in self._pending.popleft()]
        if not fragments:
            return
        if not app.is_running:
            app.print_text(fragments)
            return
        with _in_one_write(app.output):
            app.renderer.erase()
            app.print_text(fragments)
            self.on_written(_rows(fragment_list_to_text(fragments), app.output.get_size().columns))
            app.render_counter += 1
            app.renderer.render(app, app.layout)

    def _add(self, fragments: StyleAndTextTuples) -> None:
        self._pending.append(fragments)
        self._soon(self.flush)


@contextlib.contextmanager
def stderr_into(transcript: Transcript) -> Iterator[None]:
    """Audio and MIDI libraries write straight to stderr, here and in the clock's process."""
    if not sys.stderr.isatty():
        yield
        return

    def relay() -> None:
        with open(reading, errors="replace") as lines:
            for line in lines:
                transcript.tell(line)

    (reading, writing), terminal = os.pipe(), os.dup(2)
    os.dup2(writing, 2)
    os.close(writing)
    threading.Thread(target=relay, name="stderr", daemon=True).start()
    try:
        yield
    finally:
        os.dup2(terminal, 2)
        os.close(terminal)


def keep_frames_out_of_scrollback(output: Output) -> None:
    """tmux saves the screen when it is erased from its very corner, so the erasing starts one column in."""
    if isinstance(output, Vt100_Output):
        output.erase_down = lambda: output.write_raw("\x1b[K\x1b[C\x1b[J\x1b[D")  # type: ignore[method-assign]


@contextlib.contextmanager
def _in_one_write(output: Output) -> Iterator[None]:
    """Otherwise the panel would flicker, and a paste could arrive while bracketed paste is off."""
    output.flush = lambda: None  # type: ignore[method-assign]
    try:
        yield
    finally:
        del output.flush
        output.flush()


def _styled(line: str, width: int) -> StyleAndTextTuples:
    if _CARET.fullmatch(line):
        return [("class:error", line)]
    if _CODE.match(line):
        return coloured(line, "stretto")
    if width < len(line) < _LONGEST_WRAPPED and not line.startswith(" "):
        line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
    if found := _SEVERITY.fullmatch(line):
        return [("class:quiet", found[1]), (f"class:{found[2]}", found[2]), ("bold", found[3])]
    return [("", line)]


def _rows(text: str, width: int) -> int:
    lines = text.expandtabs().split("\n")[:-1]
    return sum(max(1, -(-(len(line) if line.isascii() else get_cwidth(line)) // width)) for line in lines)

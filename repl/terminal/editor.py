"""The text being typed, and what Enter does with it."""

import re
from collections import deque
from collections.abc import Callable

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document

from lang.errors import printable
from repl.terminal.context import open_brackets
from repl.terminal.memory import SavedHistory
from repl.terminal.transcript import Transcript
from repl.terminal.worker import Worker

INDENT = "    "
_CONTINUES = re.compile(r"(?:\s|//.*)*+(?:\.[^\W\d]|else\b)")
_COMMAND_LINE = re.compile(r"(?:\A|\n)([ \t]*:[a-z].*)")
_MARGIN = re.compile(r"^(?:[a-z]*>| *…)(?: |$)", re.MULTILINE)


class Editor:
    def __init__(self, worker: Worker, transcript: Transcript, leave: Callable[[], None]) -> None:
        self._worker, self._transcript, self._leave = worker, transcript, leave
        self.buffer = Buffer(history=SavedHistory(), multiline=True, enable_history_search=True)
        self.waiting: deque[str] = deque()
        """Entered while the worker was busy. Only in their turn is it known which language they are in."""
        self._is_leaving = False

    def enter(self, typed_ahead: str) -> None:
        """Text that came with the Enter is a paste, from a terminal that does not mark its pastes."""
        buffer = self.buffer
        text = buffer.text
        if text.strip() and _CONTINUES.match(typed_ahead):
            buffer.insert_text("\n")
        elif not self._worker.is_busy and not _COMMAND_LINE.search(text) and self._is_unfinished(text):
            self.new_line(indents=not typed_ahead)
        else:
            buffer.reset()
            pieces = [piece.removeprefix("\n") for piece in _COMMAND_LINE.split(text) if piece.strip()]
            self.waiting.extend(pieces or [""])
            self.carry_on()

    def new_line(self, indents: bool = True) -> None:
        depth = len(open_brackets(self.buffer.document.text_before_cursor, self._worker.language))
        self.buffer.insert_text("\n" + INDENT * depth * indents)

    def close_block(self) -> None:
        document = self.buffer.document
        before = document.current_line_before_cursor
        depth = len(open_brackets(document.text_before_cursor, self._worker.language))
        if depth and before == INDENT * depth:
            self.buffer.delete_before_cursor(len(INDENT))
        self.buffer.insert_text("}")

    def paste(self, text: str) -> None:
        text = printable(re.sub(r"\r\n?", "\n", text).removeprefix("\ufeff"))
        is_from_the_screen = not self.buffer.text and _MARGIN.match(text)
        self.buffer.insert_text(_MARGIN.sub("", text) if is_from_the_screen else text)

    def cancel(self) -> None:
        """Stops what is running, or else clears the line."""
        if self._worker.is_busy and self._worker.console:
            self._worker.interrupt()
        else:
            self.buffer.reset()

    def quit(self) -> None:
        """Lets what has been entered finish first, unless it is asked twice."""
        if self._is_leaving or not self._worker.is_busy or not (self.waiting or self._worker.console):
            self._leave()
        self._is_leaving = True

    def carry_on(self) -> None:
        """Gives the worker the next whole input, if it is free. What is unfinished goes back to the prompt."""
        console = self._worker.console
        if console is None or self._worker.is_busy:
            return
        if console.wants_to_quit:
            self._leave()
            return
        lines: list[str] = []
        while self.waiting:
            lines.append(self.waiting.popleft())
            if not self._is_unfinished(text := "\n".join(lines)):
                self._submit(text)
                return
        if self._is_leaving:
            self._leave()
        elif lines:
            self._put_before("\n".join(lines) + "\n")
        elif prefill := printable(console.take_prefill()):
            self._put_before(prefill + "\n" * bool(self.buffer.text))

    def _is_unfinished(self, text: str) -> bool:
        return bool(text.strip()) and not text.lstrip().startswith(":") and self._worker.is_unfinished(text)

    def _submit(self, text: str) -> None:
        text = text.lstrip("\n").rstrip()
        history = self.buffer.history
        if text and history.get_strings()[-1:] != [text]:
            history.append_string(text)
            # A buffer reads its history when it is reset.
            self.buffer.reset(self.buffer.document)
        self._transcript.echo(text, self._worker.language)
        self._worker.enter(text)

    def _put_before(self, text: str) -> None:
        self.buffer.document = Document(text + self.buffer.text, len(text) + self.buffer.cursor_position)

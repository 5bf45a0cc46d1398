"""Works out completions, signatures and mistakes as the text changes, on a thread of its own."""

import re
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import Completion
from prompt_toolkit.document import Document

from lang.errors import UnfinishedError
from repl.terminal.hints import Insight, Mistake
from repl.terminal.theme import LONGEST_COLOURED
from repl.terminal.worker import Worker

if TYPE_CHECKING:
    from repl.console import Console

_PAUSE_SECONDS = 0.3
"""A mistake is pointed out once typing has paused for this long."""
_TAB_PATIENCE_SECONDS = 5
_CULPRIT = re.compile(r'[\w#]+|"[^"]*"?|.?')


class Assistant:
    def __init__(self, buffer: Buffer, worker: Worker, redraw: Callable[[], None]) -> None:
        self._buffer, self._worker, self._redraw = buffer, worker, redraw
        self._changed = threading.Condition()
        self._asked = Document()
        self._answer = (self._asked, Insight())
        self._is_stale = False
        self._thread: threading.Thread | None = None

    @property
    def insight(self) -> Insight:
        """For drawing. Until the answer for the present text comes, the last one stands in, without its mistake."""
        document = self._ask()
        answered, insight = self._answer
        if not document.text:
            return Insight()
        is_current = answered.text == self._buffer.text
        return insight if is_current else insight._replace(mistake=None)

    def refresh(self) -> None:
        """The same text may now get another answer. For any thread."""
        with self._changed:
            self._is_stale = True
            self._changed.notify_all()

    def complete(self, backwards: bool = False) -> None:
        """Takes the next candidate, if there is one."""
        buffer = self._buffer
        if buffer.complete_state is None:
            document = self._ask()
            with self._changed:
                patience = _TAB_PATIENCE_SECONDS if self._thread else 0
                if not self._changed.wait_for(lambda: self._answer[0] == document, patience):
                    return
            insight = self._answer[1]
            completions = [Completion(each.text, -len(insight.word)) for each in insight.candidates]
            if len(completions) < 2:
                for completion in completions:
                    buffer.apply_completion(completion)
                return
            buffer.complete_state = CompletionState(document, completions)
        (buffer.complete_previous if backwards else buffer.complete_next)()

    def _ask(self) -> Document:
        state = self._buffer.complete_state
        document = state.original_document if state else self._buffer.document
        if self._thread is None and (console := self._worker.console):
            self._thread = threading.Thread(target=self._run, args=(console,), name="assistant", daemon=True)
            self._thread.start()
        if document != self._asked:
            with self._changed:
                self._asked = document
                self._changed.notify_all()
        return document

    def _run(self, console: "Console") -> None:
        from repl.terminal.completion import Completer

        completer = Completer(console, self.refresh)
        while True:
            self._worker.attempt(self._answer_next, console, completer.insight)

    def _answer_next(self, console: "Console", look: Callable[[str], Insight]) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._is_stale or self._asked != self._answer[0])
            document, was_stale, self._is_stale = self._asked, self._is_stale, False
        earlier, earlier_insight = self._answer
        insight = Insight()
        try:
            if 0 < len(document.text) <= LONGEST_COLOURED:
                insight = look(document.text_before_cursor)
        finally:
            kept = earlier_insight.mistake if earlier.text == document.text and not was_stale else None
            self._publish(document, insight._replace(mistake=kept))
        with self._changed:
            if self._changed.wait_for(lambda: self._is_stale or self._asked != document, _PAUSE_SECONDS):
                return
        self._publish(document, insight._replace(mistake=_mistake(console, document, insight)))

    def _publish(self, document: Document, insight: Insight) -> None:
        with self._changed:
            earlier, self._answer = self._answer, (document, insight)
            self._changed.notify_all()
        if earlier != self._answer:
            self._redraw()


def _mistake(console: "Console", document: Document, insight: Insight) -> Mistake | None:
    text = document.text
    if not text.strip() or len(text) > LONGEST_COLOURED or re.search(r"(?m)^[ \t]*:[a-z]*(?: |$)", text):
        return None
    error = console.first_error(text)
    if error is None or isinstance(error, UnfinishedError):
        return None
    if error.at is None or error.at.source.text != text:
        return Mistake(error.message)
    offset, cursor = min(error.at.offset, len(text)), document.cursor_position
    if insight.candidates and cursor - len(insight.word) - 1 <= offset <= cursor:
        # The word is only unfinished.
        return None
    line, column = document.translate_index_to_position(offset)
    culprit = _CULPRIT.match(document.lines[line], column)
    return Mistake(error.message, line, column, max(column + 1, culprit.end() if culprit else 0))

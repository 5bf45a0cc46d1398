"""What the keys do, beyond prompt_toolkit's Emacs and vi editing."""

import asyncio
import re
import time
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Condition, FilterOrBool, emacs_mode, has_focus, vi_navigation_mode
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.vi_state import InputMode
from prompt_toolkit.keys import Keys

from repl.terminal.assistant import Assistant
from repl.terminal.context import context_at
from repl.terminal.editor import INDENT, Editor
from repl.terminal.memory import remember_editing_mode
from repl.terminal.tapping import Taps
from repl.terminal.view import View
from repl.terminal.worker import Worker

if TYPE_CHECKING:
    from repl.console import Console

_KEYS_PEEKED = 500


def key_bindings(editor: Editor, assistant: Assistant, worker: Worker, view: View) -> KeyBindings:
    bindings, actions, buffer = KeyBindings(), _Actions(editor, assistant, worker, view), editor.buffer
    editing = has_focus(buffer)
    inserting = editing & ~vi_navigation_mode
    table: list[tuple[str, FilterOrBool, Callable[[KeyPressEvent], object]]] = [
        ("enter", editing, actions.enter),
        ("c-j", editing, actions.enter),
        ("escape enter", editing & emacs_mode, lambda event: editor.new_line()),
        ("}", inserting, lambda event: editor.close_block()),
        (Keys.BracketedPaste, editing, lambda event: editor.paste(event.data)),
        ("tab", inserting, actions.tab),
        ("s-tab", inserting, lambda event: assistant.complete(backwards=True)),
        ("c-c", editing, lambda event: editor.cancel()),
        (Keys.SIGINT, True, lambda event: editor.cancel()),
        ("c-d", editing & Condition(lambda: not buffer.text), lambda event: editor.quit()),
        ("c-z", True, lambda event: None),
        ("f1", True, actions.help),
        ("f2", True, actions.toggle_panel),
        ("f3", True, actions.tap),
        ("f4", True, actions.toggle_editing_mode),
        ("f5", True, partial(actions.mute, None)),
        ("f8", True, actions.hush),
        ("f9", True, lambda event: worker.panic()),
    ]
    for row in range(9):
        table.append((f"f6 {row + 1}", True, partial(actions.mute, row)))
        # In vi, Escape and a digit begin a count.
        table.append((f"escape {row + 1}", emacs_mode, partial(actions.mute, row)))
    for keys, when, action in table:
        bindings.add(*keys.split(), filter=when)(action)
    return bindings


class _Actions:
    def __init__(self, editor: Editor, assistant: Assistant, worker: Worker, view: View) -> None:
        self._editor, self._assistant, self._worker, self._view = editor, assistant, worker, view
        self._taps = Taps()
        self._tap_timer: asyncio.TimerHandle | None = None

    def enter(self, event: KeyPressEvent) -> None:
        waiting = islice(event.key_processor.input_queue, _KEYS_PEEKED)
        event.app.vi_state.input_mode = InputMode.INSERT
        self._editor.enter("".join(press.data for press in waiting).replace("\r", "\n"))

    def tab(self, event: KeyPressEvent) -> None:
        if event.current_buffer.document.current_line_before_cursor.strip():
            self._assistant.complete()
        else:
            event.current_buffer.insert_text(INDENT)

    def help(self, event: KeyPressEvent) -> None:
        from repl.help import has_help

        document = self._editor.buffer.document
        context = context_at(document.text_before_cursor, self._worker.language)
        word = context.word + re.split(r"\W", document.text_after_cursor, maxsplit=1)[0]
        topics = [word, context.call.name if context.call else "", "patterns" * (context.inside == "pattern")]
        self._worker.enter_for_key(lambda console: f":help {next(filter(has_help, topics), '')}".strip())

    def toggle_panel(self, event: KeyPressEvent) -> None:
        self._view.shows_panel = not self._view.shows_panel

    def toggle_editing_mode(self, event: KeyPressEvent) -> None:
        app = event.app
        app.editing_mode = EditingMode.EMACS if app.editing_mode is EditingMode.VI else EditingMode.VI
        app.vi_state.input_mode = InputMode.INSERT
        remember_editing_mode(app.editing_mode)

    def hush(self, event: KeyPressEvent) -> None:
        self._worker.interrupt()
        self._worker.enter_for_key(lambda console: "hush")

    def mute(self, row: int | None, event: KeyPressEvent) -> None:
        """Toggles the loop in this row of the panel, or else all loops."""
        loops = self._worker.snapshot.loops
        if row is None or row < len(loops):
            self._worker.enter_for_key(partial(_mute_statement, None if row is None else loops[row].name))

    def tap(self, event: KeyPressEvent) -> None:
        """Only the tempo that the tapping ends on is played and recorded."""

        def finish() -> None:
            if tempo := self._taps.tempo:
                self._worker.enter_for_key(lambda console: f"tempo {tempo}")
            self._taps, self._view.note = Taps(), ""
            event.app.invalidate()

        self._taps.tap(time.perf_counter())
        self._view.note = f"tap {self._taps.tempo or '…'}"
        if self._tap_timer:
            self._tap_timer.cancel()
        self._tap_timer = asyncio.get_running_loop().call_later(self._taps.patience, finish)


def _mute_statement(name: str | None, console: "Console") -> str:
    world = console.instrument.conductor.standing().history.present
    names = [loop for loop in world.loops if name in (loop, None)]
    if not names:
        return ""
    verb = "unmute" if world.muted.issuperset(names) else "mute"
    return " ".join([verb, *names])

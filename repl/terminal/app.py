"""Joins the parts of the terminal prompt, and runs it until it is told to stop."""

import asyncio
import contextlib
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from prompt_toolkit.application import Application

from repl.terminal.assistant import Assistant
from repl.terminal.editor import Editor
from repl.terminal.keys import key_bindings
from repl.terminal.memory import remembered_editing_mode
from repl.terminal.theme import STYLE
from repl.terminal.transcript import Transcript, keep_frames_out_of_scrollback, stderr_into
from repl.terminal.view import View
from repl.terminal.worker import Worker

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_GREETING = "Stretto. Type :tutorial to begin, or :help. Ctrl-D quits."
_ESCAPE_SECONDS = 0.05


def run_terminal(arguments: Namespace) -> int:
    with contextlib.closing(_Terminal(arguments)) as terminal:
        if status := asyncio.run(terminal.run()):
            # The console sees this on its way out, and leaves the take to be offered next time.
            raise SystemExit(status)
    return 0


class _Terminal:
    def __init__(self, arguments: Namespace) -> None:
        self.app: Application[int] = Application(
            style=STYLE,
            include_default_pygments_style=False,
            editing_mode=remembered_editing_mode(),
            erase_when_done=True,
            # Elsewhere a signal tells of a new size.
            terminal_size_polling_interval=0.5 if sys.platform == "win32" else None,
        )
        self.app.ttimeoutlen = _ESCAPE_SECONDS
        self.app.renderer.cpr_not_supported_callback = None
        keep_frames_out_of_scrollback(self.app.output)
        self.transcript = Transcript(self.app, self._soon)
        self.worker = Worker(arguments, self.transcript, self._soon, self.app.invalidate)
        self.editor = Editor(self.worker, self.transcript, self._leave)
        self.worker.on_idle, self.worker.on_failure = self._carry_on, lambda: self._leave(1)
        self.assistant = Assistant(self.editor.buffer, self.worker, self.app.invalidate)
        view = View(self.editor, self.assistant, self.worker, self.transcript)
        self.app.layout = view.layout
        self.app.key_bindings = key_bindings(self.editor, self.assistant, self.worker, view)

    async def run(self) -> int:
        loop = self._loop = asyncio.get_running_loop()
        loop.set_exception_handler(self._on_fault)
        for number in _ENDING_SIGNALS:
            signal.signal(number, lambda number, frame: self._soon(lambda: self._leave(128 + number)))
        self.app.print_text([("class:quiet", _GREETING + "\n")])
        try:
            with stderr_into(self.transcript):
                return await self.app.run_async(
                    pre_run=lambda: self._soon(self.worker.start), set_exception_handler=False
                )
        except (EOFError, OSError):
            _forget_the_terminal()
            return 1

    def close(self) -> None:
        self.worker.close()
        try:
            self.transcript.flush()
        except OSError:
            _forget_the_terminal()

    def _soon(self, work: Callable[[], None]) -> None:
        """Has the screen's thread do it, unless that has ended."""
        with contextlib.suppress(RuntimeError):
            self._loop.call_soon_threadsafe(work)

    def _leave(self, status: int = 0) -> None:
        if self.app.is_running and not self.app.is_done:
            self.app.exit(result=status)

    def _carry_on(self) -> None:
        self.editor.carry_on()
        self.assistant.refresh()

    def _on_fault(self, loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        fault = context.get("exception")
        if isinstance(fault, OSError):
            self._leave(1)
        elif fault:
            self.transcript.confess(fault)


def _forget_the_terminal() -> None:
    """It has been closed, and Python would complain on exit that it cannot flush to it."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(nowhere, stream.fileno())

"""Everything that may take time happens here, away from the thread that draws the screen."""

import contextlib
import threading
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import TYPE_CHECKING

from lang.source import Source
from repl.terminal.snapshot import Observer, Snapshot
from repl.terminal.transcript import Transcript

if TYPE_CHECKING:
    from repl.console import Console
    from repl.ticker import Ticker

Job = Callable[["Console"], None]
_SOURCE_NAME = "<prompt>"
_PATIENCE_SECONDS = 3
_LONGEST_REST_SECONDS = 0.25


class Worker:
    """Owns the clock and the console. Its methods are for the screen's thread, where its callbacks run too."""

    def __init__(
        self,
        arguments: Namespace,
        transcript: Transcript,
        soon: Callable[[Callable[[], None]], None],
        redraw: Callable[[], None],
    ) -> None:
        self._arguments, self._transcript, self._soon, self._redraw = arguments, transcript, soon, redraw
        self.console: Console | None = None
        self.snapshot = Snapshot()
        self.on_idle: Callable[[], None] = lambda: None
        self.on_failure: Callable[[], None] = lambda: None
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._unfinished_jobs = 0
        self._ticker: Ticker | None = None
        self._observer = Observer()
        self._opened = contextlib.ExitStack()
        self._opening = threading.Lock()
        self._is_closing = False
        self._ended = threading.Event()
        self._do(lambda console: console.start())

    @property
    def is_busy(self) -> bool:
        return self._unfinished_jobs > 0

    @property
    def language(self) -> str:
        language: str = self.console.language if self.console else self._arguments.lang or "stretto"
        return language

    def start(self) -> None:
        threading.Thread(target=self._launch, name="launcher", daemon=True).start()

    def enter(self, text: str) -> None:
        self._do(lambda console: console.handle(Source(_SOURCE_NAME, text)))

    def enter_for_key(self, statement: Callable[["Console"], str]) -> None:
        """The statement is worded when its turn comes, so it can depend on those before it."""

        def job(console: "Console") -> None:
            if text := statement(console):
                self._transcript.echo(text, "stretto")
                console.handle(Source(_SOURCE_NAME, text), language="stretto")

        self._do(job)

    def is_unfinished(self, text: str) -> bool:
        """Only while it is not busy. Deep nesting needs the worker's stack."""
        answer: Future[bool] = Future()

        def job(console: "Console") -> None:
            verdict = False
            try:
                verdict = console.is_unfinished(text)
            finally:
                answer.set_result(verdict)

        self._jobs.put(job)
        return answer.result()

    def interrupt(self) -> None:
        if self.console:
            self.console.interrupt()

    def panic(self) -> None:
        if console := self.console:
            threading.Thread(target=self.attempt, args=(console.panic,), name="panic", daemon=True).start()

    def close(self) -> None:
        with self._opening:
            self._is_closing = True
        if self.console:
            self.interrupt()
            self._jobs.put(None)
            self._ended.wait(_PATIENCE_SECONDS)
        self.attempt(self._opened.close)

    def _do(self, job: Job) -> None:
        def counted(console: "Console") -> None:
            try:
                job(console)
            finally:
                if self._ticker:
                    self._ticker.wake()
                self._soon(self._finish_job)

        self._unfinished_jobs += 1
        self._jobs.put(counted)

    def _finish_job(self) -> None:
        self._unfinished_jobs -= 1
        if not self.is_busy:
            self.on_idle()
        self._redraw()

    def _launch(self) -> None:
        from lang.core.guard import make_room_for_recursion

        make_room_for_recursion()
        threading.Thread(target=self._run, name="worker", daemon=True).start()

    def _run(self) -> None:
        with self._opening:
            if not self._is_closing:
                self.attempt(self._open)
        if self.console is None:
            self._soon(self.on_failure)
            return
        while (job := self._jobs.get()) and not self._is_closing:
            self.attempt(job, self.console)
        self._ended.set()

    def _open(self) -> None:
        from repl.clock import open_clock

        # The clock's process starts up while this one imports the language.
        clock = self._opened.enter_context(contextlib.closing(open_clock(self._arguments)))
        from repl.console import Console
        from repl.ticker import Ticker

        console = Console(clock, self._transcript, self._arguments)
        self._opened.callback(console.close)
        self._ticker = Ticker(lambda: self._tick(console))
        self._opened.callback(self._ticker.close)
        self.console = console

    def _tick(self, console: "Console") -> float | None:
        """With nothing to hear it rests, though not past the beat that the status bar must show."""
        self.attempt(self._look, console)
        conductor = console.instrument.conductor
        if self.snapshot.loops or self.snapshot.level or conductor.report.sounding or console.watch:
            return None
        quarters_left = (1 - conductor.position()[1] % 1) * 4 / self.snapshot.unit
        return min(_LONGEST_REST_SECONDS, quarters_left * 60 / conductor.report.tempo_map.quarters_per_minute)

    def _look(self, console: "Console") -> None:
        console.tick()
        snapshot = self._observer.look(console.instrument)
        if snapshot != self.snapshot:
            self.snapshot, self._transcript.bar_length = snapshot, snapshot.bar_length
            self._redraw()

    def attempt(self, work: Callable[..., object], *arguments: object) -> None:
        """No fault of Stretto's own may end a thread that the music needs."""
        try:
            work(*arguments)
        except Exception as fault:
            self._transcript.confess(fault)

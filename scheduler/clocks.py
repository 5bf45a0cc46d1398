"""The two clocks that a performance can run on. Both answer the same requests with the same player."""

import math
import threading
import time
from collections import deque
from multiprocessing.connection import Connection
from typing import Protocol

from scheduler.backlog import Backlog
from scheduler.messages import Output
from scheduler.midi.jobs import Open, Silence, hold_output
from scheduler.player import Player
from scheduler.protocol import Options, Report, Request
from scheduler.sequencer import Sequencer
from scheduler.worker import Worker, spawn

_LONGEST_SILENCE = 20.0
"""An engine that has not answered for this long is hung."""
_MOST_RESTARTS, _WITHIN_SECONDS = 5, 10.0


class ClockLostError(Exception):
    pass


class Clock(Protocol):
    def now(self) -> float: ...

    def ask(self, request: Request) -> Report: ...

    def close(self) -> None: ...


class RealClock:
    """Runs the engine in a process of its own, and starts another in its place if that one dies."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._lock = threading.Lock()
        self._backlog = Backlog()
        self._restarts: deque[float] = deque([-math.inf] * _MOST_RESTARTS, maxlen=_MOST_RESTARTS)
        self._is_closed = False
        # The virtual port outlives any one engine, so that whoever listens to it stays connected.
        self._own_port = Worker.start(hold_output, True)
        self._own_port.send(Open(None))
        self._start_engine()

    @property
    def process_id(self) -> int | None:
        return self._process.pid

    def now(self) -> float:
        return time.perf_counter()

    def ask(self, request: Request) -> Report:
        with self._lock:
            while True:
                try:
                    report = self._exchange(request) if self._is_up_to_date else self._take_over(request)
                except (EOFError, OSError):
                    self._restart()
                else:
                    self._backlog.note(request, report)
                    return report

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._own_port.connection.close()
            self._connection.close()
        self._process.join(5)
        self._process.kill()
        self._process.join()
        self._own_port.end_within(2)

    def _start_engine(self, is_first: bool = True) -> None:
        arguments = self._options, self._own_port.connection
        self._connection, self._process = spawn(_run_engine, *arguments, has_children=True)
        self._is_up_to_date = is_first

    def _exchange(self, request: Request) -> Report:
        self._connection.send(request)
        if not self._connection.poll(_LONGEST_SILENCE):
            raise TimeoutError
        report: Report = self._connection.recv()
        return report

    def _restart(self) -> None:
        self._process.kill()
        if self._is_closed or self._restarts[0] > self.now() - _WITHIN_SECONDS:
            raise ClockLostError("the clock's process has stopped") from None
        self._restarts.append(self.now())
        self._connection.close()
        # The other ports' workers have seen their pipes close, and have released their notes themselves.
        self._own_port.send(Silence())
        self._start_engine(is_first=False)

    def _take_over(self, request: Request) -> Report:
        reports = [self._exchange(each) for each in (*self._backlog.requests(), request)]
        self._is_up_to_date = True
        return reports[-1]._replace(
            notices=["the clock's process was lost; a new one has taken over, in time", *reports[-1].notices],
            late_bars=[number for report in reports for number in report.late_bars],
        )


class VirtualClock:
    """Time passes only when it is told to."""

    def __init__(self, output: Output) -> None:
        self._player = Player(output)
        self._now = 0.0

    @property
    def sequencer(self) -> Sequencer:
        return self._player.transport.sequencer

    def now(self) -> float:
        return self._now

    def pass_time(self, seconds: float) -> None:
        self._now += seconds
        self._player.advance(self._now, 0)

    def receive(self, port: str, message: bytes) -> None:
        """As if it had come in just now."""
        self._player.receive(self._now, port, message)
        self.pass_time(0)

    def ask(self, request: Request) -> Report:
        accepted = self._player.answer(request, self._now)
        if not self._player.transport.is_running:
            self.pass_time(0)
        return self._player.report(accepted)

    def close(self) -> None:
        self._player.through.cut(self._now)
        self.sequencer.ring_out()


def _run_engine(prompt: Connection, options: Options, own_port: Connection) -> None:
    from scheduler.engine import run_engine

    run_engine(prompt, options, own_port)

"""The two clocks that a performance can run on. Both answer the same requests with the same sequencer."""

import multiprocessing
import os
import threading
import time
from multiprocessing.connection import Connection
from typing import Protocol

from scheduler.messages import Output
from scheduler.protocol import Enqueue, Options, Panic, Replace, Report, Request, Rewind
from scheduler.sequencer import Sequencer


class ClockLostError(Exception):
    pass


class Clock(Protocol):
    def now(self) -> float: ...

    def ask(self, request: Request) -> Report: ...

    def close(self) -> None: ...


class RealClock:
    """Runs the engine in a process of its own."""

    def __init__(self, options: Options) -> None:
        # The child must not import a module that happens to lie in the user's folder.
        os.environ["PYTHONSAFEPATH"] = "1"
        context = multiprocessing.get_context("spawn")
        self._connection, far_end = context.Pipe()
        self._process = context.Process(target=_run_engine, args=(far_end, options), name="stretto-clock")
        self._process.start()
        far_end.close()
        self._lock = threading.Lock()

    def now(self) -> float:
        return time.perf_counter()

    def ask(self, request: Request) -> Report:
        with self._lock:
            try:
                self._connection.send(request)
                report: Report = self._connection.recv()
            except (EOFError, OSError):
                raise ClockLostError("the clock's process has stopped") from None
        return report

    def close(self) -> None:
        with self._lock:
            self._connection.close()
        self._process.join(5)
        if self._process.is_alive():
            self._process.kill()
            self._process.join()


class VirtualClock:
    """Time passes only when it is told to."""

    def __init__(self, output: Output) -> None:
        self.sequencer = Sequencer(output)
        self._now = 0.0
        self._is_running = False

    def now(self) -> float:
        return self._now

    def pass_time(self, seconds: float) -> None:
        self._now += seconds
        if self._is_running:
            self.sequencer.advance(self._now)

    def ask(self, request: Request) -> Report:
        sequencer, accepted = self.sequencer, True
        match request:
            case Enqueue(measures):
                sequencer.enqueue(measures)
            case Replace(measure, offset):
                accepted = sequencer.replace(measure, offset)
            case Panic() | Rewind():
                for off in sequencer.ledger.cut(None):
                    sequencer.output.send(sequencer.time_of(sequencer.bar_end), off)
        if isinstance(request, Rewind):
            sequencer = self.sequencer = Sequencer(sequencer.output, request.first_bar)
            self._is_running = False
        elif not self._is_running and (isinstance(request, Replace) or getattr(request, "measures", ())):
            self._is_running = True
            sequencer.start_at(self._now)
        return sequencer.report(accepted)

    def close(self) -> None:
        self.sequencer.ring_out()


def _run_engine(connection: Connection, options: Options) -> None:
    from scheduler.engine import run_engine

    run_engine(connection, options)

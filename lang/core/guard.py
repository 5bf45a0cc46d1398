"""Runs a user's code so that it can be stopped, and so that whatever goes wrong becomes a ProgramError.

A watchdog thread stops a run by raising an exception in its thread, which costs the running code nothing
and reaches library code too. That is safe because evaluations work on copies.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from lang import limits
from lang.core.compiler import POSITIONS
from lang.core.runtime import name_in
from lang.core.usage import memory_in_use, thread_clock
from lang.errors import ProgramError
from lang.source import Position

Result = TypeVar("Result")

_WATCH_INTERVAL = 0.02
_SECONDS_TO_UNWIND = 0.5
_MEMORY_SLACK = 50_000_000
_STACK_BYTES = 128 * 2**20


class OutOfTimeError(ProgramError):
    pass


class _Stopped(BaseException):
    """Not an Exception, so that no library swallows it."""


class _Run:
    def __init__(self, seconds: float | None) -> None:
        self.clock = thread_clock()
        self.seconds, self.began = seconds, self.clock()
        self.memory_at_first: int | None = None
        self.verdict: ProgramError | None = None
        self.next_stop = self.began

    def judge(self) -> ProgramError | None:
        if self.seconds is not None and self.clock() - self.began > self.seconds:
            return OutOfTimeError(f"this was stopped after running for {self.seconds:g} s; does it ever end?")
        memory = memory_in_use()
        self.memory_at_first = self.memory_at_first or memory
        if memory > max(limits.MEMORY_BYTES, self.memory_at_first + _MEMORY_SLACK):
            return ProgramError(
                f"this was stopped at the limit of {limits.MEMORY_BYTES / 1e9:g} GB of memory"
            )
        return None


_runs: dict[int, _Run] = {}
_lock = threading.Lock()
_watchdog: threading.Thread | None = None


def guarded(work: Callable[[], Result], at: Position, seconds: float | None) -> Result:
    """Errors with no place of their own get `at`. Inside another guarded run, the outer budget holds."""
    thread = threading.get_ident()
    if thread in _runs:
        return work()
    run = _Run(seconds)
    try:
        try:
            _begin(thread, run)
            return work()
        finally:
            _finish(thread)
    except (_Stopped, KeyboardInterrupt, Exception) as fault:
        _finish(thread)
        error = run.verdict if isinstance(fault, _Stopped) and run.verdict else _explained(fault)
        error.at = error.at or _innermost_position(fault) or at
    # Raised out here, the error does not keep the run's frames, and all that they hold, alive.
    error.__context__ = None
    raise error.with_traceback(None)


def interrupt(thread: int) -> None:
    """Stops what that thread is running under `guarded`, if anything."""
    with _lock:
        if thread in _runs:
            _stop(thread, ProgramError("interrupted"))


def make_room_for_recursion() -> None:
    """Call before starting the threads that will evaluate."""
    sys.setrecursionlimit(limits.CALL_DEPTH + 200)
    threading.stack_size(_STACK_BYTES)


def _begin(thread: int, run: _Run) -> None:
    global _watchdog
    with _lock:
        _runs[thread] = run
        if _watchdog is None:
            _watchdog = threading.Thread(target=_watch, name="watchdog", daemon=True)
            _watchdog.start()


def _finish(thread: int) -> None:
    """A stop that is already on its way arrives in here, as Python looks for one after every call.

    It is not withdrawn instead: on 3.11 that leaves the interpreter looking for it for ever.
    """
    with _lock:
        _runs.pop(thread, None)
    threading.get_ident()


def _watch() -> None:
    global _watchdog
    idle_turns = 0
    while True:
        time.sleep(_WATCH_INTERVAL)
        with _lock:
            idle_turns = 0 if _runs else idle_turns + 1
            if idle_turns > 2:
                _watchdog = None
                return
            for thread, run in _runs.items():
                if run.clock() >= run.next_stop and (verdict := run.verdict or run.judge()):
                    _stop(thread, verdict)


def _stop(thread: int, verdict: ProgramError) -> None:
    """Python drops an exception that lands in a finalizer, so a run that goes on is stopped again."""
    run = _runs[thread]
    if run.clock() >= run.next_stop:
        run.verdict, run.next_stop = run.verdict or verdict, run.clock() + _SECONDS_TO_UNWIND
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(_Stopped))


def _explained(fault: BaseException) -> ProgramError:
    match fault:
        case ProgramError():
            return fault
        case KeyboardInterrupt():
            raise fault
        case ZeroDivisionError():
            return ProgramError("this divides by zero")
        case RecursionError():
            return ProgramError(f"this goes too deep; the limit is about {limits.CALL_DEPTH:,} nested calls")
        case OverflowError():
            return ProgramError("this number is too big")
        case ValueError() if "integer string conversion" in str(fault):
            return ProgramError("this number is too big")
        case MemoryError():
            return ProgramError("there is not enough memory for this")
        case KeyError(args=(str(slot),)) if slot.count("|") >= 2:
            return ProgramError(f"'{name_in(slot)}' is used before it has a value")
        case ValueError() if "NaN" in str(fault) or "math domain" in str(fault):
            return ProgramError("this has no result among the numbers")
    return ProgramError(f"{INTERNAL_FAULT} ({type(fault).__name__}: {fault})")


INTERNAL_FAULT = "Stretto itself failed here; please report this"


def _innermost_position(fault: BaseException) -> Position | None:
    position, step = None, fault.__traceback__
    while step is not None:
        if (positions := step.tb_frame.f_globals.get(POSITIONS)) and step.tb_lineno is not None:
            position = positions[min(step.tb_lineno, len(positions) - 1)]
        step = step.tb_next
    return position

"""A job in a process of its own.

MIDI libraries hold the GIL while they open a port, which can take a quarter of a second, and a driver can hang
or crash. So each port has a process, and none of that reaches the clock or the other ports.
"""

import contextlib
import multiprocessing
import os
import signal
import socket
import struct
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

_STUCK_MICROSECONDS = 20_000
_BUFFER_BYTES = 1 << 21
_MOST_AT_ONCE = 64
_must_stop = False


class Worker:
    """Our end of it. Nothing here raises, or waits for long: a worker that fails is just no longer alive."""

    def __init__(self, connection: Connection, process: BaseProcess | None = None) -> None:
        self.connection, self._process = connection, process
        self.is_alive = True
        _limit_waiting(connection)

    @staticmethod
    def start(job: Callable[..., None], *arguments: object) -> "Worker":
        return Worker(*spawn(job, *arguments))

    def send(self, message: object) -> None:
        try:
            if self.is_alive:
                self.connection.send(message)
        except OSError:
            self.is_alive = False

    def receive(self) -> list[Any]:
        messages: list[Any] = []
        try:
            while self.is_alive and len(messages) < _MOST_AT_ONCE and self.connection.poll():
                messages.append(self.connection.recv())
        except (EOFError, OSError):
            self.is_alive = False
        return messages

    def dismiss(self) -> None:
        self.send(None)
        self.is_alive = False
        self.connection.close()

    def end_within(self, seconds: float) -> None:
        if self._process:
            self._process.join(seconds)
            self._process.kill()


def spawn(
    job: Callable[..., None], *arguments: object, has_children: bool = False
) -> tuple[Connection, BaseProcess]:
    """Runs `job(connection, *arguments)`. The pipe closes when we end, even by SIGKILL."""
    # The child must not import a module that happens to lie in the user's folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run, args=(job, theirs, *arguments), daemon=not has_children)
    process.start()
    theirs.close()
    return ours, process


def must_stop() -> bool:
    """In a job: a signal has asked this process to end."""
    return _must_stop


def _run(job: Callable[..., None], connection: Connection, *arguments: object) -> None:
    _leave_the_terminal()
    for name in ("SIGTERM", "SIGHUP", "SIGINT"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), _note_signal)
    with contextlib.suppress(EOFError, ConnectionError):
        job(connection, *arguments)


def _note_signal(*_: object) -> None:
    global _must_stop
    _must_stop = True


def _leave_the_terminal() -> None:
    """Ctrl-C must not reach this process, nor the MIDI and audio libraries' chatter the screen."""
    if sys.platform != "win32":
        os.setsid()
    if "STRETTO_DEBUG" not in os.environ:
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)


def _limit_waiting(connection: Connection) -> None:
    if sys.platform != "win32":
        with contextlib.suppress(OSError), socket.socket(fileno=os.dup(connection.fileno())) as end:
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER_BYTES)
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDTIMEO, struct.pack("ll", 0, _STUCK_MICROSECONDS))

"""The jobs that hold one port each. Either is first told which port to open."""

import contextlib
import gc
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from scheduler import realtime
from scheduler.midi.names import OWN_PORT, RECEIVER, SENDER, PortError, PortName
from scheduler.midi.outbox import Outbox
from scheduler.midi.system import Clients
from scheduler.worker import must_stop

_FLUSH_SECONDS = 0.1


class Open(NamedTuple):
    port: PortName | None
    """None is our own virtual port."""


class Silence(NamedTuple):
    pass


class Opened(NamedTuple):
    complaint: str = ""


class Trouble(NamedTuple):
    dropped: int
    is_out_of_tune: bool


class Arrival(NamedTuple):
    seconds: float
    data: bytes


def hold_output(connection: Connection, is_own: bool) -> None:
    """Takes lists of (deadline, cue), and releases its notes however it is brought to an end."""
    _hold(connection, OWN_PORT if is_own else SENDER, is_input=False)


def hold_input(connection: Connection, is_own: bool) -> None:
    _hold(connection, OWN_PORT if is_own else RECEIVER, is_input=True)


def _hold(connection: Connection, name: str, is_input: bool) -> None:
    try:
        # Made before the port is known, so that a spare worker has the slow part behind it.
        with contextlib.closing(Clients(name, is_input)) as clients:
            while not realtime.readable([connection], time.perf_counter() + 1):
                if must_stop():
                    return
            if (request := connection.recv()) is not None:
                handles = clients.open(request.port, "in" if is_input else "out")
                (_listen if is_input else _send)(connection, handles)
    except PortError as error:
        connection.send(Opened(str(error)))


def _send(connection: Connection, handles: Sequence[Any]) -> None:
    encoded: list[bytes] = []
    outbox = Outbox(encoded.append)

    def write() -> None:
        for data in encoded:
            for handle in handles:
                handle.send_message(data)
        encoded.clear()

    gc.freeze()
    realtime.ask_for_priority()
    connection.send(Opened())
    try:
        while not must_stop() and _take_orders(connection, outbox):
            # All else is done before the spin, so that only the writing is left for the moment itself.
            now = time.perf_counter()
            moment = (
                max(now, outbox.next_deadline) if outbox.next_deadline <= now + realtime.SPIN_SECONDS else now
            )
            outbox.send_due(moment)
            realtime.wait_until(moment)
            write()
            if outbox.dropped or outbox.encoder.is_out_of_tune:
                connection.send(Trouble(outbox.dropped, outbox.encoder.is_out_of_tune))
                outbox.dropped, outbox.encoder.is_out_of_tune = 0, False
    finally:
        outbox.finish(time.perf_counter())
        write()
        # JACK takes messages only at its next period, and forgets those of a port that has gone.
        time.sleep(_FLUSH_SECONDS)


def _take_orders(connection: Connection, outbox: Outbox) -> bool:
    """Waits until something is nearly due, or the engine speaks. False if it has dismissed us."""
    if realtime.readable([connection], min(outbox.next_deadline - realtime.SPIN_SECONDS, outbox.next_step)):
        match connection.recv():
            case None:
                return False
            case Silence():
                outbox.silence(time.perf_counter())
            case Open():  # From an engine that has taken over from another.
                connection.send(Opened())
            case batch:
                for when, cue in batch:
                    outbox.put(when, cue)
    return True


def _listen(connection: Connection, handles: Sequence[Any]) -> None:
    def pass_on(message: Any, *_: object) -> None:
        now = time.perf_counter()
        # python-rtmidi gives the bytes and their time as a pair; supriya-midi gives the bytes alone.
        data = message if isinstance(message[0], int) else message[0]
        with contextlib.suppress(OSError):
            connection.send(Arrival(now, bytes(data)))

    connection.send(Opened())
    for handle in handles:
        handle.ignore_types(sysex=False, timing=False)
        handle.set_callback(pass_on)
    try:
        while not must_stop() and not realtime.readable([connection], time.perf_counter() + 1):
            pass
    finally:
        for handle in handles:
            handle.cancel_callback()
        # Closing holds the GIL while it waits for the driver's thread, which must not be waiting for the GIL.
        time.sleep(_FLUSH_SECONDS)

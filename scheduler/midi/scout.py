"""The job that lists ports, with one client for all listing, and tells of each change."""

import threading
import time
from multiprocessing.connection import Connection
from typing import NamedTuple

from scheduler.midi.names import RECEIVER, SENDER, PortError, PortName
from scheduler.midi.system import Clients, has_lost_jack
from scheduler.worker import Worker, must_stop

NO_SYSTEM = "no MIDI: neither ALSA's sequencer nor JACK is running (see stretto doctor)"
CRASHED = "no MIDI: its library failed while listing ports"
_LOOK_SECONDS = 0.25
_LONGEST_LOOK = 10.0
_RETRY_SECONDS = 4.0


class Listing(NamedTuple):
    outputs: tuple[PortName, ...] = ()
    inputs: tuple[PortName, ...] = ()
    apis: tuple[int, ...] = ()
    complaint: str = ""


def scout(connection: Connection) -> None:
    try:
        outputs, inputs = Clients("Stretto ports", False), Clients("Stretto ports", True)
    except PortError as error:
        connection.send(Listing(complaint=str(error)))
        connection.recv()
        return
    try:
        _watch(connection, outputs, inputs)
    finally:
        outputs.close()
        inputs.close()


def _watch(connection: Connection, outputs: Clients, inputs: Clients) -> None:
    told: Listing | None = None
    seen: list[PortName] = []
    tried = time.monotonic()
    while not must_stop():
        if time.monotonic() > tried + _RETRY_SECONDS:
            tried = time.monotonic()
            outputs.connect()
            if outputs.by_api.keys() - inputs.by_api.keys():
                inputs.connect()
        sinks, sources, apis = outputs.ports(), inputs.ports(), tuple(sorted(outputs.by_api))
        if has_lost_jack(seen, sinks + sources):
            return
        seen = sinks + sources
        listing = Listing(_foreign(sinks), _foreign(sources), apis, "" if apis else NO_SYSTEM)
        if listing != told:
            connection.send(told := listing)
        if connection.poll(_LOOK_SECONDS):
            return


def _foreign(ports: list[PortName]) -> tuple[PortName, ...]:
    return tuple(port for port in ports if port.name and not port.name.startswith((SENDER, RECEIVER)))


class Lookout:
    """Lists ports for a process that has no engine of its own, or cannot wait for it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._listing = Listing()

    def listing(self) -> Listing:
        """Only the first call waits."""
        with self._lock:
            if self._worker:
                self._listing = [self._listing, *self._worker.receive()][-1]
            if self._worker is None or not self._worker.is_alive:
                self._worker = Worker.start(scout)
                self._worker.connection.poll(_LONGEST_LOOK)
                self._listing = [Listing(complaint=CRASHED), *self._worker.receive()][-1]
            return self._listing

    def close(self) -> None:
        if self._worker:
            self._worker.dismiss()
            self._worker.end_within(_LONGEST_LOOK)

"""Ableton Link, in a worker that exists only once it is asked for, as Link announces itself on every network."""

import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from quicktions import Fraction

from scheduler.sync.leader import Leader
from scheduler.tempo_map import TempoMap
from scheduler.worker import Worker, must_stop

MISSING = "Ableton Link needs the extra stretto[link]: in Stretto's environment, pip install aalink"
_READING_SECONDS = 0.02
_DISCOVERY_SECONDS = 0.6
"""Time to find the peers, so that we join their session and do not start one of our own."""
_SLOWEST_READING = 0.0002


class LinkSession(Leader):
    def __init__(self, tell: Callable[[str], None]) -> None:
        super().__init__()
        self.worker, self._tell = Worker.start(_take_part), tell
        self.knows_bars = True
        self._peers = 0
        self._bar_length = 0.0

    def propose(self, quarters_per_minute: float, is_first: bool) -> None:
        self.worker.send(("first tempo" if is_first else "tempo", quarters_per_minute))

    def set_bar_length(self, quarters: float) -> None:
        if quarters != self._bar_length:
            self._bar_length, self.map = quarters, None
            self.worker.send(("quantum", quarters))

    def listen(self) -> None:
        for quantum, beat, seconds, tempo, peers in self.worker.receive():
            if quantum == self._bar_length:
                self.map = TempoMap(Fraction(beat), seconds, tempo)
            if peers != self._peers:
                self._peers = peers
                self._tell(f"Link: {peers} {'peer' if peers == 1 else 'peers'}")


def _take_part(connection: Connection) -> None:
    import asyncio

    import aalink

    async def session() -> None:  # aalink wants a running loop, though we await nothing.
        link = aalink.Link(120)
        link.enabled = True
        try:
            _relay(connection, link)
        finally:
            link.enabled = False

    asyncio.run(session())


def _relay(connection: Connection, link: Any) -> None:
    time.sleep(_DISCOVERY_SECONDS)
    while not must_stop():
        while connection.poll():
            match connection.recv():
                case None:
                    return
                case ("quantum", quarters):
                    link.quantum = quarters
                case (kind, tempo) if kind == "tempo" or not link.num_peers:
                    link.tempo = tempo
        before, beat, after = time.perf_counter(), link.beat, time.perf_counter()
        if after - before < _SLOWEST_READING:
            connection.send((link.quantum, beat, (before + after) / 2, link.tempo, link.num_peers))
        connection.poll(_READING_SECONDS)

"""Bytes that wait for their moment to go to a port."""

import math
from heapq import heappop, heappush
from itertools import count

from scheduler.midi.encoder import NOTE_ON
from scheduler.midi.port import Port

_TOO_LATE = 0.1
"""A note this far behind would sound wrong, and a burst of them would keep the clock behind."""


class Outbox:
    def __init__(self) -> None:
        self._waiting: list[tuple[float, int, Port, bytes]] = []
        self._order = count()
        self.dropped = 0

    @property
    def next_deadline(self) -> float:
        return self._waiting[0][0] if self._waiting else math.inf

    def put(self, deadline: float, port: Port, data: bytes) -> None:
        heappush(self._waiting, (deadline, next(self._order), port, data))

    def send_due(self, now: float) -> None:
        while self._waiting and self._waiting[0][0] <= now:
            deadline, _, port, data = heappop(self._waiting)
            if data[0] & 0xF0 == NOTE_ON and now - deadline > _TOO_LATE:
                self.dropped += 1
            else:
                port.send(data)

    def clear(self) -> None:
        self._waiting.clear()

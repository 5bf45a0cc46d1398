"""Cues that wait for their moment to go down one cable."""

import math
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from itertools import count

from scheduler.midi.cues import CONTINUE, START, STOP, Cue, Move, Press
from scheduler.midi.encoder import Encoder
from scheduler.realtime import TOO_LATE

BYTE_SECONDS = 10 / 31_250
_ROOM_FOR_A_STEP = 12 * BYTE_SECONDS
"""The longest step of a sweep, an NRPN."""


class Outbox:
    """Notes and clock go out on time. Sweeps fill the gaps that the cable has left, skipping steps if need be."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self.encoder = Encoder()
        self.dropped = 0
        self._timed: list[tuple[float, bool, int, Cue]] = []
        self._steps: list[tuple[float, int, Move]] = []
        self._due_steps: dict[object, Move] = {}
        self._order = count()
        self._cable_is_free = 0.0
        self._has_started_a_device = False

    @property
    def next_deadline(self) -> float:
        return self._timed[0][0] if self._timed else math.inf

    @property
    def next_step(self) -> float:
        """When a sweep may next move, which need not be met exactly."""
        waiting = self._steps[0][0] if self._steps else math.inf
        due = self._cable_is_free if self._due_steps else max(waiting, self._cable_is_free)
        return due if due + _ROOM_FOR_A_STEP < self.next_deadline else math.inf

    def put(self, deadline: float, cue: Cue) -> None:
        if isinstance(cue, Move) and cue.is_smooth:
            heappush(self._steps, (deadline, next(self._order), cue))
        else:
            heappush(self._timed, (deadline, not isinstance(cue, bytes), next(self._order), cue))

    def send_due(self, now: float) -> None:
        while self._steps and self._steps[0][0] <= now:
            step = heappop(self._steps)[2]
            self._due_steps[step.subject] = step
        while self._timed and self._timed[0][0] <= now:
            deadline, _, _, cue = heappop(self._timed)
            if isinstance(cue, Press) and now - deadline > TOO_LATE:
                self.dropped += 1
                continue
            if isinstance(cue, Move):
                self._due_steps.pop(cue.subject, None)
            self._send(self.encoder.encode(cue), now)
        if self._due_steps and self._cable_is_free <= now < self.next_deadline - _ROOM_FOR_A_STEP:
            self._send(self.encoder.encode(self._due_steps.pop(next(iter(self._due_steps)))), now)
        elif self._due_steps:
            self._cable_is_free = max(self._cable_is_free, now)

    def silence(self, now: float) -> None:
        """The clock that we send goes on."""
        self._timed = [entry for entry in self._timed if isinstance(entry[3], bytes)]
        heapify(self._timed)
        self._steps.clear()
        self._due_steps.clear()
        self._send(self.encoder.release_all(), now)

    def finish(self, now: float) -> None:
        self.silence(now)
        self._timed.clear()
        if self._has_started_a_device:
            self._send([bytes([STOP])], now)

    def _send(self, messages: list[bytes], now: float) -> None:
        for data in messages:
            self._write(data)
            self._cable_is_free = max(self._cable_is_free, now) + len(data) * BYTE_SECONDS
            if data[0] in (START, CONTINUE, STOP):
                self._has_started_a_device = data[0] != STOP

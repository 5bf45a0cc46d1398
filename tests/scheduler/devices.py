"""Stand-ins for hardware on a JACK server, and a clock that plays to them."""

import contextlib
import time
from collections import deque

from scheduler.clocks import RealClock
from scheduler.protocol import Enqueue, Options
from tests.jack import _client, _Listener, wait_until

NO_AUDIO = "no such device"


class Keyboard(_Listener):
    """Offers the MIDI port `NAME:out`. `sent` holds (time.perf_counter(), bytes)."""

    def __init__(self, env, name="keyboard"):
        self.client = _client(name, env)
        self.port = self.client.midi_outports.register("out")
        self.sent, self._waiting = [], deque()
        self.periods_to_a_pulse, self._periods = None, 0

    def send(self, *messages):
        wait_until(lambda: self.port.number_of_connections, 20)
        self._waiting.extend(map(bytes.fromhex, messages))

    def _process(self, frames):
        self.port.clear_buffer()
        self._periods += 1
        if self.periods_to_a_pulse and self._periods % self.periods_to_a_pulse == 0:
            self._waiting.append(b"\xf8")
        while self._waiting:
            self.port.write_midi_event(0, data := self._waiting.popleft())
            self.sent.append((time.perf_counter(), data))


class Engine(contextlib.AbstractContextManager):
    """A real clock, with all that it has reported."""

    def __init__(self, **options):
        self.clock = RealClock(Options(NO_AUDIO, **options))
        self.notices, self.inputs, self.followed = [], [], []

    def ask(self, request=None):
        report = self.clock.ask(Enqueue() if request is None else request)
        self.notices += [notice for notice in report.notices if not notice.startswith("no sound")]
        self.inputs += report.inputs
        self.followed += report.followed
        return report

    def until(self, condition):
        return wait_until(lambda: self.ask() and condition(), 30)

    def has_said(self, text):
        return any(text in notice for notice in self.notices)

    def __exit__(self, *error):
        self.clock.close()


def heard(listener):
    return [data.hex() for _, data in listener.messages]


def hanging(listener):
    """The keys that are down, as (channel, key)."""
    down = set()
    for _, data in listener.messages:
        if data[0] & 0xE0 == 0x80:
            (down.add if data[0] & 0x10 else down.discard)((data[0] & 0x0F, data[1]))
    return down

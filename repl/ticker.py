"""Runs a conductor in real time."""

import threading
import time
from collections.abc import Callable

from repl.conductor import Conductor

TICK_SECONDS = 0.05
_SILENCE = 0.001
_LONGEST_TAIL_SECONDS = 8


class Ticker:
    """Calls `tick` from a thread of its own, until it is closed. A tick may give the seconds to wait after it."""

    def __init__(self, tick: Callable[[], float | None]) -> None:
        self._woken, self._is_closed = threading.Event(), False
        self._thread = threading.Thread(target=self._run, args=(tick,), name="conductor", daemon=True)
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def close(self) -> None:
        self._is_closed = True
        self.wake()
        self._thread.join(1)

    def _run(self, tick: Callable[[], float | None]) -> None:
        while not self._is_closed:
            self._woken.wait(tick() or TICK_SECONDS)
            self._woken.clear()


def has_finished(conductor: Conductor) -> bool:
    """Nothing sounds, and nothing is left to play."""
    bar = conductor.playing
    if bar is None or conductor.report.sounding:
        return False
    if bar.number > conductor.last_bar:
        return True
    if bar.quiet_from is None or not conductor.performance.is_over(bar):
        return False
    return conductor.position() >= (bar.number, 1 + float(bar.quiet_from * bar.meter.unit))


def let_ring(conductor: Conductor) -> None:
    """Waits for the last messages to go out, and for the synth's tails to die away."""
    time.sleep(conductor.report.lookahead + TICK_SECONDS)
    deadline = time.monotonic() + _LONGEST_TAIL_SECONDS
    while time.monotonic() < deadline and conductor.report.audio and conductor.report.audio.level > _SILENCE:
        time.sleep(TICK_SECONDS)
        conductor.tick()

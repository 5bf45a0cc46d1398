"""Runs a conductor in real time."""

import threading
import time
from collections.abc import Callable

from repl.conductor import Conductor

TICK_SECONDS = 0.05
_SILENCE = 0.001
_LONGEST_TAIL_SECONDS = 8


class Ticker:
    """Calls `tick` from a thread of its own, until it is closed."""

    def __init__(self, tick: Callable[[], None]) -> None:
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(tick,), name="conductor", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._thread.join(1)

    def _run(self, tick: Callable[[], None]) -> None:
        while not self._closing.wait(TICK_SECONDS):
            tick()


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

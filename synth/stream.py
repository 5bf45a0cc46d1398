"""An open audio device, whose thread calls the kernels directly and so never needs the GIL."""

import contextlib
import ctypes
import os
import time
from typing import Any

from synth.devices import AudioUnavailable, portaudio
from synth.engine import Engine
from synth.kernels.layout import BLOCK, POLYPHONY

DEFAULT_BUFFER = 256
MARGIN, WIDEST_MARGIN = 0.07, 0.25
"""Seconds for an event to cross to this process and be turned into voices."""
NARROWING = 0.001
"""How much a margin that has had to widen narrows again each second."""
STALL_SECONDS = 1.5
HIGHEST_LOAD, FEWEST_NOTES = 0.7, 32
PRIORITY = 8
"""Real-time priority, just under JACK's default."""


def _python_function(*names: str) -> int:
    function = next(getattr(ctypes.pythonapi, name) for name in names if hasattr(ctypes.pythonapi, name))
    return ctypes.cast(function, ctypes.c_void_p).value or 0


class Stream:
    def __init__(self, name: str, device: dict[str, Any], buffer: int | None, engine: Engine) -> None:
        self.name, self.engine, self.clock = name, engine, engine.state["clock"]
        sounddevice, buffer = portaudio(), buffer or DEFAULT_BUFFER
        self.clock["counter"] = _python_function("PyTime_PerfCounterRaw", "_PyTime_GetPerfCounter")
        self.clock["thread_finder"] = _python_function("PyThread_get_thread_native_id")
        try:
            # The base class is sounddevice's way in for a callback that is written in C.
            self._stream = sounddevice._StreamBase(
                kind="output",
                samplerate=engine.rate,
                blocksize=buffer,
                device=device["index"],
                channels=2,
                dtype="float32",
                latency=max(device["default_low_output_latency"], 2 * buffer / engine.rate),
                callback=sounddevice._ffi.cast("PaStreamCallback *", engine.callback),
                userdata=sounddevice._ffi.cast("void *", engine.address),
                wrap_callback=None,
            )
            self.clock["latency"] = self._stream.latency
            self._stream.start()
        except (sounddevice.PortAudioError, OverflowError) as error:
            raise AudioUnavailable(f"no sound: cannot open {name}: {error.args[0]}") from error
        self._buffer_seconds = (buffer + 2 * BLOCK) / engine.rate
        self._margin, self._widened = MARGIN, 0.0
        self._frames, self._progressed = 0, time.perf_counter()
        while not self.clock["frames"] and self.is_alive():
            time.sleep(0.002)
        thread = int(self.clock["thread"])
        with contextlib.suppress(AttributeError, OSError):
            if thread and os.sched_getscheduler(thread) == os.SCHED_OTHER:
                os.sched_setscheduler(thread, os.SCHED_FIFO, os.sched_param(PRIORITY))

    @property
    def latency(self) -> float:
        """Seconds from the last moment at which the kernels can take a command to its being heard."""
        return float(self.clock["latency"]) + self._buffer_seconds

    @property
    def lead(self) -> float:
        return self.latency + max(MARGIN, self._margin - NARROWING * (time.perf_counter() - self._widened))

    def widen_margin(self, seconds: float) -> None:
        """Asks for events earlier, after notes have come that much too late."""
        self._margin = min(WIDEST_MARGIN, self.lead - self.latency + 1.5 * seconds)
        self._widened = time.perf_counter()

    def frame_at(self, when: float) -> int:
        """The frame to start something on, for it to be heard then. The limiter holds it for a block."""
        return round((when - float(self.clock["origin"])) * self.engine.rate) - BLOCK

    def is_alive(self) -> bool:
        frames, now = int(self.clock["frames"]), time.perf_counter()
        if frames != self._frames:
            self._frames, self._progressed = frames, now
        return now - self._progressed < STALL_SECONDS

    def shed_load(self) -> bool:
        """Allows fewer notes while rendering can barely keep up, and more again after. True if it is short."""
        state = self.engine.state
        is_short = bool(self.clock["load"] > HIGHEST_LOAD)
        if is_short:
            state["polyphony"] = max(FEWEST_NOTES, min(state["polyphony"], state["notes"] * 0.9))
        elif self.clock["load"] < 0.8 * HIGHEST_LOAD:
            state["polyphony"] = min(POLYPHONY, state["polyphony"] + 4)
        return is_short

    def close(self) -> None:
        self._stream.close()

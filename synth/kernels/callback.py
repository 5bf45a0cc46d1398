"""The one entry to the kernels: a C function that PortAudio calls live, and Python calls offline."""

# mypy: allow-untyped-calls

from pathlib import Path
from typing import Any

import numba
from numba import types

from synth.kernels.commands import run_commands
from synth.kernels.layout import BLOCK, ENGINE, Record
from synth.kernels.mixer import render_block
from synth.kernels.native import OPTIONS, call_c, kernel

OUTPUT_UNDERFLOW = 4
"""PortAudio's status flag."""
STRAY_SECONDS, STRAYS_BEFORE_JUMP = 0.002, 12
GREATEST_DRIFT = 0.001


@kernel
def read_clock(clock: Record) -> float:
    """time.perf_counter(), by way of the C function behind it, whose form changed in Python 3.13."""
    returned = call_c(clock.counter, (clock.reading.ctypes.data,))
    return float((clock.reading[0] or returned) * 1e-9)


@kernel
def follow_device(clock: Record, heard: float, frames: int, rate: float) -> None:
    """Eases the audio timeline towards the system's, and jumps if it stays far off, as after an underrun."""
    error = heard - clock.frames / rate - clock.origin
    clock.strays = clock.strays + 1 if abs(error) > STRAY_SECONDS else 0
    clock.least_error = error if clock.strays <= 1 else min(clock.least_error, error)
    if clock.frames == 0 or clock.strays >= STRAYS_BEFORE_JUMP:
        clock.origin += clock.least_error
        clock.strays = 0
    else:
        clock.origin += max(-GREATEST_DRIFT, min(GREATEST_DRIFT, error)) * frames / rate
    clock.frames += frames


def fill(source: Any, out: Any, frames: int, times: Any, flags: int, engine: Record) -> int:
    """Renders interleaved stereo. Asked for no frames, it only carries out the commands that are due."""
    clock, started = engine.clock, 0.0
    if clock.counter:
        started = read_clock(clock)
        if 0 < times[2] - times[1] < 1:  # Not every host says when the buffer will be heard.
            clock.latency = times[2] - times[1]
        follow_device(clock, started + clock.latency, frames, engine.rate)
        clock.underruns += flags & OUTPUT_UNDERFLOW != 0
        if not clock.thread:
            clock.thread = call_c(clock.thread_finder, (0,)) & 0xFFFFFFFF
    done = 0
    while done < 2 * frames or not frames:
        if not engine.unread or not frames:
            run_commands(engine)
            if not frames:
                break
            render_block(engine)
            engine.unread = 2 * BLOCK
        count, start = min(engine.unread, 2 * frames - done), 2 * BLOCK - engine.unread
        for i in range(count):
            out[done + i] = engine.output[start + i]
        done += count
        engine.unread -= count
    if clock.counter:
        load = (read_clock(clock) - started) * engine.rate / max(frames, 1)
        clock.load += (load - clock.load) * 0.02
        clock.peak_load = max(clock.peak_load, load)
        clock.overloads += load > 1
    return 0


def compile_callback(cache: Path | None) -> Any:
    signature = types.intc(
        types.voidptr,
        types.CPointer(types.float32),
        types.ulong,
        types.CPointer(types.float64),
        types.ulong,
        numba.from_dtype(ENGINE),
    )
    numba.config.CACHE_DIR = str(cache or "")  # type: ignore[attr-defined]
    return numba.cfunc(signature, cache=cache is not None, **OPTIONS)(fill)

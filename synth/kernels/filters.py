"""The state-variable filter, run on sixteen voices at once with one voice in each lane."""

import math

from synth.kernels.layout import BAND, BLOCK, CUTOFF, HIGH, LANES, LOW, RESONANCE, Floats, Record
from synth.kernels.native import kernel
from synth.kernels.simd import Lanes, load, magnitude, store, total, transpose

HIGHEST_ANGLE = 0.47 * math.pi
SMOOTHING = 0.25
"""The share of the way to a knob's new value that is covered in each block."""


@kernel
def filter_angle(voice: Record, rate: float) -> float:
    voice.cutoff += (voice.knobs[CUTOFF] - voice.cutoff) * SMOOTHING
    angle: float = voice.cutoff * (math.pi / rate)
    if voice.sweep:
        angle *= 2.0 ** (voice.sweep * voice.brightness.level)
    return min(angle, HIGHEST_ANGLE)


@kernel
def join_bank(bank: Record, lane: int, voice: Record, rate: float) -> None:
    bank.band[lane], bank.low[lane] = voice.band, voice.low
    bank.angle[lane] = voice.angle
    voice.angle = filter_angle(voice, rate)
    bank.next_angle[lane] = voice.angle
    # Flat with no resonance, and a peak of 28 dB with all of it.
    slack = 1 - voice.knobs[RESONANCE]
    damping = 0.04 + slack * (0.5 + slack * (math.sqrt(2) - 0.54))
    bank.damping[lane] = damping
    if voice.filter == LOW:
        mixes = 0.0, 0.0, 1.0
    elif voice.filter == HIGH:
        mixes = 1.0, -damping, -1.0
    elif voice.filter == BAND:
        mixes = 0.0, math.sqrt(damping), 0.0
    else:
        mixes = 1.0, -damping, 0.0
    bank.input_mix[lane], bank.band_mix[lane], bank.low_mix[lane] = mixes


@kernel
def tangent(x: Lanes) -> Lanes:
    square = x * x
    return x * (945 + square * (square - 105)) / (945 + square * (15 * square - 420))


@kernel
def integrate(sound: Lanes, band: Lanes, low: Lanes, g: Lanes, scale: Lanes) -> tuple[Lanes, Lanes]:
    """One step of the trapezoidal rule, which is stable under any sweep."""
    error, couple = sound - low, g * scale
    return (scale - 1) * band + couple * error, (low + couple * band) + g * couple * error


@kernel
def run_bank(bank: Record, rows: Floats) -> None:
    """Filters the rows in place."""
    frames = bank.frames
    for lane in range(0, LANES, 8):
        for i in range(0, BLOCK, 8):
            transpose(rows, lane * BLOCK + i, BLOCK, frames, i * LANES + lane, LANES)
    band, low, angle = load(bank.band, 0), load(bank.low, 0), load(bank.angle, 0)
    sweep = (load(bank.next_angle, 0) - angle) * (LANES / BLOCK)
    all_low = total(magnitude(load(bank.low_mix, 0) - 1)) == 0
    for start in range(0, BLOCK, LANES):
        angle += sweep
        g = tangent(angle)
        scale = 2 / (1 + g * (g + load(bank.damping, 0)))
        # A trace of signal keeps the states of a silent voice out of the slow subnormal range.
        band += 1e-12
        if all_low:  # The usual case, which is short enough to stay in the registers.
            for i in range(start * LANES, (start + LANES) * LANES, LANES):
                band, next_low = integrate(load(frames, i), band, low, g, scale)
                store(frames, i, (low + next_low) * 0.5)
                low = next_low
            continue
        for i in range(start * LANES, (start + LANES) * LANES, LANES):
            sound = load(frames, i)
            next_band, next_low = integrate(sound, band, low, g, scale)
            mix = load(bank.band_mix, 0) * (band + next_band) + load(bank.low_mix, 0) * (low + next_low)
            store(frames, i, load(bank.input_mix, 0) * sound + mix * 0.5)
            band, low = next_band, next_low
    store(bank.band, 0, band)
    store(bank.low, 0, low)
    for lane in range(0, LANES, 8):
        for i in range(0, BLOCK, 8):
            transpose(frames, i * LANES + lane, LANES, rows, lane * BLOCK + i, BLOCK)

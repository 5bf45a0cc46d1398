"""Oscillators and sample playback: each fills a row with one block of one voice."""

import math

import numpy as np

from synth.kernels.layout import BLOCK, FADE, FM, LANES, PULSE, SAMPLE, SAW, SINES, WIDTH, Floats, Record
from synth.kernels.native import floats_at, kernel
from synth.kernels.simd import Lanes, add_to, higher_of, load, lower_of, ramp, rounded, splat, store

HIGHEST = 0.45
"""Cycles a frame above which an oscillator is left out."""
SAMPLE_FADE = 96

# A wave is drawn as a straight line, to which each jump or corner is added in band-limited form.
TAPS, PHASES = 16, 16
SPAN = 2 * BLOCK + 2 * TAPS
JUMP, CORNER = 0, (PHASES + 1) * SPAN


def _edge_tables() -> Floats:
    """A windowed sinc, integrated once and twice, with a row for each fraction of a frame."""
    fine = 16 * PHASES
    time = np.arange(TAPS * fine + 1) / fine
    impulse = np.sinc(0.84 * (time - TAPS / 2)) * np.kaiser(len(time), 6.0)
    jump = (np.cumsum(impulse) - impulse / 2) / impulse.sum()
    corner = (np.cumsum(jump) - jump / 2) / fine
    at = np.arange(SPAN) - BLOCK - np.arange(PHASES + 1)[:, None] / PHASES
    tables = np.interp(at, time, jump, 0, 1), np.interp(at, time, corner) + np.maximum(at - TAPS, 0)
    return np.ravel(tables).astype(np.float32)


EDGES = _edge_tables()


@kernel
def sine(cycles: Lanes) -> Lanes:
    """Accurate to about -100 dB."""
    x = cycles - rounded(cycles)
    square = x * x
    return (
        x * (0.25 - square) * (25.132286 + square * (-64.799154 + square * (66.319297 - 32.879457 * square)))
    )


@kernel
def add_edges(rows: Floats, row: int, table: int, first: float, period: float, height: float) -> None:
    """`first` is in cycles, counted from TAPS frames before the block."""
    time = first * period
    while time < BLOCK + TAPS:
        fine = int(time * PHASES)
        later = splat(height * (time * PHASES - fine))
        earlier = height - later
        edge = floats_at(
            EDGES.ctypes.data + 4 * (table + fine % PHASES * SPAN + BLOCK + TAPS - fine // PHASES)
        )
        for i in range(0, BLOCK, LANES):
            add_to(rows, row + i, load(edge, i) * earlier + load(edge, SPAN + i) * later)
        time += period


@kernel
def add_wave(voice: Record, oscillator: Record, step: float, rows: Floats, row: int) -> None:
    phase, level, period = oscillator.phase, oscillator.level, 1 / step
    if voice.source == SAW:
        value, slope = 2 * phase - 1, 2 * step
        table, turn, height = JUMP, 0.0, -2.0
    elif voice.source == PULSE:
        turn = voice.knobs[WIDTH]
        value, slope = 2 * ((phase < turn) - turn), 0.0
        table, height = JUMP, 2.0
    else:
        value, slope = 1 - abs(4 * phase - 2), 4 * step if phase < 0.5 else -4 * step
        table, turn, height = CORNER, 0.5, 8 * step
    line = (ramp() + TAPS // 2) * (slope * level) + value * level
    for i in range(0, BLOCK, LANES):
        add_to(rows, row + i, line)
        line += LANES * slope * level
    add_edges(rows, row, table, 1.0 - phase, period, height * level)
    if voice.source != SAW:
        add_edges(rows, row, table, turn - phase + (phase >= turn), period, -height * level)


@kernel
def lines_of(oscillator: Record, step: float) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Its phase and level at the start of the block, and what each gains from one vector to the next."""
    turn, fall = splat(step * oscillator.ratio), splat(oscillator.level * (oscillator.fade - 1) * (1 / BLOCK))
    return ramp() * turn + oscillator.phase, ramp() * fall + oscillator.level, turn * LANES, fall * LANES


@kernel
def add_partials(voice: Record, step: float, rows: Floats, row: int) -> None:
    """Decaying sines. In FM, every other one bends the phase of the next instead of being heard."""
    pair = int(voice.source == FM)
    for index in range(voice.count >> pair):
        carrier = voice.oscillators[(index << pair) + pair]
        if step * carrier.ratio >= HIGHEST:
            continue
        phase, level, turn, fall = lines_of(carrier, step)
        if pair:
            bend, depth, bend_turn, depth_fall = lines_of(voice.oscillators[2 * index], step)
            for i in range(0, BLOCK, LANES):
                add_to(rows, row + i, sine(phase + sine(bend) * depth) * level)
                phase, level, bend, depth = phase + turn, level + fall, bend + bend_turn, depth + depth_fall
        else:
            for i in range(0, BLOCK, LANES):
                add_to(rows, row + i, sine(phase) * level)
                phase, level = phase + turn, level + fall
    for n in range(voice.count):
        oscillator = voice.oscillators[n]
        oscillator.level = oscillator.level * oscillator.fade if abs(oscillator.level) > 1e-7 else 0
    # The highest partials die first, so an old note costs less than a new one.
    if abs(voice.oscillators[voice.count - 1].level) < 3e-5:
        if voice.count > 1 + pair:
            voice.count -= 1 + pair
        else:
            voice.amplitude.stage = FADE


@kernel
def play_sample(voice: Record, step: float, rows: Floats, row: int) -> None:
    """Cubic interpolation. A sound has silence on both sides for it to read into."""
    sound, position = floats_at(voice.sound), voice.position
    remaining = (voice.end - position) / step
    if step == 1 and remaining >= BLOCK and position == int(position):
        for i in range(0, BLOCK, LANES):
            store(rows, row + i, load(sound, int(position) + i))
    else:
        for i in range(int(min(BLOCK, remaining))):
            at = int(position + i * step)
            x = position + i * step - at
            a, b, c, d = sound[at - 1], sound[at], sound[at + 1], sound[at + 2]
            rows[row + i] = b + 0.5 * x * (
                c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a))
            )
    if remaining < BLOCK + SAMPLE_FADE:
        for i in range(0, BLOCK, LANES):
            fade = lower_of(higher_of((remaining - i - ramp()) / SAMPLE_FADE, 0), 1)
            store(rows, row + i, load(rows, row + i) * fade)
    voice.position += BLOCK * step
    if remaining <= 0:
        voice.amplitude.stage = FADE


@kernel
def render_source(voice: Record, step: float, rows: Floats, row: int) -> None:
    for i in range(0, BLOCK, LANES):
        store(rows, row + i, 0)
    if voice.source == SAMPLE:
        play_sample(voice, step, rows, row)
    elif voice.source >= SINES:
        add_partials(voice, step, rows, row)
    for n in range(voice.count):
        oscillator = voice.oscillators[n]
        own_step = step * oscillator.ratio
        if voice.source < SINES and own_step < HIGHEST:
            add_wave(voice, oscillator, own_step, rows, row)
        phase = oscillator.phase + BLOCK * own_step
        oscillator.phase = phase - math.floor(phase)

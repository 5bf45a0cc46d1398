"""A track's reverb, echo, chorus and bit-crusher. No delay is shorter than a vector."""

import math

import numpy as np

from synth.kernels.layout import (
    BLOCK,
    CHORUS,
    DIFFUSERS,
    DRY,
    ECHO_BUS,
    ECHO_FRAMES,
    FEEDBACK,
    LANES,
    LINE_MARGIN,
    REVERB_BUS,
    REVERB_LINES,
    ROOM,
    ROW,
    Floats,
    Record,
)
from synth.kernels.native import floats_at, kernel
from synth.kernels.simd import Lanes, add_to, higher_of, load, lower_of, ramp, rounded, store

# In seconds, and sharing no simple ratio, so that no echoes pile up.
REVERB_DELAYS = 1e-4 * np.array(
    [233, 257, 283, 311, 347, 373, 409, 443, 487, 521, 569, 613, 659, 719, 773, 829]
)
DIFFUSER_DELAYS = 1e-5 * np.array([479, 359, 1277, 929, 457, 383, 1193, 997])
REVERB_SIGNS = np.array([1.0, 1, -1, 1, 1, -1, -1, -1, 1, -1, 1, 1, -1, -1, -1, 1])
DIFFUSION = 0.65
CHORUS_DELAY, CHORUS_DEPTH, CHORUS_HERTZ = 0.012, 0.0025, 0.6
ECHO_CROSSFADE = 1 / 32


@kernel
def tap(lines: Record, line: int, i: int, delay: int) -> Lanes:
    """What was written `delay` frames before frame `i` of this block."""
    position = lines.position + i - delay
    sound = load(floats_at(lines.address), line * (lines.size + LINE_MARGIN) + (position & (lines.size - 1)))
    if position < 0:  # From before the effect woke, which spares it from ever clearing its memory.
        sound *= lower_of(higher_of(ramp() + (position + 1), 0), 1)
    return sound


@kernel
def feed(lines: Record, line: int, i: int, sound: Lanes) -> None:
    position = (lines.position + i) & (lines.size - 1)
    start = line * (lines.size + LINE_MARGIN) + position
    sound += 1e-15  # Keeps a dying tail out of the subnormal range.
    store(floats_at(lines.address), start, sound)
    if position < LINE_MARGIN:  # A copy past the end, so that no read has to wrap.
        store(floats_at(lines.address), start + lines.size, sound)


@kernel
def soft_tap(lines: Record, line: int, i: int, delay: int, damping: float) -> Lanes:
    """Takes some treble away, without moving the delay."""
    sides = tap(lines, line, i, delay - 1) + tap(lines, line, i, delay + 1)
    return tap(lines, line, i, delay) * (1 - 2 * damping) + sides * damping


@kernel
def tail_gain(track: Record, i: int) -> Lanes:
    """1, but for the fade after a Silence."""
    return higher_of((ramp() + i) * track.tail_slope + track.tail_gain, 0)


@kernel
def stir(scratch: Floats) -> None:
    """A Hadamard transform, which spreads each line over all the others."""
    distance = 1
    while distance < REVERB_LINES:
        for line in range(REVERB_LINES):
            if not line & distance:
                a, b = load(scratch, line * LANES), load(scratch, (line + distance) * LANES)
                store(scratch, line * LANES, a + b)
                store(scratch, (line + distance) * LANES, a - b)
        distance *= 2


@kernel
def add_reverb(track: Record, out: Floats, scratch: Floats, rate: float) -> None:
    """A feedback delay network behind a chain of all-pass filters for each side."""
    lines, room = track.reverb, track.knobs[ROOM]
    # A longer tail holds more energy; this keeps a hall from being far louder than a booth.
    trim = 0.3 / room**0.25
    for i in range(0, BLOCK, LANES):
        level = tail_gain(track, i) * trim
        for line in range(REVERB_LINES):
            seconds = REVERB_DELAYS[line]
            sound = soft_tap(lines, line, i, int(seconds * rate), 3 * seconds)
            add_to(out, (line & 1) * BLOCK + i, sound * level)
            store(
                scratch, line * LANES, sound * (REVERB_SIGNS[line] * 0.25 * math.exp(-6.908 * seconds / room))
            )
        stir(scratch)
        for side in range(2):
            sound = load(track.buses, REVERB_BUS + side * ROW + i)
            for diffuser in range(side * DIFFUSERS // 2, (side + 1) * DIFFUSERS // 2):
                delayed = tap(lines, REVERB_LINES + diffuser, i, int(DIFFUSER_DELAYS[diffuser] * rate))
                inner = sound + delayed * DIFFUSION
                feed(lines, REVERB_LINES + diffuser, i, inner)
                sound = delayed - inner * DIFFUSION
            for line in range(side, REVERB_LINES, 2):
                feed(lines, line, i, load(scratch, line * LANES) + sound * (0.7 * REVERB_SIGNS[15 - line]))


@kernel
def add_echo(track: Record, out: Floats) -> None:
    """Repeats cross from side to side. A new delay time fades in, so that it never clicks."""
    lines, wanted = track.echo, int(track.knobs[ECHO_FRAMES])
    if lines.position == 0:
        track.echo_frames, track.echo_blend = wanted, 1
    elif track.echo_blend >= 1 and track.echo_frames != wanted:
        track.old_echo_frames, track.echo_frames, track.echo_blend = track.echo_frames, wanted, 0
    for side in range(2):
        for i in range(0, BLOCK, LANES):
            sound = soft_tap(lines, side, i, track.echo_frames, 0.15)
            if track.echo_blend < 1:
                old = soft_tap(lines, side, i, track.old_echo_frames, 0.15)
                sound = old + (sound - old) * ((ramp() + i) * (ECHO_CROSSFADE / BLOCK) + track.echo_blend)
            add_to(out, side * BLOCK + i, sound * tail_gain(track, i))
            feed(
                lines,
                1 - side,
                i,
                load(track.buses, ECHO_BUS + side * ROW + i) + sound * track.knobs[FEEDBACK],
            )
    track.echo_blend += ECHO_CROSSFADE


@kernel
def apply_chorus(track: Record, rate: float) -> None:
    lines, mix = track.chorus, track.chorus_mix
    change = max(-0.03, min(0.03, track.knobs[CHORUS] - mix))
    turn = 2 * math.pi * CHORUS_HERTZ / rate
    for side in range(2):
        for i in range(0, BLOCK, LANES):
            phase = track.chorus_phase + turn * i + 2 * side
            delay = rate * (CHORUS_DELAY + CHORUS_DEPTH * math.sin(phase))
            fraction = ramp() * (rate * CHORUS_DEPTH * turn * math.cos(phase)) + (delay - int(delay))
            dry = load(track.buses, DRY + side * ROW + i)
            # The input fades in with the effect, or its first frame would come back as a click.
            feed(lines, side, i, dry * lower_of((ramp() + (lines.position + i)) / 256, 1))
            near, far = tap(lines, side, i, int(delay)), tap(lines, side, i, int(delay) + 1)
            wet = (near + (far - near) * fraction) * 0.7 - dry * 0.3
            store(track.buses, DRY + side * ROW + i, dry + wet * ((ramp() + i) * (change / BLOCK) + mix))
    track.chorus_mix += change
    track.chorus_phase += turn * BLOCK


@kernel
def apply_crush(buses: Floats, bits: float) -> None:
    # The steps span the swing of a loop at its usual level, a quarter of full scale each way.
    steps = 2.0 ** (max(bits, 1.0) + 1)
    for side in range(2):
        for i in range(DRY + side * ROW, DRY + side * ROW + BLOCK, LANES):
            store(buses, i, rounded(load(buses, i) * steps) / steps)

"""One block of every track through its effects, and of their sum through the limiter."""

import math

from synth.kernels.effects import add_echo, add_reverb, apply_chorus, apply_crush, tail_gain
from synth.kernels.filters import SMOOTHING
from synth.kernels.layout import (
    BEND,
    BLOCK,
    CHORUS,
    CRUSH,
    DRY,
    DUCK,
    ECHO_BUS,
    ECHO_FRAMES,
    FONT_ECHO,
    FONT_REVERB,
    LANES,
    REVERB_BUS,
    ROW,
    SILENT,
    Floats,
    Record,
)
from synth.kernels.native import call_c, floats_at, kernel
from synth.kernels.simd import add_to, higher_of, highest, load, magnitude, ramp, splat, store, total
from synth.kernels.voices import render_voices

CEILING = 0.89
LIMITER_RELEASE = 0.15
DUCK_SECONDS = 0.25
DC_HERTZ = 5.0


@kernel
def peak(sound: Floats, start: int, row: int) -> float:
    """Of a stereo block whose sides are `row` apart."""
    most = splat(0)
    for i in range(start, start + BLOCK, LANES):
        most = higher_of(higher_of(magnitude(load(sound, i)), magnitude(load(sound, i + row))), most)
    return float(highest(most))


@kernel
def wake(lines: Record, needed: bool, frames: int) -> bool:
    """Counts down to an effect's sleep; true if it has to run for this block."""
    lines.position = lines.position + BLOCK if lines.awake > 0 else 0
    lines.awake = frames if needed and lines.address else max(0, lines.awake - BLOCK)
    return bool(lines.awake > 0)


@kernel
def take_font(track: Record) -> None:
    for side in range(2):
        for i in range(0, BLOCK, LANES):
            sound = load(track.font, side * BLOCK + i) * tail_gain(track, i)
            add_to(track.buses, DRY + side * ROW + i, sound)
            add_to(track.buses, REVERB_BUS + side * ROW + i, sound * track.knobs[FONT_REVERB])
            add_to(track.buses, ECHO_BUS + side * ROW + i, sound * track.knobs[FONT_ECHO])
            store(track.font, side * BLOCK + i, 0)
    track.awake = 3


@kernel
def run_effects(engine: Record, track: Record, out: Floats) -> None:
    buses, rate, moment = track.buses, engine.rate, int(0.15 * engine.rate)
    for i in range(0, 2 * BLOCK, LANES):
        store(out, i, 0)
    gap = max(track.echo_frames, int(track.knobs[ECHO_FRAMES])) + moment
    if wake(track.echo, peak(buses, ECHO_BUS, ROW) > SILENT, gap):
        add_echo(track, out)
        if peak(out, 0, BLOCK) > SILENT:
            track.echo.awake = gap
    if wake(track.reverb, peak(buses, REVERB_BUS, ROW) > SILENT, moment):
        add_reverb(track, out, engine.scratch, rate)
        if peak(out, 0, BLOCK) > SILENT:
            track.reverb.awake = moment
    if track.knobs[CRUSH]:
        apply_crush(buses, track.knobs[CRUSH])
    if wake(track.chorus, track.knobs[CHORUS] > 0 and peak(buses, DRY, ROW) > SILENT, moment):
        apply_chorus(track, rate)


@kernel
def finish_track(track: Record, out: Floats, rate: float) -> None:
    """Adds the dry sound to the effects in `out`, takes any DC away, and ducks."""
    dip = track.knobs[DUCK] * max(0.0, 1 - (track.since_kick / DUCK_SECONDS) ** 2)
    gain, gain_change = track.duck_gain, (1 - dip - track.duck_gain) * 0.3
    track.duck_gain += gain_change
    for side in range(2):
        bias, change, sums = track.bias[side], track.bias_change[side], splat(0)
        for i in range(0, BLOCK, LANES):
            add_to(out, side * BLOCK + i, load(track.buses, DRY + side * ROW + i))
            sums += load(out, side * BLOCK + i)
        track.bias_change[side] = (total(sums) / BLOCK - bias) * (2 * math.pi * DC_HERTZ * BLOCK / rate)
        track.bias[side] += change
        for i in range(0, BLOCK, LANES):
            time = (ramp() + i) * (1 / BLOCK)
            sound = load(out, side * BLOCK + i) - (time * change + bias)
            store(out, side * BLOCK + i, sound * (time * gain_change + gain))
    for row in range(0, len(track.buses), ROW):
        for i in range(row, row + BLOCK, LANES):
            store(track.buses, i, load(track.buses, i + BLOCK))
            store(track.buses, i + BLOCK, 0)


@kernel
def move_on(track: Record, rate: float) -> None:
    """What changes with time, whether the track sounds or not."""
    distance = track.knobs[BEND] - track.bend
    track.bend = track.knobs[BEND] if abs(distance) < 1e-3 else track.bend + distance * SMOOTHING
    track.since_kick += BLOCK / rate
    track.tail_gain += track.tail_slope * BLOCK
    if track.tail_gain <= 0:
        track.tail_gain, track.tail_slope, track.reverb.awake, track.echo.awake = 1, 0, 0, 0


@kernel
def render_track(engine: Record, track: Record) -> None:
    """Leaves the block in `track.latest`, and adds it to the mix."""
    out = track.latest
    if engine.font_count and peak(track.font, 0, BLOCK) > 0.1 * SILENT:
        take_font(track)
    if (
        track.reverb.awake
        or track.echo.awake
        or track.chorus.awake
        or max(abs(track.bias[0]), abs(track.bias[1])) > SILENT
    ):
        track.awake = 3
    if not track.awake:
        return
    track.awake -= 1
    run_effects(engine, track, out)
    finish_track(track, out, engine.rate)
    if not track.awake or not abs(track.bias_change[0] + track.bias_change[1]) < 1e6:
        # Falling asleep; or else something has blown up, and this is as far as it gets.
        track.bias[0] = track.bias[1] = track.bias_change[0] = track.bias_change[1] = 0
        track.reverb.awake = track.echo.awake = track.chorus.awake = 0
        for i in range(0, 2 * BLOCK, LANES):
            store(out, i, 0)
    for i in range(0, 2 * BLOCK, LANES):
        add_to(engine.latest, i, load(out, i))
    engine.busy = 1


@kernel
def pass_on(bus: Record, address: int, gain: float, change: float) -> None:
    """Writes the block before the latest, interleaved, under the limiter's gain."""
    out = floats_at(address)
    for i in range(BLOCK):
        now = gain + change * i / BLOCK
        out[2 * i], out[2 * i + 1] = bus.held[i] * now, bus.held[BLOCK + i] * now
    for i in range(0, 2 * BLOCK, LANES):
        store(bus.held, i, load(bus.latest, i))


@kernel
def render_block(engine: Record) -> None:
    """Fills `engine.output`. It is one block behind, which lets the limiter see each peak coming."""
    render_voices(engine)
    for index in range(engine.font_count):
        font = engine.fonts[index]
        call_c(font.render, (font.synth, BLOCK, 0, 0, font.output_count, font.outputs))
    engine.busy = 0
    for i in range(0, 2 * BLOCK, LANES):
        store(engine.latest, i, 0)
    for index in range(engine.track_count):
        render_track(engine, engine.tracks[index])
        move_on(engine.tracks[index], engine.rate)

    gain, latest_peak = engine.gain, peak(engine.latest, 0, BLOCK)
    recovered = gain + (1 - gain) * BLOCK / (LIMITER_RELEASE * engine.rate)
    engine.gain = min(recovered, CEILING / max(latest_peak, engine.held_peak, 1e-9))
    engine.level = max(engine.level, engine.held_peak * min(gain, engine.gain))
    engine.held_peak = latest_peak
    pass_on(engine, engine.output.ctypes.data, gain, engine.gain - gain)
    for index in range(engine.track_count):
        track = engine.tracks[index]
        if track.stem:
            pass_on(track, track.stem, gain, engine.gain - gain)
            track.stem += 8 * BLOCK
    engine.frame += BLOCK

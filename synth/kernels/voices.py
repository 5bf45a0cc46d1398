"""One block of every voice: source, filter, drive, envelope, pan and sends."""

from synth.kernels.filters import SMOOTHING, join_bank, run_bank
from synth.kernels.layout import (
    ATTACK,
    BLOCK,
    DECAY,
    DRIVE,
    DRY,
    ECHO_BUS,
    ECHO_SEND,
    ENDED,
    LANES,
    RELEASE,
    REVERB_BUS,
    REVERB_SEND,
    ROW,
    SLOTS,
    UNFILTERED,
    Floats,
    Record,
)
from synth.kernels.native import kernel, prefetch
from synth.kernels.simd import Lanes, add_to, load, ramp, root, store
from synth.kernels.sources import render_source

INAUDIBLE = 2e-4
FADE_RATE = 0.55
"""A stolen, choked or silenced voice is gone in about fifteen blocks."""


@kernel
def advance(envelope: Record) -> None:
    if envelope.stage == DECAY:
        # The offset keeps a level that falls to nothing out of the subnormal range.
        envelope.level += (envelope.sustain + 1e-12 - envelope.level) * envelope.decay
    elif envelope.stage == ATTACK:
        envelope.level += envelope.attack
        if envelope.level >= 1:
            envelope.level, envelope.stage = 1, DECAY
    else:
        envelope.level = (
            envelope.level * (envelope.release if envelope.stage == RELEASE else FADE_RATE) + 1e-12
        )


@kernel
def saturate(rows: Floats, row: int, drive: float) -> None:
    push = 1 + 24 * drive * drive
    wet = min(1.0, 5 * drive)
    for i in range(0, BLOCK, LANES):
        sound = load(rows, row + i)
        pushed = sound * push
        bent = pushed / root(1 + pushed * pushed) * (1 - 0.35 * drive)
        store(rows, row + i, sound + (bent - sound) * wet)


@kernel
def send(buses: Floats, at: int, left: Lanes, right: Lanes) -> None:
    add_to(buses, at, left)
    add_to(buses, at + ROW, right)


@kernel
def mix_voice(voice: Record, track: Record, rows: Floats, row: int) -> None:
    if voice.knobs[DRIVE]:
        saturate(rows, row, voice.knobs[DRIVE])
    envelope = voice.amplitude
    left, right = voice.left * envelope.level, voice.right * envelope.level
    advance(envelope)
    if envelope.level < INAUDIBLE and envelope.stage != ATTACK:
        envelope.level, envelope.stage = 0, ENDED
    voice.left += (voice.left_goal - voice.left) * SMOOTHING
    voice.right += (voice.right_goal - voice.right) * SMOOTHING
    left_change, right_change = voice.left * envelope.level - left, voice.right * envelope.level - right
    reverb, echo = voice.knobs[REVERB_SEND], voice.knobs[ECHO_SEND]
    buses, offset, sends = track.buses, voice.offset, reverb + echo > 0
    for i in range(0, BLOCK, LANES):
        sound, time = load(rows, row + i), (ramp() + i) * (1 / BLOCK)
        to_left, to_right = sound * (time * left_change + left), sound * (time * right_change + right)
        send(buses, DRY + offset + i, to_left, to_right)
        if sends:
            send(buses, REVERB_BUS + offset + i, to_left * reverb, to_right * reverb)
            send(buses, ECHO_BUS + offset + i, to_left * echo, to_right * echo)
    track.awake = 3


@kernel
def flush_bank(engine: Record, lanes: int) -> None:
    bank = engine.bank
    for lane in range(lanes, LANES):
        bank.band[lane] = bank.low[lane] = bank.angle[lane] = bank.next_angle[lane] = 0
        bank.low_mix[lane] = 1
    run_bank(bank, engine.rows)
    for lane in range(lanes):
        voice = engine.voices[bank.slots[lane]]
        voice.band, voice.low = bank.band[lane], bank.low[lane]
        mix_voice(voice, engine.tracks[voice.track], engine.rows, lane * BLOCK)


@kernel
def free_slot(engine: Record, index: int) -> None:
    order = engine.order
    engine.notes -= engine.voices[order[index]].counted
    engine.sounding -= 1
    order[index], order[engine.sounding] = order[engine.sounding], order[index]


@kernel
def render_voices(engine: Record) -> None:
    lane = index = 0
    while index < engine.sounding:
        slot = engine.order[index]
        voice = engine.voices[slot]
        if voice.amplitude.stage == ENDED:
            free_slot(engine, index)
            continue
        index += 1
        prefetch(engine.voices[engine.order[min(index + 1, SLOTS - 1)]])
        track = engine.tracks[voice.track]
        step = voice.step
        if voice.slide or track.bend:
            step *= 2.0 ** ((voice.slide + track.bend) / 12)
            voice.slide -= max(-voice.slide_rate, min(voice.slide_rate, voice.slide))
        render_source(voice, step, engine.rows, lane * BLOCK)
        if voice.filter == UNFILTERED:
            mix_voice(voice, track, engine.rows, lane * BLOCK)
            continue
        if voice.sweep:
            advance(voice.brightness)
        join_bank(engine.bank, lane, voice, engine.rate)
        engine.bank.slots[lane] = slot
        lane += 1
        if lane == LANES:
            flush_bank(engine, lane)
            lane = 0
    if lane:
        flush_bank(engine, lane)

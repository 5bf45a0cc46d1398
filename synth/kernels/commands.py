"""Carries out the commands that are due: notes start, stop and are stolen, and knobs move."""

import math

from synth.kernels.filters import filter_angle
from synth.kernels.layout import (
    BLOCK,
    CALL,
    COMMANDS,
    CUTOFF,
    DONE,
    FADE,
    FADE_SECONDS,
    GAIN,
    KICK,
    LOW,
    MOVE,
    PAN,
    PEDAL,
    RELEASE,
    SET,
    SILENCE,
    SLOTS,
    START,
    STOP,
    STOP_ALL,
    UNFILTERED,
    Record,
)
from synth.kernels.native import call_c, fence, kernel
from synth.kernels.voices import free_slot


@kernel
def aim(voice: Record) -> None:
    """Equal-power panning. Each half of a stereo note lies to one `side` of the note's position."""
    place = max(-1.0, min(1.0, voice.side + voice.knobs[PAN] * (1 + abs(voice.side))))
    level = voice.level * voice.knobs[GAIN]
    voice.left_goal = level * math.sin((1 - place) * math.pi / 4) + 1e-15
    voice.right_goal = level * math.sin((1 + place) * math.pi / 4) + 1e-15


@kernel
def fade(engine: Record, voice: Record) -> None:
    voice.amplitude.stage = max(voice.amplitude.stage, FADE)
    engine.notes -= voice.counted
    voice.counted = False


@kernel
def release(voice: Record) -> None:
    if not voice.one_shot:
        voice.amplitude.stage = max(voice.amplitude.stage, RELEASE)
        voice.brightness.stage = RELEASE


@kernel
def steal(engine: Record) -> None:
    """Fades the quietest note that has been let go, or else the oldest."""
    victim, lowest = 0, math.inf
    for index in range(engine.sounding):
        voice = engine.voices[engine.order[index]]
        worth = voice.amplitude.level - 2.0 if voice.amplitude.stage >= RELEASE else voice.born
        if voice.counted and worth < lowest:
            victim, lowest = voice.id, worth
    for index in range(engine.sounding):
        voice = engine.voices[engine.order[index]]
        if voice.id == victim:
            fade(engine, voice)


@kernel
def evict(engine: Record) -> None:
    """Frees a slot at once, when notes come faster than stolen ones can fade."""
    victim, lowest = 0, math.inf
    for index in range(engine.sounding):
        envelope = engine.voices[engine.order[index]].amplitude
        worth = envelope.level + 2 * (envelope.stage < FADE)
        if worth < lowest:
            victim, lowest = index, worth
    free_slot(engine, victim)


@kernel
def take_over(engine: Record, command: Record) -> bool:
    """Chokes earlier notes of the same group. True if one is still held and slides to this note instead."""
    new, taken = command.voice, False
    for index in range(engine.sounding):
        old = engine.voices[engine.order[index]]
        if old.track != command.track or old.choke != new.choke or old.born >= command.frame:
            continue
        if new.legato and not taken and old.amplitude.stage < RELEASE:
            old.slide += 12 * math.log2(old.step / new.step)
            old.slide_rate = abs(old.slide) * new.slide_rate
            old.id, old.born, old.step, old.level = command.id, command.frame, new.step, new.level
            old.pedalled = False
            for knob in range(len(new.knobs)):
                old.knobs[knob] = new.knobs[knob]
            aim(old)
            taken = True
        else:
            fade(engine, old)
    return taken


@kernel
def start(engine: Record, command: Record) -> None:
    if command.voice.choke and take_over(engine, command):
        return
    # Two at a time brings the count down, when the limit has been lowered.
    for _ in range(min(2, engine.notes + 1 - engine.polyphony) * command.voice.counted):
        steal(engine)
    if engine.sounding == SLOTS:
        evict(engine)
    slot = engine.order[engine.sounding]
    engine.voices[slot] = command.voice
    voice = engine.voices[slot]
    engine.sounding += 1
    engine.notes += voice.counted
    voice.id, voice.track, voice.born = command.id, command.track, command.frame
    voice.offset = max(0, command.frame - engine.frame)
    voice.slide = command.value
    voice.slide_rate *= abs(command.value)
    voice.cutoff = voice.knobs[CUTOFF]
    voice.angle = filter_angle(voice, engine.rate)
    aim(voice)
    voice.left, voice.right = voice.left_goal, voice.right_goal


@kernel
def apply_to_voices(engine: Record, command: Record) -> None:
    kind, own_track = command.kind, command.track
    for index in range(engine.sounding):
        voice = engine.voices[engine.order[index]]
        if kind == STOP:
            if voice.id == command.id:
                voice.pedalled = engine.tracks[voice.track].knobs[PEDAL] >= 0.5
                if not voice.pedalled:
                    release(voice)
        elif kind == SILENCE:
            fade(engine, voice)
        elif kind == STOP_ALL or (kind == SET and voice.track == own_track and voice.pedalled):
            release(voice)
        elif kind == MOVE and voice.track == own_track:
            voice.knobs[command.knob] = command.value
            if command.knob == CUTOFF and voice.filter == UNFILTERED:
                voice.filter = LOW
                voice.angle = filter_angle(voice, engine.rate)
            aim(voice)


@kernel
def carry_out(engine: Record, command: Record) -> None:
    kind = command.kind
    if kind == START:
        start(engine, command)
    elif kind == CALL:
        call = command.call
        call_c(call[0], (call[1], call[2], call[3], call[4], call[5]))
    elif kind == KICK:
        for index in range(engine.track_count):
            if index != command.track:
                engine.tracks[index].since_kick = 0
    elif kind != SET or (command.knob == PEDAL and command.value < 0.5):
        apply_to_voices(engine, command)
    if kind == SET:
        engine.tracks[command.track].knobs[command.knob] = command.value
    elif kind == SILENCE:
        for index in range(engine.track_count):
            engine.tracks[index].tail_slope = -1 / (FADE_SECONDS * engine.rate)


@kernel
def forget(engine: Record, first: int, end: int) -> None:
    """Drops waiting commands. Knobs still move, as the sender believes that they have."""
    for number in range(first, end):
        command = engine.commands[number % COMMANDS]
        if command.kind == SET:
            engine.tracks[command.track].knobs[command.knob] = command.value
        command.kind = DONE


@kernel
def run_commands(engine: Record) -> None:
    """Commands may be out of order: a key played now overtakes notes that were sent ahead."""
    written = engine.written
    fence()
    read = engine.read
    for number in range(read, written):
        command = engine.commands[number % COMMANDS]
        if command.kind != DONE and command.frame < engine.frame + BLOCK:
            carry_out(engine, command)
            if command.kind == SILENCE:
                forget(engine, read, number)
            command.kind = DONE
        if command.kind == DONE and number == read:
            read += 1
    fence()
    engine.read = read

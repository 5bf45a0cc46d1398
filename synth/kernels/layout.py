"""The memory that Python and the kernels share. Rates of change are for each block."""

from typing import Any

import numpy as np

Record = Any
Floats = Any

LANES = 16
BLOCK = 64
"""Frames rendered at a time. Envelopes and controls move in straight lines across a block."""
POLYPHONY = 1024
SLOTS = 2 * POLYPHONY + 512
"""A stereo note takes two slots, and a stolen one keeps its own while it fades."""
OSCILLATORS = 64
TRACKS = 128
COMMANDS = 2048
FONTS = 16
FADE_SECONDS = 0.02
"""How long Silence takes."""
SILENT = 2e-5

SAW, PULSE, TRIANGLE, SINES, FM, SAMPLE = range(6)
LOW, HIGH, BAND, NOTCH, UNFILTERED = range(5)
ATTACK, DECAY, RELEASE, FADE, ENDED = range(5)
DONE, START, STOP, STOP_ALL, MOVE, SET, KICK, SILENCE, CALL = range(9)

VOICE_KNOBS = ("gain", "pan", "cutoff", "resonance", "drive", "width", "reverb", "delay")
GAIN, PAN, CUTOFF, RESONANCE, DRIVE, WIDTH, REVERB_SEND, ECHO_SEND = range(len(VOICE_KNOBS))
TRACK_KNOBS = (
    *("bend", "pedal", "room", "delay_time", "delay_feedback", "chorus", "crush", "duck"),
    *("font_reverb", "font_delay"),
)
BEND, PEDAL, ROOM, ECHO_FRAMES, FEEDBACK, CHORUS, CRUSH, DUCK, FONT_REVERB, FONT_ECHO = range(
    len(TRACK_KNOBS)
)

# A bus has a left and a right row. Each has room for a second block, as a voice that starts
# in the middle of a block runs that far into the next one for all its life.
ROW = 2 * BLOCK
DRY, REVERB_BUS, ECHO_BUS = 0, 2 * ROW, 4 * ROW

REVERB_LINES, DIFFUSERS = 16, 8
LINE_MARGIN = 2 * LANES


def _record(*fields: Any, size_multiple: int = 8, **scalars: str) -> np.dtype[np.void]:
    """Scalars are given by type: f4="a b" makes two float32 fields."""
    members = [*fields, *((name, kind) for kind, names in scalars.items() for name in names.split())]
    spare = -np.dtype(members, align=True).itemsize % size_multiple
    return np.dtype(members + [("padding", "u1", spare)] * bool(spare), align=True)


ENVELOPE = _record(f4="level attack decay sustain release", i4="stage")
OSCILLATOR = _record(f4="ratio level fade phase")

_VOICE_HEAD = _record(
    ("knobs", "f4", len(VOICE_KNOBS)),
    ("amplitude", ENVELOPE),
    ("brightness", ENVELOPE),  # the filter's envelope
    i8="id born sound",  # `sound` is the address of a sample
    f8="step position end",  # `step` is in cycles, or frames of a sample, for each frame
    f4="level side left right left_goal right_goal slide slide_rate sweep cutoff angle band low",
    i4="source count filter track offset choke",
    b1="counted one_shot legato pedalled",
)
VOICE = _record(
    *((name, _VOICE_HEAD[name]) for name in _VOICE_HEAD.names or ()),
    ("oscillators", OSCILLATOR, OSCILLATORS),
    size_multiple=64,
)
OSCILLATORS_OFFSET = _VOICE_HEAD.itemsize
"""A command carries only as many oscillators as the voice has."""

LINES = _record(i8="address size position awake")
"""Delay lines of one size, end to end. They stay `awake` for that many more frames."""

TRACK = _record(
    ("buses", "f4", 6 * ROW),
    ("font", "f4", 2 * BLOCK),
    ("latest", "f4", 2 * BLOCK),
    ("held", "f4", 2 * BLOCK),
    ("knobs", "f4", len(TRACK_KNOBS)),
    ("bias", "f4", 2),
    ("bias_change", "f4", 2),
    ("reverb", LINES),
    ("echo", LINES),
    ("chorus", LINES),
    i8="awake stem echo_frames old_echo_frames",
    f8="bend echo_blend chorus_mix chorus_phase since_kick duck_gain tail_gain tail_slope",
    size_multiple=64,
)

COMMAND = _record(
    *((name, "i8") for name in ("frame", "kind", "id", "track", "knob")),
    ("value", "f8"),
    ("call", "i8", 6),
    ("voice", VOICE),
)

FILTER_BANK = _record(
    *((name, "f4", LANES) for name in ("band", "low", "angle", "next_angle", "damping")),
    *((name, "f4", LANES) for name in ("input_mix", "band_mix", "low_mix")),
    ("frames", "f4", BLOCK * LANES),
    ("slots", "i4", LANES),
)

FONT = _record(i8="render synth output_count outputs")

CLOCK = _record(
    ("reading", "i8", 1),
    i8="counter thread_finder thread frames strays underruns overloads",
    f8="origin least_error latency load peak_load",
)
"""Live only: frame 0 is heard at `origin`, on the timeline of time.perf_counter."""

ENGINE = _record(
    ("rows", "f4", LANES * BLOCK),
    ("scratch", "f4", REVERB_LINES * LANES),
    *((name, "f4", 2 * BLOCK) for name in ("latest", "held", "output")),
    ("bank", FILTER_BANK),
    ("tracks", TRACK, TRACKS),
    ("voices", VOICE, SLOTS),
    ("commands", COMMAND, COMMANDS),
    ("order", "i4", SLOTS),  # the slots in use come first
    ("fonts", FONT, FONTS),
    ("clock", CLOCK),
    i8="frame unread written read sounding notes polyphony track_count font_count busy",
    f8="rate gain held_peak level",
)

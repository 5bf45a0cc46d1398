"""What each instrument is made of, and which one stands in for each General MIDI program."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from synth import spectra
from synth.kernels.layout import FM, PULSE, SAMPLE, SAW, SINES, TRIANGLE

DEFAULTS: Mapping[str, float] = {
    **dict.fromkeys(("pan", "tune", "resonance", "drive", "detune", "glide", "accent", "start"), 0),
    **dict.fromkeys(("reverb", "delay", "chorus", "crush", "duck"), 0),
    "gain": 1,
    "width": 0.5,
    "end": 1,
    "room": 2,
    "delay_time": 3 / 16,
    "delay_feedback": 0.4,
    "attack": 0.003,
    "decay": 0.5,
    "sustain": 1,
    "release": 0.12,
    "filter_envelope": 0,
    "filter_attack": 0,
    "filter_decay": 0.6,
    "filter_sustain": 0,
    "filter_release": 0.6,
}


class Instrument(NamedTuple):
    source: int
    spectrum: spectra.Spectrum
    level: float
    """Matches its loudness to the others'."""
    settings: Mapping[str, float] = {}
    cutoff: float = 0
    """At middle C and velocity 100, unless a note sets its own. With 0 there is no filter."""
    key_tracking: float = 0.5
    """Octaves that this cutoff rises for each octave of pitch."""
    spread: float = 1
    """How far apart the halves of a stereo note lie."""
    legato: float = 0
    """If not 0, it plays one note at a time, and takes that many seconds to slide when two overlap."""


PATCHES: Mapping[str, Instrument] = {
    "saw": Instrument(SAW, spectra.wave, 0.235, cutoff=8000),
    "square": Instrument(PULSE, spectra.wave, 0.138, cutoff=7000),
    "triangle": Instrument(TRIANGLE, spectra.wave, 0.245, cutoff=6000),
    "sine": Instrument(SINES, spectra.wave, 0.2),
    "supersaw": Instrument(SAW, spectra.unison(8), 0.142, {"detune": 0.25, "release": 0.3}, 9000, spread=0.8),
    "acid": Instrument(
        SAW,
        spectra.wave,
        0.2,
        {"resonance": 0.78, "filter_envelope": 2.6, "filter_decay": 0.7, "drive": 0.3, "release": 0.04},
        cutoff=520,
        key_tracking=0.2,
        legato=0.06,
    ),
    "sub": Instrument(SINES, spectra.sub, 0.22, {"attack": 0.006, "release": 0.1}),
    "pad": Instrument(
        SAW,
        spectra.unison(6),
        0.155,
        {"detune": 0.12, "attack": 0.45, "release": 2, "resonance": 0.15, "reverb": 0.35, "room": 3.5}
        | {
            "filter_envelope": 1,
            "filter_attack": 1,
            "filter_decay": 8,
            "filter_sustain": 0.4,
            "filter_release": 4,
        },
        cutoff=1100,
        spread=0.9,
    ),
    "epiano": Instrument(FM, spectra.epiano, 0.26, {"attack": 0.001, "release": 0.25, "detune": 0.02}),
    "bell": Instrument(FM, spectra.bell, 0.26, {"attack": 0.001, "release": 3, "detune": 0.03}),
    "pluck": Instrument(SINES, spectra.pluck, 0.33, {"attack": 0.001, "release": 0.35}),
    "organ": Instrument(
        SINES, spectra.organ, 0.075, {"attack": 0.004, "release": 0.06, "detune": 0.05}, spread=0.6
    ),
    "piano": Instrument(
        SINES,
        spectra.piano,
        0.28,
        {"attack": 0.002, "release": 0.4, "detune": 0.015, "reverb": 0.12},
        spread=0.25,
    ),
    "kit": Instrument(SAMPLE, spectra.wave, 1.25, {"attack": 0}, cutoff=19000, key_tracking=0),
}
SAMPLER = Instrument(SAMPLE, spectra.wave, 1.0, {"attack": 0, "release": 0.05})

# The first program of each run that one instrument stands in for.
_PROGRAMS = {
    0: "piano",
    4: "epiano",
    6: "pluck",
    8: "bell",
    11: "epiano",
    12: "pluck",
    14: "bell",
    15: "pluck",
    16: "organ",
    24: "pluck",
    29: "saw",
    31: "pluck",
    38: "acid",
    39: "sub",
    40: "saw",
    44: "pad",
    45: "pluck",
    47: "sub",
    48: "supersaw",
    49: "pad",
    55: "supersaw",
    56: "saw",
    61: "supersaw",
    64: "saw",
    68: "square",
    72: "triangle",
    78: "sine",
    80: "square",
    81: "saw",
    82: "triangle",
    84: "saw",
    85: "triangle",
    86: "supersaw",
    88: "pad",
    98: "bell",
    99: "pad",
    104: "pluck",
    108: "epiano",
    109: "square",
    110: "saw",
    111: "square",
    112: "bell",
    115: "pluck",
    116: "sub",
    119: "pad",
    120: "pluck",
    121: "pad",
    123: "sine",
    124: "bell",
    125: "pad",
    127: "pluck",
}


def nearest_instrument(program: int) -> str:
    firsts = list(_PROGRAMS)
    return _PROGRAMS[firsts[bisect_right(firsts, program) - 1]]

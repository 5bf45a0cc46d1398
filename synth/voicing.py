"""Turns an instrument, a pitch, a velocity and controls into the voices that the kernels play."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from synth.catalog import CONTROLS, Control
from synth.drums import Drum
from synth.instruments import PATCHES, Instrument
from synth.kernels import layout
from synth.kernels.layout import BLOCK, OSCILLATOR, VOICE, VOICE_KNOBS
from synth.samples import Sound
from synth.spectra import MIDDLE_C

Settings = Mapping[str, float]
SHORTEST_FALL = 0.008
"""Seconds: a faster decay or release would click."""
VELOCITY_OCTAVES = 3.0
"""How far an instrument's own cutoff moves from the softest note to the hardest."""
MONOPHONIC = 100
"""The choke group of instruments that play one note at a time."""


def clamp(value: float, low: float, high: float) -> float:
    return float(low if value < low else value if value <= high else high)


def tame(name: str, value: float | str, controls: Mapping[str, Control] = CONTROLS) -> float | None:
    """A control's value as a number within its range, or None if it means nothing."""
    control = controls.get(name)
    if control is None or value != value:
        return None
    if isinstance(value, str):
        return control.choices.index(value) if value in control.choices else None
    return clamp(value, control.low, control.high)


def _fall(seconds: float, rate: float) -> float:
    """What is left after a block, of a level that loses 60 dB in that time."""
    return math.pow(1000, -BLOCK / (max(seconds, SHORTEST_FALL) * rate))


def _envelope(settings: Settings, prefix: str, rate: float, at_once: bool) -> tuple[float, ...]:
    attack, decay, sustain, release = (
        settings[prefix + name] for name in ("attack", "decay", "sustain", "release")
    )
    level, stage = (1, layout.DECAY) if at_once and not attack else (0, layout.ATTACK)
    return (
        level,
        BLOCK / max(attack * rate, BLOCK),
        1 - _fall(decay, rate),
        sustain,
        _fall(release, rate),
        stage,
    )


def _hertz(pitch: float) -> float:
    return 440 * math.pow(2, (pitch - 69) / 12)


def _voice(
    patch: Instrument, pitch: float, velocity: float, settings: Settings, rate: float, at_once: bool
) -> Any:
    """All that oscillators and samples have in common."""
    force, accent = velocity / 127, settings["accent"]
    cutoff = settings.get("cutoff")
    if cutoff is None and patch.cutoff:
        tracking = (_hertz(pitch) / MIDDLE_C) ** patch.key_tracking
        cutoff = clamp(patch.cutoff * tracking * 2 ** (VELOCITY_OCTAVES * (velocity - 100) / 127), 20, 20000)
    if cutoff is None and (settings["resonance"] or settings["filter_envelope"] or "filter" in settings):
        cutoff = 2000
    voice = np.zeros(1, VOICE)[0]
    voice["source"] = patch.source
    voice["filter"] = layout.UNFILTERED if cutoff is None else round(settings.get("filter", layout.LOW))
    voice["knobs"] = [(cutoff or 20000) if name == "cutoff" else settings[name] for name in VOICE_KNOBS]
    voice["level"] = patch.level * force**1.6 * (1 + 0.5 * accent)
    voice["sweep"] = settings["filter_envelope"] + 1.2 * accent
    voice["amplitude"] = _envelope(settings, "", rate, at_once)
    snappy = (
        {**settings, "filter_decay": settings["filter_decay"] * (1 - 0.45 * accent)} if accent else settings
    )
    voice["brightness"] = _envelope(snappy, "filter_", rate, at_once=True)
    voice["slide_rate"] = BLOCK / max((settings["glide"] or patch.legato) * rate, BLOCK)
    return voice


@functools.lru_cache(maxsize=4096)
def _oscillators(instrument: str, hertz: float, velocity: float, detune: float, rate: float) -> list[bytes]:
    tables = PATCHES[instrument].spectrum(hertz, velocity / 127, detune)
    for table in tables:
        table[:, 2] = 1000 ** (-BLOCK / (table[:, 2] * rate))
        table[:, 3] %= 1
    return [table[: layout.OSCILLATORS].astype(np.float32).tobytes() for table in tables]


def _head(voice: Any, layer: int, layers: int, spread: float, centre: float = 0) -> bytes:
    voice["counted"] = layer == 0
    voice["side"] = centre + (spread * (2 * layer - 1) if layers == 2 else 0)
    return bytes(voice.tobytes()[: layout.OSCILLATORS_OFFSET])


def synth_voices(
    instrument: str, pitch: float, velocity: float, settings: Settings, rate: float
) -> list[bytes]:
    patch, hertz = PATCHES[instrument], _hertz(pitch + settings["tune"])
    voice = _voice(patch, pitch + settings["tune"], velocity, settings, rate, at_once=False)
    voice["step"] = hertz / rate
    if patch.legato:
        voice["choke"], voice["legato"] = MONOPHONIC, True
    layers = _oscillators(instrument, hertz, velocity, settings["detune"], rate)
    voices = []
    for layer, oscillators in enumerate(layers):
        voice["count"] = len(oscillators) // OSCILLATOR.itemsize
        voices.append(_head(voice, layer, len(layers), patch.spread) + oscillators)
    return voices


def sample_voices(
    patch: Instrument,
    sound: Sound,
    pitch: float,
    velocity: float,
    settings: Settings,
    rate: float,
    one_shot: bool,
    drum: Drum | None = None,
) -> list[bytes]:
    start, end = (round(settings[name] * sound.frames) for name in ("start", "end"))
    # A sound keeps its own attack, but one that is entered in the middle has to fade in.
    voice = _voice(patch, pitch, velocity, settings, rate, at_once=start == 0)
    speed = sound.rate / rate * 2 ** ((pitch + settings["tune"] - 60) / 12)
    voice["step"] = -speed if end < start else speed
    voice["position"], voice["end"], voice["one_shot"] = start, end, one_shot
    voice["choke"] = drum.choke if drum else 0
    layers = len(sound.channels)
    voice["level"] /= math.sqrt(layers)
    voices = []
    for layer in range(layers):
        voice["sound"] = sound.address(layer)
        voices.append(_head(voice, layer, layers, 1, drum.pan if drum else 0))
    return voices

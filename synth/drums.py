"""The kit: a recipe for each General MIDI percussion key, cooked once into a sample."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]
KICKS = 35, 36


class Tone(NamedTuple):
    hertz: float
    seconds: float
    """To die away by 60 dB."""
    level: float = 1
    sweep: float = 1
    """It starts at this many times its frequency."""
    sweep_seconds: float = 0.02


class Noise(NamedTuple):
    low: float
    high: float
    seconds: float
    level: float = 1
    metal: float = 0
    """From hiss (0) to a clang of separate partials (1)."""
    attack: float = 0.0002
    strokes: tuple[float, ...] = (0,)
    """Seconds at which it is struck."""


class Drum(NamedTuple):
    parts: tuple[Tone | Noise, ...]
    peak: float
    pan: float = 0
    choke: int = 0
    """A drum cuts off the others of its group."""
    drive: float = 0.1


def _kick(hertz: float, seconds: float) -> Drum:
    body = Tone(hertz, seconds, 1, 4.2, 0.017)
    return Drum((body, Tone(hertz * 3, 0.04, 0.25, 6, 0.003), Noise(1500, 7000, 0.015, 0.12)), 0.9, drive=1.8)


def _snare(hertz: float, seconds: float) -> Drum:
    shell = Tone(hertz, 0.2, 1, 1.6, 0.008), Tone(hertz * 1.78, 0.12, 0.5, 1.3, 0.008)
    return Drum((*shell, Noise(1300, 9500, seconds, 0.5), Noise(400, 3000, 0.08, 0.3)), 0.75, drive=1.3)


def _skin(hertz: float, seconds: float, pan: float, slap: float = 0.12) -> Drum:
    modes = Tone(hertz, seconds, 1, 1.45, seconds / 16), Tone(hertz * 1.59, seconds / 2.5, 0.3, 1.3)
    return Drum(
        (*modes, Tone(hertz * 2.14, seconds / 4, 0.15), Noise(500, 5000, 0.04, slap)), 0.55, pan, drive=1
    )


def _hat(seconds: float, peak: float, attack: float = 0.0002) -> Drum:
    sizzle = Noise(7000, 15000, seconds, 1, 0.55, attack), Noise(3000, 8000, seconds * 0.7, 0.25, 0.9, attack)
    return Drum(sizzle, peak, 0.2, choke=1)


def _cymbal(low: float, seconds: float, pan: float) -> Drum:
    wash = Noise(low, 13000, seconds, 1, 0.45, 0.003), Noise(low / 7, low * 1.5, seconds * 0.7, 0.5, 0.9)
    return Drum((*wash, Noise(1500, 10000, 0.12, 0.6)), 0.45, pan)


def _ride(low: float, ping: float, pan: float) -> Drum:
    ring = Noise(low, low * 2.4, 1.8, ping, 1), Noise(400, 1400, 2.2, ping / 4, 1)
    return Drum((*ring, Noise(5000, 14000, 2.8, 0.4, 0.6), Noise(6000, 14000, 0.06)), 0.33, pan)


def _struck(hertz: float, seconds: float, peak: float, pan: float, *overtones: float, choke: int = 0) -> Drum:
    modes = (Tone(hertz * ratio, seconds / ratio**0.5, 0.8 / ratio**0.7) for ratio in overtones)
    return Drum((Tone(hertz, seconds), *modes, Noise(1500, 8000, 0.008, 0.3)), peak, pan, choke)


def _guiro(strokes: int, gap: float) -> Drum:
    return Drum((Noise(1800, 4500, 0.025, 1, 0.7, strokes=tuple(np.arange(strokes) * gap)),), 0.35, 0.4, 3)


_CLAP = Noise(900, 3200, 0.035, strokes=(0, 0.009, 0.02)), Noise(900, 4500, 0.3, 0.7, strokes=(0.029,))
_COWBELL = [Tone(hertz * n, 0.45 / n**0.5, n**-1.3) for hertz in (540, 800) for n in (1, 3, 5)]
_RATTLE = tuple(np.arange(26) * 0.032)

KIT: dict[int, Drum] = {
    35: _kick(45, 0.6),
    36: _kick(52, 0.45),
    37: _struck(455, 0.08, 0.65, -0.1, 1.8, 3.66),  # rim
    38: _snare(185, 0.28),
    39: Drum(_CLAP, 0.75, drive=1.2),
    40: _snare(225, 0.22),
    41: _skin(78, 0.75, 0.45),  # toms, between the hats
    42: _hat(0.11, 0.5),
    43: _skin(94, 0.7, 0.3),
    44: _hat(0.13, 0.36, 0.004),
    45: _skin(112, 0.6, 0.1),
    46: _hat(0.8, 0.36),
    47: _skin(134, 0.55, -0.1),
    48: _skin(160, 0.5, -0.25),
    49: _cymbal(3400, 2.6, -0.35),
    50: _skin(192, 0.45, -0.4),
    51: _ride(3000, 0.35, 0.35),
    52: _cymbal(1900, 1.7, 0.45),  # china
    53: _ride(2300, 1.3, 0.35),
    54: Drum((Noise(5500, 13000, 0.25, 1, 0.85, strokes=(0, 0.022)),), 0.35, -0.3),  # tambourine
    55: _cymbal(4800, 0.9, -0.2),  # splash
    56: Drum((*_COWBELL, Tone(800, 0.05, 1.5), Noise(1500, 5000, 0.02, 0.4)), 0.45, 0.15),
    57: _cymbal(2800, 3.0, 0.35),
    58: Drum(tuple(Noise(1800, 4200, 0.05, 0.02**at, 0.9, strokes=(at,)) for at in _RATTLE), 0.4, -0.4),
    59: _ride(3500, 0.3, -0.3),
    60: _skin(410, 0.16, 0.35),  # bongos
    61: _skin(300, 0.2, 0.3),
    62: _skin(310, 0.08, -0.3, 0.4),  # congas
    63: _skin(280, 0.32, -0.3),
    64: _skin(195, 0.38, -0.4),
    65: _struck(390, 0.35, 0.5, 0.3, 1.6, 2.3, 3.9, 5.4),  # timbales
    66: _struck(265, 0.42, 0.5, 0.2, 1.6, 2.3, 3.9, 5.4),
    67: _struck(930, 0.35, 0.35, -0.4, 2.4, 3.7),  # agogos
    68: _struck(660, 0.4, 0.35, -0.4, 2.4, 3.7),
    69: Drum((Noise(5000, 12000, 0.14, attack=0.02),), 0.28, -0.35),  # cabasa
    70: Drum((Noise(6500, 15000, 0.07, attack=0.006),), 0.3, -0.25),  # maracas
    71: Drum(
        (Tone(2450, 0.25), Tone(2485, 0.25, 0.4), Noise(2200, 2900, 0.2, 0.15)), 0.2, 0.3, 2
    ),  # whistles
    72: Drum((Tone(2050, 1.1), Tone(2082, 1.1, 0.4), Noise(1800, 2400, 1, 0.15)), 0.2, 0.3, 2),
    73: _guiro(7, 0.012),
    74: _guiro(20, 0.018),
    75: _struck(2500, 0.09, 0.4, 0.2),  # claves
    76: _struck(1150, 0.09, 0.45, 0.35, 2.6),  # wood blocks
    77: _struck(800, 0.1, 0.45, 0.35, 2.6),
    78: Drum((Tone(720, 0.2, 1, 0.65, 0.03), Tone(1440, 0.15, 0.3, 0.65, 0.03)), 0.35, -0.3, 4),  # cuicas
    79: Drum((Tone(290, 0.5, 1, 1.8, 0.08), Tone(580, 0.4, 0.4, 1.8, 0.08)), 0.35, -0.3, 4),
    80: _struck(4100, 0.14, 0.22, -0.45, 1.52, 2.1, 2.9, choke=5),  # triangles
    81: _struck(4100, 1.8, 0.22, -0.45, 1.52, 2.1, 2.9, choke=5),
}


def drum_key(pitch: float) -> int:
    """Keys outside the kit move into it by octaves."""
    key = round(pitch)
    return key if key in KIT else 35 + (key - 35) % 12 if key < 35 else 81 - (81 - key) % 12


def _tone(tone: Tone, time: Signal, rate: float) -> Signal:
    cycles = tone.hertz * (
        time - (tone.sweep - 1) * tone.sweep_seconds * np.expm1(-time / tone.sweep_seconds)
    )
    level = tone.level * (tone.hertz < rate / 2)
    return np.asarray(level * np.sin(2 * np.pi * cycles) * 1000 ** (-time / tone.seconds))


def _noise(noise: Noise, time: Signal, rate: float, random: np.random.Generator) -> Signal:
    size = 1 << min(len(time), int(1.4 * noise.seconds * rate) + 2048).bit_length()
    hertz = np.fft.rfftfreq(size, 1 / rate) + 1e-3
    band = ((1 + (noise.low / hertz) ** 6) * (1 + (hertz / noise.high) ** 6)) ** -0.5
    partials = np.zeros(len(hertz))
    partials[
        (np.geomspace(noise.low, noise.high, 18) * random.uniform(0.95, 1.05, 18) * size / rate)
        .astype(int)
        .clip(max=len(hertz) - 1)
    ] = 1
    levels = (1 - noise.metal) * band / np.linalg.norm(band) + noise.metal * partials / math.sqrt(18)
    sound = np.fft.irfft(levels * np.exp(2j * np.pi * random.random(len(hertz))))
    envelope = np.zeros(len(time))
    stroke = -np.expm1(-time / noise.attack) * 1000 ** (-time / noise.seconds)
    for start in (int(at * rate) for at in noise.strokes):
        envelope[start:] += stroke[: len(time) - start]
    return np.asarray(noise.level * np.resize(sound / sound.std(), len(time)) * envelope)


def synthesise(key: int, rate: float) -> Signal:
    drum, random = KIT[key], np.random.default_rng(key)
    seconds = max(part.seconds * 1.25 + max(getattr(part, "strokes", [0])) for part in drum.parts)
    time = np.arange(int(seconds * rate)) / rate
    sound = np.zeros(len(time))
    for part in drum.parts:
        sound += _tone(part, time, rate) if isinstance(part, Tone) else _noise(part, time, rate, random)
    sound = np.tanh(sound * drum.drive / abs(sound).max())
    swell = time * 1e-6 ** (time / seconds)
    sound -= swell * sound.sum() / swell.sum()  # Takes the DC away without adding a step.
    return np.asarray(sound * drum.peak / abs(sound).max())

"""The oscillators that make up one note of each instrument.

Each function takes the note's frequency, how hard it is struck (0 to 1) and its detune in semitones.
It gives one table for a mono note and two for a stereo one, with a row for each oscillator:
frequency ratio, level, seconds to die away by 60 dB, and starting phase in cycles.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Table = NDArray[np.float64]
Spectrum = Callable[[float, float, float], list[Table]]
FOREVER = math.inf
MIDDLE_C = 261.63


def _table(ratio: ArrayLike, level: ArrayLike, seconds: ArrayLike = FOREVER, phase: ArrayLike = 0.0) -> Table:
    return np.column_stack(np.broadcast_arrays(np.atleast_1d(ratio), level, seconds, phase)).astype(float)


def _by_lifetime(table: Table, hertz: float) -> Table:
    """Leaves out what cannot be heard, and puts last what dies first, where the kernel drops it."""
    audible = (table[:, 0] * hertz < 18000) & (abs(table[:, 1]) > 3e-4)
    table = table[audible] if audible.any() else table[:1]
    return table[np.argsort(-table[:, 2] * np.log1p(abs(table[:, 1]) / 3e-5), kind="stable")]


def wave(hertz: float, force: float, detune: float) -> list[Table]:
    if not detune:
        return [_table(1, 1)]
    return [_table(2 ** (np.array([-detune, detune]) / 12), 0.7, phase=[0, 0.3])]


def unison(count: int) -> Spectrum:
    """Unevenly spaced, so that the beats between them never line up."""
    even = np.linspace(-1, 1, count)
    spread = even * (0.35 + 0.65 * even**2) + 0.04 * np.sin(np.arange(count) * 2.4)
    spread -= spread.mean()

    def spectrum(hertz: float, force: float, detune: float) -> list[Table]:
        phases = np.random.default_rng(round(hertz * 10)).random(count)
        table = _table(2 ** (spread * detune / 12), math.sqrt(2 / count), phase=phases)
        return [table[0::2], table[1::2]]

    return spectrum


def sub(hertz: float, force: float, detune: float) -> list[Table]:
    """A little of the second and third harmonic lets small speakers show the note."""
    return [_table([1, 2, 3], [1, 0.28 * force**2, 0.1 * force**2])]


def organ(hertz: float, force: float, detune: float) -> list[Table]:
    bright = 0.3 + force
    drawbars = _table([1, 2, 3, 4, 6, 8], [1, 0.7, 0.5, 0.3 * bright, 0.14 * bright**2, 0.14 * bright**2])
    # A sharp copy on one side and a flat one on the other stand in for a turning speaker.
    sides = []
    for direction in -1, 1:
        turning = drawbars * [2 ** (direction * detune / 12), 0.3, 1, 1]
        turning[:, 3] = np.arange(6) * 0.17 + 0.25
        percussion = _table([3, 11.3, 17.9], np.array([0.6, 0.15, 0.1]) * force, [0.7, 0.02, 0.015])
        sides.append(np.vstack([drawbars, turning[1:], percussion]))
    return sides


def epiano(hertz: float, force: float, detune: float) -> list[Table]:
    """Three FM pairs, modulator first: the body, its bark, and the ping of the tine."""
    ring = 9 * (MIDDLE_C / hertz) ** 0.5
    index = min(1.4, (MIDDLE_C / hertz) ** 0.5)
    stray = 2 ** (detune / 12)
    tine = 0.22 * force**2 * max(0.0, min(1.0, 2 - hertz / 600))
    rows = [
        [1, (0.06 + 0.1 * force) * index, ring, 0],
        [1, 0.75, ring, 0],
        [stray, 0.5 * force**2 * index, ring / 3, 0],
        [stray, 0.35, ring / 2, 0],
        [14, tine, 0.9, 0],
        [1, 0.25, 1.5, 0],
    ]
    return [np.array(rows, float)]


def bell(hertz: float, force: float, detune: float) -> list[Table]:
    ring = 6 * (MIDDLE_C / hertz) ** 0.3
    index = (0.1 + 0.28 * force) * min(1.0, 900 / hertz)
    rows = [
        [3.5, index, ring * 0.9, 0],
        [1, 0.8, ring, 0],
        [2.76, index * 0.6, ring / 2, 0],
        [2 * 2 ** (detune / 12), 0.35, ring * 0.6, 0],
    ]
    return [np.array(rows, float)]


def pluck(hertz: float, force: float, detune: float) -> list[Table]:
    """The modes of a string that is plucked near its end."""
    n = np.arange(1, 57)
    frequency = n * hertz
    level = np.sin(np.pi * n * 0.137) / n**1.15 / np.hypot(1, frequency / (hertz + 500 + 6000 * force**2))
    seconds = 1 / (0.24 * (hertz / MIDDLE_C) ** 0.4 + frequency / 2600 + (frequency / 3800) ** 2)
    table = _table(n * np.sqrt(1 + 2e-5 * (n * n - 1)), level / np.linalg.norm(level), seconds)
    return [_by_lifetime(table, hertz)]


def piano(hertz: float, force: float, detune: float) -> list[Table]:
    """Stiff strings under a felt hammer. Each partial has a loud prompt sound and a slow aftersound,
    slightly out of tune with it, and the soundboard colours every key in its own way."""
    random = np.random.default_rng(round(hertz))
    height = hertz / MIDDLE_C
    n = np.arange(1, 55)
    stiffness = 3.2e-4 * height**1.35 + 2.5e-5 / max(height, 0.1)
    ratio = n * np.sqrt((1 + stiffness * n * n) / (1 + stiffness))
    frequency = ratio * hertz
    strike = (0.12 + abs(np.sin(np.pi * n / 8.3))) / n ** (0.85 + 0.35 * min(height, 3))
    felt = 1 / (1 + (frequency / ((600 + 3400 * force**2) * height**0.25)) ** 2.4)
    board = frequency**2 / (frequency**2 + 110**2) * 10 ** (random.normal(0, 0.13, len(n)) * (n > 1))
    level = strike * felt * board
    level /= np.linalg.norm(level)
    seconds = 1 / (0.055 * height**0.75 + frequency / 24000 + (frequency / 8500) ** 2)
    phase = random.uniform(-0.15, 0.15, len(n)) * np.minimum(n - 1, 3)
    beat = 2 ** (detune * random.uniform(0.4, 1.2, len(n)) * np.where(n > 1, 1, 0.4) / 12)
    prompt = _table(ratio, 0.72 * level, seconds * random.uniform(0.22, 0.36, len(n)), phase)
    after = _table(ratio * beat, 0.28 * level, seconds * random.uniform(0.8, 1.2, len(n)), phase)
    modes = np.geomspace(75, 1900, 16) * random.uniform(0.92, 1.08, 16)
    thump = 0.05 * force * min(height, 4) ** 0.5 / np.hypot(1, modes / 500) * random.choice([-1, 1], 16)
    knock = _table(modes / hertz, thump, 0.25 * (100 / modes) ** 0.5)
    # Odd and even partials come from different parts of the board.
    return [
        _by_lifetime(np.vstack([part[side::2] for part in (prompt, after, knock)]), hertz) for side in (0, 1)
    ]

"""Renders events, and measures the sound."""

import tempfile
from itertools import count
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from synth.events import NoteOff, NoteOn
from synth.offline import AudioFile

RATE = 48000
_ids = count(1)


def note(
    instrument, pitch=69, at=0.0, length=1.0, velocity=100, track="a", drum=False, sample="", **controls
):
    id = next(_ids)
    return [
        (at, NoteOn(id, track, instrument, pitch, velocity, controls, drum, sample)),
        (at + length, NoteOff(id)),
    ]


def write(path, events, seconds=0.0, format="wav", rate=RATE, **options):
    file = AudioFile(path, format, rate, **options)
    for at, event in sorted(events, key=lambda timed: timed[0]):
        file.send(at, event)
    file.close(max([seconds, *(at for at, _ in events)]))


def stereo(events, seconds=0.0, **options):
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder) / "out.wav", events, seconds, **options)
        return soundfile.read(Path(folder) / "out.wav")[0]


def mono(events, seconds=0.0, **options):
    return stereo(events, seconds, **options).mean(axis=1)


def part(sound, start, end):
    return sound[round(start * RATE) : round(end * RATE)]


def decibels(ratio):
    return 20 * np.log10(np.maximum(ratio, 1e-12))


def level(sound):
    return decibels(np.sqrt(np.mean(sound**2)))


def hertz(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def spectrum(sound, rate=RATE):
    """Frequencies, and the amplitude at each."""
    window, size = signal.windows.blackmanharris(len(sound)), 1 << (4 * len(sound)).bit_length()
    return np.fft.rfftfreq(size, 1 / rate), 2 * abs(np.fft.rfft(sound * window, size)) / window.sum()


def level_at(sound, frequency):
    frequencies, amplitudes = spectrum(sound)
    return decibels(amplitudes[abs(frequencies - frequency) < 4].max())


def cents_off(sound, expected, rate=RATE):
    """How far the strongest partial within half an octave lies from that frequency."""
    frequencies, amplitudes = spectrum(sound, rate)
    top = np.argmax(amplitudes * (frequencies > expected / 1.4) * (frequencies < expected * 1.4))
    a, b, c = np.log(amplitudes[top - 1 : top + 2])
    return 1200 * np.log2((top + (a - c) / (2 * (a - 2 * b + c))) * frequencies[1] / expected)


def brightness(sound):
    frequencies, amplitudes = spectrum(sound)
    return np.average(frequencies, weights=amplitudes)


def loudness(sound):
    """The loudest 400 ms of a stereo sound, K-weighted as in ITU-R BS.1770."""
    shelf = [1.53512486, -2.69169619, 1.19839281, 1, -1.69065929, 0.73248077]
    rumble = [1, -2, 1, 1, -1.99004745, 0.99007225]
    energy = np.cumsum((signal.sosfilt([shelf, rumble], sound, axis=0) ** 2).sum(axis=1))
    window = int(0.4 * RATE)
    return 10 * np.log10((energy[window:] - energy[:-window]).max() / window) - 0.691


def click(sound):
    """The peak above 5 kHz, against the whole peak. Low sines have nothing there unless they click."""
    treble = signal.sosfilt(signal.butter(6, 5000, "high", fs=RATE, output="sos"), sound)
    return decibels(abs(treble).max() / abs(sound).max())

"""Sounds in memory, read from files or synthesised, in the form that the kernels play."""

import os
from typing import NamedTuple

import numpy as np
import soundfile

from synth.kernels.layout import Floats

LONGEST_SECONDS = 600
_MARGIN = 8
"""Silent frames on each side, for interpolation to read."""


class Unplayable(Exception):
    """A file cannot be used; the message says why, for the user."""


class Sound(NamedTuple):
    channels: Floats
    """One or two rows."""
    rate: float

    @property
    def frames(self) -> int:
        return int(self.channels.shape[1]) - 2 * _MARGIN

    def address(self, channel: int) -> int:
        return int(self.channels[channel, _MARGIN:].ctypes.data)


def make_sound(channels: Floats, rate: float) -> Sound:
    padded = np.zeros((len(channels), channels.shape[1] + 2 * _MARGIN), np.float32)
    padded[:, _MARGIN:-_MARGIN] = channels
    return Sound(padded, rate)


def native_path(path: str | os.PathLike[str]) -> str | bytes:
    """In the form in which libsndfile can open any name, in any encoding."""
    return os.fspath(path) if os.name == "nt" else os.fsencode(path)


def read_sound(path: str) -> Sound:
    try:
        if not os.path.isfile(path):
            raise Unplayable(f"cannot read the sample {path}: there is no such file")
        with soundfile.SoundFile(native_path(path)) as file:
            if file.frames > LONGEST_SECONDS * file.samplerate:
                raise Unplayable(f"the sample {path} is longer than {LONGEST_SECONDS // 60} minutes")
            channels, rate = file.read(dtype="float32", always_2d=True).T, file.samplerate
    except soundfile.LibsndfileError as error:
        raise Unplayable(f"cannot read the sample {path}: {error.error_string}") from error
    channels = np.nan_to_num(channels, posinf=0, neginf=0).clip(-4, 4)
    if len(channels) > 2:
        channels = np.stack([channels[side::2].mean(axis=0) for side in (0, 1)])
    return make_sound(channels, rate)

"""Loads a SoundFont into a FluidSynth of its own, which the audio thread then calls directly."""

import contextlib
import ctypes
import io
import os
import weakref
from typing import Any

import numpy as np

from synth.samples import Unplayable

GROUPS, CHANNELS = 30, 240
"""Channel n plays into the stereo output n % GROUPS, and each track has one of those.
Channel 255 must not be used: it is how FluidSynth marks an idle voice, and a controller there crashes it."""
DRUM_BANK = 128
SYSTEM_FONTS = (
    "/usr/share/sounds/sf2/default-GM.sf2",
    "/usr/share/soundfonts/default.sf2",
    "/usr/share/sounds/sf3/default-GM.sf3",
)
BEND_RANGE = 24
_FUNCTIONS = [
    "process",
    "noteon",
    "noteoff",
    "cc",
    "pitch_bend",
    "program_select",
    "all_notes_off",
    "all_sounds_off",
]


def _fluidsynth() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            import fluidsynth
    except (ImportError, OSError) as error:
        raise Unplayable(
            "SoundFonts need FluidSynth (Debian: apt install fluidsynth; macOS: brew install fluid-synth) "
            "and the extra stretto[soundfont]; a built-in instrument plays instead"
        ) from error
    pointer = ctypes.c_void_p
    set_logger = fluidsynth.cfunc(
        "fluid_set_log_function",
        pointer,
        ("level", ctypes.c_int, 1),
        ("logger", pointer, 1),
        ("data", pointer, 1),
    )
    for level in range(5):
        set_logger(level, None, None)
    return fluidsynth


def _check(path: str) -> None:
    """FluidSynth would hand a file that is no SoundFont on to libraries that write to the terminal."""
    header = b""
    with contextlib.suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                header = file.read(12)
    if header[8:] != b"sfbk":
        cause = "it is not a SoundFont" if header else "it is missing, empty or unreadable"
    elif int.from_bytes(header[4:8], "little") + 8 != os.path.getsize(path):
        cause = "it is cut short or damaged"
    else:
        return
    raise Unplayable(f"cannot load {path}: {cause}; a built-in instrument plays instead")


class Font:
    def __init__(self, path: str, rate: float) -> None:
        fluidsynth = _fluidsynth()
        path = path or next(filter(os.path.isfile, SYSTEM_FONTS), "")
        if not path:
            raise Unplayable(
                "no SoundFont is named, and the system has none; a built-in instrument plays instead"
            )
        _check(path)
        settings = {"audio-groups": GROUPS, "audio-channels": GROUPS, "polyphony": 512, "threadsafe-api": 0}
        settings |= {"reverb.active": 0, "chorus.active": 0, "lock-memory": 0}
        synth = fluidsynth.Synth(
            0.7, rate, CHANNELS, **{f"synth.{name}": value for name, value in settings.items()}
        )
        weakref.finalize(self, synth.delete).atexit = False
        self.id: int = synth.sfload(path)
        self.presets = [
            (bank, program)
            for bank in (0, DRUM_BANK)
            for program in range(128)
            if self.id >= 0 and synth.program_select(0, self.id, bank, program) == 0
        ]
        if not self.presets:
            raise Unplayable(
                f"cannot load {path}: it has no General MIDI presets; a built-in instrument plays instead"
            )
        for channel in range(CHANNELS):
            for controller, value in (101, 0), (100, 0), (6, BEND_RANGE):
                synth.cc(channel, controller, value)
        self.synth: int = synth.synth
        self.functions = {
            name: ctypes.cast(fluidsynth.cfunc(f"fluid_synth_{name}", ctypes.c_int), ctypes.c_void_p).value
            or 0
            for name in _FUNCTIONS
        }
        self.outputs = np.zeros(2 * GROUPS, np.int64)
        """The addresses that each group's left and right are added to."""

    def preset(self, program: int, drum: bool) -> tuple[int, int]:
        """The nearest that it has: many SoundFonts hold a single instrument."""
        bank = DRUM_BANK if drum else 0
        return min(self.presets, key=lambda preset: (preset[0] != bank, abs(preset[1] - program)))

"""Owns the kernels' memory, and passes them commands through a ring that needs no lock."""

import ctypes
import struct
import threading
from typing import Any

import numpy as np

from synth.kernels import layout
from synth.kernels.cache import load_callback
from synth.kernels.layout import COMMAND, COMMANDS, ENGINE, Floats

LONGEST_ECHO = 8.0
"""Seconds."""

_HEADER = struct.Struct("=5qd")
_CALL = struct.Struct("=6q")
_LINES = {  # How many delay lines, and of how many seconds.
    "reverb": (layout.REVERB_LINES + layout.DIFFUSERS, 0.1),
    "echo": (2, LONGEST_ECHO + 0.1),
    "chorus": (2, 0.04),
}
_FILL = ctypes.CFUNCTYPE(
    ctypes.c_int, *[ctypes.c_void_p] * 2, ctypes.c_ulong, ctypes.c_void_p, ctypes.c_ulong, ctypes.c_void_p
)


class Engine:
    """One thread sends commands. The same thread or the audio device's renders."""

    def __init__(self, rate: float) -> None:
        self.rate = rate
        self.callback: int = load_callback().address
        self._fill = _FILL(self.callback)
        # Written to now, so that the audio thread never waits for the system to find a page.
        memory = np.full(ENGINE.itemsize + 64, 0, np.uint8)
        memory = memory[-memory.ctypes.data % 64 :][: ENGINE.itemsize]
        self.address: int = memory.ctypes.data
        self.state: Any = memory.view(ENGINE)[0]
        self.state["rate"], self.state["gain"], self.state["polyphony"] = rate, 1, layout.POLYPHONY
        self.state["order"] = np.arange(layout.SLOTS)
        self.tracks = self.state["tracks"]
        for name in "tail_gain", "duck_gain", "since_kick":
            self.tracks[name] = 1
        self._ring = self.state["commands"].view(np.uint8).data
        self._read: Any = memory.view(ENGINE)["read"].data
        self._written = 0
        self._barrier = threading.Lock()
        self._lines: dict[tuple[int, str], Floats] = {}

    @property
    def room(self) -> int:
        """How many more commands fit in the ring."""
        return COMMANDS - self._written + int(self._read[0])

    def command(
        self,
        frame: int,
        kind: int,
        id: int = 0,
        track: int = 0,
        knob: int = 0,
        value: float = 0,
        payload: bytes = b"",
    ) -> None:
        if not self.room:  # Senders leave room; this only keeps the kernels from reading half a command.
            return
        start = self._written % COMMANDS * COMMAND.itemsize
        _HEADER.pack_into(self._ring, start, frame, kind, id, track, knob, value)
        self._ring[start + _HEADER.size : start + _HEADER.size + len(payload)] = payload
        self._written += 1

    def start(self, frame: int, id: int, track: int, slide: float, voice: bytes) -> None:
        """`slide` is the semitones from its own pitch at which the voice begins."""
        self.command(frame, layout.START, id, track, 0, slide, bytes(_CALL.size) + voice)

    def call(self, frame: int, function: int, *arguments: int) -> None:
        """Has the audio thread call a C function when it reaches that frame."""
        self.command(frame, layout.CALL, payload=_CALL.pack(function, *(*arguments, 0, 0, 0, 0, 0)[:5]))

    def publish(self) -> None:
        """Lets the kernels see the commands so far."""
        # Python has no memory fence, but a lock that is let go and taken again makes one.
        for _ in range(2):
            with self._barrier:
                pass
        self.state["written"] = self._written

    def provide(self, track: int, effect: str) -> None:
        """Gives a track the memory for an effect, the first time that it is needed."""
        if (track, effect) not in self._lines:
            count, seconds = _LINES[effect]
            size = 1 << int(seconds * self.rate).bit_length()
            memory = self._lines[track, effect] = np.full(count * (size + layout.LINE_MARGIN), 0, np.float32)
            lines = self.tracks[track][effect]
            lines["size"], lines["address"] = size, memory.ctypes.data

    def render(self, out: Floats) -> None:
        """Fills a float32 array of frames by two channels."""
        self.publish()
        self._fill(None, out.ctypes.data, len(out), None, 0, self.address)

"""Renders events to a sound file as they come, in constant memory."""

import contextlib
import errno
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

import numpy as np
import soundfile

from synth.engine import Engine
from synth.events import Event, NoteOn, Silence, TrackControl
from synth.kernels.layout import BLOCK, COMMANDS, Floats
from synth.library import Library
from synth.player import Player
from synth.samples import native_path

Format = Literal["wav", "flac"]
CHUNK = 128 * BLOCK
LONGEST_TAIL = 60
"""Seconds after the end at which an echo that still rings is faded out."""
_WAV_FRAMES = (2**32 - 4096) // 6
_HIGHEST_SAMPLE = 1 - 2**-23


class _Writer:
    """A 24-bit stereo file, whose every failure is an OSError."""

    def __init__(self, path: Path, format: Format, rate: int) -> None:
        self._path, self._format = path, format
        self.frames = 0
        with self._errors():
            self._file = soundfile.SoundFile(native_path(path), "w", rate, 2, "PCM_24", format=format)

    def write(self, sound: Floats) -> None:
        self.frames += len(sound)
        if self._format == "wav" and self.frames > _WAV_FRAMES:
            raise OSError(errno.EFBIG, "a WAV file holds at most 4 GB; render to .flac", str(self._path))
        with self._errors():
            # libsndfile takes twice as long to convert floats itself.
            self._file.write((sound.clip(-1, _HIGHEST_SAMPLE) * np.float32(2**31)).astype(np.int32))

    def close(self) -> None:
        with self._errors():
            self._file.close()
            if self._format == "flac":  # libsndfile does not report a failure to write the last frames.
                soundfile.read(native_path(self._path), start=self.frames - 1)

    @contextlib.contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (soundfile.LibsndfileError, AssertionError) as error:
            with open(self._path, "ab") as file:  # libsndfile hides the cause, which this will meet too.
                file.write(bytes(CHUNK))
            raise OSError(errno.EIO, f"cannot write the sound: {error}", str(self._path)) from error


class AudioFile:
    def __init__(
        self,
        path: Path,
        format: Format = "wav",
        rate: int = 48000,
        stem_path: Callable[[str], Path] | None = None,
        warn: Callable[[str], None] = lambda message: print(message, file=sys.stderr),
    ) -> None:
        self._format, self._rate, self._stem_path = format, rate, stem_path
        self._mix = _Writer(path, format, rate)
        self._engine = Engine(rate)
        self._player = Player(self._engine, Library(rate, warn))
        self._stems: dict[str, tuple[_Writer, Floats]] = {}
        self._chunk = np.zeros((CHUNK, 2), np.float32)
        self._frame = 0

    def send(self, seconds: float, event: Event) -> None:
        frame = round(seconds * self._rate)
        if frame - self._frame >= CHUNK or self._engine.room < COMMANDS // 2:
            self._render_to(frame)
        if self._stem_path and isinstance(event, NoteOn | TrackControl):
            if event.track not in self._player.tracks.by_name:
                self._render_to(frame)  # It may take over another track's slot.
            if isinstance(event, NoteOn) and event.track not in self._stems:
                writer = _Writer(self._stem_path(event.track), self._format, self._rate)
                self._stems[event.track] = writer, np.zeros_like(self._chunk)
        self._player.play(frame, event)

    def close(self, seconds: float) -> None:
        """Renders up to that time, lets go of any notes still held, and renders the tails."""
        end = max(round(seconds * self._rate), self._frame)
        self._render_to(end)
        self._player.release_all(end)
        self._render_to(end + 3 * BLOCK)
        while self._engine.state["busy"]:
            if self._frame > end + LONGEST_TAIL * self._rate:
                self._player.play(self._frame, Silence())
            self._render_to(self._frame + CHUNK // 4)
        self._mix.close()
        for writer, _ in self._stems.values():
            self._pad(writer, self._mix.frames)
            writer.close()

    def _render_to(self, frame: int) -> None:
        """Stops at the start of that frame's block, as more events may yet fall in it."""
        while (count := min(CHUNK, (frame - self._frame) // BLOCK * BLOCK)) > 0:
            self._render(count)
        self._engine.render(self._chunk[:0])

    def _render(self, count: int) -> None:
        tracks = self._player.tracks.by_name
        stems = {tracks[name].slot: stem for name, stem in self._stems.items() if name in tracks}
        self._engine.tracks["stem"] = 0
        for slot, (_, chunk) in stems.items():
            self._engine.tracks["stem"][slot] = chunk.ctypes.data
        self._engine.render(self._chunk[:count])
        first = 0 if self._frame else BLOCK  # The limiter looks a block ahead.
        for writer, chunk in stems.values():
            self._pad(writer, self._mix.frames)
            writer.write(chunk[first:count])
        self._mix.write(self._chunk[first:count])
        self._frame += count

    @staticmethod
    def _pad(writer: _Writer, frames: int) -> None:
        while writer.frames < frames:
            writer.write(np.zeros((min(CHUNK, frames - writer.frames), 2), np.float32))

"""The samples, drums and SoundFonts that have been loaded. Live, it loads them in the background."""

import os
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from synth import drums
from synth.samples import Sound, Unplayable, make_sound, read_sound
from synth.soundfonts import Font

FONT_EXTENSIONS = ".sf2", ".sf3"


class StillLoading(Exception):
    """Ask again in a moment."""


class Library:
    def __init__(self, rate: float, warn: Callable[[str], None], loader: Executor | None = None) -> None:
        self._rate, self._warn, self._loader = rate, warn, loader
        self._loads: dict[tuple[str, str], Future[Any]] = {}
        self._stamps: dict[str, tuple[int, int] | None] = {}
        self._replaced: list[Future[Any]] = []
        """Old versions of files that have changed, which a voice may still be reading."""
        self._drums: dict[int, Sound] = {}
        self._latest: Future[Any] | None = None
        self._warned: set[str] = set()

    def drum(self, key: int) -> Sound:
        if key not in self._drums:
            self._drums[key] = make_sound(drums.synthesise(key, self._rate)[None], self._rate)
        return self._drums[key]

    def sample(self, path: str) -> Sound | None:
        sound: Sound | None = self._result(self._load("sample", path))
        return sound

    def font(self, path: str) -> Font | None:
        font: Font | None = self._result(self._load("font", path))
        return font

    def preload(self, path: str) -> None:
        """Also picks up a file that has changed. Offline nothing is gained by loading early."""
        kind = "font" if not path or path.lower().endswith(FONT_EXTENSIONS) else "sample"
        if (kind, path) in self._loads and self._stamps[path] != _stamp(path):
            self._replaced.append(self._loads.pop((kind, path)))
        if self._loader:
            self._load(kind, path)

    @property
    def is_idle(self) -> bool:
        return self._latest is None or self._latest.done()

    def warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)

    def _load(self, kind: str, path: str) -> Future[Any]:
        if (kind, path) not in self._loads:
            self._stamps[path] = _stamp(path)
            if self._loader:
                self._loads[kind, path] = self._latest = self._loader.submit(self._read, kind, path)
            else:
                self._loads[kind, path] = Future()
                self._loads[kind, path].set_result(self._read(kind, path))
        return self._loads[kind, path]

    def _read(self, kind: str, path: str) -> Sound | Font | None:
        try:
            return Font(path, self._rate) if kind == "font" else read_sound(path)
        except Unplayable as error:
            self.warn_once(str(error))
        except MemoryError:
            self.warn_once(f"there is not enough memory for {path}")
        return None

    @staticmethod
    def _result(load: Future[Any]) -> Any:
        if not load.done():
            raise StillLoading
        return load.result()


def _stamp(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size

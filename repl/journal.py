"""Writes each take to the user's state folder as it is made, so that no crash can lose it."""

import contextlib
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from filelock import FileLock, Timeout
from platformdirs import user_state_path

from lang.files.text import decoded
from lang.source import Source
from repl.session import Entry, opening

_UNFINISHED = ".unfinished.stretto"
_TAKES_KEPT = 100


def takes_folder() -> Path:
    return user_state_path("stretto", appauthor=False) / "takes"


class Journal:
    """The file is a session with no `end`. Its lock tells a take in progress from one cut short."""

    def __init__(self, seed: int, tell: Callable[[str], None]) -> None:
        self._seed, self._tell = seed, tell
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{time.time_ns() % 10**9:09}"
        self._path = takes_folder() / f"{stamp}{_UNFINISHED}"
        self._lock = _lock_of(self._path)
        self._file: TextIO | None = None
        self._has_failed = False

    def write(self, entry: Entry) -> None:
        if self._has_failed:
            return
        try:
            if self._file is None:
                self._path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                self._lock.acquire()
                self._file = self._path.open("x", encoding="utf-8", errors="replace", newline="\n")
                self._file.write(opening(self._seed) + "\n")
            self._file.write(entry.block())
            self._file.flush()
        except OSError as error:
            self._has_failed = True
            self._tell(f"cannot keep a journal in {self._path.parent} ({error.strerror}); :save often")

    def close(self, ending: Entry | None) -> Path | None:
        """With no ending the take counts as cut short. Gives where it is kept, if anything was written."""
        if self._file is None:
            return None
        if ending:
            self.write(ending)
        with contextlib.suppress(OSError):
            self._file.close()
            if ending:
                self._path = finish(self._path)
            self._lock.release()
            os.unlink(self._lock.lock_file)
            for old in [path for path in _takes() if not is_unfinished(path)][:-_TAKES_KEPT]:
                old.unlink()
        self._file, self._has_failed = None, True
        return self._path


def abandoned_takes() -> list[Path]:
    """Oldest first: all but those that are being played now."""
    return [path for path in _takes() if not (is_unfinished(path) and _is_in_progress(path))]


def is_unfinished(path: Path) -> bool:
    return path.name.endswith(_UNFINISHED)


def finish(path: Path) -> Path:
    return path.replace(path.with_name(path.name.replace(_UNFINISHED, ".stretto")))


def salvaged(path: Path) -> Source:
    """The take, less a last block that was only half written."""
    data = path.read_bytes()
    last = data.rfind(b"\nat ") + 1
    is_whole = data.endswith(b"\n}\n") or (data.endswith(b" }\n") and data.count(b"\n", last) == 1)
    return Source(str(path), decoded(data[:last] if last and not is_whole else data, str(path)))


def _takes() -> list[Path]:
    try:
        return sorted(takes_folder().glob("*.stretto"))
    except OSError:
        return []


def _lock_of(path: Path) -> FileLock:
    return FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)


def _is_in_progress(path: Path) -> bool:
    lock = _lock_of(path)
    try:
        lock.acquire()
    except Timeout:
        return True
    except OSError:
        return False
    lock.release()
    Path(lock.lock_file).unlink(missing_ok=True)
    return False

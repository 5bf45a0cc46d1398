"""The outside world, as programs see it."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from lang.core.commands import Marking, Play
from lang.errors import ProgramError, printable
from lang.music.phrase import Phrase
from repl.disk import read_file
from synth.catalog import INSTRUMENTS


def print_text(text: str) -> None:
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)


def tell(message: str) -> None:
    sys.stdout.flush()
    print(printable(message), file=sys.stderr, flush=True)


class SystemHost:
    instruments: Sequence[str] = tuple(INSTRUMENTS)

    def __init__(self, tell: Callable[[str], None] = tell, *, has_keyboard: bool = True) -> None:
        self._tell, self._has_keyboard = tell, has_keyboard
        self._warned: set[str] = set()
        self.written: list[str] = []

    def read(self, path: str) -> bytes:
        if os.path.exists(path) and not os.path.isfile(path):
            raise ProgramError(f"{os.path.normpath(path)} is not an ordinary file")
        return read_file(path)

    def write(self, path: str, music: Phrase, markings: Sequence[Marking]) -> None:
        from repl.programs import Program
        from repl.rendering import Rendering
        from repl.sandbox import require_writable

        require_writable(path)
        Rendering(Program.playing(path, Play(music, markings=tuple(markings)), self), self.warn).write(path)
        self.written.append(path)

    def find_samples(self, folder: str) -> Mapping[str, tuple[str, ...]]:
        from synth.sample_folders import find_samples

        name = os.path.normpath(folder)
        try:
            samples = find_samples(Path(folder).resolve()) if os.path.isdir(folder) else None
        except OSError as error:
            raise ProgramError(f"cannot read the folder {name}: {error.strerror}") from None
        if not samples:
            raise ProgramError(
                f"there is no folder called {name}"
                if samples is None
                else f"{name} holds no WAV, FLAC or OGG files"
            )
        return samples

    def read_key(self) -> str:
        if not self._has_keyboard:
            raise ProgramError(
                "a program cannot wait for a key at the prompt, where a take must replay by itself"
            )
        sys.stdout.flush()
        if not sys.stdin.isatty():
            return sys.stdin.read(1)
        from prompt_toolkit.input import create_input

        with create_input().raw_mode():
            key = sys.stdin.read(1)
        if key == "\x03":
            raise KeyboardInterrupt
        return key

    def warn(self, warning: ProgramError) -> None:
        # Programs are checked more than once, and a warning is worth saying once.
        if (report := warning.report("warning")) not in self._warned:
            self._warned.add(report)
            self._tell(report)

"""What the prompt keeps from one run to the next. A state folder that cannot be used costs only that."""

import contextlib
import json
from collections.abc import Iterable
from pathlib import Path

from platformdirs import user_state_path
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.history import History

from lang.errors import printable

_HISTORY_BYTES_READ = 1_000_000


class SavedHistory(History):
    """A JSON string to a line, so that a damaged line loses one input and no more."""

    def load_history_strings(self) -> Iterable[str]:
        lines = []
        with contextlib.suppress(OSError), _path("history").open("rb") as file:
            file.seek(max(0, file.seek(0, 2) - _HISTORY_BYTES_READ))
            lines = file.readlines()
        for line in reversed(lines):
            with contextlib.suppress(ValueError):
                if line.startswith(b'"'):
                    yield printable(json.loads(line))

    def store_string(self, string: str) -> None:
        _write("history", "a", json.dumps(string) + "\n")


def remembered_editing_mode() -> EditingMode:
    with contextlib.suppress(OSError, ValueError):
        return EditingMode(_path("keys").read_text().strip().upper())
    return EditingMode.EMACS


def remember_editing_mode(mode: EditingMode) -> None:
    _write("keys", "w", mode.value.lower() + "\n")


def _path(name: str) -> Path:
    return user_state_path("stretto", appauthor=False) / name


def _write(name: str, mode: str, text: str) -> None:
    with contextlib.suppress(OSError):
        _path(name).parent.mkdir(parents=True, exist_ok=True)
        with _path(name).open(mode) as file:
            file.write(text)

"""The kinds of file that music can be written to."""

from collections.abc import Callable
from pathlib import PurePath
from typing import TYPE_CHECKING

from lang.errors import ProgramError

if TYPE_CHECKING:
    from scheduler.take import Take

AUDIO_ENDINGS = (".wav", ".flac")
SHEET_ENDINGS = (".musicxml", ".svg", ".pdf")
ENDINGS = (".mid", ".midi", *AUDIO_ENDINGS, ".csv", *SHEET_ENDINGS)
SOURCE_ENDING = ".stretto"


def ending_of(path: str) -> str:
    return PurePath(path).suffix.lower()


def bytes_of(take: "Take", path: str, warn: Callable[[str], None]) -> bytes:
    """MIDI, unless the name's ending asks for something else."""
    from scheduler.files.errors import FileError

    ending = ending_of(path)
    try:
        if ending == ".csv":
            from scheduler.files.table import csv_bytes

            return csv_bytes(take, warn)
        if ending in SHEET_ENDINGS:
            from scheduler.files.sheet import sheet_bytes

            return sheet_bytes(take, ending, PurePath(path).stem, warn)
        from scheduler.files.midi import midi_bytes

        return midi_bytes(take, warn)
    except FileError as error:
        raise ProgramError(f"cannot write {path}: {error}") from None

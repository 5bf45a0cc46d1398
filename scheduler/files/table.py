"""A take as CSV: a row for each note."""

import csv
import io

from quicktions import Fraction

from scheduler.files.errors import Warn
from scheduler.files.names import plain
from scheduler.take import Take

_HEADER = ("start", "length", "pitch", "velocity", "track")
_FORMULA_MARKS = ("=", "+", "-", "@")


def csv_bytes(take: Take, warn: Warn) -> bytes:
    """Times are quarter notes and pitches are MIDI numbers. Any note fits, so nothing is warned of."""
    cells = {track: _text_cell(track) for track in {note.track for note in take.notes}}
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(_HEADER)
    table.writerows(
        (_decimal(note.start), _decimal(note.length), _decimal(note.pitch), note.velocity, cells[note.track])
        for note in take.notes
    )
    return text.getvalue().encode()


def _decimal(number: Fraction | float) -> str:
    digits = f"{float(number):.6f}".rstrip("0").rstrip(".")
    return "0" if digits == "-0" else digits


def _text_cell(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running the name as a formula."""
    name = plain(name)
    return f"'{name}" if name.lstrip().startswith(_FORMULA_MARKS) else name

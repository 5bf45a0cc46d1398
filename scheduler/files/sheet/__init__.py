"""A take as sheet music: MusicXML by music21, engraved by verovio."""

from importlib.util import find_spec

from scheduler.files.errors import FileError, Warn
from scheduler.files.midi import notes_on_keys
from scheduler.files.names import plain
from scheduler.files.sheet.bars import bars_of
from scheduler.files.sheet.staves import PERCUSSION, parts_of
from scheduler.take import Take

MOST_NOTES = 20_000
MOST_BARS = 10_000
"""Counted on every staff."""

_LIBRARIES = {
    ".musicxml": ("music21",),
    ".svg": ("music21", "verovio"),
    ".pdf": ("music21", "verovio", "typst"),
}
SHEET_ENDINGS = tuple(_LIBRARIES)


def sheet_bytes(take: Take, ending: str, title: str, warn: Warn) -> bytes:
    ending = ending.lower()
    if ending not in _LIBRARIES:
        raise FileError(f"sheet music is written as {', '.join(SHEET_ENDINGS)}, not {ending}")
    if missing := [library for library in _LIBRARIES[ending] if not find_spec(library)]:
        raise FileError(
            "sheet music needs the extra stretto[sheet]: "
            f"in Stretto's environment, pip install {' '.join(missing)}"
        )
    notes = notes_on_keys(take.notes, "sheet music", warn)
    if len(notes) > MOST_NOTES:
        raise _too_long(f"{MOST_NOTES:,} notes, and this has {len(notes):,}")
    end = max([take.length, *(note.start + note.length for note in notes)])
    bars = bars_of(take, end, MOST_BARS + 1)
    parts = parts_of(notes, bars, warn) if len(bars) <= MOST_BARS else []
    staves = [staff for part in parts for staff in part.staves]
    if not staves or len(bars) * len(staves) > MOST_BARS:
        raise _too_long(f"{MOST_BARS:,} bars, counted on every staff")
    if sum(part.noteheads(bars) for part in parts) > MOST_NOTES:
        raise _too_long(f"{MOST_NOTES:,} notes, counting a tied one in each of its bars")

    from scheduler.files.sheet.score import musicxml

    document = musicxml(parts, bars, plain(title))
    if ending == ".musicxml":
        return document
    from scheduler.files.sheet import pages

    engraved = pages.engraved(document, [n for n, staff in enumerate(staves, 1) if staff.clef == PERCUSSION])
    return pages.svg(engraved) if ending == ".svg" else pages.pdf(engraved, plain(title))


def _too_long(limit: str) -> FileError:
    return FileError(f"this is too long for sheet music: the limit is {limit}; --bars N takes the beginning")

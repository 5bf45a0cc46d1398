"""What a program may write. It may be someone else's, so it must not harm the user's other files."""

import os
from pathlib import Path

from lang.errors import ProgramError
from repl.formats import ENDINGS

_MUSIC_OPENINGS = (b"MThd", b"fLaC", b"start,length,pitch,")
_MUSIC_MARKS = (b"WAVEfmt ", b"RMIDdata", b"<score-partwise", b"Engraved by Verovio")
_OWN_PDF = b"/Keywords(Engraved by Stretto)"
_SNIFFED_BYTES = 4096
_BIGGEST_PDF = 100_000_000


def require_writable(path: str) -> None:
    if "\0" in path or not path.strip():
        raise ProgramError("this is not a name that a file can have")
    here, target = Path(os.path.realpath(".")), Path(os.path.realpath(path))
    if not target.is_relative_to(here):
        raise ProgramError(
            f"a program may write only inside the working directory, and {path} lies outside it"
        )
    if any(part.startswith(".") for part in target.relative_to(here).parts):
        raise ProgramError(f"a program may not write hidden files, such as {path}")
    if target.suffix and target.suffix.lower() not in ENDINGS:
        raise ProgramError(f"a program may write only music: the name must end in {', '.join(ENDINGS)}")
    if target.is_file() and not _is_music(target):
        raise ProgramError(f"{path} exists and is not music, so a program may not overwrite it")


def _is_music(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(_SNIFFED_BYTES)
            if head.startswith(b"%PDF"):
                # A thesis may well hold a figure that verovio drew, so only our own keyword counts.
                return _OWN_PDF in head + file.read(_BIGGEST_PDF)
    except OSError:
        return False
    if not path.suffix:
        return head.startswith(b"MThd")
    return not head or head.startswith(_MUSIC_OPENINGS) or any(mark in head for mark in _MUSIC_MARKS)

"""Turns a folder of sound files into the words that name them in patterns."""

import re
from pathlib import Path

EXTENSIONS = {".wav", ".flac", ".ogg", ".aif", ".aiff"}


def find_samples(folder: Path) -> dict[str, tuple[str, ...]]:
    """Each subfolder is a word with several files, and each loose file a word of its own.

    Raises OSError if the folder itself cannot be listed.
    """
    samples: dict[str, tuple[str, ...]] = {}
    for entry in sorted(folder.absolute().iterdir(), key=_natural_order):
        if entry.name.startswith("."):
            continue
        name, files = (entry.name, entry.glob("*")) if entry.is_dir() else (entry.stem, iter([entry]))
        if sounds := sorted(filter(_is_sound, files), key=_natural_order):
            word = _word(name)
            samples[word] = samples.get(word, ()) + tuple(map(str, sounds))
    return samples


def _is_sound(path: Path) -> bool:
    # macOS leaves a hidden "._kick.wav" beside each file that it copies.
    return path.suffix.lower() in EXTENSIONS and not path.name.startswith(".") and path.is_file()


def _word(name: str) -> str:
    """ "Big Kick-2" is played as big_kick_2."""
    return re.sub(r"\W+", "_", name.lower()).strip("_") or "_"


def _natural_order(path: Path) -> tuple[str, str]:
    """Puts 2 before 10, and is the same on every system."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()), path.name

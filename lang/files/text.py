"""Source as people really save and paste it."""

import codecs

from lang.errors import ProgramError

_LOOKALIKES = str.maketrans({"\u00a0": " ", "♯": "#", "♭": "b", "“": '"', "”": '"', "‘": "'", "’": "'"})


def decoded(data: bytes, name: str) -> str:
    """A file's text, with plain line ends."""
    try:
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        raise ProgramError(f"{name} is not UTF-8 or UTF-16 text") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def tidied(text: str) -> str:
    """The text with typographic characters made plain. Each character keeps its offset."""
    return text.translate(_LOOKALIKES)

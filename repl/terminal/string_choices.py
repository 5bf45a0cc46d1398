"""The words that a string may hold, which the parameter that it is given for decides."""

import re
import threading
import time
from collections.abc import Callable, Iterable, Iterator

from lang.library.text import shown
from lang.music import harmony
from lang.music.controls import FILTERS
from lang.music.drums import DRUMS
from lang.music.programs import PROGRAM_NAMES
from lang.music.scales import SCALES
from lang.music.voicing import ARPEGGIOS
from repl.terminal.hints import Candidate

_FRESH_SECONDS = 0.5
_PATIENCE_SECONDS = 0.1

# By the name of the function, of the parameter, or of both.
_CHOICES: dict[str, Iterable[str]] = {
    "chord name": harmony.CHORD_NAMES + harmony.ROMAN_NUMERALS,
    "quality": [quality for quality in harmony.QUALITIES if quality],
    "chords": harmony.CHORD_NAMES + harmony.ROMAN_NUMERALS,
    "progression": harmony.ROMAN_NUMERALS + harmony.CHORD_NAMES,
    "scale": SCALES,
    "snap": SCALES,
    "drum": DRUMS,
    "soundfont name": PROGRAM_NAMES,
    "arp": ARPEGGIOS,
    "filter": FILTERS,
    "program": PROGRAM_NAMES,
}
_TAKE_SEVERAL = ("progression",)


class PortNames:
    """Listing ports can hang, so it has a thread of its own, and the last list stands in while it does."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._names: list[str] = []
        self._listed_at = -float("inf")
        self._listing: threading.Thread | None = None

    def outputs(self) -> list[str]:
        is_listing = self._listing is not None and self._listing.is_alive()
        if not is_listing and time.monotonic() - self._listed_at > _FRESH_SECONDS:
            self._listing = threading.Thread(target=self._list, name="ports", daemon=True)
            self._listing.start()
            self._listing.join(_PATIENCE_SECONDS)
        return self._names

    def _list(self) -> None:
        from repl.commands.ports import output_names

        earlier = self._names
        self._names, self._listed_at = output_names(), time.monotonic()
        if self._names != earlier:
            self._on_change()


def string_choices(
    parameters: list[tuple[str, str]], typed: str, ports: PortNames
) -> tuple[str, list[Candidate]]:
    """The part of the string that a choice would replace, and the choices."""
    if any(function in _TAKE_SEVERAL for function, _ in parameters):
        typed = re.split(r"[\s,|]", typed)[-1]
    return typed, [described(word) for parameter in parameters for word in _words(*parameter, ports)]


def _words(function: str, parameter: str, ports: PortNames) -> Iterator[str]:
    if parameter == "port":
        yield from (shown(port)[1:-1] for port in ports.outputs())
    for key in (f"{function} {parameter}", function, parameter):
        yield from _CHOICES.get(key, ())


def described(word: str) -> Candidate:
    if word in SCALES:
        return Candidate(word, "", f"semitones {' '.join(map(str, SCALES[word]))}")
    return Candidate(word)

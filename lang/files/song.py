"""A whole piece, as a file holds it."""

from typing import NamedTuple

from lang.core.commands import Marking
from lang.music.phrase import Phrase


class Song(NamedTuple):
    music: Phrase
    """The whole. Each event's control `voice` names its track."""
    tracks: tuple[Phrase, ...] = ()
    """Those that have notes."""
    track_names: tuple[str, ...] = ()
    markings: tuple[Marking, ...] = ()

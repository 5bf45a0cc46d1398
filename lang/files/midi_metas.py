"""What a MIDI file's meta events say: names, tempo, meter and key."""

import codecs
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter

from quicktions import Fraction

from lang.core.commands import Marking
from lang.errors import ProgramError
from lang.files.midi_chunks import Complain
from lang.files.midi_events import INSTRUMENT_NAME, KEY, METER, TEMPO, TRACK_NAME, RawTrack
from lang.music.key import Key
from lang.music.meter import FASTEST_TEMPO, Meter, Tempo
from lang.music.pitch import SEMITONES, Pitch

_LONGEST_NAME = 100
_LEGACY_SCRIPTS = {"cp932": "[\u3041-\u30ff]{2}|^[^A-Za-z\uff61-\uff9f]{2,}$", "cp1251": "[А-яЁё]{4}"}
"""Code pages, and what a name that is really in one looks like. Names are too short for a statistical guess."""


def markings_of(metas: Iterable[tuple[int, int, bytes]], tick: Fraction, complain: Complain) -> list[Marking]:
    """The changes, in order. Of two of a kind at one time, the later holds."""
    stated: dict[tuple[int, int], Tempo | Meter | Key] = {}
    for time, kind, data in sorted(metas, key=itemgetter(0)):
        if kind in _READERS:
            what, read = _READERS[kind]
            try:
                stated[time, kind] = read(data)
            except (ValueError, ProgramError):
                complain(f"{what} that makes no sense was skipped")
    markings: list[Marking] = []
    current: dict[int, object] = {}
    for (time, kind), change in stated.items():
        identity = (
            str(change) if isinstance(change, Key) else change
        )  # F# equals Gb, but is written otherwise.
        if current.get(kind) != identity:
            current[kind] = identity
            markings.append(Marking(time * tick, change))
    return markings


def name_of(track: RawTrack, complain: Complain) -> str:
    for wanted in (TRACK_NAME, INSTRUMENT_NAME):
        for _, kind, data in track.metas:
            if kind == wanted and (name := _one_line(_text(data[: 100 * _LONGEST_NAME], complain))):
                return name
    return ""


def _text(data: bytes, complain: Complain) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        complain("a track's name is not UTF-8, so its encoding was guessed")
    for encoding, sign in _LEGACY_SCRIPTS.items():
        text = data.decode(encoding, "replace")
        if "\ufffd" not in text and text.isprintable() and re.search(sign, text):
            return text
    return data.decode("cp1252", "replace")


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:_LONGEST_NAME].strip()


@lru_cache(maxsize=4096)
def _tempo(data: bytes) -> Tempo:
    """The roundest tempo with this many microseconds to the quarter note: 124, not 123.99999."""
    microseconds = int.from_bytes(data[:3])
    if len(data) < 3 or not microseconds:
        raise ValueError
    roundings = (round(60e6 / microseconds, places) for places in range(10))
    return Tempo(min(next(r for r in roundings if round(60e6 / r) == microseconds), FASTEST_TEMPO))


def _meter(data: bytes) -> Meter:
    beats, power = data[:2]
    return Meter(beats, 2**power)


def _key(data: bytes) -> Key:
    sharps, is_minor = int.from_bytes(data[:1], signed=True), int.from_bytes(data[1:2])
    if len(data) < 2 or abs(sharps) > 7 or is_minor > 1:
        raise ValueError
    alteration, place = divmod(sharps + 1 + 3 * is_minor, 7)
    letter = "FCGDAEB"[place]
    return Key(Pitch(60 + SEMITONES[letter] + alteration, letter), "minor" if is_minor else "major")


_READERS: dict[int, tuple[str, Callable[[bytes], Tempo | Meter | Key]]] = {
    TEMPO: ("a tempo", _tempo),
    METER: ("a time signature", _meter),
    KEY: ("a key signature", _key),
}

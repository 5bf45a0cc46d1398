"""The bytes of a Standard MIDI File.

mido could make them, but it builds and checks an object for each message, which takes most of an export's time.
"""

import struct
from collections.abc import Sequence
from functools import cache
from operator import sub

from scheduler.files.errors import FileError

TEXT, TRACK_NAME, END_OF_TRACK, TEMPO, METER, KEY = 0x01, 0x03, 0x2F, 0x51, 0x58, 0x59
_LONGEST_DELTA = 0x0FFFFFFF
_MOST_TRACKS = 0x7FFF  # Some readers take the count as signed.


def variable_length(number: int) -> bytes:
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.append(number & 0x7F | 0x80)
    return bytes(reversed(groups))


def meta(kind: int, data: bytes = b"") -> bytes:
    return bytes((0xFF, kind)) + variable_length(len(data)) + data


def track_chunk(ticks: list[int], events: list[bytes], end: int) -> bytes:
    """Each event happens at its tick, and those at one tick keep their order."""
    order = sorted(range(len(ticks)), key=ticks.__getitem__)
    times = [0, *map(ticks.__getitem__, order), max(end, max(ticks, default=0))]
    pieces = [meta(END_OF_TRACK)] * (2 * len(order) + 2)
    pieces[::2] = map(cache(_wait), map(sub, times[1:], times))
    pieces[1:-1:2] = map(events.__getitem__, order)
    body = b"".join(pieces)
    return b"MTrk" + struct.pack(">I", len(body)) + body


def file_of(tracks: Sequence[bytes], division: int) -> bytes:
    if len(tracks) > _MOST_TRACKS:
        raise FileError(f"a MIDI file holds at most {_MOST_TRACKS:,} tracks, and this needs {len(tracks):,}")
    return b"MThd" + struct.pack(">IHHH", 6, 1, len(tracks), division) + b"".join(tracks)


def _wait(ticks: int) -> bytes:
    """A wait too long for one delta is broken up by empty texts."""
    fillers, rest = divmod(ticks, _LONGEST_DELTA)
    return (variable_length(_LONGEST_DELTA) + meta(TEXT)) * fillers + variable_length(rest)

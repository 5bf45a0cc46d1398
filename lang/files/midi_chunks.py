"""Finds the header and the tracks in a MIDI file's bytes, however they are wrapped or miscounted."""

import re
import struct
from collections.abc import Callable
from typing import NamedTuple

from lang.errors import ProgramError
from lang.files.kinds import kind_of

Complain = Callable[[str], None]
"""Told of a flaw that was put up with."""

_HEADER, _TRACK = b"MThd", b"MTrk"
_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_LONGEST_WRAPPER = 4096
_MOST_CHUNKS = 0xFFFF


class Chunks(NamedTuple):
    format: int
    division: int
    tracks: list[bytes]


def chunks_of(data: bytes, name: str, complain: Complain) -> Chunks:
    data = _unwrapped(data)
    start = _header_start(data, name, complain)
    if len(data) < start + 14:
        raise ProgramError(f"{name} is cut short: it ends inside its MIDI header")
    length, format, stated_tracks, division = struct.unpack_from(">IHHH", data, start + 4)
    if format > 2:
        complain(f"its format is {format}, which does not exist, so it was read as format 1")
    tracks = []
    position = start + 8 + length if data.startswith(_TRACK, start + 8 + length) else start + 14
    for _ in range(_MOST_CHUNKS + 1):
        if position >= len(data):
            break
        end = position + 8 + int.from_bytes(data[position + 4 : position + 8])
        if data.startswith(_TRACK, position):
            if not _is_boundary(data, end):
                is_cut = end > len(data)
                end = _next_track(data, position + 8)
                complain("it is cut short" if is_cut and end == len(data) else "a track's length is wrong")
            tracks.append(data[position + 8 : end])
        elif _is_chunk(data, position):
            complain("a chunk that is not a track was skipped")
        else:
            end = _next_track(data, position)
            complain("stray bytes outside the tracks were skipped")
        position = end
    else:
        raise ProgramError(f"{name} has too many tracks; the limit is {_MOST_CHUNKS:,}")
    if stated_tracks and not tracks:
        raise ProgramError(f"{name} is damaged: it has a MIDI header but no tracks")
    if len(tracks) != stated_tracks:
        complain(f"its header counts {stated_tracks} tracks, but it has {len(tracks)}")
    return Chunks(format, division, tracks)


def _header_start(data: bytes, name: str, complain: Complain) -> int:
    if data.startswith(_HEADER):
        return 0
    kind = None if data[8:12] == b"RMID" else kind_of(data)
    start = -1 if kind else data.find(_HEADER + b"\0\0\0", 0, _LONGEST_WRAPPER)
    if start < 0:
        cause = f"it is {kind}" if kind else "it does not begin with 'MThd'" if data else "it is empty"
        raise ProgramError(f"{name} is not a MIDI file: {cause}")
    complain("what comes before its MIDI header was skipped")
    return start


def _unwrapped(data: bytes) -> bytes:
    """The MIDI file inside an RMID file, without the lists and sound banks that may follow it."""
    start = data.find(_HEADER) if data.startswith(b"RIFF") else -1
    if start < 8 or data[start - 8 : start - 4] != b"data":
        return data
    return data[start : start + int.from_bytes(data[start - 4 : start], "little")]


def _is_chunk(data: bytes, position: int) -> bool:
    end = position + 8 + int.from_bytes(data[position + 4 : position + 8])
    return end <= len(data) and _CHUNK_NAME.match(data, position) is not None


def _is_boundary(data: bytes, position: int) -> bool:
    return position == len(data) or data.startswith(_TRACK, position) or _is_chunk(data, position)


def _next_track(data: bytes, position: int) -> int:
    found = data.find(_TRACK, position)
    return len(data) if found < 0 else found

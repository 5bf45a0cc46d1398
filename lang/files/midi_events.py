"""Reads one track of a MIDI file, putting up with what players put up with.

No library does: mido refuses unknown chunks, undefined system messages, bad key signatures and cut tracks,
and symusic refuses SMPTE time, bad data bytes and cut tracks, and silently drops unended notes and those
that follow a sysex under running status. Neither can say what it mended.
"""

from bisect import bisect_right
from collections import defaultdict, deque
from dataclasses import dataclass, field

from lang import limits
from lang.files.midi_chunks import Complain

DRUM_CHANNEL = 9
TRACK_NAME, INSTRUMENT_NAME, END_OF_TRACK, TEMPO, METER, KEY = 0x03, 0x04, 0x2F, 0x51, 0x58, 0x59
_KEPT_METAS = {TRACK_NAME, INSTRUMENT_NAME, TEMPO, METER, KEY}
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}


@dataclass
class RawTrack:
    """Times are in ticks, and channels count from 0."""

    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    strokes: list[int] = field(default_factory=list)
    """Of each note, channel << 14 | key << 7 | velocity: a million small tuples would be slow."""
    messages: list[tuple[int, int, int, int]] = field(default_factory=list)
    """The tick, status and data bytes of the other channel messages."""
    metas: list[tuple[int, int, bytes]] = field(default_factory=list)
    end: int = 0

    @property
    def count(self) -> int:
        return len(self.starts) + len(self.messages) + len(self.metas)


def read_track(data: bytes, drum_ticks: int, complain: Complain) -> RawTrack:
    """A drum that is struck and never released is given `drum_ticks`."""
    track = RawTrack()
    starts, ends, strokes, messages = track.starts, track.ends, track.strokes, track.messages
    held: dict[int, deque[int]] = defaultdict(deque)
    position = tick = running = 0
    is_interrupted = False
    try:
        # Bytes are read with no test of the length: running out of them ends the track, below.
        while track.count <= limits.NOTES_IN_A_VALUE:
            for _ in range(4096):
                delta = data[position]
                position += 1
                if delta > 0x7F:
                    delta, position = _variable_length(data, position - 1)
                tick += delta
                status = data[position]
                if status >= 0xF0:
                    if status == 0xFF and data[position + 1] == END_OF_TRACK:
                        return _finished(track, tick, held, drum_ticks, complain)
                    position = _read_system_event(data, position, tick, track, complain)
                    is_interrupted = True
                    continue
                if status > 0x7F:
                    running, is_interrupted = status, False
                    position += 1
                elif not running:
                    complain("data with no status byte was skipped")
                    position += 1
                    continue
                elif is_interrupted:
                    complain("running status carries on across a meta or system event")
                    is_interrupted = False
                first, second = data[position], 0
                position += 1
                if not 0xC0 <= running < 0xE0:
                    second = data[position]
                    position += 1
                if first > 0x7F or second > 0x7F:
                    complain("a data byte above 127 was read as 127")
                    first, second = min(first, 0x7F), min(second, 0x7F)
                if running >= 0xA0:
                    messages.append((tick, running, first, second))
                    continue
                channel_key = (running & 0x0F) << 7 | first
                if running >= 0x90 and second:
                    held[channel_key].append(len(starts))
                    starts.append(tick)
                    ends.append(-1)
                    strokes.append(channel_key << 7 | second)
                elif waiting := held.get(channel_key):
                    ends[waiting.popleft()] = tick
                else:
                    complain("the end of a note that never began was skipped")
    except IndexError:
        complain("a track has no end mark")
    # The time of a half-read event is not to be trusted.
    ticks = [*starts[-1:], *ends, *(message[0] for message in messages[-1:])]
    return _finished(track, max(ticks, default=0), held, drum_ticks, complain)


def _variable_length(data: bytes, start: int) -> tuple[int, int]:
    """The number, and the position after it. It has four bytes at most."""
    number = 0
    for position in range(start, start + 4):
        number = number << 7 | data[position] & 0x7F
        if data[position] < 0x80:
            break
    return number, position + 1


def _read_system_event(data: bytes, position: int, tick: int, track: RawTrack, complain: Complain) -> int:
    """Gives the position after it."""
    status = data[position]
    if status not in (0xF0, 0xF7, 0xFF):
        complain("a system message that has no place in a file was skipped")
        return position + 1 + _SYSTEM_DATA_BYTES.get(status, 0)
    length, start = _variable_length(data, position + (2 if status == 0xFF else 1))
    if status == 0xFF and data[position + 1] in _KEPT_METAS and start + length <= len(data):
        track.metas.append((tick, data[position + 1], data[start : start + length]))
    return start + length


def _finished(
    track: RawTrack, end: int, held: dict[int, deque[int]], drum_ticks: int, complain: Complain
) -> RawTrack:
    track.end = end
    unended: dict[int, list[int]] = {channel_key: [] for channel_key, notes in held.items() if notes}
    if unended:
        complain("a note that never ends was ended at the next of its pitch, or with its track")
        for index, stroke in enumerate(track.strokes):
            if stroke >> 7 in unended:
                unended[stroke >> 7].append(index)
    # With an off missing, each later off went to the note before its own, so the key is paired afresh.
    for channel_key, notes in unended.items():
        stops = sorted(tick for index in notes for tick in (track.starts[index], track.ends[index]))
        for index in notes:
            start = track.starts[index]
            following = bisect_right(stops, start)
            stop = stops[following] if following < len(stops) else end if end > start else start + drum_ticks
            track.ends[index] = min(stop, start + drum_ticks) if channel_key >> 7 == DRUM_CHANNEL else stop
    return track

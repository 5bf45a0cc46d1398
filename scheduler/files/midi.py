"""A take as a Standard MIDI File of format 1."""

from collections.abc import Iterator
from itertools import chain
from operator import attrgetter

from scheduler.files import chunks
from scheduler.files.chunks import meta
from scheduler.files.errors import Warn
from scheduler.files.midi_tracks import MidiTracks
from scheduler.files.names import plain
from scheduler.files.ticks import division_for, nearest_tick
from scheduler.measure import Note, Signature
from scheduler.take import Take

_LONGEST_QUARTER = 0xFFFFFF
"""In microseconds."""


def midi_bytes(take: Take, warn: Warn) -> bytes:
    notes = notes_on_keys(take.notes, "a MIDI file", warn)
    times = chain(
        map(attrgetter("start"), chain(notes, take.controls)),
        map(attrgetter("length"), chain(notes, [take])),
        (start for start, _ in chain(take.tempos, take.signatures)),
    )
    division = division_for(map(attrgetter("denominator"), times))
    end = nearest_tick(take.length, division)
    markings = [*_signatures(take, division), *_tempos(take, division, warn)]
    tracks = [chunks.track_chunk([tick for tick, _ in markings], [event for _, event in markings], end)]
    for name, ticks, events in MidiTracks(notes, take.controls, division, warn).named_events():
        title = meta(chunks.TRACK_NAME, plain(name).encode())
        tracks.append(chunks.track_chunk([0, *ticks], [title, *events], end))
    return chunks.file_of(tracks, division)


def notes_on_keys(notes: list[Note], holder: str, warn: Warn) -> list[Note]:
    """The notes that have a nearest MIDI key. One warning tells of the rest."""
    kept = [note for note in notes if -0.5 <= note.pitch < 127.5 and not note.sample]
    if len(kept) < len(notes):
        samples = sum(1 for note in notes if note.sample)
        counts = {"samples": samples, "pitches beyond 0 to 127": len(notes) - len(kept) - samples}
        what = " or ".join(f"{kind} ({count:,} left out)" for kind, count in counts.items() if count)
        warn(f"{holder} cannot hold {what}")
    return kept


def _tempos(take: Take, division: int, warn: Warn) -> list[tuple[int, bytes]]:
    quarters = {nearest_tick(start, division): round(60e6 / tempo) for start, tempo in take.tempos}
    if any(microseconds > _LONGEST_QUARTER for microseconds in quarters.values()):
        warn("a MIDI file's slowest tempo is 3.58 quarter notes a minute, so slower ones were raised to that")
    return [
        (tick, meta(chunks.TEMPO, min(microseconds, _LONGEST_QUARTER).to_bytes(3)))
        for tick, microseconds in ({0: 500_000} | quarters).items()
    ]


def _signatures(take: Take, division: int) -> Iterator[tuple[int, bytes]]:
    stated: tuple[bytes, ...] = ()
    for start, signature in take.signatures:
        events = _meter(signature), _key(signature)
        yield from ((nearest_tick(start, division), event) for event in events if event not in stated)
        stated = events


def _meter(signature: Signature) -> bytes:
    beats, unit = signature.beats, signature.unit
    is_compound = unit >= 8 and beats > 3 and beats % 3 == 0
    clocks_per_click = max(1, 96 * (3 if is_compound else 1) // unit)
    return meta(chunks.METER, bytes((beats, unit.bit_length() - 1, clocks_per_click, 8)))


def _key(signature: Signature) -> bytes:
    return meta(chunks.KEY, bytes((signature_sharps(signature) & 0xFF, signature.is_minor)))


def signature_sharps(signature: Signature) -> int:
    """A key of more than seven sharps or flats is written as the one that sounds the same."""
    return signature.sharps if abs(signature.sharps) <= 7 else (signature.sharps + 6) % 12 - 6

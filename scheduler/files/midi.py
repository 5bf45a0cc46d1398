"""A take as a Standard MIDI File of format 1."""

from collections.abc import Iterator
from itertools import chain

from scheduler.files import chunks
from scheduler.files.chunks import Timed, meta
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
    division = division_for(
        chain(
            (note.start for note in notes),
            (note.length for note in notes),
            (control.start for control in take.controls),
            (start for start, _ in chain(take.tempos, take.signatures)),
            [take.length],
        )
    )
    end = nearest_tick(take.length, division)
    conductor = [*_signatures(take, division), *_tempos(take, division, warn)]
    tracks = [
        chunks.track_chunk([(0, meta(chunks.TRACK_NAME, plain(name).encode())), *events], end)
        for name, events in MidiTracks(notes, take.controls, division, warn).named_events()
    ]
    return chunks.file_of([chunks.track_chunk(conductor, end), *tracks], division)


def notes_on_keys(notes: list[Note], holder: str, warn: Warn) -> list[Note]:
    """The notes that have a nearest MIDI key. One warning tells of the rest."""
    kept = [note for note in notes if -0.5 <= note.pitch < 127.5 and not note.sample]
    if len(kept) < len(notes):
        samples = sum(1 for note in notes if note.sample)
        counts = {"samples": samples, "pitches beyond 0 to 127": len(notes) - len(kept) - samples}
        what = " or ".join(f"{kind} ({count:,} left out)" for kind, count in counts.items() if count)
        warn(f"{holder} cannot hold {what}")
    return kept


def _tempos(take: Take, division: int, warn: Warn) -> list[Timed]:
    quarters = {nearest_tick(start, division): round(60e6 / tempo) for start, tempo in take.tempos}
    if any(microseconds > _LONGEST_QUARTER for microseconds in quarters.values()):
        warn("a MIDI file's slowest tempo is 3.58 quarter notes a minute, so slower ones were raised to that")
    return [
        (tick, meta(chunks.TEMPO, min(microseconds, _LONGEST_QUARTER).to_bytes(3)))
        for tick, microseconds in ({0: 500_000} | quarters).items()
    ]


def _signatures(take: Take, division: int) -> Iterator[Timed]:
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

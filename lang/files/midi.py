"""Reads a MIDI file as music."""

from collections.abc import Callable

from quicktions import Fraction

from lang import limits
from lang.core.commands import Marking
from lang.errors import ProgramError
from lang.files.collector import collector_paused
from lang.files.midi_chunks import Complain, chunks_of
from lang.files.midi_events import TEMPO, RawTrack, read_track
from lang.files.midi_metas import markings_of
from lang.files.midi_voices import Voices
from lang.files.song import Song
from lang.music.phrase import Phrase

__all__ = ["MIDI_FILE_BYTES", "Song", "read_midi"]

MIDI_FILE_BYTES = 20_000_000
_DROP_FRAME_RATE = Fraction(30_000, 1001)


@collector_paused()
def read_midi(data: bytes, name: str, warn: Callable[[ProgramError], None]) -> Song:
    """Each kind of flaw that was put up with is warned of once."""
    if len(data) > MIDI_FILE_BYTES:
        raise ProgramError(f"{name} is too big; the limit for a MIDI file is {MIDI_FILE_BYTES:,} bytes")
    flaws: dict[str, None] = {}
    complain: Complain = flaws.setdefault
    format, division, bodies = chunks_of(data, name, complain)
    is_smpte = division > 0x7FFF
    if not (division & 0xFF if is_smpte else division):
        raise ProgramError(f"{name} is damaged: its header gives its ticks no length")
    tracks, count = [], 0
    for body in bodies:
        tracks.append(read_track(body, max(1, division & 0xFF if is_smpte else division // 4), complain))
        count += tracks[-1].count
        if count > limits.NOTES_IN_A_VALUE:
            raise ProgramError(
                f"{name} has too many notes and other events; the limit is {limits.NOTES_IN_A_VALUE:,}"
            )
    tick = _smpte_tick(division, tracks) if is_smpte else Fraction(1, 4 * division)

    voices = Voices(tick, by_channel=format == 0, complain=complain)
    movements = [[track] for track in tracks] if format == 2 else [tracks]
    try:
        song = _in_turn([_movement(movement, voices, tick, complain) for movement in movements])
    except ProgramError as error:
        raise ProgramError(f"{name}: {error.message}") from None
    for flaw in flaws:
        warn(ProgramError(f"{name}: {flaw}"))
    return song


def _smpte_tick(division: int, tracks: list[RawTrack]) -> Fraction:
    """In whole notes. Such ticks are parts of a second, so the first tempo is kept and the others dropped."""
    frames = 256 - (division >> 8)
    ticks_per_second = (_DROP_FRAME_RATE if frames == 29 else frames) * (division & 0xFF)
    stated = [meta for track in tracks for meta in track.metas if meta[1] == TEMPO]
    tempos = [meta[2] for meta in sorted(stated) if int.from_bytes(meta[2]) >= 30_000 and len(meta[2]) == 3]
    for track in tracks:
        track.metas = [(0, TEMPO, tempo) for tempo in tempos[:1]] + [m for m in track.metas if m[1] != TEMPO]
    return Fraction(1_000_000, 4 * int.from_bytes(tempos[0]) if tempos else 2_000_000) / ticks_per_second


def _movement(tracks: list[RawTrack], voices: Voices, tick: Fraction, complain: Complain) -> Song:
    markings = markings_of((meta for track in tracks for meta in track.metas), tick, complain)
    return voices.song_of(tracks)._replace(markings=tuple(markings))


def _in_turn(movements: list[Song]) -> Song:
    """The tracks of format 2 are separate pieces, which follow each other."""
    markings, start = [], Fraction(0)
    for movement in movements:
        markings += [Marking(start + time, change) for time, change in movement.markings]
        start += movement.music.length
    return Song(
        Phrase.sequence(movement.music for movement in movements),
        tuple(track for movement in movements for track in movement.tracks),
        tuple(name for movement in movements for name in movement.track_names),
        tuple(markings),
    )

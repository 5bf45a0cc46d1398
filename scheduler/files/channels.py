"""Shares out a MIDI file's sixteen channels among the tracks and their notes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from scheduler.measure import Note

DRUM_CHANNEL = 9
"""Channels count from 0 here, as they do in the bytes."""

PROGRAMS = {
    "piano": 0,
    "epiano": 4,
    "bell": 14,
    "organ": 17,
    "pluck": 25,
    "acid": 38,
    "sub": 39,
    "triangle": 73,
    "sine": 79,
    "square": 80,
    "saw": 81,
    "supersaw": 81,
    "pad": 89,
}
"""The General MIDI programs that are most like the synth's instruments."""


def fixed_channel(note: Note) -> int | None:
    """The channel that the note must have, if there is one."""
    if stated := note.destination.channel or note.controls.get("channel"):
        return (int(stated) - 1) % 16
    return DRUM_CHANNEL if note.is_drum or note.destination[:2] == ("synth", "kit") else None


@dataclass
class _Channel:
    number: int
    detune: int = 0
    busy_until: int = 0
    key_ends: list[int] = field(default_factory=lambda: [0] * 128)


class Channels:
    """Each track has a channel, and takes spare ones for doubled pitches and for notes tuned differently."""

    def __init__(self, tracks: Iterable[str], reserved: set[int]) -> None:
        self._all = [_Channel(number) for number in range(16)]
        melodic = [channel for channel in self._all if channel.number != DRUM_CHANNEL]
        self._spare = [channel for channel in melodic if channel.number not in reserved]
        homes = self._spare or melodic
        self._owned = {track: [homes[index % len(homes)]] for index, track in enumerate(tracks)}
        self.are_shared = len(self._owned) > len(self._spare)
        del self._spare[: len(self._owned)]
        self.compromises: Counter[str] = Counter()

    def owned_by(self, track: str) -> list[int]:
        return [channel.number for channel in self._owned.get(track, ())]

    def place(self, track: str, fixed: int | None, start: int, end: int, key: int, detune: int) -> int:
        """The channel for a note. Notes come in order of onset."""
        channel = self._choose(track, start, key, detune) if fixed is None else self._all[fixed]
        if channel.detune != detune and channel.busy_until > start:
            self.compromises[track] += 1
        channel.detune = detune
        if end > channel.busy_until:
            channel.busy_until = end
        if end > channel.key_ends[key]:
            channel.key_ends[key] = end
        return channel.number

    def _choose(self, track: str, start: int, key: int, detune: int) -> _Channel:
        owned = self._owned[track]
        for channel in owned:
            if channel.detune == detune and channel.key_ends[key] <= start:
                return channel
        # The channel that has been silent longest, as retuning one also bends its notes' dying tails.
        quietest = min(owned, key=lambda channel: channel.busy_until)
        if quietest.busy_until <= start:
            return quietest
        if self._spare:
            owned.append(self._spare.pop(0))
            return owned[-1]
        return min(owned, key=lambda channel: abs(channel.detune - detune))

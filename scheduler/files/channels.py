"""Shares out a MIDI file's sixteen channels among the tracks and their notes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from operator import attrgetter

from scheduler.files.errors import Warn
from scheduler.files.names import plain
from scheduler.measure import Control, Note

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
    kind, name, stated, _ = note.destination
    if stated:
        return stated - 1
    return DRUM_CHANNEL if note.is_drum or (name == "kit" and kind == "synth") else None


@dataclass
class _Channel:
    number: int
    detune: int = 0
    busy_until: int = 0
    key_ends: list[int] = field(default_factory=lambda: [0] * 128)


class Channels:
    """Each track has a channel, and takes spare ones for doubled pitches and for notes tuned differently."""

    def __init__(self, tracks: Iterable[str], notes: Sequence[Note], controls: Sequence[Control]) -> None:
        self.fixed = list(map(fixed_channel, notes))
        wishes = set(zip(map(attrgetter("track"), notes), self.fixed, strict=True))
        with_notes = {track for track, _ in wishes}
        self._fixed_by_track: dict[str, set[int]] = defaultdict(set)
        for track, channel in wishes:
            self._fixed_by_track[track] |= set() if channel is None else {channel}
        homeless = {track for track, channel in wishes if channel is None}
        homeless |= {each.track for each in controls if not each.destination.channel} - with_notes
        reserved = {channel for _, channel in wishes}
        reserved |= {each.destination.channel - 1 for each in controls if each.destination.channel}

        self._all = [_Channel(number) for number in range(16)]
        melodic = [channel for channel in self._all if channel.number != DRUM_CHANNEL]
        self._spare = [channel for channel in melodic if channel.number not in reserved]
        homes = cycle(self._spare or melodic)
        self._owned = {track: [next(homes)] for track in tracks if track in homeless}
        self._are_shared = len(self._owned) > len(self._spare)
        del self._spare[: len(self._owned)]
        self._out_of_tune: str | None = None

    def used_by(self, track: str) -> set[int]:
        return self._fixed_by_track[track] | {channel.number for channel in self._owned.get(track, ())}

    def place(self, track: str, fixed: int | None, start: int, end: int, key: int, detune: int) -> int:
        """The channel for a note. Notes come in order of onset."""
        channel = self._owned[track][0] if fixed is None else self._all[fixed]
        if fixed is None and (channel.detune != detune or channel.key_ends[key] > start):
            channel = self._choose(track, start, key, detune)
        if channel.detune != detune:
            channel.detune = detune
            if channel.busy_until > start:
                self._out_of_tune = track
        if end > channel.busy_until:
            channel.busy_until = end
        if end > channel.key_ends[key]:
            channel.key_ends[key] = end
        return channel.number

    def tell_of_shortage(self, warn: Warn) -> None:
        if self._are_shared:
            warn("there are more tracks than MIDI channels, so some share a channel and its controllers")
        if self._out_of_tune is not None:
            warn(
                "notes between the keys need a MIDI channel for each tuning that sounds at once, "
                f"so some of '{plain(self._out_of_tune)}' are out of tune"
            )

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

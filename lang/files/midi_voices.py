"""Makes phrases of a MIDI file's tracks."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from operator import itemgetter

from quicktions import Fraction

from lang.files.midi_chunks import Complain
from lang.files.midi_events import DRUM_CHANNEL, RawTrack
from lang.files.midi_metas import name_of
from lang.files.song import Song
from lang.music.event import Controls, Drum, Event, Message, Sound
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch

_PROGRAM, _BEND = 0xC0, 0xE0
_KINDS = {0xA0: ("key_pressure", 2), 0xB0: ("cc", 2), _PROGRAM: ("program", 1), 0xD0: ("pressure", 1)}

_Programs = dict[int, list[tuple[int, int]]]
"""By channel: each change's tick and program."""


class Voices:
    """A voice is a track or, in a file that has all its channels in one track, a channel."""

    def __init__(self, tick: Fraction, by_channel: bool, complain: Complain) -> None:
        self._by_channel, self._complain = by_channel, complain
        self._time: Callable[[int], Fraction] = lambda ticks: Fraction(ticks * numerator, denominator)
        numerator, denominator = tick.numerator, tick.denominator
        self._name_uses: Counter[str] = Counter()
        self._tracks_seen = 0

    def song_of(self, tracks: list[RawTrack]) -> Song:
        played = [sorted({stroke >> 14 for stroke in set(track.strokes)}) for track in tracks]
        names = [self._names(track, channels) for track, channels in zip(tracks, played, strict=True)]
        # A track may steer a channel that another plays on.
        players = {channel: name for own in reversed(names) for channel, name in own.items()}
        events: dict[str, list[Event]] = {name: [] for own in names for name in own.values()}
        track_names = tuple(events)
        for track, own in zip(tracks, names, strict=True):
            self._add_messages(track, own, players, events)
        programs = _programs(tracks)
        for track, own in zip(tracks, names, strict=True):
            self._add_notes(track, own, programs | _programs([track]), events)

        length = self._time(max((max(track.end, max(track.ends, default=0)) for track in tracks), default=0))
        phrases = {name: Phrase(own_events, length) for name, own_events in events.items()}
        whole = Phrase.placed(((ZERO, phrase) for phrase in phrases.values()), length)
        return Song(whole, tuple(phrases[name] for name in track_names), track_names)

    def _names(self, track: RawTrack, channels: list[int]) -> dict[int, str]:
        """The voice of each channel that the track plays on."""
        if not channels:
            return {}
        if self._by_channel and len(channels) > 1:
            return {channel: self._unique(f"channel {channel + 1}") for channel in channels}
        self._tracks_seen += 1
        name = self._unique(name_of(track, self._complain) or f"track {self._tracks_seen}")
        return dict.fromkeys(channels, name)

    def _unique(self, wanted: str) -> str:
        name = wanted
        while self._name_uses[name]:
            self._name_uses[wanted] += 1
            name = f"{wanted} {self._name_uses[wanted]}"
        self._name_uses[name] += 1
        return name

    def _add_messages(
        self, track: RawTrack, own: dict[int, str], players: dict[int, str], events: dict[str, list[Event]]
    ) -> None:
        @cache
        def voice_on(channel: int) -> tuple[list[Event], Controls]:
            if channel not in players:
                players[channel] = self._unique(f"channel {channel + 1}")
            voice = own.get(channel, players[channel])
            return events.setdefault(voice, []), {"voice": voice, "channel": channel + 1}

        message = cache(_message)
        for tick, status, first, second in track.messages:
            voice, controls = voice_on(status & 0x0F)
            voice.append(Event(self._time(tick), ZERO, message(status & 0xF0, first, second), controls))

    def _add_notes(
        self, track: RawTrack, own: dict[int, str], programs: _Programs, events: dict[str, list[Event]]
    ) -> None:
        # Notes share their lengths, sounds and controls, which saves most of the time and memory.
        @cache
        def controls_for(channel: int, velocity: int, program: int) -> Controls:
            return {"velocity": velocity, "voice": own[channel], "channel": channel + 1, "program": program}

        length_of, sound_of = cache(self._time), cache(_sound)
        voices = {channel: events[name] for channel, name in own.items()}
        now, time = 0, ZERO
        for start, end, stroke in zip(track.starts, track.ends, track.strokes, strict=True):
            if start != now:
                now, time = start, self._time(start)
            channel, program = stroke >> 14, 0
            if (changes := programs.get(channel)) and (count := bisect_right(changes, start, key=_tick_of)):
                program = changes[count - 1][1]
            controls = controls_for(channel, stroke & 0x7F, program)
            voices[channel].append(Event(time, length_of(end - start or 1), sound_of(stroke >> 7), controls))


_tick_of = itemgetter(0)


def _programs(tracks: Iterable[RawTrack]) -> _Programs:
    changes: _Programs = defaultdict(list)
    for track in tracks:
        for tick, status, program, _ in track.messages:
            if status & 0xF0 == _PROGRAM:
                changes[status & 0x0F].append((tick, program))
    return {channel: sorted(own, key=_tick_of) for channel, own in changes.items()}


def _sound(channel_key: int) -> Sound:
    channel, key = divmod(channel_key, 128)
    return Drum(key) if channel == DRUM_CHANNEL else Pitch(key)


def _message(status: int, first: int, second: int) -> Message:
    if status == _BEND:
        return Message("bend", (((second << 7 | first) - 8192) / 8192,))
    kind, size = _KINDS[status]
    return Message(kind, (first, second)[:size])

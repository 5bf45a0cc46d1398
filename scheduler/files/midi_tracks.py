"""Turns notes and controls into the events of a MIDI file's tracks."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from struct import Struct
from typing import Any

from scheduler.files.channels import DRUM_CHANNEL, PROGRAMS, Channels
from scheduler.files.chunks import variable_length
from scheduler.files.errors import Warn
from scheduler.files.ticks import nearest_tick, spans_in_ticks
from scheduler.measure import Control, Note

_NOTE_OFF, _NOTE_ON, _CONTROLLER, _PROGRAM, _BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
_STATUSES = {"key_pressure": 0xA0, "cc": _CONTROLLER, "program": _PROGRAM, "pressure": 0xD0}
_WHEEL_CENTRE = 8192
_WHEEL_SEMITONE = 4096  # General MIDI's wheel spans two semitones each way.
_MOST_LAYERS = 16
_three_bytes = Struct("3B").pack
_OFFS = [[_three_bytes(_NOTE_OFF | channel, key, 64) for key in range(128)] for channel in range(16)]


@dataclass
class _Layer:
    """One track of the file, kept in columns, as a million small tuples would be slow.

    Readers end a key's notes in the order that they began,
    so a note that lies within another of its key and channel goes in a further layer.
    """

    ticks: list[int] = field(default_factory=list)
    events: list[bytes] = field(default_factory=list)
    off_ticks: list[int] = field(default_factory=list)
    offs: list[bytes] = field(default_factory=list)
    key_ends: dict[bytes, int] = field(default_factory=dict)
    """By the note-off, which names both channel and key."""

    def add(self, tick: int, *events: bytes) -> None:
        self.ticks += [tick] * len(events)
        self.events += events


class MidiTracks:
    def __init__(self, notes: Sequence[Note], controls: Sequence[Control], division: int, warn: Warn) -> None:
        names = [note.track for note in notes]
        self._layers = {name: [_Layer()] for name in dict.fromkeys(names + [each.track for each in controls])}
        self._channels = Channels(self._layers, notes, controls)
        self._programs: dict[int, int] = {DRUM_CHANNEL: 0}
        self._chose_a_program: set[str] = set()
        self._wheels, self._detunes = [0] * 16, [0] * 16

        starts, ends = spans_in_ticks(notes, division)
        keys = [round(note.pitch) for note in notes]
        detunes = [
            0 if note.pitch == key or note.is_drum else round((note.pitch - key) * _WHEEL_SEMITONE)
            for note, key in zip(notes, keys, strict=True)
        ]
        columns: list[Sequence[Any]] = [notes, names, self._channels.fixed, starts, ends, keys, detunes]
        # At one tick a player takes the tracks in order, and channels' programs and wheels must follow suit.
        ranks = {track: rank for rank, track in enumerate(self._layers)}
        turns = [start * len(ranks) + ranks[name] for start, name in zip(starts, names, strict=True)]
        order = sorted(range(len(notes)), key=turns.__getitem__)
        notes, *spans = (list(map(column.__getitem__, order)) for column in columns)

        # Every note is placed first, as a track's controls go to all the channels that it will use.
        channels = list(map(self._channels.place, *spans))
        self._channels.tell_of_shortage(warn)
        timed = sorted(((nearest_tick(each.start, division), each) for each in controls), key=itemgetter(0))
        self._add(zip(notes, channels, *spans[2:], strict=True), deque(timed))

    def named_events(self) -> Iterator[tuple[str, list[int], list[bytes]]]:
        """The offs come first, so that at one tick none of them cuts the next note of its key."""
        for name, layers in self._layers.items():
            yield from ((name, layer.off_ticks + layer.ticks, layer.offs + layer.events) for layer in layers)

    def _add(self, notes: Iterable[tuple[Any, ...]], controls: deque[tuple[int, Control]]) -> None:
        for note, channel, start, end, key, detune in notes:
            while controls and controls[0][0] <= start:
                self._add_control(*controls.popleft())
            velocity = note.velocity if 0 < note.velocity < 128 else _seven_bits(note.velocity) or 1
            off = _OFFS[channel][key]
            layer = self._layers[note.track][0]
            if layer.key_ends.get(off, 0) > end:
                layer = self._further_layer(note.track, off, end)
            if note.controls or note.destination.name:
                self._choose_program(note, channel, start, layer)
            if detune != self._detunes[channel]:
                self._detunes[channel] = detune
                layer.add(start, self._bend(channel))
            layer.key_ends[off] = end
            layer.ticks.append(start)
            layer.events.append(_three_bytes(_NOTE_ON | channel, key, velocity))
            layer.off_ticks.append(end)
            layer.offs.append(off)
        for tick, control in controls:
            self._add_control(tick, control)

    def _choose_program(self, note: Note, channel: int, tick: int, layer: _Layer) -> None:
        program = note.controls.get("program")
        if program is None and note.destination.kind == "synth" and channel != DRUM_CHANNEL:
            program = None if note.track in self._chose_a_program else PROGRAMS.get(note.destination.name)
        if program is not None and program != self._programs.get(channel):
            self._programs[channel] = _seven_bits(float(program))
            layer.add(tick, bytes((_PROGRAM | channel, self._programs[channel])))

    def _further_layer(self, track: str, off: bytes, end: int) -> _Layer:
        layers = self._layers[track]
        free = next((layer for layer in layers if layer.key_ends.get(off, 0) <= end), None)
        if free is None and len(layers) < _MOST_LAYERS:
            layers.append(_Layer())
        return free or layers[-1]

    def _add_control(self, tick: int, control: Control) -> None:
        layer = self._layers[control.track][0]
        if control.kind == "sysex":
            body = bytes(map(_seven_bits, control.data)) + b"\xf7"
            layer.add(tick, b"\xf0" + variable_length(len(body)) + body)
            return
        stated = control.destination.channel
        channels = {stated - 1} if stated else self._channels.used_by(control.track)
        if control.kind == "program":
            self._chose_a_program.add(control.track)
            channels = channels - {DRUM_CHANNEL} or channels
        for channel in sorted(channels):
            layer.add(tick, *self._messages(control, channel))

    def _messages(self, control: Control, channel: int) -> list[bytes]:
        if control.kind == "bend":
            self._wheels[channel] = round(control.data[0] * _WHEEL_CENTRE)
            return [self._bend(channel)]
        if control.kind == "nrpn":
            number, value = (divmod(_fourteen_bits(part), 128) for part in control.data)
            settings = zip((99, 98, 6, 38), (*number, *value), strict=True)
            return [bytes((_CONTROLLER | channel, *setting)) for setting in settings]
        if control.kind == "program":
            self._programs[channel] = _seven_bits(control.data[0])
        status = _STATUSES.get(control.kind)
        return [bytes((status | channel, *map(_seven_bits, control.data)))] if status else []

    def _bend(self, channel: int) -> bytes:
        high, low = divmod(
            _fourteen_bits(_WHEEL_CENTRE + self._wheels[channel] + self._detunes[channel]), 128
        )
        return bytes((_BEND | channel, low, high))


def _seven_bits(value: float) -> int:
    return round(min(127, max(0, value)))


def _fourteen_bits(value: float) -> int:
    return round(min(16383, max(0, value)))

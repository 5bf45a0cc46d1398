"""Turns notes and controls into the events of a MIDI file's tracks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter

from scheduler.files.channels import DRUM_CHANNEL, PROGRAMS, Channels, fixed_channel
from scheduler.files.chunks import Timed, variable_length
from scheduler.files.errors import Warn
from scheduler.files.ticks import nearest_tick
from scheduler.measure import Control, Note

_NOTE_OFF, _NOTE_ON, _CONTROLLER, _PROGRAM, _BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
_STATUSES = {"key_pressure": 0xA0, "cc": _CONTROLLER, "program": _PROGRAM, "pressure": 0xD0}
_WHEEL_CENTRE = 8192
_WHEEL_SEMITONE = 4096  # General MIDI's wheel spans two semitones each way.
_MOST_LAYERS = 16

_Placed = tuple[int, int, int, int, int, Note]
"""The start and end in ticks, the key, the detuning in steps of the wheel, the channel, and the note."""


class _Layer:
    """One track of the file. Readers end a key's notes in the order that they began,
    so a note that lies within another of its key and channel goes in a further layer."""

    def __init__(self) -> None:
        self.offs: list[Timed] = []
        self.others: list[Timed] = []
        self.key_ends: dict[int, int] = {}


class MidiTracks:
    def __init__(self, notes: Sequence[Note], controls: Sequence[Control], division: int, warn: Warn) -> None:
        names = [note.track for note in notes] + [control.track for control in controls]
        self._layers = {name: [_Layer()] for name in dict.fromkeys(names)}
        self._programs: dict[int, int] = {DRUM_CHANNEL: 0}
        self._chose_a_program: set[str] = set()
        self._wheels, self._detunes = [0] * 16, [0] * 16
        self._channels: dict[str, set[int]] = defaultdict(set)

        placed = self._placed(notes, controls, division, warn)
        waiting = sorted(((nearest_tick(c.start, division), c) for c in controls), key=itemgetter(0))[::-1]
        for note in placed:
            while waiting and waiting[-1][0] <= note[0]:
                self._add_control(*waiting.pop())
            self._add_note(*note)
        while waiting:
            self._add_control(*waiting.pop())

    def named_events(self) -> Iterator[tuple[str, list[Timed]]]:
        """The offs come first, so that at one tick none of them cuts the next note of its key."""
        for name, layers in self._layers.items():
            yield from ((name, layer.offs + layer.others) for layer in layers)

    def _placed(
        self, notes: Sequence[Note], controls: Sequence[Control], division: int, warn: Warn
    ) -> list[_Placed]:
        fixed = [fixed_channel(note) for note in notes]
        unplaced = {note.track for note, channel in zip(notes, fixed, strict=True) if channel is None}
        unplaced |= {c.track for c in controls if not c.destination.channel} - {note.track for note in notes}
        reserved = {channel for channel in fixed if channel is not None}
        reserved |= {c.destination.channel - 1 for c in controls if c.destination.channel}
        channels = Channels((track for track in self._layers if track in unplaced), reserved)

        # At one tick a player takes the tracks in order, and channels' programs and wheels must follow suit.
        ranks = {track: rank for rank, track in enumerate(self._layers)}
        starts = [nearest_tick(note.start, division) for note in notes]
        order = [start * len(ranks) + ranks[note.track] for start, note in zip(starts, notes, strict=True)]
        placed = []
        for index in sorted(range(len(notes)), key=order.__getitem__):
            note, start = notes[index], starts[index]
            end = max(start + 1, nearest_tick(note.start + note.length, division))
            key = round(note.pitch)
            detune = 0 if note.is_drum else round((note.pitch - key) * _WHEEL_SEMITONE)
            channel = channels.place(note.track, fixed[index], start, end, key, detune)
            self._channels[note.track].add(channel)
            placed.append((start, end, key, detune, channel, note))
        for track in unplaced:
            self._channels[track].update(channels.owned_by(track))

        if channels.are_shared:
            warn("there are more tracks than MIDI channels, so some share a channel and its controllers")
        if channels.compromises:
            warn(
                "notes between the keys need a MIDI channel for each tuning that sounds at once, "
                f"so some of '{next(iter(channels.compromises))}' are out of tune"
            )
        return placed

    def _add_note(self, start: int, end: int, key: int, detune: int, channel: int, note: Note) -> None:
        layer = self._layer_for(note.track, channel << 7 | key, end)
        program = note.controls.get("program")
        if program is None and note.destination.kind == "synth" and channel != DRUM_CHANNEL:
            program = None if note.track in self._chose_a_program else PROGRAMS.get(note.destination.name)
        if program is not None and program != self._programs.get(channel):
            self._programs[channel] = _seven_bits(float(program))
            layer.others.append((start, bytes((_PROGRAM | channel, self._programs[channel]))))
        if detune != self._detunes[channel]:
            self._detunes[channel] = detune
            layer.others.append((start, self._bend(channel)))
        velocity = note.velocity if 1 <= note.velocity <= 127 else max(1, _seven_bits(note.velocity))
        layer.others.append((start, bytes((_NOTE_ON | channel, key, velocity))))
        layer.offs.append((end, bytes((_NOTE_OFF | channel, key, 64))))

    def _layer_for(self, track: str, channel_key: int, end: int) -> _Layer:
        layers = self._layers[track]
        for layer in layers:
            if layer.key_ends.get(channel_key, 0) <= end:
                break
        else:
            if len(layers) < _MOST_LAYERS:
                layers.append(_Layer())
            layer = layers[-1]
        layer.key_ends[channel_key] = end
        return layer

    def _add_control(self, tick: int, control: Control) -> None:
        events = self._layers[control.track][0].others
        if control.kind == "sysex":
            body = bytes(map(_seven_bits, control.data)) + b"\xf7"
            events.append((tick, b"\xf0" + variable_length(len(body)) + body))
            return
        stated = control.destination.channel
        channels = {stated - 1} if stated else self._channels[control.track]
        if control.kind == "program":
            self._chose_a_program.add(control.track)
            channels = channels - {DRUM_CHANNEL} or channels
        for channel in sorted(channels):
            events += [(tick, message) for message in self._messages(control, channel)]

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

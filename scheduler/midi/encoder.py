"""Turns cues into the bytes for one port, at the moment that they go out."""

from dataclasses import dataclass, field

from scheduler.midi import cues
from scheduler.midi.cues import CONTROL_CHANGE, NOTE_OFF, WHEEL_CENTRE, Cue, Move, Press, Release, Zone

_STATUSES = {"key_pressure": cues.KEY_PRESSURE, "pressure": cues.PRESSURE, "cc": CONTROL_CHANGE}
_NRPN, _RPN = (99, 98, 6, 38), (101, 100, 6, 38)
_BEND_RANGE, _MPE_ZONE, _NO_PARAMETER = 0, 6, 127


@dataclass
class _Channel:
    number: int
    holders: dict[int, int] = field(default_factory=dict)
    """The note that each sounding key belongs to."""
    program: int | None = None
    bank: dict[int, int] = field(default_factory=dict)
    wheel: int = 0
    detune: int = 0
    last_used: int = 0


class Encoder:
    def __init__(self) -> None:
        self.is_out_of_tune = False
        """Notes of different tunings have had to share a channel."""
        self._channels = [_Channel(number) for number in range(16)]
        self._places: dict[int, tuple[_Channel, int]] = {}
        self._zones: set[Zone] = set()
        self._uses = 0

    def encode(self, cue: Cue) -> list[bytes]:
        match cue:
            case Press():
                return self._introduce(cue.zone) + self._press(cue)
            case Release():
                return self._release(cue.id)
            case Move(kind="sysex"):
                return [bytes((cues.SYSEX, *map(_seven_bits, cue.data), cues.SYSEX_END))]
            case Move():
                introduction = self._introduce(cue.zone)
                return introduction + [
                    data for channel in self._reached_by(cue) for data in self._move(channel, cue)
                ]
        return [cue]

    def release_all(self) -> list[bytes]:
        """Each note gets its own off first, as much hardware ignores "all notes off"."""
        messages = [data for identity in list(self._places) for data in self._release(identity)]
        for number in sorted({number for zone in self._zones for number in zone.members + zone.common}):
            channel = self._channels[number]
            messages += [_control(number, cues.SUSTAIN, 0), _control(number, cues.ALL_NOTES_OFF, 0)]
            if channel.wheel or channel.detune:
                channel.wheel = channel.detune = 0
                messages.append(_bend(channel))
        return messages

    def _introduce(self, zone: Zone) -> list[bytes]:
        if zone in self._zones:
            return []
        self._zones.add(zone)
        if zone.master is None:
            return []
        semitones, cents = divmod(round(zone.bend_range * 100), 100)
        messages = _registered(zone.master, _MPE_ZONE, len(zone.members))
        return messages + [
            data for n in zone.members for data in _registered(n, _BEND_RANGE, semitones, cents)
        ]

    def _press(self, press: Press) -> list[bytes]:
        zone, key, messages = press.zone, round(press.pitch), []
        detune = round((press.pitch - key) / zone.bend_range * WHEEL_CENTRE)
        channel = self._choose(zone, key, detune)
        if press.program is not None:
            listener = channel if zone.master is None else self._channels[zone.master]
            messages += _program(listener, press.program) if listener.program != press.program else []
        if key in channel.holders:
            messages += self._release(channel.holders[key])
        if detune != channel.detune:
            self.is_out_of_tune |= bool(channel.holders)
            channel.detune = detune
            messages.append(_bend(channel))
        channel.holders[key], self._places[press.id] = press.id, (channel, key)
        self._use(channel)
        return [*messages, bytes((cues.NOTE_ON | channel.number, key, press.velocity))]

    def _choose(self, zone: Zone, key: int, detune: int) -> _Channel:
        """The channel that has been silent longest, as retuning one also bends its notes' dying tails."""
        return min(
            (self._channels[number] for number in zone.members),
            key=lambda each: (
                bool(each.holders),
                abs(each.detune - detune) if each.holders else 0,
                key in each.holders,
                each.last_used,
            ),
        )

    def _release(self, identity: int) -> list[bytes]:
        """Nothing, if a later note has taken over the key."""
        if identity not in self._places:
            return []
        channel, key = self._places.pop(identity)
        del channel.holders[key]
        self._use(channel)
        return [bytes((NOTE_OFF | channel.number, key, 0))]

    def _use(self, channel: _Channel) -> None:
        channel.last_used = self._uses = self._uses + 1

    def _reached_by(self, move: Move) -> list[_Channel]:
        if move.kind == "key_pressure":
            members = [self._channels[number] for number in move.zone.members]
            return [each for each in members if round(move.data[0]) in each.holders or len(members) == 1]
        return [self._channels[number] for number in move.zone.common]

    def _move(self, channel: _Channel, move: Move) -> list[bytes]:
        data = tuple(map(_seven_bits, move.data))
        match move.kind:
            case "bend":
                channel.wheel = round(move.data[0] * WHEEL_CENTRE)
                return [_bend(channel)]
            case "program":
                return _program(channel, data[0])
            case "nrpn":
                values = [part for number in move.data for part in divmod(_fourteen_bits(number), 128)]
                return [_control(channel.number, *pair) for pair in zip(_NRPN, values, strict=True)]
            case "key_pressure" if move.zone.master is not None:
                return [bytes((cues.PRESSURE | channel.number, data[1]))]
            case "cc" if data[0] in (cues.BANK_COARSE, cues.BANK_FINE):
                if channel.bank.get(data[0]) == data[1]:
                    return []
                # A device changes bank only at the next program change.
                channel.bank[data[0]], channel.program = data[1], None
        return [bytes((_STATUSES[move.kind] | channel.number, *data))] if move.kind in _STATUSES else []


def _program(channel: _Channel, program: int) -> list[bytes]:
    channel.program = program
    return [bytes((cues.PROGRAM_CHANGE | channel.number, program))]


def _bend(channel: _Channel) -> bytes:
    high, low = divmod(_fourteen_bits(WHEEL_CENTRE + channel.wheel + channel.detune), 128)
    return bytes((cues.PITCH_BEND | channel.number, low, high))


def _registered(channel: int, parameter: int, *value: int) -> list[bytes]:
    settings = [*zip(_RPN, (0, parameter, *value), strict=False), *((n, _NO_PARAMETER) for n in _RPN[:2])]
    return [_control(channel, *setting) for setting in settings]


def _control(channel: int, number: int, value: int) -> bytes:
    return bytes((CONTROL_CHANGE | channel, number, value))


def _seven_bits(value: float) -> int:
    return round(min(127, max(0, value)))


def _fourteen_bits(value: float) -> int:
    return round(min(16383, max(0, value)))

"""Sends messages to MIDI ports by name, and puts a device that comes back as it was."""

import math
import time
from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from quicktions import Fraction

from scheduler.measure import Control, Destination
from scheduler.messages import NoteOff, NoteOn, Sync, Time
from scheduler.midi import cues
from scheduler.midi.cues import Cue, Move, Press, Release, Zone
from scheduler.midi.jobs import Silence
from scheduler.midi.patchbay import Patchbay, Plug

DRUM_CHANNEL = 10
_MPE_BEND_RANGE = 48
_UNNOTICED_SECONDS = 1.0
"""A note that ended this shortly before a port was missed may never have got its off."""
_RESTORED = ("cc", "program", "bend", "nrpn")


@dataclass
class _Device:
    settings: dict[object, Move] = field(default_factory=dict)
    sounding: dict[int, Press] = field(default_factory=dict)
    just_ended: deque[tuple[float, Press]] = field(default_factory=lambda: deque(maxlen=256))
    stranded: list[Press] = field(default_factory=list)
    silent_until: Fraction | float = 0


class MidiOutput:
    def __init__(self, patchbay: Patchbay, tell_once: Callable[[str], None]) -> None:
        self._patchbay, self._tell_once = patchbay, tell_once
        self._devices: dict[Plug, _Device] = defaultdict(_Device)
        self._clocked_by: dict[object, Plug] = {}

    def send(self, time: Time, message: NoteOn | NoteOff | Control | Sync, destination: Destination) -> None:
        plug = self._patchbay.plug(destination.name)
        device = self._devices[plug]
        match message:
            case NoteOn(identity, note):
                if note.sample or not 0 <= round(note.pitch) <= 127:
                    self._tell_once(
                        "MIDI cannot carry samples, or pitches beyond 0 to 127; they are left out"
                    )
                elif _is_there(plug) and time.quarters >= device.silent_until:
                    program = note.controls.get("program")
                    program = None if program is None else min(127, max(0, round(float(program))))
                    press = Press(
                        identity, zone_of(destination, note.is_drum), note.pitch, note.velocity, program
                    )
                    device.sounding[identity] = press
                    _put(plug, time.seconds, press)
            case NoteOff(identity):
                if ended := device.sounding.pop(identity, None):
                    device.just_ended.append((time.seconds, ended))
                    _put(plug, time.seconds, Release(identity))
            case Control():
                move = Move(zone_of(destination, False), message.kind, message.data, message.is_smooth)
                if move.kind in _RESTORED and not (
                    move.kind == "cc" and move.data[0] in cues.ORDERED_CONTROLLERS
                ):
                    device.settings[move.subject] = move
                if _is_there(plug):
                    _put(plug, time.seconds, move)
            case Sync(_, data) if plug.cable and _is_there(plug):
                # Two names for one port must not double its tempo.
                if self._clocked_by.setdefault(plug.cable.port, plug) is plug:
                    _put(plug, time.seconds, data)
                    if data[0] == cues.STOP:
                        del self._clocked_by[plug.cable.port]

    def lose(self, plug: Plug) -> None:
        device, since = self._devices[plug], time.perf_counter() - _UNNOTICED_SECONDS
        device.stranded += [
            *device.sounding.values(),
            *(press for end, press in device.just_ended if end > since),
        ]
        device.sounding.clear()
        device.just_ended.clear()

    def restore(self, plug: Plug, quarters: float) -> None:
        """Ends the notes that it was left with, repeats its settings, and lets it in again on the next beat."""
        device, now = self._devices[plug], time.perf_counter()
        keys = {(channel, round(press.pitch)) for press in device.stranded for channel in press.zone.members}
        for channel, key in sorted(keys):
            _put(plug, now, bytes((cues.NOTE_OFF | channel, key, 0)))
        for move in sorted(device.settings.values(), key=_place_in_restoring):
            _put(plug, now, move._replace(is_smooth=False))
        device.stranded, device.silent_until = [], math.ceil(quarters)

    def silence(self) -> None:
        for device in self._devices.values():
            device.sounding.clear()
            device.silent_until = 0
        self._patchbay.flush()
        for cable in self._patchbay.cables:
            if not cable.is_input:
                cable.worker.send(Silence())


@lru_cache(maxsize=256)
def zone_of(destination: Destination, is_drum: bool) -> Zone:
    options = dict(destination.options)
    first = (destination.channel or (DRUM_CHANNEL if is_drum else 1)) - 1
    if count := int(options.get("mpe", 0)):
        members = range(1, 1 + count) if first == 0 else range(14, 14 - count, -1)
        return Zone(tuple(members), float(options.get("bend_range", _MPE_BEND_RANGE)), first)
    return Zone(
        tuple(range(first, first + int(options.get("spread", 1)))), float(options.get("bend_range", 2))
    )


def _is_there(plug: Plug) -> bool:
    """A port that is opening for the first time is given its cues already."""
    return plug.cable is not None and not plug.complaint


def _put(plug: Plug, seconds: float, cue: Cue) -> None:
    if plug.cable:
        plug.cable.batch.append((seconds, cue))


def _place_in_restoring(move: Move) -> int:
    """The bank chooses the program, and the program would undo the rest."""
    is_bank = move.kind == "cc" and move.data[0] in (cues.BANK_COARSE, cues.BANK_FINE)
    return 0 if is_bank else 1 if move.kind == "program" else 2

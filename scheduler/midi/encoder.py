"""Turns notes and controls into the bytes for one port."""

from scheduler.measure import Control, Note
from scheduler.messages import NoteOff, NoteOn

NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PROGRAM_CHANGE, PRESSURE, PITCH_BEND = 0x80, 0x90, 0xB0, 0xC0, 0xD0, 0xE0
SUSTAIN, ALL_NOTES_OFF = 64, 123
DRUM_CHANNEL = 10


class Encoder:
    def __init__(self) -> None:
        self._holders: dict[tuple[int, int], int] = {}
        """The note that each channel's key belongs to."""
        self._programs: dict[int, int] = {}

    def note_on(self, message: NoteOn) -> list[bytes]:
        note = message.note
        channel, key = _key_of(note)
        data = []
        if (program := note.controls.get("program")) is not None and self._programs.get(channel) != program:
            self._programs[channel] = int(program)
            data.append(bytes((PROGRAM_CHANGE | channel, int(program))))
        if (channel, key) in self._holders:
            data.append(bytes((NOTE_OFF | channel, key, 0)))
        self._holders[channel, key] = message.id
        return [*data, bytes((NOTE_ON | channel, key, note.velocity))]

    def note_off(self, message: NoteOff) -> list[bytes]:
        """Nothing, if a later note has taken over the key."""
        channel, key = _key_of(message.note)
        if self._holders.get((channel, key)) != message.id:
            return []
        del self._holders[channel, key]
        return [bytes((NOTE_OFF | channel, key, 0))]

    def control(self, control: Control) -> list[bytes]:
        channel = (control.destination.channel or 1) - 1
        if control.kind == "bend":
            high, low = divmod(min(16383, round((control.data[0] + 1) * 8192)), 128)
            return [bytes((PITCH_BEND | channel, low, high))]
        status = {"cc": CONTROL_CHANGE, "program": PROGRAM_CHANGE, "pressure": PRESSURE}.get(control.kind)
        return [bytes((status | channel, *map(round, control.data)))] if status else []


def _key_of(note: Note) -> tuple[int, int]:
    return (note.destination.channel or (DRUM_CHANNEL if note.is_drum else 1)) - 1, round(note.pitch)

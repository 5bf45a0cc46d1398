"""Reads the channel messages that a controller sends."""

from typing import NamedTuple

from scheduler.midi import cues

_KINDS = {
    cues.NOTE_OFF: ("note", 2),
    cues.NOTE_ON: ("note", 2),
    cues.KEY_PRESSURE: ("key_pressure", 2),
    cues.CONTROL_CHANGE: ("cc", 2),
    cues.PROGRAM_CHANGE: ("program", 1),
    cues.PRESSURE: ("pressure", 1),
    cues.PITCH_BEND: ("bend", 2),
}


class Gesture(NamedTuple):
    channel: int
    """1 to 16."""
    kind: str
    """note, or a kind of control."""
    number: int
    """The key or controller; 0 where there is none."""
    value: int
    """A note's velocity, which is 0 when it is let go. For bend, -8192 to 8191."""


def decoded(message: bytes) -> Gesture | None:
    status, data = message[0] if message else 0, message[1:]
    kind, length = _KINDS.get(status & 0xF0, ("", -1))
    if len(data) != length or max(data) > 127:
        return None
    channel = (status & 0x0F) + 1
    if kind == "bend":
        return Gesture(channel, kind, 0, data[0] + 128 * data[1] - cues.WHEEL_CENTRE)
    value = 0 if status & 0xF0 == cues.NOTE_OFF else data[-1]
    return Gesture(channel, kind, data[0] if length == 2 else 0, value)

"""What a port's worker is told to send, and MIDI's own numbers."""

from typing import NamedTuple

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL_CHANGE = 0x80, 0x90, 0xA0, 0xB0
PROGRAM_CHANGE, PRESSURE, PITCH_BEND = 0xC0, 0xD0, 0xE0
SYSEX, SONG_POSITION, SYSEX_END, PULSE, START, CONTINUE, STOP = 0xF0, 0xF2, 0xF7, 0xF8, 0xFA, 0xFB, 0xFC
BANK_COARSE, BANK_FINE, SUSTAIN, ALL_NOTES_OFF = 0, 32, 64, 123
ORDERED_CONTROLLERS = frozenset({6, 38, *range(96, 102), *range(120, 128)})
"""Data entry and the channel modes, which mean nothing out of their order."""
WHEEL_CENTRE = 8192
PULSES_IN_A_QUARTER = 24


class Zone(NamedTuple):
    """The channels that a target may use, counted from 0."""

    members: tuple[int, ...] = (0,)
    """Those that take notes."""
    bend_range: float = 2
    master: int | None = None
    """In MPE, the channel for what concerns all notes."""

    @property
    def common(self) -> tuple[int, ...]:
        return self.members if self.master is None else (self.master,)


class Press(NamedTuple):
    id: int
    zone: Zone
    pitch: float
    velocity: int = 100
    program: int | None = None


class Release(NamedTuple):
    id: int


class Move(NamedTuple):
    zone: Zone
    kind: str
    data: tuple[float, ...]
    is_smooth: bool = False

    @property
    def subject(self) -> tuple[object, ...]:
        """Of two moves with one subject, the later undoes the earlier."""
        return self.zone, self.kind, self.data[:-1]


Cue = Press | Release | Move | bytes

"""An open output, which remembers what it has left sounding."""

from collections.abc import Sequence
from typing import Any

from scheduler.midi.encoder import ALL_NOTES_OFF, CONTROL_CHANGE, NOTE_OFF, NOTE_ON, SUSTAIN


class Port:
    def __init__(self, handles: Sequence[Any]) -> None:
        self._handles = handles
        self._sounding: set[tuple[int, int]] = set()
        self._channels: set[int] = set()

    def send(self, data: bytes) -> None:
        for handle in self._handles:
            handle.send_message(data)
        kind, channel = data[0] & 0xF0, data[0] & 0x0F
        if kind == NOTE_ON:
            self._sounding.add((channel, data[1]))
        elif kind == NOTE_OFF:
            self._sounding.discard((channel, data[1]))
        if kind < 0xF0:
            self._channels.add(channel)

    def release_all(self) -> None:
        """Each note gets its own off first, as much hardware ignores "all notes off"."""
        for channel, key in sorted(self._sounding):
            self.send(bytes((NOTE_OFF | channel, key, 0)))
        for channel in sorted(self._channels):
            for controller in (SUSTAIN, ALL_NOTES_OFF):
                self.send(bytes((CONTROL_CHANGE | channel, controller, 0)))

    def close(self) -> None:
        for handle in self._handles:
            handle.close_port()

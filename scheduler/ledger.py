"""The notes that are sounding, and when each is due to end."""

from heapq import heappop, heappush
from itertools import count

from quicktions import Fraction

from scheduler.measure import Control, Note
from scheduler.messages import NoteOff, NoteOn
from scheduler.midi.cues import SUSTAIN


class Springs:
    """The sustain pedals and pitch wheels that are held away from rest. A cut lets them go, with the notes."""

    def __init__(self) -> None:
        self._held: dict[object, Control] = {}

    def notice(self, control: Control) -> None:
        if control.kind == "bend" or (control.kind == "cc" and control.data[0] == SUSTAIN):
            key = control.track, control.destination, control.kind
            if control.data[-1]:
                self._held[key] = control._replace(data=(*control.data[:-1], 0), is_smooth=False)
            else:
                self._held.pop(key, None)

    def let_go(self, loop: str | None) -> list[Control]:
        keys = [
            key for key, each in self._held.items() if loop is None or (each.is_looped and each.track == loop)
        ]
        return [self._held.pop(key) for key in keys]


class Ledger:
    def __init__(self) -> None:
        self._sounding: list[tuple[Fraction, int, Note]] = []
        self._ids = count()

    def __len__(self) -> int:
        return len(self._sounding)

    @property
    def next_end(self) -> Fraction | None:
        return self._sounding[0][0] if self._sounding else None

    def start(self, note: Note, now: Fraction) -> NoteOn:
        identity = next(self._ids)
        heappush(self._sounding, (now + note.length, identity, note))
        return NoteOn(identity, note)

    def end_next(self) -> NoteOff:
        _, identity, note = heappop(self._sounding)
        return NoteOff(identity, note)

    def cut(self, loop: str | None) -> list[NoteOff]:
        """Ends a loop's notes now, or with None all notes."""
        ended, kept = [], []
        for entry in sorted(self._sounding):
            _, identity, note = entry
            if loop is None or (note.is_looped and note.track == loop):
                ended.append(NoteOff(identity, note))
            else:
                kept.append(entry)
        self._sounding = kept
        return ended

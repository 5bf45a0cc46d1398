"""The notes that are sounding, and when each is due to end."""

from heapq import heappop, heappush
from itertools import count

from quicktions import Fraction

from scheduler.measure import Note
from scheduler.messages import NoteOff, NoteOn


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

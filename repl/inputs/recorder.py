"""Records a few bars from a keyboard, quantised."""

import math

from quicktions import Fraction

from lang.core.commands import Recording
from lang.music.event import Event
from lang.music.meter import Meter
from lang.music.notation import source_of
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from scheduler.protocol import Input

_HALF = Fraction(1, 2)


class Recorder:
    """It waits for the first note, and begins with that note's bar. Times are in whole notes."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self._start: Fraction | None = None
        self._length = Fraction(0)
        self._notes: dict[tuple[Fraction, int], Event] = {}
        self._down: dict[tuple[int, int], Event] = {}

    def take(self, event: Input, meter: Meter) -> None:
        channel, kind, key, velocity = event.gesture
        if kind != "note" or not self.recording.controller.hears(event.port, channel):
            return
        time = event.place.quarters / 4
        if self._start is None:
            if not velocity:
                return
            self._start, self._length = (
                time - (event.place.beat - 1) / meter.unit,
                self.recording.bars * meter.bar_length,
            )
            if self._snapped(time - self._start) >= meter.bar_length:
                self._start += meter.bar_length
        offset = max(Fraction(0), self._snapped(time - self._start))
        if note := self._down.pop((channel, key), None):
            length = min(note.length, max(self.recording.grid, offset - note.start))
            self._notes[note.start, key] = note._replace(length=length)
        if velocity and offset < self._length:
            note = Event(offset, self._length - offset, Pitch(key), {"velocity": velocity})
            self._notes[offset, key] = self._down[channel, key] = note

    def statement(self, quarters: float) -> str | None:
        """Once the bars are over."""
        if self._start is None or quarters < 4 * (self._start + self._length):
            return None
        return f"phrase {self.recording.name} = {source_of(Phrase(self._notes.values(), self._length))}"

    def _snapped(self, offset: Fraction) -> Fraction:
        return math.floor(offset / self.recording.grid + _HALF) * self.recording.grid

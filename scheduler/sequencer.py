"""Turns queued measures into messages, in order. It knows no clock: whoever owns one says how far to go."""

from collections.abc import Iterable
from operator import itemgetter

from quicktions import Fraction

from scheduler.ledger import Ledger
from scheduler.measure import Control, Measure, Note
from scheduler.messages import BarLine, Output, TempoChange, Time
from scheduler.protocol import Report
from scheduler.tempo_map import TempoMap

# The order of things at one instant. Notes that are due to end do so before all of these.
_TEMPO, _CUT, _CONTROL, _NOTE = range(4)
_Step = tuple[Fraction, int, float | str | Control | Note | None]


class Sequencer:
    def __init__(self, output: Output, first_bar: int = 1) -> None:
        self.output = output
        self.tempo_map = TempoMap()
        self.ledger = Ledger()
        self.measure = Measure(first_bar - 1)
        """The one that is playing."""
        self.bar_start = self.bar_end = Fraction(0)
        self.late_bars: list[int] = []
        """Since the last report: those for which the bar before stood in."""
        self._queue: dict[int, Measure] = {}
        self._steps: list[_Step] = []
        """What is left of this measure, last first."""
        self._reached = 0.0
        self._announced_tempo: float | None = None

    def start_at(self, seconds: float) -> None:
        self.tempo_map = TempoMap(self.bar_end, seconds)

    def enqueue(self, measures: Iterable[Measure]) -> None:
        self._queue.update({each.number: each for each in measures if each.number > self.measure.number})

    def replace(self, measure: Measure, offset: Fraction) -> bool:
        """Takes a measure that differs from this offset on, and drops those after it, unless it is too late."""
        if measure.number == self.measure.number and offset > 0:
            if (
                self.measure.repeats_last
                or self.tempo_map.seconds_at(self.bar_start + offset) < self._reached
            ):
                return False
            kept = [step for step in self._steps if step[0] < offset]
            self.measure, self._steps = (
                measure,
                [step for step in _steps_of(measure) if step[0] >= offset] + kept,
            )
        elif measure.number <= self.measure.number:
            return False
        self._queue = {number: each for number, each in self._queue.items() if number < measure.number}
        self.enqueue([measure])
        return True

    @property
    def next_seconds(self) -> float:
        return self.tempo_map.seconds_at(self._next_time())

    def advance(self, until: float) -> None:
        """Sends all that falls before this time in seconds."""
        while self.next_seconds < until:
            self._step()
        self._reached = until

    def play_bar(self) -> None:
        """Sends the next measure whole, as a virtual clock does."""
        number = self.measure.number + 1
        while self.measure.number < number or self._steps:
            self._step()

    def ring_out(self) -> None:
        """Lets the sounding notes run their full length, with no more measures."""
        while (end := self.ledger.next_end) is not None:
            self.output.send(self.time_of(end), self.ledger.end_next())

    def report(self, accepted: bool) -> Report:
        late_bars, self.late_bars = self.late_bars, []
        measure = self.measure
        position = (
            measure.number if self.bar_end else 0,
            self.bar_start,
            measure.signature,
            self.tempo_map,
            measure.repeats_last,
        )
        return Report(accepted, *position, sounding=len(self.ledger), late_bars=late_bars)

    def time_of(self, quarters: Fraction) -> Time:
        return Time(quarters, self.tempo_map.seconds_at(quarters))

    def _next_time(self) -> Fraction:
        due = self.bar_start + self._steps[-1][0] if self._steps else self.bar_end
        end = self.ledger.next_end
        return due if end is None or end > due else end

    def _step(self) -> None:
        now = self._next_time()
        time, send = self.time_of(now), self.output.send
        if self.ledger.next_end == now:
            send(time, self.ledger.end_next())
        elif not self._steps:
            self._begin_bar(time)
        else:
            match self._steps.pop()[2]:
                case Note() as note:
                    send(time, self.ledger.start(note, now))
                case Control() as control:
                    send(time, control)
                case str() | None as loop:
                    for off in self.ledger.cut(loop):
                        send(time, off)
                case tempo if tempo != self._announced_tempo:
                    self.tempo_map, self._announced_tempo = self.tempo_map.changed(now, tempo), tempo
                    send(time, TempoChange(tempo))

    def _begin_bar(self, time: Time) -> None:
        number = self.measure.number + 1
        queued = self._queue.pop(number, None)
        if queued is None:
            self.late_bars.append(number)
        self.measure = self.measure.repeated() if queued is None or queued.repeats_last else queued
        self._steps = _steps_of(self.measure)
        self.bar_start, self.bar_end = time.quarters, time.quarters + self.measure.signature.bar_length
        self.output.send(time, BarLine(number, self.measure.signature))


def _steps_of(measure: Measure) -> list[_Step]:
    steps: list[_Step] = [(offset, _TEMPO, tempo) for offset, tempo in measure.tempos]
    steps += [(offset, _CUT, loop) for offset, loop in measure.cuts]
    for event in measure.events:
        if isinstance(event, Control):
            steps.append((event.start, _CONTROL, event))
        elif event.length > 0:
            steps.append((event.start, _NOTE, event))
    steps.sort(key=itemgetter(0, 1))
    return steps[::-1]

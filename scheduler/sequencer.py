"""Turns queued measures into messages, in order. It knows no clock: whoever owns one says how far to go."""

from collections.abc import Iterable, Sequence
from operator import itemgetter

from quicktions import Fraction

from scheduler.ledger import Ledger, Springs
from scheduler.measure import Control, Measure, Note, Wiring
from scheduler.messages import BarLine, Hushed, Output, TempoChange, Time
from scheduler.protocol import Report
from scheduler.tempo_map import TempoMap

# The order of things at one instant. Notes that are due to end do so before all of these.
_TEMPO, _CUT, _WIRING, _CONTROL, _NOTE = range(5)
_Step = tuple[Fraction, int, float | str | Wiring | Control | Note | None]
_STANDSTILL = 1e-9


class Sequencer:
    def __init__(self, output: Output, first_bar: int = 1) -> None:
        self.output = output
        self.tempo_map = TempoMap()
        self.ledger, self._springs = Ledger(), Springs()
        self.measure = Measure(first_bar - 1)
        """The one that is playing."""
        self.bar_start = self.bar_end = Fraction(0)
        self.late_bars: list[int] = []
        """Since the last report: those for which the bar before stood in."""
        self._queue: dict[int, Measure] = {}
        self._steps: list[_Step] = []
        """What is left of this measure, last first."""
        self.reached = 0.0
        """In seconds: all before this has been sent."""
        self.is_steered = False
        """The measures' tempos are announced, but not obeyed."""
        self._announced_tempo: float | None = None
        self._wiring: Wiring | None = None

    @property
    def upcoming(self) -> Measure | None:
        return self._queue.get(self.measure.number + 1)

    @property
    def written_tempo(self) -> float:
        return self._announced_tempo or TempoMap().quarters_per_minute

    @property
    def quarters_reached(self) -> float:
        return self.tempo_map.quarters_at(self.reached) if self.reached else 0.0

    def start_at(self, seconds: float, tempo: float | None = None) -> None:
        self.tempo_map, self.reached = TempoMap(self.bar_end, seconds, tempo or self.written_tempo), seconds

    def steer(self, tempo: float) -> None:
        """Changes the tempo of all that has not been sent."""
        self.tempo_map = TempoMap(Fraction(self.quarters_reached), self.reached, tempo)

    def halt(self) -> None:
        """Stands still at the end of this bar, until it is started again."""
        time = self.time_of(self.bar_end)
        self.cut(time, None)
        self.tempo_map = TempoMap(time.quarters, time.seconds, _STANDSTILL)

    def resume(self, measures: Sequence[Measure], bar_start: Fraction, tempo_map: TempoMap) -> None:
        """Goes on in the first measure, from where the tempo map begins."""
        self.measure, self.bar_end, self.tempo_map = Measure(measures[0].number - 1), bar_start, tempo_map
        self._begin_bar(self.time_of(bar_start), measures[0])
        self.enqueue(measures)
        passed = max(tempo_map.origin_quarters - bar_start, Fraction(0))
        self._steps = [step for step in self._steps if step[0] >= passed or step[1] == _WIRING]
        self._announced_tempo = [tempo for offset, tempo in self.measure.tempos if offset <= passed][-1]
        self.reached = tempo_map.origin_seconds
        self.output.send(self.time_of(bar_start), TempoChange(self._announced_tempo))

    def cut(self, time: Time, loop: str | None) -> None:
        for off in self.ledger.cut(loop):
            self.output.send(time, off)
        for control in self._springs.let_go(loop):
            self.output.send(time, control)

    def enqueue(self, measures: Iterable[Measure]) -> None:
        self._queue.update({each.number: each for each in measures if each.number > self.measure.number})

    def replace(self, measure: Measure, offset: Fraction) -> bool:
        """Takes a measure that differs from this offset on, and drops those after it, unless it is too late."""
        if measure.number == self.measure.number and offset > 0:
            if self.measure.repeats_last or self.tempo_map.seconds_at(self.bar_start + offset) < self.reached:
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

    def advance(self, until: float, past_bar_line: bool = True) -> None:
        """Sends all that falls before this time in seconds."""
        while self.next_seconds < until and (past_bar_line or not self._is_at_bar_line()):
            self._step()
        self.reached = max(self.reached, until)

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

    def _is_at_bar_line(self) -> bool:
        end = self.ledger.next_end
        return not self._steps and (end is None or end > self.bar_end)

    def _step(self) -> None:
        now = self._next_time()
        time, send = self.time_of(now), self.output.send
        if self.ledger.next_end == now:
            send(time, self.ledger.end_next())
        elif not self._steps:
            queued = self._queue.pop(self.measure.number + 1, None)
            if queued is None:
                self.late_bars.append(self.measure.number + 1)
            self._begin_bar(time, self.measure.followed_by(queued))
        else:
            match self._steps.pop()[2]:
                case Note() as note:
                    send(time, self.ledger.start(note, now))
                case Control() as control:
                    self._springs.notice(control)
                    send(time, control)
                case Wiring() as wiring:
                    if wiring != self._wiring:
                        self._wiring = wiring
                        send(time, wiring)
                case str() | None as loop:
                    self.cut(time, loop)
                    if loop is None:
                        send(time, Hushed())
                case tempo if tempo != self._announced_tempo:
                    self._announced_tempo = tempo
                    self.tempo_map = self.tempo_map if self.is_steered else self.tempo_map.changed(now, tempo)
                    send(time, TempoChange(tempo))

    def _begin_bar(self, time: Time, measure: Measure) -> None:
        self.measure, self._steps = measure, _steps_of(measure)
        self.bar_start, self.bar_end = time.quarters, time.quarters + self.measure.signature.bar_length
        self.output.send(time, BarLine(measure.number, measure.signature))


def _steps_of(measure: Measure) -> list[_Step]:
    steps: list[_Step] = [(offset, _TEMPO, tempo) for offset, tempo in measure.tempos]
    steps += [(offset, _CUT, loop) for offset, loop in measure.cuts]
    steps += [(offset, _WIRING, wiring) for offset, wiring in measure.wirings]
    for event in measure.events:
        if isinstance(event, Control):
            steps.append((event.start, _CONTROL, event))
        elif event.length > 0:
            steps.append((event.start, _NOTE, event))
    steps.sort(key=itemgetter(0, 1))
    return steps[::-1]

"""Follows MIDI clock: the pulses are counted for the phase, and a line through their times gives the tempo."""

from collections import deque
from statistics import linear_regression

from quicktions import Fraction

from scheduler.midi import cues
from scheduler.midi.cues import PULSES_IN_A_QUARTER
from scheduler.sync.leader import Leader
from scheduler.tempo_map import TempoMap

_WINDOW = 4 * PULSES_IN_A_QUARTER
_STRAYS = 3
"""So many pulses in a row, all early or all late, are a new tempo and not jitter."""
_LEAST_STRAY_SECONDS = 0.001
_LONGEST_GAP = 0.5
_SLOWEST, _FASTEST = 10, 1000


class Follower(Leader):
    def __init__(self) -> None:
        super().__init__()
        self._times: deque[float] = deque(maxlen=_WINDOW)
        self._next_pulse = 0
        self._period = 0.5 / PULSES_IN_A_QUARTER
        self._expected = self._jitter = 0.0
        self._strays = self._pulses_seen = 0

    def propose(self, quarters_per_minute: float, is_first: bool) -> None:
        if not self._pulses_seen:
            self._period = 60 / quarters_per_minute / PULSES_IN_A_QUARTER

    def take(self, seconds: float, message: bytes) -> None:
        match tuple(message):
            case (cues.PULSE,):
                self._pulse(seconds)
            case (cues.START | cues.CONTINUE as status,):
                self.is_stopped, self.map = False, None
                if status == cues.START:
                    self._next_pulse, self.knows_bars = 0, True
            case (cues.STOP,):
                self.is_stopped = True
            case (cues.SONG_POSITION, low, high):
                self._next_pulse, self.knows_bars = (low + 128 * high) * PULSES_IN_A_QUARTER // 4, True
                self.map = None

    def lose_count(self) -> None:
        self.map, self.knows_bars = None, False

    def _pulse(self, seconds: float) -> None:
        times = self._times
        if times and seconds - times[-1] > _LONGEST_GAP:
            times.clear()
        if len(times) >= 2:
            self._watch_for_a_change(seconds)
        times.append(seconds)
        if len(times) >= 2:
            period, offset = linear_regression(range(1 - len(times), 1), [each - seconds for each in times])
            self._period = min(max(period, _period_at(_FASTEST)), _period_at(_SLOWEST))
            seconds += offset
        self._expected = seconds + self._period
        # Many devices go on pulsing while they are stopped, which tells the tempo but is not counted.
        if not self.is_stopped:
            self.map = TempoMap(
                Fraction(self._next_pulse, PULSES_IN_A_QUARTER), seconds, _period_at(self._period)
            )
            self._next_pulse += 1

    def _watch_for_a_change(self, seconds: float) -> None:
        times, error = self._times, seconds - self._expected
        if abs(error) < max(_LEAST_STRAY_SECONDS, 1.5 * self._jitter):
            self._strays = 0
        else:
            step = 1 if error > 0 else -1
            self._strays = self._strays + step if self._strays * step > 0 else step
        if abs(self._strays) >= _STRAYS:
            self._strays = 0
            while len(times) > _STRAYS:
                times.popleft()
        # From one interval to the next, so that a change of tempo hardly counts as jitter.
        self._pulses_seen += 1
        unevenness = abs(seconds - 2 * times[-1] + times[-2])
        self._jitter += (unevenness - self._jitter) / min(self._pulses_seen, PULSES_IN_A_QUARTER)


def _period_at(tempo: float) -> float:
    """Seconds a pulse at a tempo; and, as it is its own inverse, the tempo at a period."""
    return 60 / PULSES_IN_A_QUARTER / tempo

"""Sends MIDI clock: pulses, with start, stop, continue and song position."""

import math
from collections.abc import Callable, Sequence

from quicktions import Fraction

from scheduler.measure import Destination
from scheduler.messages import Output, Sync, Time
from scheduler.midi import cues
from scheduler.midi.cues import PULSES_IN_A_QUARTER
from scheduler.timeline import Timeline

# A device starts on the first pulse after it is told to, and needs a moment to find its place.
_LOCATING_SECONDS = 0.015
_ARMING_SECONDS = 0.002
_SONG_POSITIONS = 1 << 14


class ClockSender:
    def __init__(self, output: Output) -> None:
        self._output = output
        self._next_pulse: dict[Destination, int | None] = {}
        """None while the device waits for a bar line."""
        self.not_before = -math.inf
        """Bar lines before this time are only being caught up with, and start no device."""

    def choose(self, time: Time, destinations: Sequence[Destination]) -> None:
        self.stop(time, lambda destination: destination not in destinations)
        self._next_pulse = {destination: self._next_pulse.get(destination) for destination in destinations}

    def stop(self, time: Time, is_meant: Callable[[Destination], bool] = lambda destination: True) -> None:
        """Those that are still chosen join again at the next bar line."""
        for destination, pulse in self._next_pulse.items():
            if pulse is not None and is_meant(destination):
                self._next_pulse[destination] = None
                self._send(time, 0, destination, cues.STOP)

    def begin_bar(self, time: Time, song_quarters: Fraction) -> None:
        for destination, pulse in self._next_pulse.items():
            if pulse is None and time.seconds >= self.not_before:
                self._next_pulse[destination] = math.ceil(time.quarters * PULSES_IN_A_QUARTER)
                if song_quarters:
                    high, low = divmod(int(song_quarters * 4) % _SONG_POSITIONS, 128)
                    self._send(time, _LOCATING_SECONDS, destination, cues.SONG_POSITION, low, high)
                self._send(time, _ARMING_SECONDS, destination, cues.CONTINUE if song_quarters else cues.START)

    def advance(self, timeline: Timeline, until: float, bar_end: Fraction | float = math.inf) -> float:
        """Sends the pulses before both limits, and gives the time of the next."""
        upcoming = math.inf
        for destination, pulse in self._next_pulse.items():
            while pulse is not None and (quarters := Fraction(pulse, PULSES_IN_A_QUARTER)) < bar_end:
                if (seconds := timeline.seconds_at(quarters)) >= until:
                    upcoming = min(upcoming, seconds)
                    break
                self._send(Time(quarters, seconds), 0, destination, cues.PULSE)
                pulse = self._next_pulse[destination] = pulse + 1
        return upcoming

    def _send(self, time: Time, early: float, destination: Destination, *data: int) -> None:
        self._output.send(Time(time.quarters, time.seconds - early), Sync(destination, bytes(data)))

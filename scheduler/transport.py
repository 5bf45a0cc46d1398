"""Starts the sequencer and moves it on: by its own tempo, or steered after a leader's."""

import math
from collections.abc import Sequence

from quicktions import Fraction

from scheduler.measure import Measure, Wiring
from scheduler.messages import BarLine, Message, Output, TempoChange, Time
from scheduler.protocol import Followed, Report
from scheduler.sequencer import Sequencer
from scheduler.sync.leader import Leader
from scheduler.sync.sender import ClockSender
from scheduler.tempo_map import TempoMap
from scheduler.timeline import Timeline

_GRACE_SECONDS = 0.06
"""A leader's start cannot be foreseen, so a bar line that has only just passed is still taken."""
_CATCH_UP_SECONDS = 0.25
_STEER_SECONDS = 0.02
_TOO_FAR_OUT = 0.75
"""In quarter notes. Beyond this we wait for the leader's next bar line, rather than rush or drag."""
_NOTABLE, _FINE, _FINE_EVERY = 0.004, 0.0003, 16
"""A followed tempo is recorded when it has moved by a notable share, and every so many beats by a fine one."""


class Transport:
    def __init__(self, output: Output, first_bar: int = 1) -> None:
        self._output = output
        self.sequencer, self.timeline = Sequencer(self, first_bar), Timeline(first_bar)
        self.clock_sender = ClockSender(output)
        self.is_running = False
        self.followed: list[Followed] = []
        self._leader: Leader | None = None
        self._lead: float | None = None
        """How far the leader's count is ahead of ours."""
        self._recorded_tempo, self._recorded_beat = 0.0, -1
        self._proposed_tempo = 0.0
        self._song_start = Fraction(0)

    def follow(self, leader: Leader | None) -> None:
        if leader is self._leader:
            return
        sequencer, self._leader, self._lead, self._proposed_tempo = self.sequencer, leader, None, 0.0
        sequencer.is_steered = leader is not None
        if leader is None and self.is_running:
            self._steer(sequencer.written_tempo)
        if leader is None and self._recorded_tempo:
            self._record(Fraction(math.floor(sequencer.quarters_reached * 16), 16), sequencer.written_tempo)
            self._recorded_tempo = 0.0

    def resume(
        self, measures: Sequence[Measure], bar_start: Fraction, tempo_map: TempoMap, now: float
    ) -> None:
        """Takes over from a transport that had got this far."""
        self.is_running, self.clock_sender.not_before = True, now
        self.timeline.maps.append(tempo_map)
        self.sequencer.resume(measures, bar_start, tempo_map)

    def advance(self, now: float, until: float) -> float:
        """Sends all that falls before `until`, and gives the time of what comes next."""
        sequencer = self.sequencer
        if not self.is_running and (start := self._try_to_start(now, until)) is not None:
            return start
        must_wait = self._leader is not None and not self._keep_up(self._leader)
        sequencer.advance(until, past_bar_line=not must_wait)
        pulse = self.clock_sender.advance(self.timeline, until, sequencer.bar_end)
        if must_wait and sequencer.next_seconds < until:
            self._halt()
            return until
        if self._leader is None:
            return min(pulse, sequencer.next_seconds)
        self._record_tempo(self._leader)
        return min(pulse, sequencer.next_seconds, until + _STEER_SECONDS)

    def report(self, accepted: bool) -> Report:
        report, followed, self.followed = self.sequencer.report(accepted), self.followed, []
        if self.is_running and self._leader and self._leader.map:
            # Without the small corrections, which would make a display flicker.
            tempo = self._leader.map.quarters_per_minute
            report = report._replace(tempo_map=report.tempo_map._replace(quarters_per_minute=tempo))
        return report._replace(followed=followed) if followed else report

    def send(self, time: Time, message: Message) -> None:
        """As the sequencer's output."""
        match message:
            case BarLine(number, signature):
                self.timeline.bars.append((time.quarters, message))
                if not time.quarters:
                    self._song_start = (number - 1) * signature.bar_length
                self._output.send(time, message)
                self.clock_sender.begin_bar(time, self._song_start + time.quarters)
                return
            case TempoChange(tempo) if self._leader:
                self._propose(self._leader, tempo)
                if self._recorded_tempo:  # A replay would take up this tempo, which we did not.
                    self._record(time.quarters, self._recorded_tempo)
                return
            case TempoChange():
                self.timeline.maps.append(self.sequencer.tempo_map)
            case Wiring():
                self.clock_sender.advance(self.timeline, time.seconds)
                self.clock_sender.choose(time, message.clocks)
                if time.quarters == self.sequencer.bar_start:
                    self.clock_sender.begin_bar(time, self._song_start + time.quarters)
        self._output.send(time, message)

    def _try_to_start(self, now: float, until: float) -> float | None:
        """None if it has started, or else when to try again."""
        sequencer, leader = self.sequencer, self._leader
        if (measure := sequencer.upcoming) is None:
            return math.inf
        if leader is None:
            sequencer.start_at(until)
        else:
            bar_length = measure.signature.bar_length
            leader.set_bar_length(float(bar_length))
            self._propose(leader, measure.tempos[0][1])
            if leader.map is None or leader.is_stopped:
                return math.inf
            bar_line = (
                math.ceil(leader.map.quarters_at(now - _GRACE_SECONDS) / float(bar_length)) * bar_length
            )
            if (start := leader.map.seconds_at(bar_line)) > until:
                return start
            self._lead = float(bar_line - sequencer.bar_end)
            sequencer.start_at(start, leader.map.quarters_per_minute)
        self.is_running = True
        self.timeline.maps.append(sequencer.tempo_map)
        return None

    def _keep_up(self, leader: Leader) -> bool:
        """False if we must wait for the leader at the next bar line."""
        sequencer = self.sequencer
        if sequencer.quarters_reached <= sequencer.tempo_map.origin_quarters == sequencer.bar_end:
            return True
        bar_length = float(sequencer.measure.signature.bar_length)
        leader.set_bar_length(bar_length)
        if not self._proposed_tempo:
            self._propose(leader, sequencer.written_tempo)
        if leader.is_stopped or leader.map is None:
            self._lead = None
            return not leader.is_stopped
        ahead = leader.map.quarters_at(sequencer.reached) - sequencer.quarters_reached
        if self._lead is None:
            self._lead = -float(sequencer.bar_start) if leader.knows_bars else ahead
        error = math.remainder(ahead - self._lead, bar_length)
        tempo, is_near = leader.map.quarters_per_minute, abs(error) < _TOO_FAR_OUT
        self._steer(min(max(tempo + is_near * error * 60 / _CATCH_UP_SECONDS, tempo / 2), tempo * 2))
        return is_near

    def _steer(self, tempo: float) -> None:
        self.sequencer.steer(tempo)
        self.timeline.maps.append(self.sequencer.tempo_map)

    def _halt(self) -> None:
        self.is_running = False
        self.clock_sender.stop(self.sequencer.time_of(self.sequencer.bar_end))
        self.sequencer.halt()
        self.timeline.maps.append(self.sequencer.tempo_map)

    def _propose(self, leader: Leader, tempo: float) -> None:
        if tempo != self._proposed_tempo:
            leader.propose(tempo, is_first=not self._proposed_tempo)
            self._proposed_tempo = tempo

    def _record_tempo(self, leader: Leader) -> None:
        beat = math.floor(self.sequencer.quarters_reached)
        if leader.map and beat > self._recorded_beat and self.timeline.bars:
            self._recorded_beat, tempo = beat, round(leader.map.quarters_per_minute, 2)
            if abs(tempo - self._recorded_tempo) > tempo * (_NOTABLE if beat % _FINE_EVERY else _FINE):
                self._record(Fraction(beat), tempo)

    def _record(self, quarters: Fraction, tempo: float) -> None:
        self._recorded_tempo = tempo
        self.followed.append(Followed(self.timeline.place_of(quarters), tempo))
        time = Time(quarters, self.timeline.seconds_at(quarters))
        self._output.send(time, TempoChange(tempo))

"""Keeps the clock supplied with measures, and lands each change at the first moment that it still can."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from quicktions import Fraction

from lang.core.commands import Play, Recording
from lang.core.guard import interrupt
from lang.live.bar import Bar
from lang.live.bar_maker import Landing, Scheduled
from lang.live.change import Change, Outcome, check_ahead
from lang.live.moment import Moment
from lang.live.performance import Performance
from repl.audience import Audience, announce_bar, announce_report
from repl.inputs.intake import Intake
from repl.measures import measure_of, wiring_of
from scheduler.clocks import Clock
from scheduler.measure import Measure
from scheduler.protocol import Enqueue, Panic, Prepare, Replace, Report, Request, Rewind

_LEAST_BARS_AHEAD = 2
_LEAST_SECONDS_AHEAD = 1.5
_MOST_BARS_AHEAD = 64
_IDLE_SECONDS = 0.5
_RETRY_SECONDS = 0.005
_SOON_SECONDS = 0.03
_SOON_GRID = 16
"""Parts of a beat, to which a change that lands at once is rounded up."""


class Landed(NamedTuple):
    moment: Moment
    outcome: Outcome


class Conductor:
    """`tick` must be called often. One other thread may call `submit` meanwhile."""

    def __init__(
        self, performance: Performance, clock: Clock, audience: Audience, default_port: str | None = None
    ) -> None:
        self.performance, self.clock, self._audience = performance, clock, audience
        self.default_port = default_port
        self.lock = threading.RLock()
        self.report = Report()
        self.last_landing = Moment()
        self.last_bar: float = math.inf
        """After this one the clock is given silence."""
        self.playing: Bar | None = None
        self.has_started = False
        self._fed, self._next_idle_look = 0, 0.0
        self._evaluating: int | None = None
        self._interrupt_lock = threading.Lock()
        self._intake = Intake(self, audience)

    def start(self, first_bar: int = 1) -> None:
        """Otherwise the clock waits at the first bar line until a change gives it something to play."""
        with self.lock:
            for number in range(1, first_bar):
                self.playing = self.performance.bar(number)
                self.performance.forget_before(number)
            self.ask(Rewind(first_bar))
            self.has_started, self._fed, self.last_landing = True, first_bar - 1, Moment(first_bar)
            self._feed(first_bar)
            self.tick()

    def tick(self) -> None:
        with self.lock:
            if self._is_resting() and self.clock.now() < self._next_idle_look:
                return
            self._next_idle_look = self.clock.now() + _IDLE_SECONDS
            self.ask(Enqueue())
            if self.has_started:
                self._intake.tick(self._fed)
                self._feed(self.report.bar + self._bars_ahead())

    def submit(
        self,
        change: Change,
        should_land: Callable[[Outcome], bool] = lambda outcome: True,
        at_once: bool = False,
    ) -> Landed:
        """Raises the change's error, having changed nothing. Loops play on while it is evaluated."""
        try:
            return self._submit(change, should_land, at_once)
        finally:
            with self.lock:
                self._intake.sensors.thaw_after(self.last_landing)

    def withdraw(self, waiting: Sequence[Scheduled]) -> int:
        """Takes back those of these inputs, which are in order, whose bars have not begun. Says how many stay."""
        with self.lock:
            while True:
                first = max(self.ask(Enqueue()).bar + 1, self.last_landing.bar)
                kept = [each for each in waiting if each[0].bar < first]
                for moment, change in waiting[len(kept) :]:
                    self.performance.withdraw(moment, change)
                if self.ask(Replace(self._measure(first), Fraction(0)), catch_up=False).accepted:
                    self._fed = first
                    self.last_landing = max([self.last_landing, *(moment for moment, _ in kept)])
                    return len(kept)
                for moment, change in waiting[len(kept) :]:
                    self.performance.add(moment, change)

    def interrupt(self) -> None:
        """Stops the change that is being evaluated, and never a loop."""
        with self._interrupt_lock:
            if self._evaluating is not None:
                interrupt(self._evaluating)

    def panic(self) -> None:
        self.ask(Panic())

    def position(self) -> tuple[int, float]:
        """The bar and beat that are being heard."""
        report = self.report
        if not report.bar:
            return 1, 1.0
        quarters = report.tempo_map.quarters_at(self.clock.now()) - float(report.bar_start)
        bars, beats = divmod(quarters * report.signature.unit / 4, report.signature.beats)
        return (report.bar + int(bars), 1 + beats) if report.bar + bars >= 1 else (1, 1.0)

    def standing(self) -> Landing:
        """How things will stand once all that has been submitted has landed."""
        with self.lock:
            return self.performance.standing_at(self._next_landing(None))

    def _submit(self, change: Change, should_land: Callable[[Outcome], bool], at_once: bool) -> Landed:
        outcome, aim, misses = None, Moment(), 0
        while True:
            with self.lock:
                self.ask(Enqueue())
                moment = max(self._next_landing(outcome, at_once), aim)
                standing = self.performance.standing_at(moment)
                if outcome and outcome.holds_for(standing.history, standing.readings):
                    if self.land(moment, change, outcome):
                        return Landed(moment, outcome)
                    time.sleep(_RETRY_SECONDS)
                    continue
                if misses > 1:
                    # `at` blocks keep running before it is done, so aim further ahead each time.
                    moment = aim = Moment(moment.bar + min(2**misses, _MOST_BARS_AHEAD))
                    standing = self.performance.standing_at(moment)
            outcome = self._evaluate(change, moment, standing)
            with self.lock:
                told = self._intake.tell_change(outcome.sensed)
            if told:
                outcome, aim = None, max(aim, told)
                continue
            misses += 1
            if outcome.error:
                self._audience.print(outcome.printed)
                raise outcome.error
            if (rig := outcome.after.present.rig) != outcome.before.present.rig:
                self.ask(Prepare(wiring_of(rig, self.default_port)))
            if not should_land(outcome):
                return Landed(moment, outcome)

    def _evaluate(self, change: Change, moment: Moment, standing: Landing) -> Outcome:
        with self._interrupt_lock:
            self._evaluating = threading.get_ident()
        try:
            if change.has_cues:
                check_ahead(standing.history, [(moment, change), *standing.cues])
            return change.applied_to(standing.history, standing.readings)
        finally:
            with self._interrupt_lock:
                self._evaluating = None

    def _next_landing(self, outcome: Outcome | None, at_once: bool = False) -> Moment:
        if not self.report.bar:
            return self.last_landing
        bar_line = self.next_bar_line()
        soon = self.soon(_SOON_SECONDS)
        if soon is None or (outcome and (outcome.after.present.loops or outcome.cues)):
            return bar_line
        soon = max(soon, self.last_landing)
        return soon if at_once or self._is_quiet(soon) else bar_line

    def next_bar_line(self) -> Moment:
        return max(Moment(self.report.bar + 1), Moment(self.last_landing.bar + (self.last_landing.beat > 1)))

    def soon(self, seconds: float) -> Moment | None:
        """The first moment in this bar that the clock will not have reached within so long, if there is one."""
        report = self.report
        quarters = report.tempo_map.quarters_at(self.clock.now() + report.lookahead + seconds)
        beats = (quarters - float(report.bar_start)) * report.signature.unit / 4
        beat = 1 + Fraction(max(1, math.ceil(beats * _SOON_GRID)), _SOON_GRID)
        return (
            None if beat >= report.signature.beats + 1 or report.is_standing_in else Moment(report.bar, beat)
        )

    def _is_quiet(self, moment: Moment) -> bool:
        standing = self.performance.standing_at(moment)
        now = self.performance.start_of(moment.bar).time + (moment.beat - 1) / self.report.signature.unit
        return not standing.history.present.loops and all(playing.end <= now for playing in standing.plays)

    def land(self, moment: Moment, change: Change, outcome: Outcome) -> bool:
        for block, _ in outcome.cues:
            moment.cue_time(block)
        world = outcome.after.present
        plays = any(isinstance(command, Play | Recording) for command in outcome.commands)
        if not self.put(
            moment, change, bool(self.has_started or world.loops or world.rig.wires or outcome.cues or plays)
        ):
            return False
        self.last_landing = moment
        return True

    def put(self, moment: Moment, change: Change, needs_clock: bool) -> bool:
        """Adds it to the performance, unless the clock has gone past its moment."""
        if self.has_started:
            self._feed(moment.bar - 1)
        self.performance.add(moment, change)
        accepted = True
        if needs_clock:
            offset = (moment.beat - 1) * 4 / self.performance.bar(moment.bar).meter.unit
            # The bar line may be too near to wait for the next tick.
            following = [self._measure(moment.bar + 1)] if offset else []
            accepted = self.ask(
                Replace(self._measure(moment.bar), offset, following), catch_up=False
            ).accepted
            if accepted:
                self._fed, self.has_started = moment.bar + len(following), True
                self._next_idle_look = 0
            else:
                self.performance.withdraw(moment, change)
        self._catch_up()
        return accepted

    def _is_resting(self) -> bool:
        """Nothing sounds or is about to, so the clock's process need not be woken often."""
        if not self.has_started:
            return True
        bar, report = self.playing, self.report
        if bar is None or report.sounding or (report.audio and report.audio.level) or bar.sounds:
            return False
        return (
            self.performance.is_over(bar)
            and not self.performance.start_of(bar.number).history.present.rig.wires
        )

    def _bars_ahead(self) -> int:
        bar_seconds = float(self.report.signature.bar_length) * 60 / self.report.tempo_map.quarters_per_minute
        return min(_MOST_BARS_AHEAD, max(_LEAST_BARS_AHEAD, math.ceil(_LEAST_SECONDS_AHEAD / bar_seconds)))

    def _feed(self, last: int) -> None:
        # One at a time, so that a slow bar does not hold back those before it.
        while self._fed < last:
            self._fed = max(self._fed, self.report.bar) + 1
            self.ask(Enqueue([self._measure(self._fed)]))

    def _measure(self, number: int) -> Measure:
        measure = measure_of(self.performance.bar(number), self.default_port)
        return measure._replace(events=(), cuts=(), repeats_last=False) if number > self.last_bar else measure

    def ask(self, request: Request, catch_up: bool = True) -> Report:
        with self.lock:
            report = self.report = self.clock.ask(request)
            announce_report(self._audience, report)
            self._intake.take(report)
            if catch_up:
                self._catch_up()
            return report

    def _catch_up(self) -> None:
        """Tells the audience of each bar that has begun; of one that was made again, only what is new."""
        heard = self.playing
        for number in range(heard.number if heard else 1, self.report.bar + 1):
            bar = self.performance.bar(number)
            if bar is not heard and number <= self.last_bar:
                known = heard if heard and heard.number == number else Bar(number, bar.meter, bar.key)
                announce_bar(self._audience, bar, known)
                for recording in bar.recordings[len(known.recordings) :]:
                    self._intake.arm(recording)
            self.playing = bar
        self.performance.forget_before(self.report.bar)

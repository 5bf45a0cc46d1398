"""Works out one bar from the state at its bar line. The same state and changes always give the same bar."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from quicktions import Fraction

from lang.core.commands import (
    ExitStatus,
    FollowedTempo,
    FromOutside,
    Hush,
    LateBar,
    Play,
    PlayedThrough,
    Recording,
    Sensed,
    TimedOut,
)
from lang.core.runtime import Host
from lang.errors import ProgramError
from lang.live import loops, wires
from lang.live.bar import Bar, LoopStatus, Problem, Sounded
from lang.live.change import Change, Outcome
from lang.live.history import History
from lang.live.moment import Moment
from lang.live.pace import Pace
from lang.live.plays import Playing, queued
from lang.live.world import World
from lang.music.key import Key
from lang.music.meter import Meter, Tempo
from lang.music.phrase import ZERO
from lang.music.rig import NO_READINGS, Readings

Scheduled = tuple[Moment, Change]
_INSTANT = Fraction(1, 2**40)


class State(NamedTuple):
    """A performance at a bar line, before anything has landed on it."""

    history: History[World]
    bar: int = 1
    time: Fraction = ZERO
    meter: Meter = Meter()
    key: Key = Key()
    pace: Pace = Pace()
    cues: Sequence[Scheduled] = ()
    plays: Sequence[Playing] = ()
    places: Mapping[str, loops.Place] = {}
    readings: Readings = NO_READINGS
    is_replay: bool = False
    """The last input came from a saved session, which listens to no controller or clock."""


class Landing(NamedTuple):
    """How things stand from a beat on."""

    beat: Fraction
    history: History[World]
    cues: Sequence[Scheduled]
    plays: Sequence[Playing]
    readings: Readings


class BarMaker:
    def __init__(self, state: State, host: Host, pass_seconds: float, runaways: loops.Runaways) -> None:
        self.host, self.pass_seconds, self.runaways = host, pass_seconds, runaways
        self.readings, self._is_replay = state.readings, state.is_replay
        self.bar = Bar(state.bar, state.meter, state.key)
        self.start = self._now = self._last_activity = state.time
        self.landings = [Landing(Fraction(1), state.history, state.cues, state.plays, state.readings)]
        self._history, self._pace, self._next_meter = state.history, state.pace, state.meter
        self._cues, self._plays, self._places = state.cues, state.plays, dict(state.places)
        self._inputs: set[Change] = set()
        self._tempo_changes: list[tuple[Fraction, Tempo]] = []
        self._has_played_through = False
        self._rigs = {ZERO: self.world.rig}

    @property
    def world(self) -> World:
        return self._history.present

    @property
    def meter(self) -> Meter:
        return self.bar.meter

    @property
    def end(self) -> Fraction:
        return self.start + self.meter.bar_length

    def make(self, inputs: Sequence[Scheduled]) -> State:
        """Fills in `bar`, and gives the state at the next bar line. At one moment, cues land before inputs."""
        waiting = list(reversed(inputs))
        self._inputs = {change for _, change in inputs}
        while (due := self._next_due(waiting, on_bar_line=True)) is not None:
            self._land(*due)
        self._follow_markings(self.start + _INSTANT, only_meter=True)
        self.bar.meter = self._next_meter
        while (due := self._next_due(waiting, on_bar_line=False)) is not None:
            moment, change = due
            if moment.beat - 1 >= self.meter.beats:
                error = ProgramError(f"a bar of {self.meter} has no beat {float(moment.beat):g}", change.at)
                self.bar.problems.append(Problem(error))
                continue
            self._sound_until(self.start + (moment.beat - 1) / self.meter.unit)
            self._land(moment, change)
        self._sound_until(self.end)
        return self._finish()

    def cut(self, time: Fraction, track: str | None) -> None:
        self.bar.cuts.append((time - self.start, track))

    def _next_due(self, inputs: list[Scheduled], on_bar_line: bool) -> Scheduled | None:
        cue_is_first = bool(self._cues) and not (inputs and inputs[-1][0] < self._cues[0][0])
        due = self._cues[0] if cue_is_first else inputs[-1] if inputs else None
        if due is None or due[0].bar > self.bar.number or (on_bar_line and due[0].beat > 1):
            return None
        if cue_is_first:
            self._cues = self._cues[1:]
            return due
        return inputs.pop()

    def _land(self, moment: Moment, change: Change) -> None:
        outcome = change.applied_to(self._history, self.readings)
        self.bar.sensed.update(outcome.sensed)
        if change in self._inputs:
            self._is_replay = change.at.source.is_session
        self.bar.printed += "" if change.is_printed else outcome.printed
        try:
            if outcome.error:
                raise outcome.error
            cues = [(moment.cue_time(block), cue) for block, cue in outcome.cues]
        except ProgramError as error:
            self.bar.problems.append(Problem(error, is_in_input=change in self._inputs))
            return
        if cues:
            self._cues = sorted([*self._cues, *cues], key=itemgetter(0))
        if not outcome.commands or not all(isinstance(each, FromOutside) for each in outcome.commands):
            self._last_activity = self._now
        self._adopt(outcome)
        self.landings.append(Landing(moment.beat, self._history, self._cues, self._plays, self.readings))

    def _adopt(self, outcome: Outcome) -> None:
        old, self._history = self.world, outcome.after
        new = self.world
        if new.tempo is not old.tempo:
            self._tempo_changes.append((self._now, new.tempo))
        if new.setting.meter is not old.setting.meter:
            self._next_meter = new.setting.meter
        if new.setting.key is not old.setting.key:
            self.bar.key = new.setting.key
        if new.rig is not old.rig:
            self._rigs[self._now - self.start] = new.rig
            self.bar.sounds += wires.letting_go(old.rig, new.rig, self._now - self.start)
        for name in old.loops:
            if old.is_audible(name) and not new.is_audible(name):
                self.cut(self._now, name)
            if name not in new.loops:
                self._places.pop(name, None)
        for command in outcome.commands:
            match command:
                case Play():
                    self._plays = [*self._plays, queued(command, self._now, self._plays)]
                case Hush():
                    self.cut(self._now, None)
                    self._plays, self._cues = (), () if command.ends_piece else self._cues
                    self._places.clear()
                case LateBar():
                    self.bar.was_late = True
                case ExitStatus(status):
                    self.bar.exit_status = status
                case TimedOut():
                    self.bar.timeouts.append(command)
                case Sensed(sensor, reading):
                    self.readings = {**self.readings, sensor: reading}
                case PlayedThrough():
                    self.bar.sounds += wires.sounds_of(command, new.rig, self._now - self.start)
                    self._has_played_through = True
                case FollowedTempo(tempo):
                    self._tempo_changes.append((self._now, tempo))
                case Recording() if not self._is_replay:
                    self.bar.recordings.append(command)

    def _sound_until(self, until: Fraction) -> None:
        if until <= self._now:
            return
        self._follow_markings(until)
        for start, play in self._plays:
            shift, default_track = start - self.start, play.target.name or "play"
            self.bar.sounds += [
                Sounded(
                    event.start + shift, event, event.controls.get("voice", default_track), play.target, False
                )
                for event in play.music.between(self._now - start, until - start)
            ]
        for name in self.world.loops:
            self._places[name] = loops.advance(self, name, self._places.get(name), self._now, until)
        self._now = until

    def _follow_markings(self, until: Fraction, only_meter: bool = False) -> None:
        for playing in self._plays:
            for time, change in playing.markings_between(self._now, until):
                if isinstance(change, Meter):
                    self._next_meter = change
                elif isinstance(change, Key):
                    self.bar.key = change
                elif not only_meter:
                    self._tempo_changes.append((time, self.world.tempo if change is Tempo.RESUME else change))

    def _finish(self) -> State:
        bar, end = self.bar, self.end
        bar.tempos, pace = self._pace.through(self.start, end, sorted(self._tempo_changes, key=itemgetter(0)))
        bar.loops = {name: self._status(name, place) for name, place in self._places.items()}
        self._finish_wiring()
        last_activity = max([self._last_activity, *(playing.end for playing in self._plays)])
        if not (self.world.loops or self._cues) and last_activity <= end:
            bar.quiet_from = last_activity - self.start
        plays = [playing for playing in self._plays if playing.end >= end]
        return State(
            self._history,
            bar.number + 1,
            end,
            self._next_meter,
            bar.key,
            pace,
            self._cues,
            plays,
            self._places,
            self.readings,
            self._is_replay,
        )

    def _finish_wiring(self) -> None:
        bar = self.bar
        if self._has_played_through:
            bar.sounds = [each for each in bar.sounds if each.offset < self.meter.bar_length]
        if self._is_replay:
            bar.sensed.clear()
            bar.rigs = [(offset, rig.without_inputs()) for offset, rig in self._rigs.items()]
        elif ports := {sensor.controller.port for sensor in bar.sensed}:
            bar.rigs = [
                (offset, replace(rig, inputs=rig.inputs | ports)) for offset, rig in self._rigs.items()
            ]
        else:
            bar.rigs = list(self._rigs.items())

    def _status(self, name: str, place: loops.Place) -> LoopStatus:
        state = "failed" if place.failure else "playing" if self.world.is_audible(name) else "muted"
        return LoopStatus(place.current.target, state)

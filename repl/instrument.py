"""The instrument behind the prompt: it takes typed input, plays it, and records the take."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from lang import limits
from lang.core import tree
from lang.core.commands import Shown
from lang.core.runtime import Host
from lang.errors import ProgramError
from lang.files.text import tidied
from lang.languages import language_named
from lang.linking.dialects import dialect_statement
from lang.live.archive import Archive, Silenced
from lang.live.bar import Problem
from lang.live.change import Change, Outcome, check_ahead
from lang.live.moment import Moment
from lang.live.performance import Performance
from lang.music.setting import Setting
from lang.source import Position, Source
from repl.conductor import Conductor
from repl.session import Entry, Input, in_dialect, script_of
from scheduler.clocks import Clock

_MUSIC_TYPES = ("pitch", "note", "chord", "phrase", "pattern")


class Screen(Protocol):
    """May be called from any thread."""

    def print(self, text: str) -> None:
        """What a program prints."""

    def tell(self, message: str) -> None: ...

    def show(self, value: Shown) -> None:
        """A bare expression's value. For music that is a Phrase."""


class Accepted(NamedTuple):
    moment: Moment | None
    """None where the input only showed a value."""
    values: list[Shown]


class Instrument:
    def __init__(
        self, clock: Clock, host: Host, screen: Screen, seed: int = 0, default_port: str | None = None
    ) -> None:
        self.host, self.screen, self.seed = host, screen, seed
        performance = Performance(host, Setting(seed=seed), limits.LIVE_PASS_SECONDS)
        self.conductor = Conductor(performance, clock, self, default_port)
        self.entries: list[Entry] = []
        self._to_replay: deque[Input] = deque()
        self.on_entry: Callable[[Entry], None] = lambda entry: None

    def enter(
        self, source: Source, language: str = "stretto", *, is_typed: bool = True, at_once: bool = False
    ) -> Accepted:
        """Raises ProgramError, having changed nothing, if the input is at fault."""
        archive = Archive(self.host, source.folder)
        change = self._change(source, language, archive)
        change.shows_values = is_typed
        if not change.statements:
            return Accepted(None, [])
        is_bare = language == "stretto" and _is_one_expression(change)

        def should_land(outcome: Outcome) -> bool:
            lands = not (is_bare and _is_idle_music(outcome)) and not _only_shows(outcome)
            if lands and self._to_replay:
                self._take_over()
            return lands

        moment, outcome = self.conductor.submit(change, should_land, at_once)
        values = [command for command in outcome.commands if isinstance(command, Shown)]
        if is_bare and _is_idle_music(outcome):
            start = change.statements[0].at.offset
            played = replace(source, text=f"{source.text[:start]}play {source.text[start:]}")
            return self.enter(played)._replace(values=values)
        self.screen.print(outcome.printed)
        if not should_land(outcome):
            return Accepted(None, values)
        text = (
            _without_blank_lines(tidied(source.text))
            if language == "stretto"
            else in_dialect(language, source.text)
        )
        self.record(Entry(moment, text, archive.files))
        return Accepted(moment, values)

    def first_error(self, source: Source, language: str) -> ProgramError | None:
        """What checking finds; nothing is run."""
        try:
            standing = self.conductor.standing()
            change = self._change(source, language, Silenced(self.host))
            moment = Moment(max(1, self.conductor.report.bar))
            check_ahead(standing.history, [(moment, change), *(standing.cues if change.has_cues else ())])
        except ProgramError as error:
            return error
        return None

    def replay(self, inputs: Sequence[Input], first_bar: int) -> None:
        """Makes them this take's own, as their bars come, until something else is entered."""
        with self.conductor.lock:
            for entry, change in inputs:
                self.conductor.performance.add(entry.moment, change)
            self._to_replay = deque(inputs)
            self.conductor.start(first_bar)
            while self._to_replay and self._to_replay[0].entry.moment.bar < first_bar:
                self.record(self._to_replay.popleft().entry)

    def tick(self) -> None:
        with self.conductor.lock:
            self.conductor.tick()
            while self._to_replay and self._to_replay[0].entry.moment.bar <= self.conductor.report.bar:
                self.record(self._to_replay.popleft().entry)
                if caption := self.entries[-1].caption():
                    self.tell(caption)

    def script(self) -> str:
        with self.conductor.lock:
            return script_of(self.seed, self.entries, self.ending())

    def ending(self) -> Moment:
        """Where a take that is saved now stops: after this bar, and after all that has been asked for."""
        conductor = self.conductor
        with conductor.lock:
            performance, now = conductor.performance, max(1, conductor.report.bar)
            last = performance.last_known_bar(max(now, conductor.last_landing.bar))
            if last > max(now, conductor.last_landing.bar):
                return Moment(min(last + 1, limits.BARS))
            falls_silent = last > conductor.report.bar and performance.bar(last).quiet_from == 0
            return Moment(last if falls_silent else last + 1)

    def record(self, entry: Entry) -> None:
        with self.conductor.lock:
            self.entries.append(entry)
            self.on_entry(entry)

    # As the conductor's audience

    def print(self, text: str) -> None:
        self.screen.print(text)

    def tell(self, message: str) -> None:
        self.screen.tell(message)

    def suffer(self, problem: Problem) -> None:
        self.screen.tell(problem.error.report())

    def mark(self, moment: Moment, statement: str) -> None:
        self.record(Entry(moment, statement))

    def _take_over(self) -> None:
        with self.conductor.lock:
            waiting, self._to_replay = list(self._to_replay), deque()
            kept = self.conductor.withdraw([(entry.moment, change) for entry, change in waiting])
            for entry, _ in waiting[:kept]:
                self.record(entry)
        self.tell("the replay stops here; the take is yours")

    def _change(self, source: Source, language: str, host: Host) -> Change:
        if language == "stretto":
            change = Change.read(source, language_named(language), host)
        else:
            start = Position(source, 0)
            change = Change(
                start, [dialect_statement(start, language, source)], language_named("stretto"), host
            )
        change.is_printed = True
        return change


def _without_blank_lines(text: str) -> str:
    return "\n".join(line for line in text.split("\n") if line.strip())


def _is_one_expression(change: Change) -> bool:
    return len(change.statements) == 1 and isinstance(change.statements[0], tree.Evaluate)


def _is_idle_music(outcome: Outcome) -> bool:
    shown = [command for command in outcome.commands if isinstance(command, Shown)]
    return bool(shown) and shown[-1].type_name in _MUSIC_TYPES and not outcome.before.present.loops


def _only_shows(outcome: Outcome) -> bool:
    before, after = outcome.before.present, outcome.after.present
    unchanged = outcome.after.past is outcome.before.past and after.globals is before.globals
    unchanged = unchanged and after.setting == before.setting and after.cells == before.cells
    return (
        unchanged
        and bool(outcome.commands)
        and all(isinstance(command, Shown) for command in outcome.commands)
    )

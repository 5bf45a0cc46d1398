"""Statements that land together: a whole file, an `at` block, or one input at the prompt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from lang import limits
from lang.check.scope import Scope
from lang.check.unit import Unit, check_unit
from lang.core import tree
from lang.core.commands import Command, Cue, FromOutside
from lang.core.compiler import compile_actions
from lang.core.guard import guarded
from lang.core.language import Language, Reading
from lang.core.runtime import Evaluation, Host, Printer
from lang.errors import ProgramError
from lang.live.archive import Archive
from lang.live.history import History
from lang.live.moment import Moment
from lang.live.plays import merged_plays
from lang.live.world import World
from lang.music.rig import NO_READINGS, Readings, still_hold
from lang.source import Position, Source


class Outcome(NamedTuple):
    before: History[World]
    after: History[World]
    commands: Sequence[Command] = ()
    cues: Sequence[tuple[tree.At, "Change"]] = ()
    printed: str = ""
    error: ProgramError | None = None
    sensed: Readings = NO_READINGS

    def holds_for(self, history: History[World], readings: Readings) -> bool:
        return self.before is history and still_hold(self.sensed, readings)


@dataclass(eq=False)
class Change:
    at: Position
    statements: Sequence[tree.Statement]
    language: Language
    host: Host
    seconds: float = limits.STATEMENT_SECONDS
    shows_values: bool = False
    is_printed: bool = False
    """Its prints were shown when it was entered, and its bar must not repeat them."""
    print: Printer | None = None
    """Takes prints as they happen. Without it they wait in the outcome, for their bar to sound."""
    _outcome: Outcome | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        if copies := {each.path: each.content for each in self.statements if isinstance(each, tree.Embedded)}:
            self.statements = [each for each in self.statements if not isinstance(each, tree.Embedded)]
            self.host = Archive(self.host, self.at.source.folder, copies)

    @property
    def has_cues(self) -> bool:
        return any(isinstance(statement, tree.At) for statement in self.statements)

    @staticmethod
    def read(source: Source, language: Language, host: Host) -> "Change":
        start = Position(source, 0)
        statements = guarded(lambda: language.read(source, Reading(host)), start, None)
        return Change(start, statements, language, host)

    def of_block(self, block: tree.At, seconds: float = limits.CUE_SECONDS) -> "Change":
        return Change(block.at, block.statements, self.language, self.host, seconds)

    def applied_to(self, history: History[World], readings: Readings = NO_READINGS) -> Outcome:
        """Runs the statements, unless it has already run them on this very history, with the same readings."""
        if self._outcome is None or not self._outcome.holds_for(history, readings):
            printed: list[str] = []
            before = history.present
            state = replace(before.setting), dict(before.globals), dict(before.cells)
            run = Evaluation(self.host, self.print or printed.append, *state, readings=readings)
            try:
                outcome = self._run(history, run)
            except ProgramError as error:
                outcome = Outcome(history, history, error=error)
            self._outcome = outcome._replace(printed="".join(printed), sensed=run.sensed)
        return self._outcome

    def checked(self, scopes: History[Scope]) -> tuple[History[Scope], list[tree.At]]:
        """The scopes after it and its `at` blocks, without running anything."""
        if rewind := self._rewind:
            return scopes.rewound(rewind), []
        unit = self._unit(scopes.present)
        return scopes.advanced(unit.scope, is_a_step=unit.changes_something), unit.cues

    @property
    def _rewind(self) -> tree.Rewind | None:
        return (
            self.statements[0]
            if len(self.statements) == 1 and isinstance(self.statements[0], tree.Rewind)
            else None
        )

    def _unit(self, scope: Scope) -> Unit:
        def check() -> Unit:
            return check_unit(
                self.statements, self.language, scope, self.host, shows_values=self.shows_values
            )

        return guarded(check, self.at, limits.CHECK_SECONDS)

    def _run(self, history: History[World], run: Evaluation) -> Outcome:
        if rewind := self._rewind:
            return Outcome(history, history.rewound(rewind))
        before = history.present
        unit = self._unit(before.scope)
        main = guarded(lambda: compile_actions(unit.actions, self.at), self.at, None)

        def evaluate() -> list[Command]:
            with run.active():
                main()
                return merged_plays(run.commands)

        commands = guarded(evaluate, self.at, self.seconds)
        is_from_outside = commands and all(isinstance(command, FromOutside) for command in commands)
        if is_from_outside and not unit.changes_something and not run.rewirings:
            # The very same history, so that what was evaluated on it meanwhile need not be evaluated again.
            return Outcome(history, history, commands)
        same_globals = all(before.globals.get(slot, run) is value for slot, value in run.globals.items())
        world = replace(
            before,
            setting=run.setting,
            scope=unit.scope,
            globals=before.globals if same_globals else run.globals,
            cells=run.cells,
            rig=reduce(lambda rig, change: change(rig), run.rewirings, before.rig),
        )
        for command in commands:
            world = world.after(command)
        cues = [
            (command.block, self.of_block(command.block)) for command in commands if isinstance(command, Cue)
        ]
        return Outcome(history, history.advanced(world, is_a_step=unit.changes_something), commands, cues)


def check_ahead(history: History[World], changes: Iterable[tuple[Moment, Change]]) -> Moment:
    """Checks the changes, and their `at` blocks, in the order in which they will run. Gives the last moment."""
    scopes = History(
        history.present.scope,
        tuple(world.scope for world in history.past),
        tuple(world.scope for world in history.future),
    )
    order = count()
    waiting = sorted((moment, next(order), change) for moment, change in changes)
    moment = Moment()
    while waiting:
        moment, _, change = heappop(waiting)
        scopes, blocks = change.checked(scopes)
        for block in blocks:
            heappush(waiting, (moment.cue_time(block), next(order), change.of_block(block)))
    return moment

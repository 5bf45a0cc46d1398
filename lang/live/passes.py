"""Evaluates one pass of a loop."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from quicktions import Fraction

from lang import limits
from lang.core.commands import LoopDefinition
from lang.core.guard import guarded
from lang.core.runtime import Evaluation, Host, ReadOnlyGlobals
from lang.errors import ProgramError
from lang.live.world import World
from lang.music.meter import Meter
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.playable import require_playable
from lang.music.rig import NO_READINGS, Readings
from lang.music.setting import setting
from lang.music.target import DEFAULT_TARGET, Target


class Turn(NamedTuple):
    """What a pass is told."""

    number: int
    bar: int
    origin: Fraction
    """In bars from the start of the performance."""
    meter: Meter
    last: Phrase


class Pass(NamedTuple):
    music: Phrase
    sounding: Phrase
    """The music with its target's controls."""
    target: Target = DEFAULT_TARGET
    is_pattern: bool = False
    printed: str = ""


class Version(NamedTuple):
    """A loop, and the world as the loop saw it."""

    definition: LoopDefinition
    world: World
    reads: Mapping[str, Any] | None
    """The globals that it read; None where it was stopped, and so might have read any."""
    sensed: Readings = NO_READINGS

    def is_current(self, world: World) -> bool:
        if world.loops[self.definition.name] is not self.definition:
            return False
        if world.globals is self.world.globals:
            return True
        return self.reads is not None and all(
            world.globals.get(slot) is self.reads[slot] for slot in self.reads
        )

    def has_setting_of(self, world: World) -> bool:
        old, new = self.world.setting, world.setting
        return old is new or (old.key, old.seed, old.meter) == (new.key, new.seed, new.meter)


def evaluate_pass(
    definition: LoopDefinition, world: World, turn: Turn, host: Host, seconds: float, readings: Readings
) -> tuple[Pass | ProgramError, Version]:
    printed: list[str] = []
    surroundings = replace(
        world.setting,
        meter=turn.meter,
        loop=definition.name,
        pass_number=turn.number,
        origin=turn.origin,
        draws=0,
    )
    view = ReadOnlyGlobals(world.globals)
    run = Evaluation(
        host, printed.append, surroundings, view, dict(world.cells), read_only=True, readings=readings
    )

    def work() -> Pass:
        with run.active():
            result = definition.body(turn.number, turn.bar, turn.last)
            music = (
                result.phrase(Fraction(turn.bar - 1), Fraction(turn.bar))
                if isinstance(result, Pattern)
                else result
            )
            _require_loopable(music)
            target = definition.target()
            return Pass(music, target.shaped(music), target, isinstance(result, Pattern), "".join(printed))

    try:
        return guarded(work, definition.at, seconds), Version(definition, world, view, run.sensed)
    except ProgramError as error:
        return error, Version(definition, world, view, run.sensed)


def _require_loopable(music: Phrase) -> None:
    require_playable(music)
    if 0 < music.length < setting().meter.bar_length:
        passes = int(setting().meter.bar_length / music.length)
        limits.require_within(passes, limits.PASSES_IN_A_BAR, "passes in one bar")
        limits.require_within(passes * music.count, limits.NOTES_IN_A_BAR, "notes in one bar")

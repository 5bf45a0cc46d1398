"""Moves a loop through a bar: pass after pass, keeping its place through changes and failures."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from quicktions import Fraction

from lang import limits
from lang.core.commands import LoopDefinition, TimedOut
from lang.core.guard import OutOfTimeError
from lang.errors import ProgramError
from lang.live.bar import Problem, Sounded
from lang.live.passes import Pass, Turn, Version, evaluate_pass
from lang.live.world import World
from lang.music.event import Event, Message
from lang.music.phrase import ZERO, Phrase
from lang.music.rig import still_hold

if TYPE_CHECKING:
    from lang.live.bar_maker import BarMaker

_NO_MUSIC = Phrase()

Runaways = dict[tuple[LoopDefinition, int, World], OutOfTimeError]
"""The passes that were stopped, so that making their bar again does not cost that time again."""


@dataclass(frozen=True)
class Place:
    turn: Turn
    start: Fraction
    end: Fraction
    current: Pass
    tried: Version
    good: Version | None
    """The latest version that gave a pass."""
    failure: ProgramError | None = None
    reported: bool = False


def advance(maker: "BarMaker", name: str, place: Place | None, begin: Fraction, end: Fraction) -> Place:
    """Adds the loop's notes in [begin, end) to the bar."""
    if place is None:
        place = _aligned(maker, _attempt(maker, name, None, _turn(maker, 0, begin, _NO_MUSIC), begin))
    elif not (place.tried.is_current(maker.world) and place.tried.has_setting_of(maker.world)):
        place = _swapped(maker, name, place, begin)
    elif not still_hold(place.tried.sensed, maker.readings):
        place = _after_input(maker, name, place, begin)
    while True:
        maker.bar.sensed.update(place.tried.sensed)
        if maker.world.is_audible(name):
            maker.bar.sounds += _notes(maker, name, place, begin, end)
        if place.end >= end:
            return place
        place = _attempt(maker, name, place, _next_turn(maker, place, place.end), place.end)


def _after_input(maker: "BarMaker", name: str, old: Place, now: Fraction) -> Place:
    """Sounding notes ring on, and a controller that the pass has already sent is sent again if it has moved."""
    new = _swapped(maker, name, old, now, cuts=False)
    if new.start < now and maker.world.is_audible(name):
        before = _settings(old, now)
        maker.bar.sounds += [
            Sounded(now - maker.start, event, name, new.current.target, True)
            for subject, event in _settings(new, now).items()
            if subject not in before or before[subject].sound != event.sound
        ]
    return new


def _settings(place: Place, now: Fraction) -> dict[object, Event]:
    return {
        (event.sound.kind, event.sound.data[:-1]): event
        for event in place.current.sounding.between(ZERO, now - place.start)
        if isinstance(event.sound, Message)
    }


def _swapped(maker: "BarMaker", name: str, old: Place, now: Fraction, cuts: bool = True) -> Place:
    was_edited = not old.tried.is_current(maker.world)
    old = replace(old, reported=old.reported and not was_edited)
    if old.end <= now:
        new = _attempt(maker, name, old, _next_turn(maker, old, now), now)
        differs = was_edited
    else:
        turn = old.turn._replace(meter=maker.meter)
        new = _attempt(maker, name, old, turn, old.start, prints=was_edited)
        if new.current.is_pattern and (turn.bar != maker.bar.number or old.start != maker.start):
            new = _attempt(maker, name, new, _next_turn(maker, old, now), now)
        elif new.end <= now:
            length = new.current.music.length
            start = now - (now - old.start) % length if length else now
            new = _attempt(maker, name, new, _next_turn(maker, old, start), start)
        differs = (new.start, new.current.sounding, new.current.target) != (
            old.start,
            old.current.sounding,
            old.current.target,
        )
    if cuts and differs and new.failure is None:
        maker.cut(now, name)
    return _aligned(maker, new)


def _aligned(maker: "BarMaker", place: Place) -> Place:
    """A pattern that comes in partway through a bar joins its cycle there."""
    if not place.current.is_pattern or place.failure:
        return place
    return replace(place, start=maker.start, end=maker.end)


def _turn(maker: "BarMaker", number: int, start: Fraction, last: Phrase) -> Turn:
    origin = maker.bar.number - 1 + (start - maker.start) / maker.meter.bar_length
    return Turn(number, maker.bar.number, origin, maker.meter, last)


def _next_turn(maker: "BarMaker", place: Place, start: Fraction) -> Turn:
    return _turn(maker, place.turn.number + 1, start, place.current.music)


def _attempt(
    maker: "BarMaker", name: str, old: Place | None, turn: Turn, start: Fraction, prints: bool = True
) -> Place:
    result, tried = _evaluated(maker, name, old, turn)
    reported = bool(old and old.reported)
    good: Version | None
    if isinstance(result, Pass):
        current, good, failure = result, tried, None
        maker.bar.printed += result.printed if prints else ""
    else:
        current, good = _fallback(maker, old, turn)
        failure = result
        if not reported:
            has_stand_in = bool(current.music.length)
            outcome = "plays its last good version" if has_stand_in else "is silent"
            error = ProgramError(f"{result.message} (loop '{name}' {outcome})", result.at)
            maker.bar.problems.append(Problem(error, is_covered=has_stand_in))
    # A pass of no length would never end, so it rests until the next bar line.
    end = start + current.music.length if current.music.length else maker.end
    return Place(turn, start, end, current, tried, good, failure, reported or failure is not None)


def _evaluated(
    maker: "BarMaker", name: str, old: Place | None, turn: Turn
) -> tuple[Pass | ProgramError, Version]:
    world, definition = maker.world, maker.world.loops[name]
    if old and isinstance(old.failure, OutOfTimeError) and old.tried.is_current(world):
        return old.failure, Version(definition, world, None)
    timeout = TimedOut(name, turn.number)
    if timeout in maker.bar.timeouts:
        result: Pass | ProgramError = OutOfTimeError("this ran out of time in the live take", definition.at)
    else:
        runaway = definition, turn.number, world
        if runaway not in maker.runaways:
            result, version = evaluate_pass(
                definition, world, turn, maker.host, maker.pass_seconds, maker.readings
            )
            if not isinstance(result, OutOfTimeError):
                return result, version
            maker.runaways[runaway] = result
        result = maker.runaways[runaway]
        maker.bar.timeouts.append(timeout)
    return result, Version(definition, world, None)


def _fallback(maker: "BarMaker", old: Place | None, turn: Turn) -> tuple[Pass, Version | None]:
    if old is None:
        return Pass(_NO_MUSIC, _NO_MUSIC), None
    if old.good is None or old.good.is_current(maker.world):
        return old.current, old.good
    definition, world = old.good[:2]
    result, _ = evaluate_pass(
        definition, world, turn, maker.host, limits.OFFLINE_PASS_SECONDS, maker.readings
    )
    return (result, old.good) if isinstance(result, Pass) else (old.current, None)


def _notes(maker: "BarMaker", name: str, place: Place, begin: Fraction, end: Fraction) -> Iterable[Sounded]:
    shift, target = place.start - maker.start, place.current.target
    events = place.current.sounding.between(begin - place.start, min(end, place.end) - place.start)
    return [Sounded(event.start + shift, event, name, target, True) for event in events]

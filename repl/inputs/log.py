"""Writes down what was played through, once it is over."""

from collections.abc import Callable

from lang.live.moment import Moment
from lang.music.notation import literal
from lang.music.rig import TICK
from scheduler.protocol import Input
from scheduler.through import CUT
from scheduler.timeline import TICKS_IN_A_QUARTER, Place

_LONGEST_GESTURE, _PAUSE = 2, 0.5
"""In quarter notes. A knob's moves are written so many to a statement."""


class ThroughLog:
    def __init__(self, mark: Callable[[Moment, str], None]) -> None:
        self._mark = mark
        self._pressed: dict[tuple[str, int, int], Input] = {}
        self._moves: dict[tuple[str, int, str, int], list[Input]] = {}

    def take(self, event: Input) -> None:
        channel, kind, number, value = event.gesture
        if kind in ("note", CUT):
            if pressed := self._pressed.pop((event.port, channel, number), None):
                self._write_note(pressed, event.place)
            if value and event.was_heard:
                self._pressed[event.port, channel, number] = event
        elif event.was_heard:
            knob = event.port, channel, kind, number
            if knob in self._moves and self._moves[knob][0].place.bar != event.place.bar:
                self._write_moves(self._moves.pop(knob))
            self._moves.setdefault(knob, []).append(event)

    def write_until(self, quarters: float) -> None:
        for knob, moves in list(self._moves.items()):
            began, moved = (quarters - float(moves[end].place.quarters) for end in (0, -1))
            if began >= _LONGEST_GESTURE or moved >= _PAUSE:
                self._write_moves(self._moves.pop(knob))

    def _write_note(self, pressed: Input, end: Place) -> None:
        length = max(TICK, (end.quarters - pressed.place.quarters) / 4)
        self._write(pressed, "key_was_played", pressed.gesture.number, pressed.gesture.value, length)

    def _write_moves(self, moves: list[Input]) -> None:
        first = moves[0]
        ticks = [
            max(0, round((each.place.quarters - first.place.quarters) * TICKS_IN_A_QUARTER)) for each in moves
        ]
        values = [each.gesture.value for each in moves]
        self._write(
            first, "control_was_moved", literal(first.gesture.kind), first.gesture.number, ticks, values
        )

    def _write(self, event: Input, function: str, *arguments: object) -> None:
        listed = ", ".join(map(str, (literal(event.port), event.gesture.channel, *arguments)))
        self._mark(Moment(*event.place[1:]), f"{function}({listed})")

"""Plays what comes in from keyboards and knobs straight out again, and keeps an account of it."""

import math
from collections import deque
from collections.abc import Callable
from itertools import count

from scheduler.ledger import Springs
from scheduler.measure import Control, Route
from scheduler.messages import NoteOff, NoteOn, Output, Time
from scheduler.midi.cues import ORDERED_CONTROLLERS, SUSTAIN, WHEEL_CENTRE
from scheduler.midi.decoder import Gesture
from scheduler.protocol import Input
from scheduler.timeline import Place

CUT = "cut"
"""The kind of gesture that is reported when we end a note whose key is still down."""
_LEAST_SECONDS_APART = 0.02
"""Of one knob's values. Those between are neither played nor recorded."""
_MOST_UNREPORTED = 10_000

_Source = tuple[str, int, str, int]
"""A key or knob: its port, channel, kind and number."""


class Through:
    def __init__(self, output: Output, place_at: Callable[[float], Place]) -> None:
        self._output, self._place_at = output, place_at
        self.inputs: deque[Input] = deque(maxlen=_MOST_UNREPORTED)
        self._routes: tuple[Route, ...] = ()
        self._coming: deque[tuple[float, tuple[Route, ...] | None]] = deque()
        self._keys: dict[_Source, list[NoteOn]] = {}
        self._pedals: set[_Source] = set()
        self._springs = Springs()
        self._moved: dict[_Source, float] = {}
        self._held_back: dict[_Source, Gesture] = {}
        # Below zero, clear of the ledger's.
        self._ids = count(-1, -1)

    def expect(self, seconds: float, routes: tuple[Route, ...] | None) -> None:
        """From this time on these routes hold. With None they stay, but what they are sounding is ended."""
        self._coming.append((seconds, routes))

    def advance(self, now: float) -> float:
        """Gives the time at which there will be more to do."""
        while self._coming and self._coming[0][0] <= now:
            seconds, routes = self._coming.popleft()
            if routes is None:
                self.cut(seconds)
            else:
                kept = {route.port for route in routes if route in self._routes and route.number is None}
                self._lift([pedal for pedal in self._pedals if pedal[0] not in kept], seconds - 0.002)
                self._routes = routes
        for source in [each for each in self._held_back if self._moved[each] + _LEAST_SECONDS_APART <= now]:
            self._move(now, source, self._held_back.pop(source))
        waits = [self._moved[source] + _LEAST_SECONDS_APART for source in self._held_back]
        return min([*waits, self._coming[0][0] if self._coming else math.inf])

    def take(self, seconds: float, port: str, gesture: Gesture) -> None:
        self.advance(seconds)
        source = port, *gesture[:3]
        if gesture.kind == "note":
            self._play(seconds, source, gesture)
        elif _can_wait(gesture) and seconds < self._moved.get(source, -math.inf) + _LEAST_SECONDS_APART:
            self._held_back[source] = gesture
        else:
            self._move(seconds, source, gesture)

    def lose(self, seconds: float, port: str) -> None:
        """A keyboard that is unplugged will never let go of its keys and pedal."""
        self._lift([source for source in (*self._keys, *self._pedals) if source[0] == port], seconds)

    def cut(self, seconds: float) -> None:
        for (port, channel, _, key), notes in self._keys.items():
            if notes:
                self._release(self._report(seconds, port, Gesture(channel, CUT, key, 0), True), notes)
                notes.clear()
        for control in self._springs.let_go(None):
            self._output.send(Time(self._place_at(seconds).quarters, seconds, is_live=True), control)

    def _lift(self, sources: list[_Source], seconds: float) -> None:
        for source in sources:
            self._held_back.pop(source, None)
            (self._play if source[2] == "note" else self._move)(seconds, source, Gesture(*source[1:], 0))

    def _play(self, seconds: float, source: _Source, gesture: Gesture) -> None:
        routes = self._routes_for(source[0], gesture.channel, None) if gesture.value else []
        time = self._report(seconds, source[0], gesture, bool(routes))
        self._release(time, self._keys.pop(source, []))
        if gesture.value:
            notes = [route.note._replace(pitch=gesture.number, velocity=gesture.value) for route in routes]
            self._keys[source] = [NoteOn(next(self._ids), note) for note in notes]
            for message in self._keys[source]:
                self._output.send(time, message)

    def _release(self, time: Time, notes: list[NoteOn]) -> None:
        for message in notes:
            self._output.send(time, NoteOff(*message))

    def _move(self, seconds: float, source: _Source, gesture: Gesture) -> None:
        channel, kind, number, value = gesture
        self._moved[source] = seconds
        bound = self._routes_for(source[0], channel, number) if kind == "cc" else []
        routes = bound or self._routes_for(source[0], channel, None)
        time = self._report(seconds, source[0], gesture, bool(routes))
        if (kind, number) == ("cc", SUSTAIN):
            (self._pedals.add if value and routes else self._pedals.discard)(source)
        for route in routes:
            sent = (route.kind, route.values[value]) if bound else (kind, _data_of(gesture))
            control = Control(time.quarters, *sent, route.note.track, route.note.destination)
            self._springs.notice(control)
            self._output.send(time, control)

    def _routes_for(self, port: str, channel: int, number: int | None) -> list[Route]:
        return [r for r in self._routes if (r.port, r.number) == (port, number) and r.channel in (0, channel)]

    def _report(self, seconds: float, port: str, gesture: Gesture, was_heard: bool) -> Time:
        place = self._place_at(seconds)
        self.inputs.append(Input(place, port, gesture, was_heard))
        return Time(place.quarters, seconds, is_live=True)


def _can_wait(gesture: Gesture) -> bool:
    return gesture.kind != "program" and not (gesture.kind == "cc" and gesture.number in ORDERED_CONTROLLERS)


def _data_of(gesture: Gesture) -> tuple[float, ...]:
    if gesture.kind == "bend":
        return (gesture.value / WHEEL_CENTRE,)
    return gesture[2:] if gesture.kind in ("cc", "key_pressure") else (gesture.value,)

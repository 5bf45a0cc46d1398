"""How devices are wired to the performance, and what they tell it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

from quicktions import Fraction

from lang.music.event import Controls
from lang.music.target import Target

TICK = Fraction(1, 1600)
"""In whole notes: how finely a session places what was played by hand."""
ANY_CHANNEL = 0


@dataclass(frozen=True)
class Controller:
    port: str
    channel: int = ANY_CHANNEL

    def __str__(self) -> str:
        return f'controller("{self.port}"{f", {self.channel}" if self.channel else ""})'

    def hears(self, port: str, channel: int) -> bool:
        return port == self.port and self.channel in (ANY_CHANNEL, channel)


class Sensor(NamedTuple):
    """Something that a program can read."""

    controller: Controller
    knob: int | None = None
    """None is the keys."""


Readings = Mapping[Sensor, int | tuple[int, ...] | None]
"""A knob's position, or the keys that are held; None where nothing has been touched."""
NO_READINGS: Readings = MappingProxyType({})


def still_hold(sensed: Readings, readings: Readings) -> bool:
    return all(readings.get(sensor) == reading for sensor, reading in sensed.items())


class Wire(NamedTuple):
    """Takes what a sensor does straight to a target."""

    sensor: Sensor
    track: str
    target: Target
    controls: Controls
    """Those of the notes that keys play."""
    kind: str = ""
    values: tuple[tuple[float, ...], ...] = ()
    """The message's data for each position of a knob."""


@dataclass(frozen=True)
class Rig:
    inputs: frozenset[str] = frozenset()
    wires: tuple[Wire, ...] = ()
    clocks: tuple[Target, ...] = ()
    stopped_clocks: tuple[str, ...] = ()
    follows: str = ""
    """midi, link, or nobody; empty leaves it to the command line."""
    leader: str = ""
    """The port, where MIDI clock is followed."""
    reroutes: tuple[tuple[str, str], ...] = ()

    def without_inputs(self) -> "Rig":
        return replace(self, inputs=frozenset(), wires=(), follows="", leader="")

    def wires_from(self, port: str, channel: int, knob: int | None) -> list[Wire]:
        return [w for w in self.wires if w.sensor.knob == knob and w.sensor.controller.hears(port, channel)]

"""Puts the language's bars into the scheduler's terms."""

from functools import lru_cache

from quicktions import Fraction

from lang.live.bar import Bar, Sounded
from lang.music.event import Drum, Message, Sample
from lang.music.messages import SweepStep
from lang.music.phrase import ZERO
from lang.music.rig import Rig, Wire
from lang.music.target import Target
from scheduler.measure import LINK, Control, Destination, Measure, Note, Route, Signature, Wiring

DEFAULT_VELOCITY = 100
_QUARTERS = 4
_HELD = Fraction(1)
"""What outputs that must know a length beforehand are told of a key that is still down."""
_SPENT_HERE = frozenset({"velocity", "legato", "voice", "channel"})


def measure_of(bar: Bar, default_port: str | None = None) -> Measure:
    return Measure(
        bar.number,
        Signature(bar.meter.beats, bar.meter.unit, bar.key.sharps, bar.key.is_minor),
        [(offset * _QUARTERS, tempo) for offset, tempo in bar.tempos],
        [_event(sounded, default_port) for sounded in bar.sounds],
        [(offset * _QUARTERS, loop) for offset, loop in bar.cuts],
        bar.was_late,
        [(offset * _QUARTERS, wiring_of(rig, default_port)) for offset, rig in bar.rigs or [(ZERO, Rig())]],
    )


def wiring_of(rig: Rig, default_port: str | None) -> Wiring:
    return Wiring(
        inputs=tuple(sorted(rig.inputs)),
        routes=tuple(_route(wire, default_port) for wire in rig.wires),
        clocks=tuple(_destination(target, default_port, None) for target in rig.clocks),
        leader={"midi": rig.leader, "link": LINK}.get(rig.follows),
        reroutes=rig.reroutes,
        stopped_clocks=rig.stopped_clocks,
        leads=rig.follows == "nobody",
    )


def _route(wire: Wire, default_port: str | None) -> Route:
    controller, destination = wire.sensor.controller, _destination(wire.target, default_port, None)
    controls = {name: value for name, value in wire.controls.items() if name not in _SPENT_HERE}
    note = Note(ZERO, _HELD, 0, DEFAULT_VELOCITY, wire.track, destination, controls)
    return Route(controller.port, controller.channel, note, wire.sensor.knob, wire.kind, wire.values)


def _event(sounded: Sounded, default_port: str | None) -> Note | Control:
    offset, (_, length, sound, controls), track, target, is_looped = sounded
    destination = _destination(target, default_port, controls.get("channel"))
    if isinstance(sound, Message):
        return Control(
            offset * _QUARTERS,
            sound.kind,
            sound.data,
            track,
            destination,
            is_looped,
            isinstance(sound, SweepStep),
        )
    if "legato" in controls:
        length *= Fraction(controls["legato"]).limit_denominator(1000)
    velocity = min(127, max(1, round(controls.get("velocity", DEFAULT_VELOCITY))))
    others = {name: value for name, value in controls.items() if name not in _SPENT_HERE}
    is_drum, sample, letter = False, "", ""
    pitch: float
    if isinstance(sound, Drum):
        pitch, is_drum = sound.key, True
    elif isinstance(sound, Sample):
        pitch, sample = sound.pitch, sound.path
    else:
        pitch, letter = sound.number, sound.letter
    start, length = offset * _QUARTERS, length * _QUARTERS
    return Note(
        start, length, pitch, velocity, track, destination, others, is_looped, is_drum, sample, letter
    )


@lru_cache(maxsize=256)
def _destination(target: Target, default_port: str | None, own_channel: int | None) -> Destination:
    """A note's own channel, as from a MIDI file, holds only where the target names none."""
    if target.kind == "default":
        return Destination(
            "synth" if default_port is None else "midi", default_port or "", own_channel, target.options
        )
    if target.kind == "midi":
        return Destination("midi", target.name or default_port or "", target.channel, target.options)
    return Destination(target.kind, target.name, None, target.options)

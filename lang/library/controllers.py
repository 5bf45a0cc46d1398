"""Keyboards and knobs: reading them, playing them through, and recording them."""

import math
from dataclasses import replace

from quicktions import Fraction

from lang.core.commands import PLAYS, Recording
from lang.core.runtime import evaluation, issue, rewire
from lang.errors import ProgramError, did_you_mean
from lang.library.controls import CONTROLS
from lang.library.messages import SEVEN_BITS, controller_number
from lang.library.table import LIBRARY, declare
from lang.music.controls import Range
from lang.music.event import NO_CONTROLS, Event
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.rig import Controller, Rig, Sensor, Wire
from lang.music.setting import setting
from lang.music.target import Target

WIRES = "change the wiring"
_TOP = 127
_PLACES = [position / _TOP for position in range(_TOP + 1)]
_NOT_THE_SYNTHS = ("velocity", "legato", "program")
_LONGEST_RECORDING = 64

LIBRARY.default("controller", lambda: Controller(""))


@declare(
    "controller controller(string port, int channel=any)",
    'The keys and knobs that come in at the MIDI port whose name holds this text. "" is Stretto\'s own.',
    'keys = controller("Keystep")',
    foldable=True,
)
def controller(port: str, channel: int | None = None) -> Controller:
    if channel is not None and not 1 <= channel <= 16:
        raise ProgramError(f"a MIDI channel is 1 to 16, not {channel}")
    if not evaluation().read_only:
        rewire(lambda rig: replace(rig, inputs=rig.inputs | {port}))
    return Controller(port, channel or 0)


@declare(
    "float knob(controller from, int number, float low=0, float high=1)",
    "Where this controller number stands, from low to high; at low until it is first moved.",
    'loop bass = `c2*8`.cutoff(controller("Keystep").knob(74, 200, 4000))',
    foldable=True,
)
def knob(source: Controller, number: int, low: float = 0.0, high: float = 1.0) -> float:
    position = evaluation().read(Sensor(source, int(controller_number(number))))
    return low + (high - low) * position / _TOP if isinstance(position, int) else low


@declare(
    "chord held(controller from, ratio length=1)",
    "The keys that are down, as a chord of this length; a rest if there are none.",
    'loop arpeggio = controller("Keystep").held().arp("up", 1/16)',
)
def held(source: Controller, length: Fraction | int = 1) -> Phrase:
    if length <= 0:
        raise ProgramError(f"a chord's length must be above 0, not {length}")
    keys, length = evaluation().read(Sensor(source)), Fraction(length)
    return Phrase(
        (Event(ZERO, length, Pitch(key)) for key in keys) if isinstance(keys, tuple) else (), length
    )


@declare(
    "void through(controller from, target to)",
    "Plays a keyboard on a target, with its wheels, pedals and knobs.",
    'controller("Keystep").through(epiano.reverb(0.3))',
    effect=WIRES,
)
def through(source: Controller, target: Target) -> None:
    controls = {**target.controls_at(setting().origin)}
    controls.pop("legato", None)
    _connect(Sensor(source), Wire(Sensor(source), _track_of(target), target, controls))


@declare(
    "void stop_through(controller from)",
    "Undoes through.",
    'controller("Keystep").stop_through()',
    effect=WIRES,
)
def stop_through(source: Controller) -> None:
    _connect(Sensor(source))


@declare(
    "void bind(controller from, int number, string loop, string control, float low=least, float high=most)",
    "Gives a knob a control of a loop on the synth, sounding notes included.",
    'controller("Keystep").bind(74, "bass", "cutoff", 200, 4000)',
    effect=WIRES,
)
def bind(
    source: Controller,
    number: int,
    loop: str,
    control: str,
    low: float | None = None,
    high: float | None = None,
) -> None:
    if control not in (choices := [name for name in CONTROLS if name not in _NOT_THE_SYNTHS]):
        raise ProgramError(
            f"the synth has no control called '{control[:40]}'{did_you_mean(control, choices)}"
        )
    least, most = CONTROLS[control][:2]
    plain = Range(least, most).checker(control)
    first, last = plain(least if low is None else low), plain(most if high is None else high)
    if control == "cutoff":  # The ear hears frequencies by their ratios.
        values = [first * math.pow(last / first, place) for place in _PLACES]
    else:
        values = [first + (last - first) * place for place in _PLACES]
    sensor, data = Sensor(source, int(controller_number(number))), tuple((value,) for value in values)
    _connect(sensor, Wire(sensor, loop, Target("synth"), NO_CONTROLS, f"set {control}", data))


@declare(
    "void bind_cc(controller from, int number, target to, int cc, int low=0, int high=127)",
    "Makes a knob send one of a target's controllers.",
    'controller("Keystep").bind_cc(21, midi("Minilogue", 2), 43)',
    effect=WIRES,
)
def bind_cc(source: Controller, number: int, target: Target, cc: int, low: int = 0, high: int = _TOP) -> None:
    first, last = map(SEVEN_BITS.checker("a controller's value"), (low, high))
    data = tuple((controller_number(cc), round(first + (last - first) * place)) for place in _PLACES)
    sensor = Sensor(source, int(controller_number(number)))
    _connect(sensor, Wire(sensor, _track_of(target), target, NO_CONTROLS, "cc", data))


@declare(
    "void unbind(controller from, int number)",
    "Undoes bind or bind_cc.",
    'controller("Keystep").unbind(74)',
    effect=WIRES,
)
def unbind(source: Controller, number: int) -> None:
    _connect(Sensor(source, int(controller_number(number))))


@declare(
    "void record(controller from, string name, int bars=1, ratio grid=1/16)",
    "Records so many bars, from the one in which you begin to play, into a phrase of this name, and prints it.",
    'controller("Keystep").record("riff", 2)',
    effect=PLAYS,
)
def record(source: Controller, name: str, bars: int = 1, grid: Fraction | None = None) -> None:
    from lang.stretto.words import KEYWORDS, TYPE_NAMES

    grid = Fraction(1, 16) if grid is None else grid
    if (
        not name.isidentifier()
        or name in (*KEYWORDS, *TYPE_NAMES)
        or (name[0].isupper() and Pitch.named(name))
    ):
        raise ProgramError(f"'{name[:40]}' cannot be the name of a phrase")
    if not 1 <= bars <= _LONGEST_RECORDING:
        raise ProgramError(f"a recording is 1 to {_LONGEST_RECORDING} bars long, not {bars}")
    if not Fraction(1, 384) <= grid <= 1:
        raise ProgramError(f"a grid is 1/384 to 1, not {grid}")
    issue(Recording(source, name, bars, grid))


def _track_of(target: Target) -> str:
    return f"{target.name} through".strip()


def _connect(sensor: Sensor, *wires: Wire) -> None:
    def change(rig: Rig) -> Rig:
        others = [wire for wire in rig.wires if wire.sensor != sensor]
        return replace(rig, wires=(*others, *wires), inputs=rig.inputs | {sensor.controller.port})

    rewire(change)

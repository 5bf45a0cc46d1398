"""Controls: how each note is played. The synth's are listed again in synth/catalog.py, and a test compares them."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from lang.library.table import LIBRARY, declare
from lang.music.controls import Controlled, Range, filter_named, with_control
from lang.music.pattern import Pattern
from lang.music.programs import program_named
from lang.music.target import Target


class Control(NamedTuple):
    low: float
    high: float
    example: str
    help: str


CONTROLS = {
    "velocity": Control(1, 127, "`110 70`", "How hard the notes are struck"),
    "legato": Control(0.01, 16, "0.5", "How long the notes are held, against their written length"),
    "gain": Control(0, 4, "0.8", "Loudness, as a factor"),
    "pan": Control(-1, 1, "sine.range(-1, 1)", "The place from left to right"),
    "tune": Control(-48, 48, "-12", "Semitones to shift the sound by, drums and samples too"),
    "cutoff": Control(20, 20000, "`400 1600`", "The filter's frequency in hertz"),
    "resonance": Control(0, 1, "0.7", "How much the filter rings at its cutoff"),
    "filter_envelope": Control(-8, 8, "3", "Octaves by which the filter's envelope moves the cutoff"),
    "filter_attack": Control(0, 30, "0.1", "Seconds for the filter's envelope to rise"),
    "filter_decay": Control(0, 30, "0.2", "Seconds for the filter's envelope to fall to its sustain"),
    "filter_sustain": Control(0, 1, "0.3", "The level at which the filter's envelope rests"),
    "filter_release": Control(0, 30, "0.5", "Seconds for the filter's envelope to fall after the note"),
    "attack": Control(0, 30, "0.05", "Seconds for a note to reach full level"),
    "decay": Control(0, 30, "0.2", "Seconds for a note to fall to its sustain level"),
    "sustain": Control(0, 1, "0.5", "The level at which a held note rests"),
    "release": Control(0, 30, "1.5", "Seconds for a note to die away after it ends"),
    "drive": Control(0, 1, "0.4", "Distortion, after the filter"),
    "width": Control(0.02, 0.98, "0.25", "The pulse width of square, which is even at 0.5"),
    "detune": Control(0, 1, "0.2", "Semitones by which a note's oscillators stray from its pitch"),
    "glide": Control(0, 10, "0.08", "Seconds to slide from the note before"),
    "accent": Control(0, 1, "`1 0`", "Makes a note louder and snaps its filter open"),
    "reverb": Control(0, 1, "0.3", "How much goes to the reverb"),
    "room": Control(0.1, 30, "4", "Seconds for the reverb to die away"),
    "delay": Control(0, 1, "0.3", "How much goes to the echo"),
    "delay_time": Control(1 / 256, 2, "3/16", "The time between echoes, in whole notes"),
    "delay_feedback": Control(0, 0.95, "0.6", "The level of each echo against the one before"),
    "chorus": Control(0, 1, "0.5", "Thickens and widens the loop"),
    "crush": Control(0, 16, "6", "Bits to crush the loop to, where 0 is off"),
    "duck": Control(0, 1, "0.6", "How far the loop dips under each kick drum of another loop"),
    "start": Control(0, 1, "0.25", "Where in a sample to start"),
    "end": Control(0, 1, "0.5", "Where in a sample to end; before start, it plays backwards"),
    "program": Control(0, 127, "24", "A General MIDI program by number"),
}
_FIRST_PROGRAM = Pattern.constant(0)
_WHOLE = ("velocity", "program")
_CHECKERS = {name: Range(*each[:2], name in _WHOLE).checker(name) for name, each in CONTROLS.items()}


def _declare(name: str, parameter: str, plain: Callable[[Any], Any], help_line: str, example: str) -> None:
    def control(subject: Controlled, values: Pattern) -> Controlled:
        return with_control(subject, name, values, plain)

    LIBRARY.add(
        f"C {name}(C music, {parameter})", control, help_line, f"`c3 g3`.{name}({example})", foldable=True
    )


for _name, (_low, _high, _example, _help) in CONTROLS.items():
    _declare(_name, "signal value", _CHECKERS[_name], f"{_help}: {_low:g} to {_high:g}.", _example)
_declare("program", "words name", program_named, "A General MIDI program by name.", '"marimba"')
_declare(
    "filter", "words kind", filter_named, "What the filter lets through: low, high, band or notch.", '"high"'
)


@declare("target soundfont(string path, words name)", foldable=True, takes_folder=True)
@declare(
    "target soundfont(string path, signal program=0)",
    "An instrument from a SoundFont file, by General MIDI number or name. The source's folder is tried first.",
    'instrument harp = soundfont("orchestra.sf2", "harp")',
    foldable=True,
    takes_folder=True,
)
def soundfont(folder: str, path: str, program: Pattern = _FIRST_PROGRAM) -> Controlled:
    def number(value: Any) -> float:
        return program_named(value) if isinstance(value, str) else _CHECKERS["program"](value)

    path = os.path.expanduser(path)
    if os.path.isfile(beside_source := os.path.join(folder, path)):
        path = os.path.abspath(beside_source)
    font = Target("synth", "soundfont", controls=(("soundfont", Pattern.constant(path)),))
    return with_control(font, "program", program, number)

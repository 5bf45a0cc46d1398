"""The names of the instruments and of the controls, for whoever checks or explains a program."""

from collections.abc import Mapping
from typing import NamedTuple


class Control(NamedTuple):
    low: float
    high: float
    help: str
    choices: tuple[str, ...] = ()
    """The words that it takes, if it takes a word and not a number."""


INSTRUMENTS: Mapping[str, str] = {
    "saw": "a bright, buzzing sawtooth wave",
    "square": "a hollow square wave; width narrows it to a pulse",
    "triangle": "a soft, flute-like triangle wave",
    "sine": "a pure tone",
    "supersaw": "eight detuned saws, spread across the stereo field",
    "acid": "a squelching bass that slides between overlapping notes; try accent",
    "sub": "a deep, round bass",
    "pad": "slow, wide and warm, for held chords",
    "epiano": "an FM electric piano that barks when hit hard",
    "bell": "an FM bell that rings on",
    "pluck": "a plucked string",
    "organ": "a drawbar organ with percussion",
    "piano": "an acoustic piano",
    "kit": "drums and percussion on the General MIDI keys 35 to 81",
}

CONTROLS: Mapping[str, Control] = {
    "gain": Control(0, 4, "loudness, as a factor: 1 leaves it alone"),
    "pan": Control(-1, 1, "position from left (-1) to right (1)"),
    "tune": Control(-48, 48, "semitones to shift the sound by, drums and samples too"),
    "cutoff": Control(20, 20000, "the filter's frequency in hertz"),
    "resonance": Control(0, 1, "how much the filter rings at its cutoff"),
    "filter": Control(0, 3, "what the filter lets through", ("low", "high", "band", "notch")),
    "filter_envelope": Control(-8, 8, "octaves by which the filter's envelope moves the cutoff"),
    "filter_attack": Control(0, 30, "seconds for the filter's envelope to rise"),
    "filter_decay": Control(0, 30, "seconds for the filter's envelope to fall to its sustain"),
    "filter_sustain": Control(0, 1, "the level at which the filter's envelope rests"),
    "filter_release": Control(0, 30, "seconds for the filter's envelope to fall after the note ends"),
    "attack": Control(0, 30, "seconds for a note to reach full level"),
    "decay": Control(0, 30, "seconds for a note to fall to its sustain level"),
    "sustain": Control(0, 1, "the level at which a held note rests"),
    "release": Control(0, 30, "seconds for a note to die away after it ends"),
    "drive": Control(0, 1, "distortion, after the filter"),
    "width": Control(0.02, 0.98, "the pulse width of square: 0.5 is even"),
    "detune": Control(0, 1, "semitones by which the oscillators of one note stray from its pitch"),
    "glide": Control(0, 10, "seconds to slide from the pitch of the note before"),
    "accent": Control(0, 1, "makes a note louder and snaps its filter open"),
    "reverb": Control(0, 1, "how much goes to the reverb"),
    "room": Control(0.1, 30, "seconds for the reverb to die away"),
    "delay": Control(0, 1, "how much goes to the echo"),
    "delay_time": Control(1 / 256, 2, "the time between echoes, as a ratio of a whole note"),
    "delay_feedback": Control(0, 0.95, "the level of each echo against the one before"),
    "chorus": Control(0, 1, "thickens and widens the loop"),
    "crush": Control(0, 16, "bits to crush the loop to: 4 is harsh, 0 is off"),
    "duck": Control(0, 1, "how far the loop dips under each kick drum of another loop"),
    "start": Control(0, 1, "where in a sample to start"),
    "end": Control(0, 1, "where in a sample to end; before start, it plays backwards"),
    "program": Control(0, 127, "a General MIDI program: the nearest instrument, or a SoundFont's preset"),
}
"""A note may also hold `soundfont`, the path of the .sf2 file for the instrument "soundfont"."""

TRACK_CONTROLS: Mapping[str, Control] = {
    **CONTROLS,
    "bend": Control(-48, 48, "semitones by which the pitch wheel bends the track"),
    "pedal": Control(0, 1, "the sustain pedal: 1 is down"),
}

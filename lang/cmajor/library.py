"""C-Major's `play` and `print`, and the library that cmaj_lib.cmaj stands for."""

from bisect import bisect_right
from functools import partial

from quicktions import Fraction

from lang.cmajor.table import TABLE
from lang.cmajor.values import KEY_TO_MIDI, Array, Chord, alone, score_music, transposed
from lang.core.commands import PLAYS
from lang.core.playing import play_at
from lang.core.printing import listed, print_text
from lang.errors import ProgramError
from lang.music.pitch import Pitch

__all__ = ["TABLE"]

_MAJOR = (0, 2, 4, 5, 7, 9, 11)
_LETTERS = "CDEFGAB"
_DEGREES = {"DO": 0, "RE": 1, "MI": 2, "FA": 3, "SO": 4, "SOL": 4, "LA": 5, "TI": 6}
KEYED_VALUES = (*_DEGREES, "MAJ_SCALE")
KEYED_FUNCTIONS = ("major_interval", "majorInterval")
"""These are handed the key before their own arguments."""
PLAYERS = ("play", "PLAY")

add = TABLE.add


def _play(interactive: bool, score: Array) -> int:
    play_at(score_music(score), None, interactive)
    return 0


for _name in PLAYERS:
    add(
        f"int {_name}(chord[] music)",
        lambda interactive, phrase: _play(interactive, alone(phrase)),
        effect=PLAYS,
    )
    add(f"int {_name}(chord[][] music)", _play, effect=PLAYS)


@TABLE.declare("string <show>(T)")
def _shown(value: object) -> str:
    """As it would be written; a chord of one pitch as the note that it is."""
    match value:
        case bool():
            return str(value).lower()
        case None:
            return "$R"
        case Pitch():
            return f"${value}" if 0 <= value.spelling()[2] <= 9 else str(value.number - KEY_TO_MIDI)
        case Fraction():
            return f"({value.numerator},{value.denominator})"
        case Chord(pitches, duration):
            return _shown((pitches[0] if len(pitches) == 1 else Array(pitches), duration))
        case Array():
            return listed(value, _shown)
        case tuple():
            return listed(value, _shown, "()")
    return "a function" if callable(value) else str(value)


add("void print(T value)", lambda value: print_text(_shown(value) + "\n"))


@TABLE.declare("pitch SET_KEY(pitch key)")
def _checked_key(key: Pitch | None) -> Pitch:
    if key is None:
        raise ProgramError("a rest cannot be the key")
    return key


def _degree(key: Pitch, degree: int) -> Pitch:
    octaves, step = divmod(degree, 7)
    letter = _LETTERS[(_LETTERS.index(key.spelling()[0]) + step) % 7]
    return Pitch(Pitch.of(key.number + 12 * octaves + _MAJOR[step]).number, letter)


for _name, _number in _DEGREES.items():
    add(f"pitch {_name}", partial(_degree, degree=_number))
add("pitch[] MAJ_SCALE", lambda key: Array(_degree(key, degree) for degree in range(7)))


def in_octave_of(name: str, key: Pitch) -> Pitch:
    """A literal such as `$E`."""
    written = Pitch.named(name, 4)
    assert written is not None
    return written.transposed(12 * (key.spelling()[2] - 4))


def _major_interval(key: Pitch, pitch: Pitch | None, steps: int) -> Pitch | None:
    """A pitch outside the key stays as far above its step of the scale as it was."""
    if pitch is None:
        return None
    octaves, semitones = divmod(int(pitch.number - key.number), 12)
    step = bisect_right(_MAJOR, semitones) - 1
    return _degree(key, 7 * octaves + step + steps).transposed(semitones - _MAJOR[step])


for _name in KEYED_FUNCTIONS:
    add(f"pitch {_name}(pitch p, int interval)", _major_interval)
    add(f"pitch {_name}(pitch key, pitch p, int interval)", lambda old_key, *given: _major_interval(*given))

for _name, _semitones in {"OCT_UP": 12, "OCT_DOWN": -12}.items():
    add(f"pitch {_name}(pitch p)", partial(transposed, semitones=_semitones))
    add(
        f"pitch[] {_name}(pitch[] pitches)",
        lambda pitches, semitones=_semitones: Array(transposed(pitch, semitones) for pitch in pitches),
    )
add("pitch INTERVAL(pitch p, int interval)", transposed)


@TABLE.declare("int find_pitch_idx(pitch[] pitches, pitch p)")
def _index_of(pitches: Array, wanted: Pitch | None) -> int:
    return next((index for index, pitch in enumerate(pitches) if pitch == wanted), -1)


@TABLE.declare("chord[] create_phrase(pitch[] pitches, dur[] rhythm)")
@TABLE.declare("chord[] createPhrase(pitch[] pitches, dur[] rhythm)")
def _phrase_of(pitches: Array, rhythm: Array) -> Array:
    if len(rhythm) < len(pitches):
        raise ProgramError(f"there are {len(pitches)} pitches, but durs for only {len(rhythm)}")
    return Array(Chord((pitch,), duration) for pitch, duration in zip(pitches, rhythm, strict=False))

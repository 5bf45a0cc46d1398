"""MIDILC's operators and built-ins. All take any value, and look at its type as they run."""

import re
from collections.abc import Callable
from functools import partial

from lang import limits
from lang.core.commands import PLAYS
from lang.core.printing import listed, print_text
from lang.core.strip import Strip
from lang.core.table import Table
from lang.errors import ProgramError
from lang.midilc import operators, parts, playing, values
from lang.midilc.values import Chord, Note, Sequence, Tone, Value, require_number
from lang.midilc.words import MUSIC_LITERAL
from lang.music.setting import setting

TABLE = Table()
TABLE.conversions.add("bool", "Value", int, chains=False)
TABLE.conversions.add("bool", "Number", int, chains=False)
TABLE.conversions.add("Number", "Value")
TABLE.conversions.add("Value", "Number")
TABLE.default("Value", int)
TABLE.default("Number", int)

for _symbol, _operator in operators.ARITHMETIC.items():
    TABLE.add(f"Value {_symbol}(Value, Value)", _operator)
for _symbol, _comparison in operators.COMPARISONS.items():
    TABLE.add(f"bool {_symbol}(Value, Value)", _comparison)
for _name, _cast in values.CASTS.items():
    TABLE.add(f"Value <{_name}>(Value)", _cast)
for _name in parts.FIELD_NAMES:
    TABLE.add(f"Value .{_name}(Value)", partial(parts.field, _name))
    TABLE.add(f"Value .{_name}=(Value, Value)", partial(parts.with_field, _name))
TABLE.add("Value [](Value, Value)", parts.element)
TABLE.add("Value []=(Value, Value, Value)", parts.with_element)
TABLE.add("Value -(Value)", lambda value: values.wrapped(-require_number(value, "what follows '-'")))
TABLE.add("bool !(Value)", lambda value: not require_number(value, "what follows '!'"))
TABLE.add("bool <truth>(Value)", lambda value: require_number(value, "a condition") != 0)

# These are given the slot of the program's band first, by the lowering.
TABLE.add("void <begin>(string band)", playing.begin_song, effect="set the tempo")
TABLE.add("void <end>(string band)", playing.end_song)
TABLE.add("void <play>(string band, Value music)", playing.play, effect=PLAYS)
TABLE.add(
    "void <set_instrument>(string band, string name)", playing.set_instrument, effect="set the instrument"
)

TABLE.add("void set_tempo(Value tempo)", playing.set_tempo, effect="set the tempo")
TABLE.add("Value new_sequence()", Sequence)


@TABLE.declare("Value new_chord(Value... notes)")
def new_chord(*given: Value) -> Chord:
    notes = [values.as_note(each) for each in given]
    return Chord(Strip(note.tone for note in notes), notes[0].duration if notes else 0)


def _triad(third: int) -> Callable[[Value], Chord]:
    return lambda root: new_chord(*(operators.transposed(root, up) for up in (0, third, 7)))


TABLE.add("Value major(Value root)", _triad(4))
TABLE.add("Value minor(Value root)", _triad(3))


@TABLE.declare("Value arpeggiate(Value chord)")
def arpeggiate(music: Value) -> Sequence:
    chord = values.as_chord(music)
    return values.in_turn(Note(tone, chord.duration) for tone in chord.tones)


@TABLE.declare("Value repeat(Value music, Value times)")
def repeat(music: Value, times: Value) -> Value:
    count, once = require_number(times, "the number of times"), values.as_sequence(music)
    if count < 0:
        raise ProgramError(f"music cannot be repeated {count} times")
    limits.require_within(count * len(once.chords), limits.ARRAY_ITEMS, "items")
    whole: Value = Sequence()
    for digit in f"{count:b}":
        whole = operators.add(whole, whole)
        whole = operators.add(whole, once) if digit == "1" else whole
    return whole


@TABLE.declare("Value rand(Value limit)")
def rand(limit: Value) -> int:
    count = require_number(limit, "the limit of 'rand'")
    if count < 1:
        raise ProgramError(f"the limit of 'rand' must be at least 1, not {count}")
    return int(setting().random() * count)


@TABLE.declare("string <show>(Value)")
def text_of(value: Value | str) -> str:
    """As it might be written in a program."""
    if isinstance(value, Note):
        return _written(value.tone, value.duration)
    if isinstance(value, Chord):
        return "new_chord" + listed(value.tones, lambda tone: _written(tone, value.duration), "()")
    if isinstance(value, Sequence):
        elements = (
            f"{start}: {text_of(parts.element(chord, 0) if len(chord.tones) == 1 else chord)}"
            for start, chord in value.chords
        )
        return listed(elements, str)
    return str(value)


def _written(tone: Tone, duration: int) -> str:
    name = str(tone or "R")
    if not re.fullmatch(MUSIC_LITERAL, name):
        name = f"({values.number_of(tone)} as Note)"
    letter = next((letter for letter, length in values.DURATIONS.items() if length == duration), None)
    if letter and name[0] != "(":
        return name + letter
    more = duration - values.DURATIONS["q"]
    return f"({name} {'-' if more < 0 else '+'} {abs(more)})" if more else name


def _print(value: Value | str) -> None:
    print_text(text_of(value) + "\n")


TABLE.add("string <show>(string)", str)
TABLE.add("void print(Value value)", _print)
TABLE.add("void print(string value)", _print)

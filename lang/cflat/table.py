"""C♭'s types, operators, methods and built-in functions."""

import ast
import operator
from collections.abc import Callable
from typing import Any

from lang.cflat.measures import Measure, meters_of
from lang.cflat.notes import DEFAULT_NOTE, RHYTHMS, Note
from lang.cflat.numbers import HIGHEST_INT, float_text, single, wrapped, wrapping
from lang.core import operators
from lang.core.commands import PLAYS
from lang.core.playing import play_at
from lang.core.printing import listed, print_text
from lang.core.strip import Strip, checked_index
from lang.core.table import Table
from lang.core.types import NOTE, Type
from lang.errors import ProgramError
from lang.music.meter import Tempo
from lang.music.phrase import Phrase

CHAR, MEASURE, NONE = Type("char"), Type("measure"), Type("none")
ATTRIBUTES: dict[str, tuple[Type, Callable[[Note, Any], Note]]] = {
    "tone": (Type("string"), Note.with_tone),
    "octave": (Type("int"), Note.with_octave),
    "rhythm": (Type("float"), Note.with_rhythm),
}
_SURROGATES = dict.fromkeys(range(0xD800, 0xE000), "\ufffd")

TABLE = Table()
add = TABLE.add
TABLE.family("M", "note", "measure", "measure[]")
TABLE.conversions.add("none", "void")
TABLE.conversions.add("void", "none")

for _name, _value in {
    "int": 0,
    "float": 0.0,
    "char": "\0",
    "string": "",
    "bool": False,
    NOTE.name: DEFAULT_NOTE,
}.items():
    TABLE.default(_name, lambda value=_value: value)  # type: ignore[misc]
for _name, _beats in RHYTHMS.items():
    add(f"float {_name}", lambda beats=_beats: beats)

# Operators


def _in_single_precision(operation: Callable[[float, float], float]) -> Callable[[float, float], float]:
    return lambda left, right: single(operation(left, right))


for _symbol, _node in {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "++": ast.Add, "--": ast.Sub}.items():
    add(f"int {_symbol}(int, int)", wrapping(operators.binary(_node)))
add("int /(int, int)", lambda left, right: wrapped(operators.truncated_quotient(left, right)))
add("int %(int, int)", operators.truncated_remainder)
add("int -(int)", wrapping(operators.NEGATE))
add("int +(int)", operator.pos)
for _symbol, _operation in operators.ARITHMETIC.items():
    add(f"float {_symbol}(float, float)", _in_single_precision(_operation))
add("float %(float, float)", operators.float_remainder)
add("float -(float)", operators.NEGATE)
add("float +(float)", operator.pos)
add("float ++(float, int)", _in_single_precision(operator.add))
add("float --(float, int)", _in_single_precision(operator.sub))
add("char ++(char, int)", lambda character, step: chr(ord(character) + step & 0xFFFF))
add("char --(char, int)", lambda character, step: chr(ord(character) - step & 0xFFFF))
add("bool !(bool)", operators.NOT)
operators.add_order(TABLE, "int", "float", "char", "string")
operators.add_equality(TABLE, "T")

# Strings and arrays

add("string +(string, string)", operators.joined)
add("char [](string, int)", operators.item_at)
add("int .getSize(string)", lambda text: wrapped(len(text)))
add("T [](T[], int)", operators.item_at)
add("T[] []=(T[], int, T)", Strip.with_item)
add("int .getSize(T[])", len)


@TABLE.declare("string []=(string, int, char)")
def _with_character(text: str, index: int, character: str) -> str:
    return text[: checked_index(index, len(text))] + character + text[index + 1 :]


@TABLE.declare("T[] .setSize(T[], int size, T filler)", updates=True)
def _resized(items: Strip[Any], size: int, filler: object) -> Strip[Any]:
    if size < 0:
        raise ProgramError(f"an array's size is 0 to {HIGHEST_INT:,}, not {size}")
    return items[:size] if size < len(items) else items + Strip([filler] * (size - len(items)))


# Notes

add("string .getTone(note)", lambda note: note.tone)
add("int .getOct(note)", lambda note: note.octave)
add("float .getRthm(note)", lambda note: note.rhythm)
add("note .setTone(note, string tone)", Note.with_tone, updates=True)
add("note .setTone(note, char tone)", Note.with_tone, updates=True)
add("note .setOct(note, int octave)", Note.with_octave, updates=True)
add("note .setRthm(note, float rhythm)", Note.with_rhythm, updates=True)
add("note .setRthm(note, string rhythm)", Note.with_rhythm, updates=True)

# Measures

add("note [](measure, int)", Measure.note)
add("measure []=(measure, int, note)", Measure.with_note)
add("note .getNote(measure, int index)", Measure.note)
add("int .numBeats(measure)", lambda measure: measure.beats)
add("measure .setBeats(measure, int beats)", Measure.with_beats, updates=True)
add("int .numVoices(measure)", lambda measure: measure.voice_count)
add("measure .getVoice(measure, int index)", Measure.voice)
add("measure .setVoice(measure, int index, measure voice)", Measure.with_voice, updates=True)
add("measure .addVoice(measure, measure voice=rests)", Measure.with_another_voice, updates=True)
# `m.setNote(i, name, x)` is lowered as an assignment to this place, which is then read for the note.
add("note .setNote(measure, int index, string attribute)", lambda measure, index, name: measure.note(index))


def attribute_named(name: str) -> tuple[Type, Callable[[Note, Any], Note]]:
    if name not in ATTRIBUTES:
        raise ProgramError(f'a note has a "tone", an "octave" and a "rhythm", but no "{name[:20]}"')
    return ATTRIBUTES[name]


def _attribute_setter(given: str) -> Callable[[Measure, int, str, Any], Measure]:
    def with_attribute(measure: Measure, index: int, name: str, value: Any) -> Measure:
        wanted, change = attribute_named(name)
        if not fits_attribute(name, Type(given)):
            raise ProgramError(f"a note's {name} is of type {wanted}, not {given}")
        return measure.with_note(index, change(measure.note(index), value))

    return with_attribute


def fits_attribute(name: str, given: Type) -> bool:
    return given == ATTRIBUTES[name][0] or (name, given.name) in (("tone", "char"), ("rhythm", "string"))


for _name in ("string", "char", "int", "float"):
    add(f"measure .setNote=(measure, int, string, {_name})", _attribute_setter(_name))

# Built-in functions


@TABLE.declare("string <show>(T)")
def shown(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case float():
            return float_text(value)
        case str():
            return value.translate(_SURROGATES)
        case None:
            return NONE.name
        case Strip():
            return listed(value, shown)
    return "a function" if callable(value) else str(value)


add("void print(T value)", lambda value: print_text(shown(value) + "\n"))


@TABLE.declare("void play(M music)", effect=PLAYS)
@TABLE.declare("void bplay(M music, int tempo)", effect=PLAYS)
def _play(interactive: bool, played: Note | Measure | Strip[Measure], tempo: int | None = None) -> None:
    if isinstance(played, Note):
        music, meters = played.music({"voice": "voice 1"}), []
    else:
        measures = [played] if isinstance(played, Measure) else list(played)
        # Copies of a measure are one object, and making its music once lets too many be refused at once.
        distinct = {id(each): each for each in measures}
        musics = {key: each.music() for key, each in distinct.items()}
        music, meters = Phrase.sequence(musics[id(each)] for each in measures), meters_of(measures)
    play_at(music, None if tempo is None else Tempo(tempo), interactive, meters)

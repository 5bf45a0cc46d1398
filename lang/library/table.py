"""The table that the library's modules fill, and how Stretto's types widen."""

from typing import Any

from quicktions import Fraction

from lang.core.table import Table
from lang.music.pattern import SILENCE, Pattern
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.signals import as_signal, as_words
from lang.music.target import DEFAULT_TARGET

LIBRARY = Table()
declare = LIBRARY.declare

LIBRARY.family("N", "int", "ratio", "float")
LIBRARY.family("M", "note", "chord", "phrase", "pattern")
LIBRARY.family("P", "phrase", "pattern")
LIBRARY.family("A", "phrase", "pattern", "signal", "words")
LIBRARY.family("C", "note", "chord", "phrase", "pattern", "target")

_widen = LIBRARY.conversions.add
_widen("int", "ratio", Fraction)
_widen("ratio", "float", float)
_widen("pitch", "note", Phrase.note)
_widen("note", "chord")
_widen("chord", "phrase")
_widen("phrase", "pattern", Pattern.repeating, cost=2)
_widen("phrase", "music")
_widen("pattern", "music")
_widen("pattern", "signal", as_signal, chains=False)
_widen("pattern", "words", as_words, cost=4, chains=False)
for _number in ("int", "ratio", "float"):
    _widen(_number, "signal", Pattern.constant, cost=4, chains=False)
_widen("string", "words", Pattern.constant, cost=4, chains=False)

_EMPTY_VALUES: dict[str, Any] = {
    "int": 0,
    "ratio": Fraction(0),
    "float": 0.0,
    "bool": False,
    "string": "",
    "pitch": Pitch(60),
    "note": Phrase(),
    "chord": Phrase(),
    "phrase": Phrase(),
    "pattern": SILENCE,
    "signal": SILENCE,
    "words": SILENCE,
    "target": DEFAULT_TARGET,
}
for _name, _value in _EMPTY_VALUES.items():
    LIBRARY.default(_name, lambda value=_value: value)  # type: ignore[misc]

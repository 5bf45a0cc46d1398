"""Checks a pattern literal, whose type depends on its words and on what is wanted where it stands."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from lang.check.checker import Checker
from lang.core import code
from lang.core.code import Typed
from lang.core.types import MUSIC, PATTERN, SIGNAL, WORDS, Type
from lang.errors import ProgramError, did_you_mean
from lang.music import vocabulary
from lang.music.controls import FILTERS
from lang.music.drums import DRUMS
from lang.music.harmony import CHORD_NAMES
from lang.music.mini.builder import Samples, build
from lang.music.mini.parser import parse
from lang.music.mini.tree import Word, distinct_words
from lang.music.scales import SCALES
from lang.source import Position


class _Kind(NamedTuple):
    type: Type
    meaning: Callable[[Word], Any]
    description: str
    suggestions: list[str]

    def value_of(self, word: Word) -> Any:
        value = self.meaning(word)
        if value is None:
            hint = did_you_mean(word.text, self.suggestions)
            raise ProgramError(f"'{word.text[:40]}' is not {self.description}{hint}", word.at)
        return value

    def known_at_first(self, words: list[Word]) -> int:
        """How many of the words it knows before it has failed on a few."""
        known = 0
        for tried, word in enumerate(words):
            known += self.meaning(word) is not None
            if tried - known > 3:
                break
        return known


_NUMBERS = _Kind(SIGNAL, vocabulary.number_for, "a number, nor a step of a rhythm (x, t or f)", [])
_NAMES = _Kind(
    WORDS,
    vocabulary.name_for,
    "the name of a chord, scale, filter or General MIDI instrument",
    [*CHORD_NAMES, *SCALES, *FILTERS],
)


def check_pattern(text: str, at: Position, checker: Checker, want: Type | None) -> Typed:
    root, samples = parse(text, at), checker.scope.samples
    kind = _kind_of(distinct_words(root), want, samples)
    return Typed(code.Constant(build(root, kind.value_of, samples)), kind.type)


def _kind_of(words: list[Word], want: Type | None, samples: Samples) -> _Kind:
    sounds = partial(vocabulary.music_for, samples=samples)
    music = _Kind(PATTERN, sounds, "a pitch, drum or sample", [*DRUMS, *samples])
    if want in (SIGNAL, WORDS):
        return _NUMBERS if want == SIGNAL else _NAMES
    broken = next((word for word in words if word.number is not None and word.number % 1), None)
    if broken and (want in (PATTERN, MUSIC) or _NUMBERS.known_at_first(words) < len(words)):
        raise ProgramError(f"a degree of the key is a whole number, not {broken.text}", broken.at)
    if broken:
        return _NUMBERS
    if music.known_at_first(words) == len(words):
        return music
    kind = max((music, _NUMBERS, _NAMES), key=lambda each: each.known_at_first(words))
    if kind is _NAMES and want in (PATTERN, MUSIC) and kind.known_at_first(words) == len(words):
        raise ProgramError(
            "these are names, and not yet music; .chords() plays the names of chords", words[0].at
        )
    return music if want in (PATTERN, MUSIC) else kind

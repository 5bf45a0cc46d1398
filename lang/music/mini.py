"""The mini-notation between backticks."""

import re
from collections.abc import Mapping

from quicktions import Fraction

from lang.errors import ProgramError, did_you_mean
from lang.music.drums import DRUMS
from lang.music.event import Drum, Sample
from lang.music.pattern import SILENCE, Pattern
from lang.music.pitch import Pitch
from lang.source import Position

_TOKEN = re.compile(r"-?\d+(?:\.\d+)?|[A-Za-z][\w#]*|\S")


def parse_pattern(text: str, at: Position, samples: Mapping[str, tuple[str, ...]]) -> Pattern:
    """`at` is where the text begins."""
    tokens = [(match[0], at.shifted(match.start())) for match in _TOKEN.finditer(text)][::-1]

    def layers(opening: Position | None) -> Pattern:
        sequences: list[list[Pattern]] = [[]]
        while tokens:
            word, place = tokens.pop()
            if word == "]" and opening:
                break
            if word == ",":
                sequences.append([])
            elif word == "*" and sequences[-1] and tokens and tokens[-1][0][0].isdigit():
                sequences[-1][-1] = sequences[-1][-1].fast(Fraction(tokens.pop()[0]))
            else:
                sequences[-1].append(layers(place) if word == "[" else step(word, place))
        else:
            if opening:
                raise ProgramError("this '[' is never closed", opening)
        return Pattern.stack([Pattern.alternating(steps).fast(Fraction(len(steps))) for steps in sequences])

    def step(word: str, place: Position) -> Pattern:
        if word == "~":
            return SILENCE
        if word[-1].isdigit() and not word[0].isalpha():
            return Pattern.constant(Fraction(word))
        if word in samples:
            return Pattern.constant(Sample(word, samples[word][0]))
        if sound := Drum(DRUMS[word]) if word in DRUMS else Pitch.named(word):
            return Pattern.constant(sound)
        raise ProgramError(f"'{word}' is not a pitch, drum or sample{did_you_mean(word, DRUMS)}", place)

    return layers(None)

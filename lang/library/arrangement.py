"""Joining patterns, and laying out sections."""

from collections.abc import Sequence
from typing import Any

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.library.table import LIBRARY, declare
from lang.music.pattern import Music, Pattern
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting
from lang.music.steps import one_after_another

LIBRARY.add("phrase stack(phrase[] layers)", Phrase.stack)
LIBRARY.add("pattern stack(pattern[] layers)", lambda layers: Pattern.stack(layers).denser())


@declare("pattern &(pattern, pattern)")
@declare("P stack(P layer, P... more)", "All at once, as with &.", "stack(C4h, E4q + G4q)", "C4h & E4q + G4q")
def stack(*layers: Any) -> Music:
    return Pattern.stack(layers).denser() if isinstance(layers[0], Pattern) else Phrase.stack(layers)


@declare(
    "A alternate(A first, A... more)",
    "A bar of each pattern in turn; of phrases, one for each pass.",
    "alternate(`c4`, `e4 g4`)",
    "`<c4 [e4 g4]>`",
)
def alternate(*turns: Any) -> Any:
    if isinstance(turns[0], Phrase):
        return turns[setting().pass_number % len(turns)]
    return Pattern.alternating(turns)


@declare("pattern +(pattern, pattern)")
def joined(first: Pattern, second: Pattern) -> Pattern:
    return _within_limit(one_after_another([first, second]))


@declare("pattern *(pattern, int)")
def repeated(music: Pattern, times: int) -> Pattern:
    if times < 0:
        raise ProgramError(f"music cannot be repeated {times} times")
    return for_bars(music, music.bars * times)


@declare(
    "pattern for_bars(pattern music, ratio bars)",
    "Sets how many bars of it play and + take.",
    "`c4`.for_bars(2) + `e4 g4`",
    "`<c4 c4 [e4 g4]>`",
    foldable=True,
)
def for_bars(music: Pattern, bars: Fraction) -> Pattern:
    if bars < 0:
        raise ProgramError(f"music cannot last {bars} bars")
    return _within_limit(music.lasting(bars) if bars else one_after_another([]))


@declare(
    "pattern arrange(ratio[] bars, pattern[] sections)",
    "Each section for its number of bars, and then round again.",
    "arrange([2, 1], [`c4`, `e4 g4`])",
    "`<c4 c4 [e4 g4]>`",
)
def arrange(bars: Sequence[Fraction], sections: Sequence[Pattern]) -> Pattern:
    if len(bars) != len(sections):
        raise ProgramError(
            f"each section needs its bars, but these are {len(bars)} numbers for {len(sections)}"
        )
    return _within_limit(one_after_another(map(for_bars, sections, bars)))


@declare(
    "phrase bars(pattern music, ratio count)",
    "Its first bars, as a phrase.",
    "`<c4 e4> g4`.bars(2)",
    "C4h + G4h + E4h + G4h",
)
def first_bars(music: Pattern, count: Fraction) -> Phrase:
    return music.phrase(ZERO, for_bars(music, count).bars)


def _within_limit(pattern: Pattern) -> Pattern:
    limits.require_within(int(pattern.bars), limits.BARS, "bars")
    return pattern

"""Changing music now and then, or against itself."""

from collections.abc import Callable
from typing import Any

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.arrangement import stack
from lang.library.table import declare
from lang.library.time import late
from lang.music import timing
from lang.music.alike import in_place
from lang.music.pattern import Music, Pattern, common_bars
from lang.music.phrase import Phrase
from lang.music.setting import setting
from lang.music.signals import require_each
from lang.music.steps import bar_by_bar

Change = Callable[[Any], Music]
_EVEN_ODDS = Pattern.constant(0.5)


@declare(
    "A every(A music, int count, func(A) -> A change, int offset=0)",
    "Changes the first of every so many bars, or of a phrase's passes; with an offset, a later one.",
    "`c4 d4`.every(2, reverse).bars(2)",
    "D4h + C4h + C4h + D4h",
)
def every(music: Music, count: int, change: Change, offset: int = 0) -> Music:
    if count < 1:
        raise ProgramError(f"every takes a count of 1 or more, not {count}")
    return _changed_when(music, change, lambda turn, _: (turn - offset) % count == 0, count)


@declare(
    "A some_bars(A music, func(A) -> A change, signal chance=0.5)",
    "Changes whole bars, or a phrase's whole passes, by chance.",
    "`bd sd`.some_bars(fast(2), 0.25)",
)
def some_bars(music: Music, change: Change, chance: Pattern = _EVEN_ODDS) -> Music:
    def is_picked(turn: int, time: Fraction) -> bool:
        return setting().random_for(turn, "some bars") < timing.probability(chance.value_at(time) or 0)

    require_each(chance, timing.probability)
    return _changed_when(music, change, is_picked, 1)


@declare(
    "A sometimes(A music, func(A) -> A change, signal chance=0.5)",
    "Changes some of the notes, by chance.",
    "`hh*8`.sometimes(ply(2), 0.25)",
)
def sometimes(music: Music, change: Change, chance: Pattern = _EVEN_ODDS) -> Music:
    others, picked = (_by_chance(music, chance, "sometimes", chosen) for chosen in (False, True))
    return stack(others, change(picked))


@declare(
    "A degrade(A music, signal chance=0.5)", "Drops notes by chance.", "`hh*16`.degrade(0.3)", foldable=True
)
def degrade(music: Music, chance: Pattern = _EVEN_ODDS) -> Music:
    return _by_chance(music, chance, "degrade", chosen=False)


@declare(
    "P off(P music, signal bars, func(P) -> P change)",
    "Adds a changed copy, later by a part of a bar.",
    "(C4q + Rq).off(1/4, transpose(7))",
    "C4q + G4q",
)
def off(music: Music, bars: Pattern, change: Change) -> Music:
    return stack(music, change(late(music, bars)))


@declare(
    "P layer(P music, func(P) -> P change)",
    "Adds a changed copy on top.",
    "C4q.layer(transpose(7))",
    "C4q & G4q",
)
def layer(music: Music, change: Change) -> Music:
    return stack(music, change(music))


def _by_chance(music: Music, chance: Pattern, salt: str, chosen: bool) -> Music:
    require_each(chance, timing.probability)
    return in_place(music, lambda pattern: timing.by_chance(pattern, chance, salt, chosen=chosen))


def _changed_when(
    music: Music, change: Change, is_due: Callable[[int, Fraction], bool], period: int
) -> Music:
    """`is_due` is given the number of the bar or pass, and where it begins."""
    if isinstance(music, Phrase):
        return change(music) if is_due(setting().pass_number, setting().origin) else music
    changed = change(music)
    assert isinstance(changed, Pattern)
    query = bar_by_bar(lambda bar: changed if is_due(int(bar), bar) else music)
    return Pattern.among([music, changed], query, common_bars([music.bars, Fraction(period)]))

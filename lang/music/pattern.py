"""Endless, cyclic music: a function from a span of bars to what happens in it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls, Event, Sound
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting
from lang.source import Position

ONE = Fraction(1)
LONGEST_ROUND = 64
TOO_DENSE = f"this makes too many steps in one bar; the limit is {limits.NOTES_IN_A_BAR:,}"
_SAMPLED_BARS = 7
_INSTANT = Fraction(1, 2**20)


class Fragment(NamedTuple):
    """The part [begin, end) of something that lasts over [onset, release). Times are in bars."""

    onset: Fraction
    release: Fraction
    begin: Fraction
    end: Fraction
    value: Any
    """A Sound, or a number: a degree where music is wanted. In `words`, a string."""
    controls: Controls = NO_CONTROLS


class Written(NamedTuple):
    """A value that a pattern is known to hold, or a bound that a signal reaches."""

    value: Any
    text: str = ""
    at: Position | None = None


Query = Callable[[Fraction, Fraction], list[Fragment]]
Warp = Callable[[Fraction], Fraction]


@dataclass(frozen=True, eq=False)
class Pattern:
    query: Query
    bars: Fraction = ONE
    """How much of it `play` plays."""
    written: tuple[Written, ...] = ()
    """Lets a wrong value be refused before its bar comes."""
    steady: Any = None
    """The value, if the pattern is nothing but that one in each bar."""
    density: float = 1
    """Roughly how many steps a bar holds, as far as that is known without a query."""

    @staticmethod
    def constant(value: Any) -> "Pattern":
        """The value, once in each bar."""

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [Fragment(bar, bar + 1, first, last, value) for bar, first, last in by_bar(begin, end)]

        return Pattern(query, ONE, (Written(value),), value)

    @staticmethod
    def repeating(phrase: Phrase) -> "Pattern":
        """The phrase at its own speed, over and over."""
        if not phrase.length:
            return SILENCE
        longest = cache(lambda: max((event.length for event in phrase.events), default=ZERO))

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            fragments = []
            for turn, _, _ in by_bar(begin / phrase.length, end / phrase.length):
                offset = turn * phrase.length
                for start, length, sound, controls in phrase.between(
                    begin - offset - longest(), end - offset
                ):
                    onset = offset + start
                    release = onset + length
                    if release > begin or onset == begin:
                        part = max(onset, begin), min(release, end)
                        fragments.append(Fragment(onset, release, *part, sound, controls))
            return fragments

        bar_length = setting().meter.bar_length
        return Pattern(query).fast(bar_length).lasting(phrase.length / bar_length)

    @staticmethod
    def stack(layers: Sequence["Pattern"]) -> "Pattern":
        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [fragment for layer in layers for fragment in layer.query(begin, end)]

        bars = max((layer.bars for layer in layers), default=ONE)
        return Pattern(query, bars, written_in(layers), density=sum(layer.density for layer in layers))

    @staticmethod
    def alternating(turns: Sequence["Pattern"]) -> "Pattern":
        """A bar of each in turn."""

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            fragments = []
            for bar, first, last in by_bar(begin, end):
                own_bar, turn = divmod(int(bar), len(turns))
                fragments += turns[turn].shifted(bar - own_bar).query(first, last)
            return fragments

        if not turns:
            return SILENCE
        return Pattern.among(turns, query, len(turns) * common_bars(turn.bars for turn in turns))

    @staticmethod
    def among(choices: Sequence["Pattern"], query: Query, bars: Fraction) -> "Pattern":
        """For a query that plays one of the choices at a time."""
        return Pattern(query, bars, written_in(choices), density=max(each.density for each in choices))

    def retimed(self, query: Query, bars: Fraction | None = None) -> "Pattern":
        """A pattern of the same values at other times."""
        return Pattern(query, self.bars if bars is None else bars, self.written, density=self.density)

    def denser(self, factor: float = 1) -> "Pattern":
        """Notes that its steps have been multiplied, and refuses too many before any is worked out."""
        if self.density * factor > limits.NOTES_IN_A_BAR:
            raise ProgramError(TOO_DENSE)
        return replace(self, density=self.density * factor)

    def lasting(self, bars: Fraction) -> "Pattern":
        return self.retimed(self.query, bars)

    def fast(self, factor: Fraction) -> "Pattern":
        if factor == 1 or not factor:
            return self if factor else SILENCE
        bars = self.bars / factor
        whole_bars = common_bars([bars]) if bars.numerator <= LONGEST_ROUND else Fraction(math.ceil(bars))
        return self.retimed(self.warped(lambda time: time * factor, lambda time: time / factor), whole_bars)

    def shifted(self, bars: Fraction) -> "Pattern":
        if not bars:
            return self
        return self.retimed(self.warped(lambda time: time - bars, lambda time: time + bars))

    def keeping(self, is_kept: Callable[[Fragment], object]) -> "Pattern":
        return self.retimed(lambda begin, end: list(filter(is_kept, self.query(begin, end))))

    def map(self, change: Callable[[Fragment], Fragment]) -> "Pattern":
        return Pattern(
            lambda begin, end: list(map(change, self.query(begin, end))), self.bars, density=self.density
        )

    def value_at(self, time: Fraction) -> Any:
        """What holds at this instant, or None in a rest."""
        if self.steady is not None:
            return self.steady
        for fragment in self.query(time, time + _INSTANT):
            if fragment.begin == time:
                return fragment.value
        return None

    def phrase(self, begin: Fraction, end: Fraction) -> Phrase:
        """What starts in these bars, in the key and meter now in force."""
        bar_length = setting().meter.bar_length
        bars = int(end - begin)
        if bars > _SAMPLED_BARS and self.density * min(bars, limits.BARS) > limits.NOTES_IN_A_VALUE:
            self._require_few_notes(begin, bars)
        events = [
            Event((onset - begin) * bar_length, (release - onset) * bar_length, sound_of(value), controls)
            for onset, release, part_begin, _, value, controls in self.query(begin, end)
            if onset == part_begin
        ]
        longest = max((event.length for event in events), default=ZERO)
        limits.require_within(int(longest / bar_length), limits.BARS, "bars in one note")
        return Phrase(events, (end - begin) * bar_length)

    def _require_few_notes(self, begin: Fraction, bars: int) -> None:
        """Judges by the emptiest of a few bars, as working them all out would fill the memory first."""
        starts = (begin + bars * turn // _SAMPLED_BARS for turn in range(_SAMPLED_BARS))
        fewest = min(sum(each.onset == each.begin for each in self.query(bar, bar + 1)) for bar in starts)
        limits.require_within(fewest * bars, limits.NOTES_IN_A_VALUE, "notes or so")

    def warped(self, inward: Warp, out: Warp) -> Query:
        """`out` moves this pattern's times, keeping their order, and `inward` undoes it."""

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [
                Fragment(out(onset), out(release), out(first), out(last), value, controls)
                for onset, release, first, last, value, controls in self.query(inward(begin), inward(end))
            ]

        return query


SILENCE = Pattern(lambda begin, end: [])
Music = Phrase | Pattern


def by_bar(begin: Fraction, end: Fraction) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Each bar that the span touches, with the span's part in it."""
    first, stop = math.floor(begin), math.ceil(end)
    if stop - first <= 1:
        return [(Fraction(first), begin, end)] if begin < end else []
    limits.require_within(stop - first, limits.NOTES_IN_A_VALUE, "steps")
    lines = list(map(Fraction, range(first, stop)))
    return list(zip(lines, [begin, *lines[1:]], [*lines[1:], end], strict=True))


def common_bars(lengths: Iterable[Fraction]) -> Fraction:
    """The whole bars after which all of these come round together, or if that takes too long, the longest."""
    distinct = set(lengths) - {ZERO}
    together = math.lcm(*(length.numerator for length in distinct))
    return Fraction(together if together <= LONGEST_ROUND else math.ceil(max(distinct)))


def written_in(patterns: Iterable[Pattern]) -> tuple[Written, ...]:
    """Each value once, so that joining a pattern to itself again and again costs nothing."""
    return tuple({id(each.value): each for pattern in patterns for each in pattern.written}.values())


def sound_of(value: Any) -> Sound:
    if isinstance(value, Sound):
        return value
    if isinstance(value, str):
        raise ProgramError(f"'{value}' is a name, and not yet music")
    if value != int(value):
        raise ProgramError(f"a degree of the key is a whole number, not {float(value):g}")
    return setting().key.pitch(int(value))


def as_phrase(music: Music) -> Phrase:
    return music if isinstance(music, Phrase) else music.phrase(ZERO, music.bars)

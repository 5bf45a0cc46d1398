"""Endless, cyclic music: a function from a span of bars to what happens in it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls, Event, Sound
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting

ONE = Fraction(1)


class Fragment(NamedTuple):
    """The part [begin, end) of something that lasts over [onset, release). Times are in bars."""

    onset: Fraction
    release: Fraction
    begin: Fraction
    end: Fraction
    value: Any
    """A Sound, or a number: a degree where music is wanted."""
    controls: Controls = NO_CONTROLS


@dataclass(frozen=True, eq=False)
class Pattern:
    query: Callable[[Fraction, Fraction], list[Fragment]]
    bars: Fraction = ONE
    """How much of it `play` plays."""

    @staticmethod
    def constant(value: Any) -> "Pattern":
        """The value, once in each bar."""

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [Fragment(bar, bar + 1, first, last, value) for bar, first, last in by_bar(begin, end)]

        return Pattern(query)

    @staticmethod
    def repeating(phrase: Phrase) -> "Pattern":
        """The phrase at its own speed, over and over."""
        if not phrase.length:
            return SILENCE
        bar_length = setting().meter.bar_length
        period = phrase.length / bar_length

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            fragments = []
            for turn, _, _ in by_bar(begin / period, end / period):
                for start, length, sound, controls in phrase.events:
                    onset = turn * period + start / bar_length
                    release = onset + length / bar_length
                    if onset < end and release > begin:
                        part = max(onset, begin), min(release, end)
                        fragments.append(Fragment(onset, release, *part, sound, controls))
            return fragments

        return Pattern(query, period)

    @staticmethod
    def stack(layers: Sequence["Pattern"]) -> "Pattern":
        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [fragment for layer in layers for fragment in layer.query(begin, end)]

        return Pattern(query, max((layer.bars for layer in layers), default=ONE))

    @staticmethod
    def alternating(turns: Sequence["Pattern"]) -> "Pattern":
        """A bar of each in turn."""

        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            fragments = []
            for bar, first, last in by_bar(begin, end):
                own_bar, turn = divmod(int(bar), len(turns))
                fragments += turns[turn].shifted(bar - own_bar).query(first, last)
            return fragments

        return Pattern(query, Fraction(len(turns)))

    def fast(self, factor: Fraction) -> "Pattern":
        return self._warped(lambda time: time * factor, lambda time: time / factor) if factor else SILENCE

    def shifted(self, bars: Fraction) -> "Pattern":
        return self._warped(lambda time: time - bars, lambda time: time + bars)

    def map(self, change: Callable[[Fragment], Fragment]) -> "Pattern":
        return Pattern(lambda begin, end: list(map(change, self.query(begin, end))), self.bars)

    def value_at(self, time: Fraction) -> Any:
        """What holds at this instant, or None in a rest."""
        fragments = self.query(time, time + Fraction(1, 2**20))
        return next((fragment.value for fragment in fragments if fragment.begin == time), None)

    def phrase(self, begin: Fraction, end: Fraction) -> Phrase:
        """What starts in these bars, in the key and meter now in force."""
        bar_length = setting().meter.bar_length
        events = [
            Event((onset - begin) * bar_length, (release - onset) * bar_length, sound_of(value), controls)
            for onset, release, part_begin, _, value, controls in self.query(begin, end)
            if onset == part_begin
        ]
        return Phrase(events, (end - begin) * bar_length)

    def _warped(
        self, inward: Callable[[Fraction], Fraction], out: Callable[[Fraction], Fraction]
    ) -> "Pattern":
        def query(begin: Fraction, end: Fraction) -> list[Fragment]:
            return [
                Fragment(out(onset), out(release), out(first), out(last), value, controls)
                for onset, release, first, last, value, controls in self.query(inward(begin), inward(end))
            ]

        return Pattern(query)


SILENCE = Pattern(lambda begin, end: [])
Music = Phrase | Pattern


def by_bar(begin: Fraction, end: Fraction) -> Iterator[tuple[Fraction, Fraction, Fraction]]:
    """Each bar that the span touches, with the span's part in it."""
    bars = range(math.floor(begin), math.ceil(end))
    limits.require_within(bars.stop - bars.start, limits.NOTES_IN_A_VALUE, "steps")
    for bar in map(Fraction, bars):
        yield bar, max(bar, begin), min(bar + 1, end)


def sound_of(value: Any) -> Sound:
    if isinstance(value, Sound):
        return value
    if value != int(value):
        raise ProgramError(f"a degree of the key is a whole number, not {float(value):g}")
    return setting().key.pitch(int(value))


def as_phrase(music: Music) -> Phrase:
    return music if isinstance(music, Phrase) else music.phrase(ZERO, music.bars)

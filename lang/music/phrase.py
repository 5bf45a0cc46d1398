"""Finite music. A note and a chord are phrases whose events all start at once."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from operator import itemgetter

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls, Event, Sound

ZERO = Fraction(0)
QUARTER = Fraction(1, 4)
LONGEST_NOTE = limits.BARS
_REPEATS_IN_A_BLOCK = 256
_start_of, _length_of = itemgetter(0), itemgetter(1)


class Phrase:
    """Events in order of onset, and a length. Rests are the gaps.

    Joining only links the parts, and the events are laid out when first asked for,
    so a phrase built a note at a time costs no more than its notes.
    """

    __slots__ = ("_content", "count", "length")

    def __init__(self, events: Iterable[Event] = (), length: Fraction = ZERO) -> None:
        ordered = tuple(sorted(events, key=_start_of))
        self._content: tuple[Event, ...] | list[tuple[Fraction, Phrase]] = ordered
        self.count = len(ordered)
        self.length = length
        limits.require_within(self.count, limits.NOTES_IN_A_VALUE, "notes")
        if ordered and max(map(_length_of, ordered)) > LONGEST_NOTE:
            raise ProgramError(f"a note is too long here; the limit is {LONGEST_NOTE:,} whole notes")

    @staticmethod
    def note(sound: Sound | None, length: Fraction = QUARTER, controls: Controls = NO_CONTROLS) -> "Phrase":
        """One note, or with no sound a rest."""
        if length < 0:
            raise ProgramError(f"a length cannot be negative, and this is {length}")
        return Phrase(() if sound is None else (Event(ZERO, length, sound, controls),), length)

    @staticmethod
    def placed(parts: Iterable[tuple[Fraction, "Phrase"]], length: Fraction) -> "Phrase":
        """The parts, each starting at its offset."""
        joined = Phrase.__new__(Phrase)
        sounding = [part for part in parts if part[1].count]
        joined._content, joined.length = sounding, length
        joined.count = sum(phrase.count for _, phrase in sounding)
        limits.require_within(joined.count, limits.NOTES_IN_A_VALUE, "notes")
        if length.numerator.bit_length() > limits.NUMBER_BITS:
            raise ProgramError(f"this length is too big a number; the limit is {limits.NUMBER_BITS:,} bits")
        if length.denominator.bit_length() > limits.NUMBER_BITS:
            limit = f"the limit is {limits.NUMBER_BITS:,} bits"
            raise ProgramError(f"these lengths add up to a ratio that is too fine to keep exactly; {limit}")
        return joined

    @staticmethod
    def sequence(phrases: Iterable["Phrase"]) -> "Phrase":
        parts, length = [], ZERO
        for phrase in phrases:
            parts.append((length, phrase))
            length += phrase.length
        return Phrase.placed(parts, length)

    @staticmethod
    def stack(phrases: Iterable["Phrase"]) -> "Phrase":
        parts = [(ZERO, phrase) for phrase in phrases]
        return Phrase.placed(parts, max((phrase.length for _, phrase in parts), default=ZERO))

    @property
    def events(self) -> tuple[Event, ...]:
        content = self._content
        if isinstance(content, list):
            content = self._content = tuple(sorted(self._laid_out(), key=_start_of))
        return content

    def between(self, begin: Fraction, end: Fraction) -> tuple[Event, ...]:
        """The events that start in [begin, end)."""
        events = self.events
        return events[bisect_left(events, begin, key=_start_of) : bisect_left(events, end, key=_start_of)]

    def map(self, change: Callable[[Event], Event]) -> "Phrase":
        return Phrase(map(change, self.events), self.length)

    def with_length(self, length: Fraction) -> "Phrase":
        return Phrase.placed([(ZERO, self)], length)

    def __add__(self, other: "Phrase") -> "Phrase":
        return Phrase.placed(((ZERO, self), (self.length, other)), self.length + other.length)

    def __and__(self, other: "Phrase") -> "Phrase":
        return Phrase.stack((self, other))

    def __mul__(self, times: int) -> "Phrase":
        if times < 0:
            raise ProgramError(f"music cannot be repeated {times} times")
        limits.require_within(self.count * times, limits.NOTES_IN_A_VALUE, "notes")
        if self.count and times > _REPEATS_IN_A_BLOCK:
            blocks, others = divmod(times, _REPEATS_IN_A_BLOCK)
            return self * _REPEATS_IN_A_BLOCK * blocks + self * others
        turns = range(times if self.count else 0)
        return Phrase.placed(((self.length * turn, self) for turn in turns), self.length * times)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Phrase) or (self.length, self.count) != (other.length, other.count):
            return False
        return self.events == other.events or _canonical(self) == _canonical(other)

    def __hash__(self) -> int:
        return hash((self.length, self.count))

    def __repr__(self) -> str:
        return f"Phrase({list(self.events)}, {self.length!r})"

    def _laid_out(self) -> list[Event]:
        events: list[Event] = []
        waiting = [(ZERO, self)]
        while waiting:
            offset, phrase = waiting.pop()
            content = phrase._content
            if isinstance(content, list):
                waiting += [(offset + start, part) for start, part in reversed(content)]
            elif offset:
                events += [Event(offset + start, *rest) for start, *rest in content]  # type: ignore[arg-type]
            else:
                events += content
        return events


def _canonical(phrase: Phrase) -> list[tuple[Fraction, Fraction, str, str]]:
    """The events in an order that does not depend on how a chord's notes were listed."""
    return sorted(
        (start, length, str(getattr(sound, "number", sound)), str(sorted(controls.items())))
        for start, length, sound, controls in phrase.events
    )

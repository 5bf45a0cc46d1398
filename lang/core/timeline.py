"""Music whose elements keep their order as well as their times, so that a dialect can index them."""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from quicktions import Fraction

from lang.core.strip import Strip

Item = TypeVar("Item")
Time = TypeVar("Time", int, int | Fraction)


class Timeline(Generic[Time, Item]):
    """(start, item) pairs in the order in which they were added. Delaying them all costs nothing."""

    __slots__ = ("_delay", "_entries")

    def __init__(self, entries: Iterable[tuple[Time, Item]] = (), delay: Time = 0) -> None:
        self._entries: Strip[tuple[Time, Item]] = entries if isinstance(entries, Strip) else Strip(entries)
        self._delay: Time = delay

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[tuple[Time, Item]]:
        return ((start + self._delay, item) for start, item in self._entries)

    def __getitem__(self, index: int) -> tuple[Time, Item]:
        start, item = self._entries[index]
        return start + self._delay, item

    def __add__(self, other: "Timeline[Time, Item]") -> "Timeline[Time, Item]":
        delay = self._delay if len(self) >= len(other) else other._delay
        return Timeline(self._counted_from(delay) + other._counted_from(delay), delay)

    def delayed(self, time: Time) -> "Timeline[Time, Item]":
        return Timeline(self._entries, self._delay + time)

    def with_item(self, index: int, start: Time, item: Item) -> "Timeline[Time, Item]":
        return Timeline(self._entries.with_item(index, (start - self._delay, item)), self._delay)

    def _counted_from(self, delay: Time) -> Strip[tuple[Time, Item]]:
        if delay == self._delay:
            return self._entries
        return Strip((start - delay, item) for start, item in self)

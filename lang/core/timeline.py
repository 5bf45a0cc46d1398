"""Immutable lists that are cheap to join at either end, for the dialects' music that can be indexed."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Generic, TypeVar

from pyrsistent import PVector, pvector
from quicktions import Fraction

from lang import limits
from lang.core.operators import checked_index

Item = TypeVar("Item")
Time = TypeVar("Time", int, int | Fraction)


class Strip(Generic[Item]):
    """Joining two costs as much as the shorter, so one that grows at either end grows in linear time."""

    __slots__ = ("_back", "_front")

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._front: PVector[Item] = pvector()
        """The first items, last to first."""
        self._back = pvector(items)

    def __len__(self) -> int:
        return len(self._front) + len(self._back)

    def __iter__(self) -> Iterator[Item]:
        return chain(reversed(self._front), self._back)

    def __getitem__(self, index: int) -> Item:
        index = checked_index(index, len(self)) - len(self._front)
        return self._back[index] if index >= 0 else self._front[~index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Strip) and len(self) == len(other) and list(self) == list(other)

    def __add__(self, other: "Strip[Item]") -> "Strip[Item]":
        limits.require_within(len(self) + len(other), limits.ARRAY_ITEMS, "items")
        if len(self) >= len(other):
            return _strip(self._front, self._back.extend(other))
        return _strip(other._front.extend(list(self)[::-1]), other._back)

    def with_item(self, index: int, item: Item) -> "Strip[Item]":
        index = checked_index(index, len(self)) - len(self._front)
        if index >= 0:
            return _strip(self._front, self._back.set(index, item))
        return _strip(self._front.set(~index, item), self._back)


def _strip(front: PVector[Item], back: PVector[Item]) -> Strip[Item]:
    strip: Strip[Item] = Strip.__new__(Strip)
    strip._front, strip._back = front, back
    return strip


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

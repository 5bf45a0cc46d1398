"""The array of all six languages: an immutable list that is cheap to index, to change, and to join at either end.

It is made of plain tuples. pyrsistent's vector shows the garbage collector all of its items whenever
a new version of it is looked at, which makes a list of objects take quadratic time to grow.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar, overload

from lang import limits
from lang.errors import ProgramError

Item = TypeVar("Item")

_BITS = 6
_WIDTH = 1 << _BITS
_Shelves = tuple[tuple[tuple[Any, ...], ...], ...]
"""Shelves of pages of items. All but the last shelf and the last page are full."""


class Strip(Sequence[Item]):
    """Joining two costs as much as the shorter, so one that grows at either end grows in linear time."""

    __slots__ = ("_back", "_front", "_in_front", "_size")

    def __init__(self, items: Iterable[Item] = ()) -> None:
        given = tuple(items)
        self._front: _Shelves = ()
        """The first items, last to first."""
        self._back = _extended((), given)
        self._in_front = 0
        """Below 0, so many of the back's first items have been sliced off."""
        self._size = len(given)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Item]:
        if self._in_front < 0:
            return islice(_items(self._back), -self._in_front, None)
        return chain([*_items(self._front)][::-1], _items(self._back)) if self._front else _items(self._back)

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> "Strip[Item]": ...

    def __getitem__(self, index: int | slice) -> "Item | Strip[Item]":
        if isinstance(index, slice):
            places = range(self._size)[index]
            return (
                self._between(places.start, places.stop)
                if places and places.step == 1
                else self._copied(places)
            )
        index = checked_index(index, self._size) - self._in_front
        shelves, (shelf, page, place) = self._back if index >= 0 else self._front, _address(index)
        item: Item = shelves[shelf][page][place]
        return item

    def __add__(self, other: "Strip[Item]") -> "Strip[Item]":
        size = self._size + other._size
        limits.require_within(size, limits.ARRAY_ITEMS, "items")
        if self._size >= other._size or other._in_front < 0:
            return _strip(self._front, _extended(self._back, tuple(other)), self._in_front, size)
        front = _extended(other._front, tuple(self)[::-1])
        return _strip(front, other._back, other._in_front + self._size, size)

    def __mul__(self, times: int) -> "Strip[Item]":
        return Strip(tuple(self) * times)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Strip) or self._size != other._size:
            return False
        # A page at a time, as nothing can stop one long comparison, nor play music meanwhile.
        mine, theirs = iter(self), iter(other)
        pages = range(0, self._size, _WIDTH)
        return all(tuple(islice(mine, _WIDTH)) == tuple(islice(theirs, _WIDTH)) for _ in pages)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def with_item(self, index: int, item: Item) -> "Strip[Item]":
        index = checked_index(index, self._size) - self._in_front
        if index >= 0:
            return _strip(
                self._front, _replaced(self._back, _address(index), item), self._in_front, self._size
            )
        return _strip(_replaced(self._front, _address(index), item), self._back, self._in_front, self._size)

    def _between(self, begin: int, end: int) -> "Strip[Item]":
        """Shares its pages, so that an array which shrinks at either end does so in linear time."""
        in_front, in_back = self._in_front - begin, end - self._in_front
        if in_back <= 0 or -in_front >= end - begin:
            return self._copied(range(begin, end))
        return _strip(
            _shortened(self._front, in_front), _shortened(self._back, in_back), in_front, end - begin
        )

    def _copied(self, places: range) -> "Strip[Item]":
        is_small_part = len(places) * _WIDTH < self._size
        return Strip(map((self if is_small_part else tuple(self)).__getitem__, places))


def checked_index(index: int, size: int) -> int:
    if not 0 <= index < size:
        valid = f"it runs from 0 to {size - 1}" if size else "there is nothing here to index"
        raise ProgramError(f"index {index} is out of range: {valid}")
    return index


def _strip(front: _Shelves, back: _Shelves, in_front: int, size: int) -> Strip[Any]:
    strip: Strip[Any] = Strip.__new__(Strip)
    strip._front, strip._back, strip._in_front, strip._size = front, back, in_front, size
    return strip


def _address(index: int) -> tuple[int, int, int]:
    """The front counts from -1."""
    index = max(index, ~index)
    return index >> 2 * _BITS, (index >> _BITS) % _WIDTH, index % _WIDTH


def _items(shelves: _Shelves) -> Iterator[Any]:
    return chain.from_iterable(chain.from_iterable(shelves))


def _extended(shelves: _Shelves, items: tuple[Any, ...]) -> _Shelves:
    if not items:
        return shelves
    pages = shelves[-1] if shelves else ((),)
    return shelves[:-1] + _cut(pages[:-1] + _cut(pages[-1] + items))


def _shortened(shelves: _Shelves, count: int) -> _Shelves:
    if count <= 0:
        return ()
    shelf, page, place = _address(count - 1)
    pages = shelves[shelf]
    return (*shelves[:shelf], (*pages[:page], pages[page][: place + 1]))


def _cut(parts: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
    if len(parts) <= _WIDTH:
        return (parts,)
    return tuple(parts[first : first + _WIDTH] for first in range(0, len(parts), _WIDTH))


def _replaced(parts: tuple[Any, ...], address: tuple[int, ...], item: Any) -> tuple[Any, ...]:
    index = address[0]
    new = _replaced(parts[index], address[1:], item) if len(address) > 1 else item
    return (*parts[:index], new, *parts[index + 1 :])

"""E-CATZ's arrays, which variables share. A Sequence or a Harmony is one too."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from lang import limits
from lang.core import operators
from lang.core.runtime import Cell
from lang.core.strip import Strip
from lang.errors import ProgramError


class Array(Cell[Strip[Any]]):
    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.get())

    def item(self, index: int) -> Any:
        return self.get()[index]

    def put(self, index: int, item: object) -> None:
        self.set(self.get().with_item(index, item))

    def length(self) -> int:
        return len(self.get())

    def slice(self, begin: int, end: int | None = None) -> "Array":
        return Array(operators.sliced(self.get(), begin, end))

    def joined(self, other: "Array") -> "Array":
        return Array(self.get() + other.get())

    def extended(self, items: Iterable[Any]) -> "Array":
        return Array(self.get() + Strip(items))

    def repeated(self, times: int) -> "Array":
        return array_of_items(operators.repeated(list(self), times))

    def matches(self, other: "Array") -> bool:
        """Not `==`, as a cell is known by its identity."""
        return self.length() == other.length() and all(
            mine.matches(theirs) if isinstance(mine, Array) else mine == theirs
            for mine, theirs in zip(self, other, strict=True)
        )


def array_of_items(items: Iterable[Any]) -> Array:
    return Array(Strip(items))


def filled(make: Callable[[], Any], size: int) -> Array:
    if size < 0:
        raise ProgramError(f"an array's size cannot be negative, and this is {size}")
    limits.require_within(size, limits.ARRAY_ITEMS, "items")
    return array_of_items(make() for _ in range(size))

"""Making, searching and changing arrays. Each function gives a new array and leaves the old one alone."""

import functools
from collections.abc import Callable, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

from lang import limits
from lang.core.strip import Strip
from lang.errors import ProgramError
from lang.library.table import declare

Array = Strip[Any]

_LONG_STRING = 200
_IN_STOPPABLE_STEPS: Any = functools.cmp_to_key(lambda a, b: (a > b) - (a < b))
"""Python's own comparisons cannot be interrupted, and a million of long strings would take hours."""


def require_items(items: Array) -> Array:
    if not items:
        raise ProgramError("this array is empty")
    return items


@declare("int length(T[] items)", "How many items it has.", "[3, 5, 8].length", "3")
def length(items: Array) -> int:
    return len(items)


@declare("int[] range(int end)", "Counts from 0, and stops short of the end.", "range(4)", "[0, 1, 2, 3]")
def from_zero(end: int) -> Array:
    return counted(0, end)


@declare(
    "int[] range(int begin, int end, int step=1)",
    "Counts in steps, and stops short of the end.",
    "range(8, 0, -3)",
    "[8, 5, 2]",
)
def counted(begin: int, end: int, step: int = 1) -> Array:
    if not step:
        raise ProgramError("a range cannot count in steps of 0")
    limits.require_within((end - begin) // step, limits.ARRAY_ITEMS, "items")
    return Strip(range(begin, end, step))


@declare(
    "U[] map(T[] items, func(T) -> U change)", "Changes each item.", "[1, 2].map(n => n * 12)", "[12, 24]"
)
def mapped(items: Array, change: Callable[[Any], Any]) -> Array:
    return Strip([change(item) for item in items])


@declare(
    "T[] filter(T[] items, func(T) -> bool keep)",
    "Keeps the items that pass the test.",
    "range(6).filter(n => n % 2 == 0)",
    "[0, 2, 4]",
)
def filtered(items: Array, keep: Callable[[Any], bool]) -> Array:
    return Strip([item for item in items if keep(item)])


@declare(
    "U reduce(T[] items, U first, func(U, T) -> U combine)",
    "Folds the items into one value, from the left.",
    "[2, 3, 4].reduce(1, (product, n) => product * n)",
    "24",
)
def reduced(items: Array, first: Any, combine: Callable[[Any, Any], Any]) -> Any:
    return functools.reduce(combine, items, first)


@declare(
    "bool any(T[] items, func(T) -> bool test)", "Whether some item passes.", "[1, 5].any(n => n > 4)", "true"
)
def some_pass(items: Array, test: Callable[[Any], bool]) -> bool:
    return any(test(item) for item in items)


@declare(
    "bool all(T[] items, func(T) -> bool test)",
    "Whether every item passes.",
    "[1, 5].all(n => n > 4)",
    "false",
)
def all_pass(items: Array, test: Callable[[Any], bool]) -> bool:
    return all(test(item) for item in items)


@declare(
    "T nth(T[] items, int index)",
    "The item at this index, counting round and round: -1 is the last, and `nth(pass)` takes each in turn.",
    "[C4, E4, G4].nth(4)",
    "E4",
)
def nth(items: Array, index: int) -> Any:
    return items[index % len(require_items(items))]


@declare("bool contains(T[] items, T item)", "Whether it is among them.", "[0, 3].contains(3)", "true")
def contains(items: Array, item: Any) -> bool:
    return item in items


@declare("int index_of(T[] items, T item)", "Where it first is, or -1.", "[C4, E4].index_of(E4)", "1")
def index_of(items: Array, item: Any) -> int:
    return next((index for index, each in enumerate(items) if each == item), -1)


@declare("pitch min(pitch[] items)")
@declare("N min(N[] items)", "The lowest item.", "[5, 3, 8].min()", "3")
def lowest(items: Array) -> Any:
    return min(require_items(items))


@declare("pitch max(pitch[] items)")
@declare("N max(N[] items)", "The highest item.", "[5, 3, 8].max()", "8")
def highest(items: Array) -> Any:
    return max(require_items(items))


@declare(
    "T[] sort(T[] items, func(T) -> float rank)",
    "Orders them by a number worked out for each.",
    "[C4h, D4e].sort(n => n.length)",
    "[D4e, C4h]",
)
@declare("string[] sort(string[] items)")
@declare("pitch[] sort(pitch[] items)")
@declare("N[] sort(N[] items)", "From the lowest to the highest.", "[5, 3, 8].sort()", "[3, 5, 8]")
def ordered(items: Array, rank: Callable[[Any], float] | None = None) -> Array:
    if rank is not None:
        # Ranked beforehand: a sort takes so much of the machine's stack that recursing through it would crash.
        ranked = [(rank(item), item) for item in items]
        return Strip(item for _, item in sorted(ranked, key=itemgetter(0)))
    if items and isinstance(items[0], str) and max(map(len, items)) > _LONG_STRING:
        return Strip(sorted(items, key=_IN_STOPPABLE_STEPS))
    return Strip(sorted(items))


@declare("T[] reverse(T[] items)", "The last item first.", "[1, 2, 3].reverse()", "[3, 2, 1]")
def backwards(items: Array) -> Array:
    return Strip(list(items)[::-1])


@declare(
    "T[] rotate(T[] items, int places)",
    "Moves so many items from the front to the back.",
    "[1, 2, 3].rotate(1)",
    "[2, 3, 1]",
)
def rotated(items: Array, places: int) -> Array:
    cut = places % (len(items) or 1)
    return items[cut:] + items[:cut]


@declare("string[] unique(string[] items)")
@declare("pitch[] unique(pitch[] items)")
@declare("N[] unique(N[] items)", "Drops the repeats.", "[3, 1, 3].unique()", "[3, 1]")
def unique(items: Array) -> Array:
    return Strip({item: None for item in items})  # noqa: C420  (dict.fromkeys could not be stopped)


@declare("T[] flatten(T[][] arrays)", "Joins them end to end.", "[[1, 2], [3]].flatten()", "[1, 2, 3]")
def flattened(arrays: Sequence[Array]) -> Array:
    limits.require_within(sum(map(len, arrays)), limits.ARRAY_ITEMS, "items")
    return Strip(chain.from_iterable(arrays))

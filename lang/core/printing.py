"""Makes and prints text for all six languages, and stops as soon as there is too much of it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from lang import limits
from lang.core.runtime import Evaluation, evaluation
from lang.errors import ProgramError

PRINTED_CHARACTERS = 2 * limits.STRING_CHARACTERS
_printed: WeakKeyDictionary[Evaluation, int] = WeakKeyDictionary()


def print_text(text: str) -> None:
    run = evaluation()
    total = _printed[run] = _printed.get(run, 0) + len(text)
    if total > PRINTED_CHARACTERS:
        raise ProgramError(f"this prints too much; the limit is {PRINTED_CHARACTERS:,} characters")
    run.print(text)


def joined_text(parts: Iterable[str], between: str = "") -> str:
    kept, size = [], -len(between)
    for part in parts:
        size += len(between) + len(part)
        if size > limits.STRING_CHARACTERS:
            limits.require_within(size, limits.STRING_CHARACTERS, "characters")
        kept.append(part)
    return between.join(kept)


def listed(items: Iterable[Any], show: Callable[[Any], str], brackets: str = "[]") -> str:
    return brackets[0] + joined_text(texts_of(items, show), ", ") + brackets[1]


def texts_of(items: Iterable[Any], show: Callable[[Any], str]) -> Iterator[str]:
    """Repeating is the cheap way to a huge array, so an item that repeats is shown only once."""
    last, text = object(), ""
    for item in items:
        if item is not last:
            last, text = item, show(item)
        yield text

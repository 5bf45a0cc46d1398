"""Random numbers, choices and melodies. They follow from the seed, the loop's name and the pass."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, count
from typing import Any, TypeVar

from quicktions import Fraction

from lang import limits
from lang.core.strip import Strip
from lang.errors import ProgramError
from lang.library.arrays import require_items
from lang.library.numbers import require_order
from lang.library.parts import moments
from lang.library.table import declare
from lang.music.event import Drum, Sample
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, reordered
from lang.music.setting import setting

Item = TypeVar("Item")

_LONGEST_MEMORY = 8


@declare("float random()", "A number from 0 up to, but short of, 1.", "random() < 1", "true")
def fraction() -> float:
    return setting().random()


@declare(
    "int random(int low, int high)",
    "A whole number from low to high; both can come up.",
    "seed 1; random(1, 6)",
    "3",
    foldable=True,
)
def whole_number(low: int, high: int) -> int:
    require_order(low, high)
    return low + _below(high - low + 1, fraction())


@declare("float random(float low, float high)", foldable=True)
def number(low: float, high: float) -> float:
    require_order(low, high)
    return low + (high - low) * fraction()


@declare(
    "bool chance(float probability)",
    "True so often: 0 is never and 1 always.",
    "chance(1)",
    "true",
    foldable=True,
)
def chance(probability: float) -> bool:
    if not 0 <= probability <= 1:
        raise ProgramError(f"a probability is 0 to 1, not {probability:g}")
    return fraction() < probability


@declare("T choose(T[] items)", "One of them.", "seed 1; choose([C4, E4, G4])", "E4")
def choose(items: Strip[Item]) -> Item:
    item: Item = _any_of(require_items(items))
    return item


@declare(
    "T choose(T[] items, float[] weights)",
    "One of them, each as often as its weight says.",
    "choose([C4, G4], [0, 1])",
    "G4",
)
def choose_weighted(items: Strip[Item], weights: Sequence[float]) -> Item:
    if len(weights) != len(require_items(items)):
        raise ProgramError(f"each item needs one weight, but there are {len(weights)} for {len(items)}")
    totals = list(accumulate(weights))
    if min(weights) < 0 or not 0 < totals[-1] < math.inf:
        raise ProgramError("weights cannot be negative, and must add up to a number above 0")
    return items[bisect_right([total / totals[-1] for total in totals], fraction())]


@declare("T[] shuffle(T[] items)", "In a random order.", "seed 1; shuffle([1, 2, 3, 4])", "[3, 1, 2, 4]")
def shuffle(items: Sequence[Item]) -> Strip[Item]:
    return Strip(_shuffled(items, fraction))


@declare(
    "P shuffle(P music)",
    "Its sounds in a random order, in the same rhythm; a pattern's anew in each bar.",
    "seed 1; (C4h + E4q + G4q).shuffle()",
    "G4h + C4q + E4q",
)
def shuffle_music(music: AnyMusic) -> AnyMusic:
    def order(size: int, bar: int | None) -> list[int]:
        # A bar of a pattern must come out the same however often it is asked for.
        draws = (setting().random_for("shuffle", bar, turn) for turn in count())
        return _shuffled(range(size), fraction if bar is None else draws.__next__)

    return reordered(music, order, Pitch | Drum | Sample)


@declare(
    "int[] walk(int count, int low, int high, int stride=1)",
    "Numbers that start midway and wander within the bounds, 1 to `stride` at a time.",
    "seed 1; walk(4, 0, 7).sequence(1/8)",
    "F4e + E4e + F4e + E4e",
)
def walk(size: int, low: int, high: int, stride: int = 1) -> Strip[int]:
    require_order(low, high)
    if size < 0 or stride < 1:
        raise ProgramError("a walk needs a count of 0 or more, and a stride of 1 or more")
    limits.require_within(size, limits.ARRAY_ITEMS, "items")
    path, here = [], (low + high) // 2
    for _ in range(size):
        path.append(here)
        if low < high:
            lowest, highest = max(low, here - stride), min(high, here + stride)
            there = lowest + _below(highest - lowest, fraction())
            here = there + (there >= here)
    return Strip(path)


@declare(
    "phrase markov(phrase model, ratio length, int memory=1)",
    "New music of this length, in which each note follows the last `memory` as one does in the looped model.",
    "seed 1; markov(C4e + D4e + C4e + G4e, 1)",
    "C4e + D4e + C4e + D4e + C4e + G4e + C4e + G4e",
)
def markov(model: Phrase, length: Fraction, memory: int = 1) -> Phrase:
    steps = [moment for moment in moments(model) if moment.length]
    if not steps or not model.count:
        raise ProgramError("there are no notes here to learn from")
    if not 1 <= memory <= _LONGEST_MEMORY:
        raise ProgramError(f"a chain remembers 1 to {_LONGEST_MEMORY} notes, not {memory}")
    if length < 0:
        raise ProgramError(f"a length cannot be negative, and this is {length}")
    limits.require_within(int(length / max(step.length for step in steps)), limits.NOTES_IN_A_VALUE, "notes")
    followers = _followers(steps, memory)
    parts, time, index = [], ZERO, 0
    while time < length:
        parts.append(steps[index])
        limits.require_within(len(parts), limits.NOTES_IN_A_VALUE, "notes")
        time += steps[index].length
        index = _any_of(followers[index])
    events = Phrase.sequence(parts).events
    return Phrase((each._replace(length=min(each.length, length - each.start)) for each in events), length)


def _followers(steps: Sequence[Phrase], memory: int) -> list[list[int]]:
    """For each step, those that come after it or after any other step with the same recent past."""
    sounds = [frozenset(event.sound for event in step.events) for step in steps]
    by_past: dict[tuple[Any, ...], list[int]] = {}
    followers = []
    for index in range(len(steps)):
        past = tuple(sounds[(index - back) % len(steps)] for back in range(memory))
        followers.append(by_past.setdefault(past, []))
        followers[-1].append((index + 1) % len(steps))
    return followers


def _below(size: int, draw: float) -> int:
    return int(draw * 2**53) * size >> 53


def _any_of(items: Sequence[Item]) -> Item:
    return items[_below(len(items), fraction())]


def _shuffled(items: Sequence[Item], draw: Callable[[], float]) -> list[Item]:
    return sorted(items, key=lambda _: draw())

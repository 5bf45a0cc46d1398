"""Bounds the steps in a pattern's busiest bar without playing it, so that a huge one is refused at once."""

import math
from typing import NamedTuple

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.mini.tree import Choice, Group, Modified, Node, Steps, Word, words_of
from lang.music.pattern import ONE, TOO_DENSE
from lang.source import Position

_MOST = limits.NOTES_IN_A_BAR
_FAR_TOO_MANY = 1e100


class _Size(NamedTuple):
    steps: float = 1
    """In any one bar."""
    rate: float = 1
    """Steps to the bar where they are densest, which bounds a slowed pattern more closely."""
    blame: Position | None = None
    """Where it first passed the limit."""

    def faster(self, factor: float) -> "_Size":
        rate = min(self.rate * factor, _FAR_TOO_MANY)
        return _Size(min(self.steps * math.ceil(factor), rate), rate, self.blame)


_ONE_STEP = _Size()


def density_of(root: Node) -> float:
    size = _size(root)
    if size.steps > _MOST:
        raise ProgramError(TOO_DENSE, size.blame)
    return size.steps


def numbers_in(node: Node) -> list[Fraction]:
    """Its values, where they must be numbers."""
    numbers = []
    for word in words_of(node):
        if word.number is None:
            raise ProgramError(f"a number is wanted here, not '{word.text[:40]}'", word.at)
        numbers.append(word.number)
    return numbers


def weight_of(node: Node) -> Fraction:
    return sum(node.weights, Fraction(0)) if isinstance(node, Steps) else ONE


def usual_steps(group: Group) -> Fraction:
    """How many steps of each layer a bar takes, between < > or { } with no %."""
    return ONE if group.bracket == "<" else weight_of(group.layers[0])


def _size(node: Node) -> _Size:
    match node:
        case Word():
            return _ONE_STEP
        case Steps():
            parts, total = [_size(step) for step in node.steps], weight_of(node)
            steps = sum(max(1, part.steps) for part in parts)
            rate = max(
                part.rate * float(total / share) for part, share in zip(parts, node.weights, strict=True)
            )
        case Choice():
            parts = [_size(option) for option in node.options]
            steps, rate = max(part.steps for part in parts), max(part.rate for part in parts)
        case Group() | Modified():
            parts = [_group_size(node) if isinstance(node, Group) else _modified_size(node)]
            steps, rate, _ = parts[0]
    if steps <= _MOST:
        return _Size(steps, rate)
    return _Size(min(steps, _FAR_TOO_MANY), min(rate, _FAR_TOO_MANY), _first_blame(parts) or node.at)


def _group_size(group: Group) -> _Size:
    sizes = [_size(layer) for layer in group.layers]
    if group.bracket != "[":
        counts = numbers_in(group.steps_in_a_bar) if group.steps_in_a_bar else [usual_steps(group)]
        most = max(map(abs, counts), default=ONE)
        sizes = [
            size.faster(float(most / weight_of(layer)))
            for size, layer in zip(sizes, group.layers, strict=True)
        ]
    size = _Size(sum(each.steps for each in sizes), sum(each.rate for each in sizes), _first_blame(sizes))
    return _cut_by(size, group.steps_in_a_bar) if group.steps_in_a_bar else size


def _first_blame(sizes: list[_Size]) -> Position | None:
    return next((size.blame for size in sizes if size.blame), None)


def _modified_size(node: Modified) -> _Size:
    size = _size(node.subject)
    numbers = [abs(float(number)) for number in numbers_in(node.arguments[node.sign == "("])]
    if node.sign in "*!":
        size = size.faster(max(numbers, default=1))
    elif node.sign == "/":
        size = size.faster(1 / min(filter(None, numbers), default=1))
    elif node.sign == "(":
        steps = max(numbers, default=1) * _layers(node.subject)
        size = _Size(max(size.steps, steps), max(size.rate, steps), size.blame)
    elif node.sign == "..":
        ends = numbers_in(node)
        count = float(max(ends, default=ONE) - min(ends, default=ONE)) + 1
        if count > _MOST:
            raise ProgramError(f"this range is too long; the limit is {_MOST:,} numbers", node.at)
        size = size.faster(count)
    for argument in node.arguments:
        size = _cut_by(size, argument)
    return size


def _cut_by(size: _Size, argument: Node) -> _Size:
    """Each layer of an argument plays the subject again, and each of its steps cuts the subject up."""
    layers, own = _layers(argument), _size(argument)
    steps, rate = max(size.steps * layers, own.steps), max(size.rate * layers, own.rate)
    return size if isinstance(argument, Word) else _Size(steps, rate, size.blame or own.blame)


def _layers(node: Node) -> float:
    """How many values it can hold at once."""
    match node:
        case Word():
            return 1
        case Group():
            return sum(map(_layers, node.layers)) * _layers(node.steps_in_a_bar or Word(node.at, "1"))
        case Modified():
            return min(math.prod(map(_layers, [node.subject, *node.arguments])), _FAR_TOO_MANY)
        case Steps(_, parts) | Choice(_, parts):
            return max(map(_layers, parts))

"""Checked code: what the checker hands to the compiler. Names, overloads and conversions are resolved."""

import ast
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from lang.core.types import Type
from lang.source import Position


class Inline(NamedTuple):
    """An operation that is one of Python's own, and so needs no call."""

    build: Callable[..., ast.expr]
    may_overflow: bool = False
    multiplies: bool = False


Implementation = Callable[..., Any] | Inline


class Value:
    __slots__ = ()


@dataclass(eq=False, repr=False)
class Action:
    at: Position


class Typed(NamedTuple):
    code: Value
    type: Type


@dataclass(eq=False, repr=False)
class Constant(Value):
    value: object


@dataclass(frozen=True, slots=True)
class Variable(Value):
    slot: str
    is_global: bool = False


@dataclass(eq=False, repr=False)
class Store(Value):
    variable: Variable
    value: Value


@dataclass(eq=False, repr=False)
class Invoke(Value):
    at: Position
    implementation: Implementation
    arguments: Sequence[Value]
    calls_back: bool = False
    """It may run the user's functions, which read and write globals."""
    is_conversion: bool = False


@dataclass(eq=False, repr=False)
class Apply(Value):
    at: Position
    function: Value
    arguments: Sequence[Value]


@dataclass(eq=False, repr=False)
class Choice(Value):
    condition: Value
    then: Value
    otherwise: Value


@dataclass(eq=False, repr=False)
class Pack(Value):
    """A Python tuple of the items, which are evaluated in order."""

    items: Sequence[Value]


@dataclass(eq=False, repr=False)
class Pick(Value):
    packed: Value
    index: int


@dataclass(eq=False, repr=False)
class Closure(Value):
    parameters: Sequence[Variable]
    body: Sequence[Action]
    captured: Sequence[Variable] = ()
    """Outer locals, whose values are taken when the closure is made."""


@dataclass(eq=False, repr=False)
class Do(Action):
    value: Value


@dataclass(eq=False, repr=False)
class Branch(Action):
    condition: Value
    then: Sequence[Action]
    otherwise: Sequence[Action]


@dataclass(eq=False, repr=False)
class Repeat(Action):
    condition: Value
    body: Sequence[Action]
    step: Sequence[Action]
    tests_first: bool


@dataclass(eq=False, repr=False)
class Each(Action):
    variable: Variable
    items: Value
    body: Sequence[Action]


@dataclass(eq=False, repr=False)
class Jump(Action):
    leaves_loop: bool


@dataclass(eq=False, repr=False)
class Leave(Action):
    value: Value


def last_of(steps: Sequence[Value]) -> Value:
    """Evaluates the steps in order, for the value of the last."""
    return steps[0] if len(steps) == 1 else Pick(Pack(steps), -1)

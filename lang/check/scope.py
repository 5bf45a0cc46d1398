"""What the checker knows about names."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lang.core import tree
from lang.core.code import Variable
from lang.core.types import Type
from lang.source import Position


@dataclass(frozen=True)
class Symbol:
    name: str
    type: Type
    variable: Variable
    inferred_by: tree.Node | None = None
    """The declaration that gave it a type without stating one; only such a variable widens."""
    fixed_as: str = ""
    """Why it cannot be assigned, if so: it is "a constant", say."""
    others: tuple["Symbol", ...] = ()
    """Functions of the same name and other types."""
    parameter_names: tuple[str, ...] = ()

    @property
    def forms(self) -> tuple["Symbol", ...]:
        return (self, *self.others)


class Effect(NamedTuple):
    at: Position
    action: str


@dataclass
class Usage:
    """What a function or loop, or the lambdas in a statement, do with the globals."""

    definition: tree.Function | tree.Loop | None = None
    uses: dict[str, Position] = field(default_factory=dict)
    effect: Effect | None = None


@dataclass
class Scope:
    """The globals. Checking works on a copy, so a scope that has been handed out never changes."""

    prefix: str = ""
    """Keeps its globals apart from those of other scopes."""
    symbols: dict[str, Symbol] = field(default_factory=dict)
    usages: dict[str, Usage] = field(default_factory=dict)
    definitions: dict[str, tree.Statement] = field(default_factory=dict)
    """The statement that last defined each name, for editing."""
    loops: frozenset[str] = frozenset()
    samples: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    memory: dict[str, Any] = field(default_factory=dict)
    """The front end's own; see Reading."""

    def copy(self) -> "Scope":
        return replace(
            self,
            symbols=dict(self.symbols),
            usages=dict(self.usages),
            memory=dict(self.memory),
            definitions=dict(self.definitions),
        )


@dataclass
class Frame:
    """The function, lambda or loop being checked, or else the top level."""

    kind: str = "top"
    title: str = ""
    outer: "Frame | None" = None
    result: Type | None = None
    result_inferred_by: tree.Node | None = None
    blocks: list[dict[str, Symbol]] = field(default_factory=list)
    captured: dict[Variable, None] = field(default_factory=dict)
    loop_depth: int = 0

    def find(self, name: str) -> Symbol | None:
        return next((block[name] for block in reversed(self.blocks) if name in block), None)

    @property
    def within_loop(self) -> bool:
        return self.kind == "loop" or (self.outer is not None and self.outer.within_loop)


def loop_key(name: str) -> str:
    return f"loop {name}"


def target_key(name: str) -> str:
    """Instruments have their own names: `bass` may be a phrase and an instrument at once."""
    return f"on {name}"

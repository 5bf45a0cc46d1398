"""What a front end supplies."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lang.core.table import Table
from lang.core.tree import Statement
from lang.core.types import Type
from lang.source import Source

if TYPE_CHECKING:
    from lang.core.runtime import Host


class Reading(NamedTuple):
    """How a source is being read."""

    host: "Host"
    """For the files that it includes, and for warnings."""
    interactive: bool = False
    """Typed at the prompt: statements may stand outside functions, and no entry point is needed or called."""
    memory: dict[str, Any] | None = None
    """What the front end must carry from one input at the prompt to the next, such as aliases.

    Values put here must never be changed afterwards, as undo keeps the earlier dictionaries.
    """


class Bridge(NamedTuple):
    """How values of one of a dialect's types look from Stretto."""

    type: Type
    to_stretto: Callable[[Any], Any]
    from_stretto: Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Language:
    name: str
    table: Table
    read: Callable[[Source, Reading], Sequence[Statement]]
    """Parses and lowers. A whole program's statements end with the call of its entry point."""
    describe: Callable[[Type], str] = str
    """The language's own word for a type."""
    bridges: Mapping[Type, Bridge] = field(default_factory=dict)
    """For each of its types that Stretto can use, arrays apart."""
    dynamic_bridges: Mapping[Type, Bridge] = field(default_factory=dict)
    """In a dynamically typed language: by Stretto type, what any parameter can be given."""
    assignment_declares: bool = False
    variables_widen: bool = False
    """A variable with no stated type grows to fit what is assigned to it."""
    parameter_guesses: Sequence[Type] = ()
    """The types to try for a lambda's parameters where nothing says what they are."""
    redeclares: bool = False
    """A global may be declared again in one program, as any may be at the prompt."""
    shadows: bool = True
    """An inner block may reuse an outer name."""
    overloads: bool = False
    """The user's functions may share a name."""
    returns_default: bool = False
    """A function that ends without `return` gives its type's default, and is no error."""

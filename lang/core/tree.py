"""The core tree, onto which every front end lowers its syntax."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from quicktions import Fraction

from lang.core.types import Type
from lang.source import Position

if TYPE_CHECKING:
    from lang.check.checker import Checker
    from lang.core.code import Typed


@dataclass(eq=False, repr=False)
class Node:
    at: Position


class Expression(Node):
    pass


class Statement(Node):
    end = 0
    """The offset after its last character."""

    @property
    def text(self) -> str:
        return self.at.source.text[self.at.offset : self.end]


class Parameter(NamedTuple):
    at: Position
    name: str
    type: Type | None


@dataclass(eq=False, repr=False)
class Literal(Expression):
    value: object
    type: Type


@dataclass(eq=False, repr=False)
class Name(Expression):
    name: str


@dataclass(eq=False, repr=False)
class Operation(Expression):
    """An entry of the language's table that no variable can hide: `+`, `[]`, `.length`, `<play>`."""

    name: str
    operands: Sequence[Expression]


@dataclass(eq=False, repr=False)
class Call(Expression):
    callee: Expression
    arguments: Sequence[Expression]


@dataclass(eq=False, repr=False)
class Method(Expression):
    """`receiver.name(arguments)`: a member of an imported file, or else `name(receiver, arguments)`."""

    receiver: Expression
    name: str
    arguments: Sequence[Expression] | None
    """None where there are no brackets."""


@dataclass(eq=False, repr=False)
class Logical(Expression):
    """`&&` or `||`, which may skip the right side."""

    operator: str
    left: Expression
    right: Expression


@dataclass(eq=False, repr=False)
class Conditional(Expression):
    condition: Expression
    then: Expression
    otherwise: Expression


@dataclass(eq=False, repr=False)
class ArrayLiteral(Expression):
    items: Sequence[Expression]


@dataclass(eq=False, repr=False)
class TupleLiteral(Expression):
    items: Sequence[Expression]


@dataclass(eq=False, repr=False)
class Lambda(Expression):
    parameters: Sequence[Parameter]
    body: "Expression | Block"


@dataclass(eq=False, repr=False)
class Assign(Expression):
    """`place = value`, or with an operator `place += value`.

    A place is a Name, a tuple of places, or an Operation such as `[]` for which the table has `[]=`.
    """

    place: Expression
    value: Expression
    operator: str | None = None
    gives_old_value: bool = False


@dataclass(eq=False, repr=False)
class Special(Expression):
    """A form that a front end checks itself, knowing the type that is wanted, if one is."""

    check: "Callable[[Checker, Type | None], Typed]"


@dataclass(eq=False, repr=False)
class Evaluate(Statement):
    expression: Expression


class Declaring(Evaluate):
    """A declaration that a front end checks itself."""

    names: Sequence[str] = ()


@dataclass(eq=False, repr=False)
class Declare(Statement):
    name: str
    type: Type | None
    value: Expression | None
    constant: bool = False


@dataclass(eq=False, repr=False)
class Block(Statement):
    statements: Sequence[Statement]
    scoped: bool = True


@dataclass(eq=False, repr=False)
class If(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None = None


@dataclass(eq=False, repr=False)
class While(Statement):
    """Also `do` and, inside a Block that holds its start, `for`."""

    condition: Expression | None
    body: Statement
    step: Statement | None = None
    tests_first: bool = True


@dataclass(eq=False, repr=False)
class ForEach(Statement):
    name: str
    items: Expression
    body: Statement


@dataclass(eq=False, repr=False)
class Break(Statement):
    pass


@dataclass(eq=False, repr=False)
class Continue(Statement):
    pass


@dataclass(eq=False, repr=False)
class Return(Statement):
    value: Expression | None


@dataclass(eq=False, repr=False)
class Function(Statement):
    name: str
    parameters: Sequence[Parameter]
    result: Type | None
    """None where it is to be inferred."""
    body: Block


@dataclass(eq=False, repr=False)
class Loop(Statement):
    name: str
    target: Expression
    body: Block


@dataclass(eq=False, repr=False)
class At(Statement):
    bar: int
    beat: Fraction
    relative: bool
    statements: Sequence[Statement]


@dataclass(eq=False, repr=False)
class Rewind(Statement):
    """`undo`, or `redo`."""

    redo: bool


@dataclass(eq=False, repr=False)
class Embedded(Statement):
    """A copy of a file, for the statements beside it to read."""

    path: str
    content: bytes

"""What the dialects' front ends do alike: find the entry point, declare typed names, guard their words."""

import re
from collections.abc import Collection, Sequence
from typing import Any, ClassVar

from lark import Token

from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.clike import CLikeLowering
from lang.core.code import Typed
from lang.core.language import Reading
from lang.core.tree import Expression, Statement
from lang.core.types import BOOL, INT, Type, array_of
from lang.errors import ProgramError
from lang.source import Position, Source


def entry_point(statements: Sequence[Statement], name: str, start: Position) -> tree.Function:
    """The function at which a whole program starts. Nothing but declarations may stand beside it."""
    functions = [each for each in statements if isinstance(each, tree.Function) and each.name == name]
    for statement in statements:
        if not isinstance(statement, tree.Function | tree.Declare):
            message = f"only declarations can stand outside a function; this belongs in {name}()"
            raise ProgramError(message, statement.at)
    if not functions:
        raise ProgramError(f"this program has no function called '{name}' to start at", start)
    for function in functions:
        if function.parameters:
            raise ProgramError(f"'{name}' takes no parameters", function.parameters[0].at)
    return functions[0]


def variables_first(statements: Sequence[Statement]) -> list[Statement]:
    """So that a function sees the globals below it too."""
    return sorted(statements, key=lambda statement: isinstance(statement, tree.Function))


def supplied(use: Expression, *extras: Expression) -> Expression:
    """The call or name, with first arguments that the user never sees, if it turns out to mean a built-in."""

    def check(checker: Checker, want: Type | None) -> Typed:
        typed = checker.expression(use, want)
        if isinstance(typed.code, code.Invoke):
            typed.code.arguments = [*(checker.value(extra).code for extra in extras), *typed.code.arguments]
        return typed

    return tree.Special(use.at, check)


def default_of(at: Position, wanted: Type) -> Expression:
    return tree.Special(at, lambda checker, want: Typed(checker.default(at, wanted), wanted))


def hinted(node: Expression, want: Type) -> Expression:
    """The expression, read as if its context asked for this type."""
    return tree.Special(node.at, lambda checker, _: checker.value(node, want))


def stepped(
    at: Position, place: Expression, operator: str, types: Collection[Type], *, gives_old_value: bool
) -> Expression:
    """`++` or `--`, for a table that has them as operators which take the size of the step."""

    def check(checker: Checker, want: Type | None) -> Typed:
        if (of_type := checker.value(place).type) not in types:
            raise ProgramError(f"'{operator}' does not work on {checker.a(of_type)}", at)
        return checker.expression(tree.Assign(at, place, tree.Literal(at, 1, INT), operator, gives_old_value))

    return tree.Special(at, check)


class TypedLowering(CLikeLowering):
    """For the dialects in which a declaration begins with its type."""

    TYPES: ClassVar[dict[str, Type]]
    RESERVED: ClassVar[re.Pattern[str]]

    def __init__(self, source: Source, reading: Reading) -> None:
        super().__init__(source)
        self.reading = reading

    def type_name(self, at: Position, word: Token) -> Type:
        return self.TYPES[word]

    def array_type(self, at: Position, item: Type, *brackets: Any) -> Type:
        return array_of(item)

    def declaration(self, at: Position, of_type: Type, name: Token, value: Expression | None) -> Statement:
        return tree.Declare(self.at(name), self.new_name(name, of_type), of_type, value)

    def parameter(self, at: Position, of_type: Type, name: Token) -> tree.Parameter:
        return tree.Parameter(self.at(name), self.new_name(name, of_type), of_type)

    def function(
        self, at: Position, result: Type, name: Token, parameters: list[tree.Parameter], body: tree.Block
    ) -> tree.Function:
        return tree.Function(at, self.new_name(name), parameters, result, body)

    def new_name(self, name: Token, of_type: Type | None = None) -> str:
        if self.RESERVED.fullmatch(name):
            raise ProgramError(f"'{name}' is a reserved word, so it cannot be a name", self.at(name))
        return str(name)

    def interactivity(self, at: Position) -> Expression:
        """For a built-in that plays: whether the tempo is the performer's."""
        return tree.Literal(at, self.reading.interactive, BOOL)

"""Lowers Beats++'s expressions to the core tree."""

import math
from collections.abc import Callable, Mapping
from functools import partial

from lark import Token

from lang.beats import calls, values
from lang.beats.assignments import check_assignment
from lang.beats.comparing import check_comparison, check_logic
from lang.beats.table import string_of
from lang.beats.types import DECLARABLE, DERIVED, DURATION, FREQ, MEASURE, NOTE, NULL, STRING, WHOLE
from lang.beats.variables import Access, checked
from lang.core import code, tree
from lang.core.clike import CLikeLowering
from lang.core.code import Typed
from lang.core.dialect import default_of
from lang.core.language import Reading
from lang.core.parser import unquoted, whole_number
from lang.core.runtime import Cell
from lang.core.tree import Expression
from lang.core.types import FLOAT, Type
from lang.errors import ProgramError
from lang.source import Position, Source

NO_VALUES = ("None", "none")


class ExpressionLowering(CLikeLowering):
    def __init__(self, source: Source, reading: Reading, names: Mapping[str, str]) -> None:
        super().__init__(source)
        self.reading, self.names = reading, names

    def name(self, at: Position, name: Token) -> Expression:
        return tree.Name(at, self.names.get(name, str(name)))

    def integer(self, at: Position, digits: Token) -> Expression:
        number = whole_number(digits.rstrip("uU"))
        is_negated = self.source.text[max(0, at.offset - 1)] == "-"
        if (-number if is_negated else number) in values.INT_RANGE:
            return tree.Literal(at, number, WHOLE)
        if digits.isdigit():
            raise ProgramError(f"an int has 32 bits, so it ends at {values.INT_RANGE[-1]:,}")
        return tree.Literal(at, values.checked_duration(number), DURATION)

    def decimal(self, at: Position, digits: Token) -> Expression:
        number = float(digits.rstrip("uU"))
        if math.isinf(number):
            raise ProgramError("this number is too big")
        return tree.Literal(at, number, FREQ if digits[-1] in "uU" else FLOAT)

    def string(self, at: Position, literal: Token) -> Expression:
        made = Typed(code.Invoke(at, Cell, [code.Constant(string_of(unquoted(literal)))]), STRING)
        return checked(at, made)

    def null(self, at: Position) -> Expression:
        return tree.Literal(at, None, NULL)

    def pair(self, at: Position, *parts: Expression) -> Expression:
        return special(at, calls.check_pair, at, parts)

    def new(
        self,
        at: Position,
        name: Token,
        bracket: Token | None = None,
        arguments: list[Expression] | None = None,
    ) -> Expression:
        of_type = DECLARABLE.get(name)
        if of_type not in DERIVED or (arguments and of_type not in (NOTE, MEASURE)):
            raise ProgramError(
                "'new' makes a Measure[duration], a Note[pitch, duration], a Sheet or a String"
            )
        if of_type == NOTE and arguments:
            return self.pair(at, *arguments)
        if of_type == MEASURE:
            return tree.Operation(at, f"<{MEASURE}>", arguments or [])
        return empty(at, DECLARABLE[name])

    def arguments(self, at: Position, *arguments: Expression) -> list[Expression]:
        match arguments:
            case [tree.Name(name=name)] if name in NO_VALUES:
                return []
        return list(arguments)

    def apply(
        self, at: Position, callee: Expression, bracket: Token, arguments: list[Expression]
    ) -> Expression:
        check = partial(calls.check_application, callee, arguments, bracket == "[", self.reading.interactive)
        return Access(at, check, callee, tree.Operation(at, "[]", [callee, *arguments]))

    def member(
        self,
        at: Position,
        owner: Expression,
        name: Token,
        bracket: Token | None = None,
        arguments: list[Expression] | None = None,
    ) -> Expression:
        place = self.at(name)
        check = partial(calls.check_member, place, owner, str(name), arguments, self.reading.interactive)
        return Access(at, check, owner, tree.Operation(place, f".{name}", [owner, *(arguments or ())]))

    def unary(self, at: Position, operator: Token, operand: Expression) -> Expression:
        if operator == "!":
            return special(at, check_logic, at, "!", [operand])
        if operator == "-" and isinstance(operand, tree.Literal) and operand.type in (WHOLE, FLOAT):
            return tree.Literal(at, -operand.value, operand.type)  # type: ignore[operator]
        return super().unary(at, operator, operand)

    def product(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        return special(at, calls.check_product, self.binary(at, left, operator, right))

    def comparison(
        self, at: Position, left: Expression, operator: Token, right: Expression, *more: Token
    ) -> Expression:
        if more:
            raise ProgramError("comparisons cannot follow one another; join them with '&&'", self.at(more[0]))
        return special(at, check_comparison, self.at(operator), str(operator), [left, right])

    def unhurried(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        return special(at, check_logic, self.at(operator), str(operator), [left, right])

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        return Assignment(at, tree.Assign(at, place, value, operator[:-1] or None))

    def step_after(self, at: Position, place: Expression, operator: Token) -> Expression:
        return Assignment(at, tree.Assign(at, place, tree.Literal(at, 1, WHOLE), operator[0], True))

    def step_before(self, at: Position, operator: Token, place: Expression) -> Expression:
        return Assignment(at, tree.Assign(at, place, tree.Literal(at, 1, WHOLE), operator[0]))


class Assignment(tree.Special):
    def __init__(self, at: Position, node: tree.Assign) -> None:
        super().__init__(at, partial(check_assignment, node))
        self.node = node


def special(at: Position, check: Callable[..., Typed], *details: object) -> Expression:
    return tree.Special(at, partial(check, *details))


def empty(at: Position, of_type: Type) -> Expression:
    if of_type.is_function:
        return tree.Literal(at, None, NULL)
    return default_of(at, of_type)

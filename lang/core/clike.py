"""Lowering for the rules that the C-like languages share. A grammar opts in by using a rule's name."""

from lark import Token

from lang.core import tree
from lang.core.parser import Lowering, unquoted, whole_number
from lang.core.tree import Expression, Statement
from lang.core.types import BOOL, FLOAT, INT, STRING
from lang.source import Position


class CLikeLowering(Lowering):
    def start(self, at: Position, *statements: Statement) -> list[Statement]:
        return list(statements)

    def block(self, at: Position, *statements: Statement) -> tree.Block:
        return tree.Block(at, statements)

    def evaluate(self, at: Position, expression: Expression) -> Statement:
        return tree.Evaluate(at, expression)

    def if_(
        self, at: Position, condition: Expression, then: Statement, otherwise: Statement | None = None
    ) -> Statement:
        return tree.If(at, condition, then, otherwise)

    def while_(self, at: Position, condition: Expression, body: Statement) -> Statement:
        return tree.While(at, condition, body)

    def do_while(self, at: Position, body: Statement, condition: Expression) -> Statement:
        return tree.While(at, condition, body, tests_first=False)

    def for_(
        self,
        at: Position,
        first: Statement | Expression | None,
        condition: Expression | None,
        step: Expression | None,
        body: Statement,
    ) -> Statement:
        start = tree.Evaluate(first.at, first) if isinstance(first, Expression) else first
        loop = tree.While(at, condition, body, tree.Evaluate(step.at, step) if step else None)
        return tree.Block(at, [start, loop] if start else [loop])

    def break_(self, at: Position) -> Statement:
        return tree.Break(at)

    def continue_(self, at: Position) -> Statement:
        return tree.Continue(at)

    def return_(self, at: Position, value: Expression | None = None) -> Statement:
        return tree.Return(at, value)

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        return tree.Assign(at, place, value, operator[:-1] or None)

    def step_after(self, at: Position, place: Expression, operator: Token) -> Expression:
        return tree.Assign(at, place, tree.Literal(at, 1, INT), operator[0], gives_old_value=True)

    def step_before(self, at: Position, operator: Token, place: Expression) -> Expression:
        return tree.Assign(at, place, tree.Literal(at, 1, INT), operator[0])

    def logical(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        return tree.Logical(self.at(operator), str(operator), left, right)

    def binary(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        return tree.Operation(self.at(operator), str(operator), [left, right])

    def unary(self, at: Position, operator: Token, operand: Expression) -> Expression:
        return tree.Operation(at, str(operator), [operand])

    def call(self, at: Position, callee: Expression, arguments: list[Expression]) -> Expression:
        return tree.Call(at, callee, arguments)

    def index(self, at: Position, container: Expression, index: Expression) -> Expression:
        return tree.Operation(index.at, "[]", [container, index])

    def arguments(self, at: Position, *arguments: Expression) -> list[Expression]:
        return list(arguments)

    def parameters(self, at: Position, *parameters: tree.Parameter) -> list[tree.Parameter]:
        return list(parameters)

    def array(self, at: Position, *items: Expression) -> Expression:
        return tree.ArrayLiteral(at, items)

    def name(self, at: Position, name: Token) -> Expression:
        return tree.Name(at, str(name))

    def integer(self, at: Position, digits: Token) -> Expression:
        return tree.Literal(at, whole_number(digits), INT)

    def decimal(self, at: Position, digits: Token) -> Expression:
        return tree.Literal(at, float(digits), FLOAT)

    def string(self, at: Position, literal: Token) -> Expression:
        return tree.Literal(at, unquoted(literal), STRING)

    def boolean(self, at: Position, word: Token) -> Expression:
        return tree.Literal(at, word == "true", BOOL)

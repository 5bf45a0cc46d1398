"""Lowers Beats++'s declarations and statements to the core tree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from lark import Token

from lang.beats.assignments import check_assignment_of_each, check_assignment_statement
from lang.beats.calls import check_results
from lang.beats.declarations import (
    Declarator,
    check_constant,
    check_declaration,
    check_delete,
    check_loop_name,
)
from lang.beats.expressions import NO_VALUES, Assignment, ExpressionLowering, empty, special
from lang.beats.types import AUTO, DECLARABLE, DERIVED
from lang.beats.words import KEYWORDS, TYPE_NAMES
from lang.check.flow import always_leaves
from lang.core import tree
from lang.core.tree import Expression, Parameter, Statement
from lang.core.types import VOID, Type, function_of, tuple_of
from lang.errors import ProgramError, did_you_mean
from lang.source import Position

ENTRY_POINTS = ("start", "main")


class _ConstantParameter(Parameter):
    pass


class BeatsLowering(ExpressionLowering):
    # Types and declarations

    def named_type(self, at: Position, name: Token) -> Type:
        known = DECLARABLE | {"auto": AUTO} | dict.fromkeys(NO_VALUES, VOID)
        if name not in known:
            raise ProgramError(f"'{name}' is not a type{did_you_mean(name, [*TYPE_NAMES, *KEYWORDS])}")
        return known[name]

    def function_type(self, at: Position, parameters: list[Parameter], results: list[Parameter]) -> Type:
        return function_of(_types(parameters), _result(results))

    def modifiers(self, at: Position, *words: Token) -> list[str]:
        return list(map(str, words))

    def declarator(
        self, at: Position, name: Token, value: Expression | None
    ) -> tuple[Token, Expression | None]:
        return name, value

    def plain_declaration(self, at: Position, *parts: Any) -> Statement:
        return self.declaration(at, [], *parts)

    def declaration(self, at: Position, modifiers: list[str], *parts: Any) -> Statement:
        declarators, of_type = [], parts[0]
        for stated, (name, value) in zip(parts[::2], parts[1::2], strict=True):
            of_type = stated or of_type
            if of_type == VOID:
                raise ProgramError("a variable cannot be None")
            declarators.append(Declarator(self.at(name), self._new_name(name, of_type), value, of_type))
        return _declaring(at, declarators, modifiers)

    def delete(self, at: Position, name: Token) -> Statement:
        return tree.Evaluate(at, special(at, check_delete, self.name(self.at(name), name)))

    # Functions

    def parameters(self, at: Position, *parameters: Parameter) -> list[Parameter]:
        return [] if _types(parameters) == (VOID,) else [_real(each) for each in parameters]

    def parameter(self, at: Position, of_type: Type, name: Token | None) -> Parameter:
        return (
            Parameter(self.at(name), self._new_name(name, of_type), of_type)
            if name
            else Parameter(at, "", of_type)
        )

    def constant_parameter(self, at: Position, of_type: Type, name: Token) -> Parameter:
        return _ConstantParameter(*self.parameter(at, of_type, name))

    def function(
        self,
        at: Position,
        name: Token,
        parameters: list[Parameter],
        results: list[Parameter] | None,
        body: tree.Block,
    ) -> Statement:
        if not name.startswith("_") and name not in ENTRY_POINTS:
            self._warn_of_name(name, "a function", "an underscore")
        results, statements = results or [], list(body.statements)
        if not statements and results:
            statements = [self.return_values(at, [empty(at, of_type) for of_type in _types(results)])]
        elif results and all(result.name for result in results):
            statements = self._with_named_results(body, parameters, results)
        statements[:0] = [
            tree.Evaluate(each.at, special(each.at, check_constant, tree.Name(each.at, each.name)))
            for each in parameters
            if isinstance(each, _ConstantParameter)
        ]
        named = [each._replace(name=each.name or f"<{n}>") for n, each in enumerate(parameters)]
        return tree.Function(
            at, self._new_name(name), named, _result(results), tree.Block(body.at, statements)
        )

    def return_values(self, at: Position, values: list[Expression]) -> Statement:
        return tree.Return(at, special(values[0].at, check_results, at, values) if values else None)

    def _with_named_results(
        self, body: tree.Block, parameters: list[Parameter], results: list[Parameter]
    ) -> list[Statement]:
        """They are declared at the start, unless the function does that itself, and a bare `return` gives them."""
        declared = {
            name for each in body.statements if isinstance(each, tree.Declaring) for name in each.names
        }
        declared |= {each.name for each in parameters}
        starts = [
            _declaring(at, [Declarator(at, name, None, of_type or VOID)], [])
            for at, name, of_type in results
            if name not in declared
        ]
        ending = [] if always_leaves(body) else [tree.Return(body.at, None)]
        for each in [*_returns_in(body), *ending]:
            names = [tree.Name(each.at, result.name) for result in results]
            each.value = each.value or special(each.at, check_results, each.at, names)
        return [*starts, *body.statements, *ending]

    # Statements

    def evaluate(self, at: Position, expression: Expression) -> Statement:
        if isinstance(expression, Assignment):
            expression = special(
                at, check_assignment_statement, replace(expression.node, gives_old_value=False)
            )
        return tree.Evaluate(at, expression)

    def places(self, at: Position, *places: Expression) -> Sequence[Expression]:
        return places

    def assign_each(
        self, at: Position, places: Sequence[Expression], *parts: Expression | Token
    ) -> Statement:
        values = [part for part in parts if isinstance(part, Expression)]
        return tree.Evaluate(at, special(at, check_assignment_of_each, places, values))

    def elif_(self, at: Position, condition: Expression, body: Statement) -> tree.If:
        return tree.If(at, condition, body)

    def ladder(self, at: Position, condition: Expression, then: Statement, *rest: Any) -> Statement:
        *branches, otherwise = rest
        for branch in reversed(branches):
            branch.otherwise, otherwise = otherwise, branch
        return tree.If(at, condition, then, otherwise)

    def steps(self, at: Position, *expressions: Expression) -> Statement:
        return tree.Block(at, [self.evaluate(each.at, each) for each in expressions], scoped=False)

    def counted(
        self,
        at: Position,
        first: Statement | None,
        condition: Expression | None,
        step: Statement | None,
        body: Statement,
    ) -> Statement:
        loop = tree.While(at, condition, body, step)
        return tree.Block(at, [first, loop] if first else [loop])

    def for_each(self, at: Position, name: Token, items: Expression, body: Statement) -> Statement:
        if name != "value":
            return tree.ForEach(at, self._new_name(name), items, body)
        # `value` is the one name that an inner loop may use again.
        hidden = f"<value {at.offset}>"
        naming = tree.Evaluate(at, special(at, check_loop_name, tree.Name(at, hidden), "value"))
        return tree.ForEach(at, hidden, items, tree.Block(body.at, [naming, body]))

    # Names

    def _new_name(self, name: Token, of_type: Type = AUTO) -> str:
        if name in KEYWORDS or name in TYPE_NAMES:
            raise ProgramError(f"'{name}' is a keyword, so it cannot be a name", self.at(name))
        if of_type in DERIVED and (name[0].islower() or name[0] == "_"):
            self._warn_of_name(name, f"a {of_type}", "an uppercase letter")
        elif (
            of_type not in DERIVED
            and of_type in DECLARABLE.values()
            and (name[0].isupper() or name[0] == "_")
        ):
            self._warn_of_name(
                name, f"{'an' if of_type.name == 'int' else 'a'} {of_type}", "a lowercase letter"
            )
        return self.names.get(name, str(name))

    def _warn_of_name(self, name: Token, named: str, beginning: str) -> None:
        message = f"'{name}' names {named}, so it should begin with {beginning}"
        self.reading.host.warn(ProgramError(message, self.at(name)))


def _declaring(at: Position, declarators: list[Declarator], modifiers: list[str]) -> Statement:
    statement = tree.Declaring(at, special(at, check_declaration, declarators, modifiers))
    statement.names = [each.name for each in declarators]
    return statement


def _real(parameter: Parameter) -> Parameter:
    if parameter.type in (VOID, AUTO):
        problem = "'None' must stand alone" if parameter.type == VOID else "'auto' cannot stand"
        raise ProgramError(f"{problem} in a function's brackets", parameter.at)
    return parameter


def _types(parameters: Sequence[Parameter]) -> tuple[Type, ...]:
    return tuple(each.type or VOID for each in parameters)


def _result(results: Sequence[Parameter]) -> Type:
    types = _types(results)
    return tuple_of(*types) if len(types) > 1 else types[0] if types else VOID


def _returns_in(root: Statement) -> Iterator[tree.Return]:
    waiting: list[Statement | None] = [root]
    while waiting:
        match node := waiting.pop():
            case tree.Return():
                yield node
            case tree.Block():
                waiting += node.statements
            case tree.If():
                waiting += [node.then, node.otherwise]
            case tree.While() | tree.ForEach():
                waiting.append(node.body)

"""Lowers C-Major onto the core tree."""

import re
from functools import partial
from typing import ClassVar

from lark import Token

from lang.check.checker import Checker
from lang.check.flow import always_leaves
from lang.cmajor import forms
from lang.cmajor.library import KEYED_FUNCTIONS, KEYED_VALUES, PLAYERS, in_octave_of
from lang.cmajor.types import PHRASE, SCORE, describe
from lang.cmajor.words import ENTRY, KEYWORDS, TYPE_NAMES
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.dialect import TypedLowering, default_of, hinted, supplied
from lang.core.includes import Includes
from lang.core.language import Reading
from lang.core.parser import unquoted, whole_number
from lang.core.tree import Expression, Statement
from lang.core.types import INT, NOTE, PITCH, VOID, Type, array_of
from lang.errors import ProgramError
from lang.music.pitch import Pitch
from lang.source import Position, Source

KEY = "<key>"
"""The global that SET_KEY sets."""
_LIBRARY_FILES = ("cmaj_lib.cmaj", "c_maj_lib.cmaj")


class CMajorLowering(TypedLowering):
    TYPES: ClassVar = {name: Type(name) for name in TYPE_NAMES} | {"phrase": PHRASE, "score": SCORE}
    RESERVED = re.compile("|".join(word for word in (*KEYWORDS, *TYPE_NAMES) if word != NOTE.name))

    def __init__(self, source: Source, reading: Reading, includes: Includes) -> None:
        super().__init__(source, reading)
        self._includes = includes

    # Declarations

    def start(self, at: Position, *items: Statement | list[Statement]) -> list[Statement]:
        statements = [
            statement for item in items for statement in (item if isinstance(item, list) else [item])
        ]
        for statement in statements:
            if isinstance(statement, tree.Evaluate) and isinstance(
                statement.expression, forms.LooseAssignment
            ):
                statement.expression = statement.expression.plain
        return statements

    def import_(self, at: Position, path: Token) -> list[Statement]:
        name = path[1:-1].strip() if path.type == "PATH" else unquoted(path)
        return [] if name in _LIBRARY_FILES else list(self._includes.statements_of(name, self.source))

    def parameters(self, at: Position, *given: tree.Parameter | Token) -> list[tree.Parameter]:
        """In `(pitch[] pitches, p)`, `p` is a pitch."""
        parameters: list[tree.Parameter] = []
        for each in given:
            if isinstance(each, Token):
                before = parameters[-1].type or VOID
                each = self.parameter(at, before.item if before.is_array else before, each)
            parameters.append(each)
        return parameters

    def function(
        self, at: Position, result: Type, name: Token, parameters: list[tree.Parameter], body: tree.Block
    ) -> tree.Function:
        if result != VOID and not always_leaves(body) and (name != ENTRY or result == INT):
            if name != ENTRY:
                message = f"'{name}' can reach its end without 'return', and then gives the default {describe(result)}"
                self.reading.host.warn(ProgramError(message, self.at(name)))
            body = tree.Block(body.at, [*body.statements, tree.Return(at, default_of(at, result))])
        return super().function(at, result, name, parameters, body)

    # Expressions

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        assignment = super().assign(at, forms.as_place(place), operator, value)
        if isinstance(place, tree.Name) and operator == "=":
            return forms.loose_assignment(tree.Assign(at, place, value), place.name)
        return assignment

    def step_after(self, at: Position, place: Expression, operator: Token) -> Expression:
        return super().step_after(at, forms.as_place(place), operator)

    def chained(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        joins_arrays = operator == "++"
        if not (isinstance(left, forms.Chain) and left.joins_arrays == joins_arrays):
            left = forms.Chain(left, joins_arrays)
        left.links.append((self.at(operator), str(operator), right))
        return left

    def repeated(self, at: Position, item: Expression, times: Expression) -> Expression:
        return forms.repeated(at, item, times)

    def index(self, at: Position, container: Expression, index: Expression) -> Expression:
        return forms.subscript(at, container, index)

    def member(self, at: Position, owner: Expression, name: Token) -> Expression:
        return tree.Operation(self.at(name), f".{name}", [owner])

    def name(self, at: Position, name: Token) -> Expression:
        node = tree.Name(at, str(name))
        return forms.from_key(node, supplied(node, tree.Name(at, KEY))) if name in KEYED_VALUES else node

    def named_call(self, at: Position, name: Token, arguments: list[Expression]) -> Expression:
        call = tree.Call(at, tree.Name(at, str(name)), arguments)
        if name in PLAYERS:
            return supplied(call, self.interactivity(at))
        if name == "SET_KEY":
            return _unless_defined(call, name, _key_setting(at, arguments))
        if name in KEYED_FUNCTIONS:
            if len(arguments) == 3:
                keyed = tree.Call(at, call.callee, [_key_setting(at, arguments[:1]), *arguments[1:]])
                return supplied(_unless_defined(call, name, keyed), tree.Name(at, KEY))
            return supplied(call, tree.Name(at, KEY))
        if name in ("OCT_UP", "OCT_DOWN"):
            flat = [hinted(argument, array_of(PITCH)) for argument in arguments]
            return _unless_defined(call, name, tree.Call(at, call.callee, flat))
        return call

    # Literals

    def tuple(self, at: Position, *items: Expression) -> Expression:
        return forms.tuple_literal(at, items)

    def pitches(self, at: Position, *literals: Token) -> Expression:
        """The manual's chord literal has no commas."""
        return tree.ArrayLiteral(at, [self.pitch(self.at(literal), literal) for literal in literals])

    def empty_array(self, at: Position, brackets: Token) -> Expression:
        return tree.ArrayLiteral(at, [])

    def sized_array(self, at: Position, item: Type, size: Expression) -> Expression:
        return forms.sized_array(at, item, size)

    def integer(self, at: Position, digits: Token) -> Expression:
        return forms.integer(at, whole_number(digits))

    def null(self, at: Position) -> Expression:
        return tree.Literal(at, 0, INT)

    def pitch(self, at: Position, literal: Token) -> Expression:
        name = literal[1:]
        if name == "R" or name[-1].isdigit():
            return tree.Literal(at, Pitch.named(name), PITCH)

        def check(checker: Checker, want: Type | None) -> Typed:
            key = checker.value(tree.Name(at, KEY))
            return Typed(code.Invoke(at, partial(in_octave_of, name), [key.code]), PITCH)

        return tree.Special(at, check)


def _key_setting(at: Position, arguments: list[Expression]) -> Expression:
    return tree.Assign(at, tree.Name(at, KEY), tree.Operation(at, "SET_KEY", arguments))


def _unless_defined(own: Expression, name: str, library: Expression) -> Expression:
    """A program's own definition hides the library's."""

    def check(checker: Checker, want: Type | None) -> Typed:
        return checker.expression(own if checker.lookup(str(name), own.at) else library, want)

    return tree.Special(own.at, check)

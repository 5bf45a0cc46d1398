"""Lowers C♭ onto the core tree."""

import re
from typing import ClassVar

from lark import Token

from lang.cflat import forms
from lang.cflat.numbers import HIGHEST_INT, single
from lang.cflat.table import CHAR, MEASURE, NONE
from lang.cflat.words import KEYWORDS, TYPE_NAMES
from lang.core import tree
from lang.core.dialect import TypedLowering, hinted, stepped, supplied
from lang.core.parser import unquoted, whole_number
from lang.core.tree import Expression, Statement
from lang.core.types import FLOAT, INT, STRING, VOID, Type
from lang.errors import ProgramError
from lang.source import Position

BEATS = "default beats"
"""The key in the prompt's memory."""
_SPECIAL_METHODS = {"setSize": 1, "setNote": 3}


class CFlatLowering(TypedLowering):
    TYPES: ClassVar = {name: Type(name) for name in TYPE_NAMES}
    RESERVED = re.compile("|".join([*KEYWORDS, *TYPE_NAMES, "[A-GR]"]))
    beats: int | None = None
    """As last set above; rules are lowered in the order of the source."""

    # Declarations

    def start(self, at: Position, *statements: Statement | None) -> list[Statement]:
        return [statement for statement in statements if statement]

    def set_beats(self, at: Position, minus: Token | None, digits: Token) -> None:
        self.beats = whole_number(digits)
        if minus or not 0 < self.beats <= HIGHEST_INT:
            raise ProgramError(
                f"the default beats must be a positive int, up to {HIGHEST_INT:,}", self.at(digits)
            )

    def misplaced_beats(self, at: Position, digits: Token) -> None:
        raise ProgramError("the default beats can be set only globally, outside any function")

    def array_type(self, at: Position, item: Type, *brackets: Token) -> Type:
        if item.is_array or item in (NONE, VOID):
            raise ProgramError(f"an array cannot hold {'arrays' if item.is_array else item}")
        return super().array_type(at, item)

    def declaration(self, at: Position, of_type: Type, name: Token, value: Expression | None) -> Statement:
        if of_type == MEASURE and value is None:
            value = forms.default(at, of_type, self.beats)
        return super().declaration(at, of_type, name, value)

    def function(
        self, at: Position, result: Type, name: Token, parameters: list[tree.Parameter], body: tree.Block
    ) -> tree.Function:
        if result == NONE:
            body = tree.Block(body.at, [*body.statements, tree.Return(at, None)])
        elif name == "main" and result == INT:
            body = tree.Block(body.at, [*body.statements, tree.Return(at, tree.Literal(at, 0, INT))])
        return super().function(at, result, name, parameters, body)

    def new_name(self, name: Token, of_type: Type | None = None) -> str:
        if of_type in (NONE, VOID):
            raise ProgramError(f"a variable cannot be of type {of_type}", self.at(name))
        if name in tuple("ABCDEFG") and of_type and (of_type == MEASURE or of_type.is_array):
            return str(name)
        return super().new_name(name)

    # Expressions

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        return super().assign(at, forms.as_place(place), operator, value)

    def index(self, at: Position, container: Expression, index: Expression) -> Expression:
        return super().index(at, forms.as_place(container), index)

    def step_after(self, at: Position, place: Expression, operator: Token) -> Expression:
        return stepped(at, place, str(operator), (INT, FLOAT, CHAR), gives_old_value=True)

    def comparison(self, at: Position, left: Expression, operator: Token, right: Expression) -> Expression:
        return forms.compared(self.at(operator), left, str(operator), right)

    def unary(self, at: Position, operator: Token, operand: Expression) -> Expression:
        if operator == "+" and isinstance(operand, tree.Literal) and operand.type == INT:
            return operand
        return forms.negated(at, operand) if operator == "-" else super().unary(at, operator, operand)

    def named_call(self, at: Position, name: Token, arguments: list[Expression]) -> Expression:
        if name not in ("play", "bplay"):
            return tree.Call(at, tree.Name(at, str(name)), arguments)
        if arguments:
            arguments[0] = hinted(arguments[0], forms.PLAYABLE)
        return supplied(tree.Call(at, tree.Name(at, str(name)), arguments), self.interactivity(at))

    def method(
        self, at: Position, receiver: Expression, name: Token, arguments: list[Expression]
    ) -> Expression:
        at, receiver = self.at(name), forms.as_place(receiver)
        if (count := _SPECIAL_METHODS.get(name, len(arguments))) != len(arguments):
            raise ProgramError(
                f"'{name}' takes {count} value{'s' * (count > 1)}, but is given {len(arguments)}", at
            )
        if name == "setSize":
            return forms.set_size(at, receiver, arguments[0], self.beats)
        if name == "setNote":
            return forms.set_note(at, receiver, *arguments)
        return tree.Operation(at, f".{name}", [receiver, *arguments])

    # Literals

    def note(self, at: Position, tone: Expression, octave: Expression, rhythm: Expression) -> Expression:
        return forms.note(at, tone, octave, rhythm)

    def note_with_sum(self, at: Position, tone: Expression, part: Expression) -> Expression:
        """In `(C 0 -1.0)` the parser takes the rhythm's sign for a subtraction."""
        if isinstance(part, tree.Operation) and len(part.operands) == 2:
            before, sign, after = (self.source.text[part.at.offset + step] for step in (-1, 0, 1))
            if before.isspace() and sign in "+-" and not after.isspace():
                octave, rhythm = part.operands
                return forms.note(at, tone, octave, tree.Operation(part.at, sign, [rhythm]))
        raise ProgramError(
            "a note has a tone, an octave and a rhythm, as in (C 0 q); or is an operator missing?", part.at
        )

    def bracketed(self, at: Position, items: list[Expression]) -> Expression:
        return forms.bracketed(at, items, self.beats)

    def tone(self, at: Position, text: Token) -> Expression:
        return forms.tone(at, str(text))

    def integer(self, at: Position, digits: Token) -> Expression:
        return forms.integer(at, whole_number(digits))

    def decimal(self, at: Position, digits: Token) -> Expression:
        if float(digits) > 3.4028235e38:
            raise ProgramError("this number is too big for a float")
        return tree.Literal(at, single(float(digits)), FLOAT)

    def string(self, at: Position, literal: Token) -> Expression:
        # The manual writes the empty string as "\0".
        return tree.Literal(at, unquoted(literal).rstrip("\0"), STRING)

    def character(self, at: Position, literal: Token) -> Expression:
        if len(text := unquoted(literal)) != 1 or ord(text) > 0xFFFF:
            raise ProgramError(f"{literal} is not one character of two bytes")
        return tree.Literal(at, text, CHAR)

    def none(self, at: Position, word: Token) -> Expression:
        return tree.Literal(at, None, NONE)

"""Lowers MIDILC's syntax to the core tree."""

import re
from collections.abc import Sequence
from functools import partial

from lark import Token

from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.clike import CLikeLowering
from lang.core.code import Typed
from lang.core.parser import whole_number
from lang.core.tree import Expression, Statement
from lang.core.types import VOID, Type
from lang.errors import ProgramError, did_you_mean
from lang.midilc import values
from lang.midilc.calls import check_call
from lang.midilc.parts import FIELD_NAMES
from lang.midilc.values import NUMBER, VALUE, Note
from lang.midilc.words import KEYWORDS, MUSIC_LITERAL, TYPE_NAMES
from lang.music.pitch import Pitch
from lang.source import Position


class MidilcLowering(CLikeLowering):
    def declaration(
        self, at: Position, of_type: Token, name: Token, value: Expression | None, *more: Token
    ) -> Statement:
        if more:
            raise ProgramError("only one variable can be declared at once", self.at(more[0]))
        if self._type(of_type) == "Void":
            raise ProgramError("a variable cannot be Void")
        value = value or tree.Literal(at, values.EMPTY_VALUES[of_type], VALUE)
        return tree.Declare(at, self._new_name(name), VALUE, value)

    def function(
        self, at: Position, result: Token, name: Token, parameters: list[tree.Parameter], body: tree.Block
    ) -> Statement:
        static = NUMBER if self._type(result) == "Number" else VALUE
        return tree.Function(at, self._new_name(name), parameters, static, body)

    def untyped_function(
        self, at: Position, name: Token, parameters: list[tree.Parameter], body: tree.Block
    ) -> Statement:
        return tree.Function(at, self._new_name(name), parameters, VALUE, body)

    def parameters(self, at: Position, *parameters: tree.Parameter) -> list[tree.Parameter]:
        return [each for each in parameters if each.type != VOID]

    def parameter(self, at: Position, first: Token, second: Token | None) -> tree.Parameter:
        if second is None and first == "Void":
            return tree.Parameter(at, "", VOID)
        if second is not None:
            self._type(first)
        return tree.Parameter(self.at(second or first), self._new_name(second or first), VALUE)

    def return_(self, at: Position, value: Expression | None = None) -> Statement:
        return tree.Return(at, value and tree.Special(value.at, partial(_check_in_turn, [value])))

    def line_comment(self, at: Position, text: Token) -> Statement:
        raise ProgramError("MIDILC has no '//' comments; write /* … */")

    # Expressions

    def in_turn(self, at: Position, *expressions: Expression) -> Expression:
        return tree.Special(at, partial(_check_in_turn, expressions))

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        match place:
            case tree.Operation(name=field, operands=[tree.Literal() as note]) if field.startswith("."):
                # `C7.pitch = 97` has nowhere to keep the changed note, so it gives it.
                return tree.Operation(at, f"{field}=", [note, value])
        return tree.Assign(at, place, value)

    def cast(self, at: Position, value: Expression, of_type: Token) -> Expression:
        if self._type(of_type) == "Void":
            raise ProgramError("nothing can be cast to Void", self.at(of_type))
        return tree.Operation(self.at(of_type), f"<{of_type}>", [value])

    def named_call(self, at: Position, name: Token, arguments: list[Expression]) -> Expression:
        return tree.Special(at, partial(check_call, at, str(name), arguments))

    def field(self, at: Position, whole: Expression, name: Token) -> Expression:
        if name not in FIELD_NAMES:
            message = f"nothing has a field called '{name}'{did_you_mean(name, FIELD_NAMES)}"
            raise ProgramError(message, self.at(name))
        return tree.Operation(self.at(name), f".{name}", [whole])

    def integer(self, at: Position, digits: Token) -> Expression:
        number = whole_number(digits)
        is_negated = self.source.text[max(0, at.offset - 1)] == "-"
        if (-number if is_negated else number) not in values.NUMBER_RANGE:
            raise ProgramError(f"a Number has 32 bits, so it ends at {values.NUMBER_RANGE[-1]:,}")
        return tree.Literal(at, number, VALUE)

    def decimal(self, at: Position, digits: Token) -> Expression:
        raise ProgramError("a Number is whole: MIDILC has no floating-point numbers")

    def note(self, at: Position, text: Token) -> Expression:
        name = text.rstrip("".join(values.DURATIONS))
        if name[:2] in ("Rb", "R#"):
            raise ProgramError("a rest cannot be sharp or flat")
        return tree.Literal(at, Note(Pitch.named(name), values.DURATIONS[text[len(name) :] or "q"]), VALUE)

    def _type(self, name: Token) -> str:
        if name not in TYPE_NAMES:
            hint = did_you_mean(name, [*TYPE_NAMES, *KEYWORDS]) or f"; the types are {', '.join(TYPE_NAMES)}"
            raise ProgramError(f"'{name}' is not a type{hint}", self.at(name))
        return str(name)

    def _new_name(self, name: Token) -> str:
        if re.fullmatch(MUSIC_LITERAL, name):
            raise ProgramError(f"'{name}' is a Note literal, so it cannot be a name", self.at(name))
        if name in KEYWORDS or name in TYPE_NAMES:
            raise ProgramError(f"'{name}' is a keyword, so it cannot be a name", self.at(name))
        return str(name)


def _check_in_turn(expressions: Sequence[Expression], checker: Checker, want: Type | None) -> Typed:
    """The value of the last, or 0 if it has none, as `play` has not."""
    steps = [checker.expression(each) for each in expressions]
    if steps[-1].type == VOID:
        steps.append(Typed(code.Constant(0), VALUE))
    return Typed(code.last_of([step.code for step in steps]), steps[-1].type)

"""Lowers Stretto's syntax to the core tree."""

import re
from base64 import b64decode
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lark import Token
from quicktions import Fraction

from lang import limits
from lang.check.scope import target_key
from lang.core import tree
from lang.core.clike import CLikeLowering
from lang.core.code import Typed
from lang.core.parser import unquoted, whole_number
from lang.core.tree import Expression, Statement
from lang.core.types import BOOL, FLOAT, INT, NOTE, PITCH, TARGET, Type, array_of, function_of
from lang.errors import ProgramError, did_you_mean
from lang.linking.dialects import dialect_statement
from lang.linking.imports import check_import
from lang.music.key import Key
from lang.music.meter import Meter
from lang.music.notation import LENGTHS
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.ratio import ratio_from
from lang.music.scales import scale_named
from lang.music.target import DEFAULT_TARGET
from lang.source import Position, Source
from lang.stretto import special
from lang.stretto.patterns import check_pattern
from lang.stretto.words import KEYWORDS, TYPE_NAMES

_NOTE = re.compile(r"(R|.*\d)([a-z]?)(\.*)")
_MOST_DOTS = 8


class StrettoLowering(CLikeLowering):
    def declare(self, at: Position, of_type: Type, name: Token, value: Expression | None) -> Statement:
        return tree.Declare(at, str(name), of_type, value)

    def for_each(self, at: Position, name: Token, items: Expression, body: Statement) -> Statement:
        return tree.ForEach(at, str(name), items, body)

    def function(
        self,
        at: Position,
        result: Type | None,
        name: Token,
        parameters: list[tree.Parameter],
        body: tree.Block,
    ) -> Statement:
        return tree.Function(at, str(name), parameters, result, body)

    def parameter(self, at: Position, of_type: Type | None, name: Token) -> tree.Parameter:
        return tree.Parameter(self.at(name), str(name), of_type)

    def named_type(self, at: Position, name: Token, *brackets: Token) -> Type:
        if name not in TYPE_NAMES:
            hint = did_you_mean(name, [*TYPE_NAMES, *KEYWORDS])
            raise ProgramError(f"'{name}' is not a type or a statement{hint}")
        return self.function_array_type(at, Type(str(name)), *brackets)

    def function_type(self, at: Position, *types: Type) -> Type:
        return function_of(types[:-1], types[-1])

    def function_array_type(self, at: Position, item: Type, *brackets: Token) -> Type:
        limits.require_within(len(brackets), limits.NESTING, "levels of array")
        for _ in brackets:
            item = array_of(item)
        return item

    # Performing

    def loop(
        self, at: Position, name: Token, target: Expression | None, body: Expression | tree.Block
    ) -> Statement:
        statements: list[Statement]
        statements = list(body.statements) if isinstance(body, tree.Block) else [tree.Evaluate(body.at, body)]
        match statements[-1:]:
            case [tree.Evaluate(expression=result)] if not isinstance(result, tree.Assign):
                statements[-1] = tree.Return(result.at, result)
        return tree.Loop(at, str(name), target or _default_target(at), tree.Block(body.at, statements))

    def at_(
        self, at: Position, plus: Token | None, bar: Token, beat: Fraction | None, body: tree.Block
    ) -> Statement:
        number = whole_number(bar)
        if not (0 if plus else 1) <= number <= limits.BARS:
            raise ProgramError(f"bars are numbered from 1 to {limits.BARS:,}", self.at(bar))
        return tree.At(at, number, beat or Fraction(1), plus is not None, body.statements)

    def beat(self, at: Position, number: Token, divisor: Token | None) -> Fraction:
        if len(number) > 30 or "e" in number.lower() or (divisor and not whole_number(divisor)):
            raise ProgramError("a beat is written like 2, 2.5 or 7/3")
        beat = ratio_from(str(number)) / whole_number(divisor or "1")
        if beat < 1:
            raise ProgramError("beats are numbered from 1")
        return beat

    def instrument(self, at: Position, name: Token, value: Expression) -> Statement:
        return tree.Declare(at, target_key(name), TARGET, value)

    def rewind(self, at: Position, word: Token) -> Statement:
        return tree.Rewind(at, redo=word == "redo")

    def tempo(self, at: Position, tempo: Expression, bars: Expression | None) -> Statement:
        return _command(at, "<tempo>", tempo, *filter(None, [bars]))

    def meter(self, at: Position, beats: Token, unit: Token) -> Statement:
        meter = Meter(whole_number(beats), whole_number(unit))
        return _command(at, "<meter>", tree.Literal(at, meter, Type("meter")))

    def key(self, at: Position, tonic: Token, scale: Token | None) -> Statement:
        pitch = Pitch.named(tonic)
        assert pitch is not None
        try:
            scale_named(scale or "major")
        except ProgramError as error:
            raise ProgramError(error.message, self.at(scale or tonic)) from None
        return _command(at, "<key>", tree.Literal(at, Key(pitch, str(scale or "major")), Type("key")))

    def seed(self, at: Position, seed: Expression) -> Statement:
        return _command(at, "<seed>", seed)

    def play(self, at: Position, music: Expression, target: Expression | None) -> Statement:
        return _command(at, "<play>", music, target or _default_target(at))

    def switch(self, at: Position, action: Token, *names: Token) -> Statement:
        if not names and not action.startswith("un"):
            raise ProgramError(f"say which loops to {action}; 'hush' stops them all")
        places = {str(name): self.at(name) for name in names}
        return _special(at, special.check_switch, at, str(action), places)

    def hush(self, at: Position, word: Token) -> Statement:
        ends = tree.Literal(at, word == "end", BOOL)
        return _special(at, special.check_hush, ends)

    # Other files and languages

    def import_(self, at: Position, path: Token, alias: Token | None) -> Statement:
        return _special(at, check_import, self.at(path), unquoted(path), alias and str(alias))

    def samples(self, at: Position, folder: Token) -> Statement:
        return _special(at, special.check_samples, self.at(folder), unquoted(folder))

    def quoted_lines(self, at: Position, *lines: Token) -> Source:
        # Taken from the source itself, as the parser sees its typography made plain.
        text = "".join(
            self.source.text[line.start_pos : line.end_pos][1:].removeprefix(" ") + "\n" for line in lines
        )
        first_line = (lines[0].line or 1) + self.source.first_line - 1 if lines else 1
        return replace(self.source, text=text, first_line=first_line)

    def dialect(self, at: Position, name: Token, source: Source) -> Statement:
        return dialect_statement(self.at(name), str(name), source)

    def embedded(self, at: Position, path: Token, encoding: Token | None, lines: Source) -> Statement:
        if encoding not in (None, "base64"):
            raise ProgramError("a file is embedded as text, or as base64")
        try:
            return tree.Embedded(
                at, unquoted(path), b64decode(lines.text) if encoding else lines.text.encode()
            )
        except ValueError:
            raise ProgramError("this copy of a file is damaged") from None

    # Expressions

    def unary(self, at: Position, operator: Token, operand: Expression) -> Expression:
        if operator == "-" and isinstance(operand, tree.Literal) and operand.type in (INT, FLOAT):
            return tree.Literal(at, -operand.value, operand.type)  # type: ignore[operator]
        return super().unary(at, operator, operand)

    def conditional(
        self, at: Position, condition: Expression, then: Expression, otherwise: Expression
    ) -> Expression:
        return tree.Conditional(at, condition, then, otherwise)

    def short_lambda(self, at: Position, name: Token, body: Expression | tree.Block) -> Expression:
        return tree.Lambda(at, [tree.Parameter(at, str(name), None)], body)

    def lambda_(
        self, at: Position, parameters: list[tree.Parameter], body: Expression | tree.Block
    ) -> Expression:
        return tree.Lambda(at, parameters, body)

    def method(
        self, at: Position, receiver: Expression, name: Token, arguments: list[Expression] | None
    ) -> Expression:
        return tree.Method(self.at(name), receiver, str(name), arguments)

    def slice(
        self, at: Position, items: Expression, begin: Expression | None, end: Expression | None
    ) -> Expression:
        return tree.Operation(at, "[:]", [items, begin or tree.Literal(at, 0, INT), *filter(None, [end])])

    def empty_array(self, at: Position, brackets: Token) -> Expression:
        return tree.ArrayLiteral(at, [])

    def note(self, at: Position, text: Token) -> Expression:
        parts = _NOTE.fullmatch(text)
        assert parts is not None
        pitch, letter, dots = Pitch.named(parts[1]), parts[2], len(parts[3])
        if not letter:
            return tree.Literal(at, pitch, PITCH)
        limits.require_within(dots, _MOST_DOTS, "dots on a note")
        return tree.Literal(at, Phrase.note(pitch, LENGTHS[letter] * (2 - Fraction(1, 2**dots))), NOTE)

    def pattern(self, at: Position, literal: Token) -> Expression:
        return tree.Special(at, partial(check_pattern, literal[1:-1], at.shifted(1)))


def _command(at: Position, name: str, *operands: Expression) -> Statement:
    return tree.Evaluate(at, tree.Operation(at, name, operands))


def _special(at: Position, check: Callable[..., Typed], *details: object) -> Statement:
    return tree.Evaluate(at, tree.Special(at, partial(check, *details)))


def _default_target(at: Position) -> Expression:
    return tree.Literal(at, DEFAULT_TARGET, TARGET)

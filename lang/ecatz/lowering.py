"""Lowers E-CATZ onto the core tree."""

import re
from functools import partial
from pathlib import PurePath
from typing import ClassVar

from lark import Token

from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.dialect import TypedLowering, default_of, stepped, supplied
from lang.core.includes import Includes
from lang.core.language import Reading
from lang.core.parser import unquoted
from lang.core.tree import Expression, Statement
from lang.core.types import BOOL, FLOAT, INT, VOID, Type, array_of
from lang.ecatz.arrays import filled
from lang.ecatz.table import CHAR, HARMONY, NOTE, PITCH, RETURN_CONVERSIONS, SEQUENCE, TEXT
from lang.ecatz.words import KEYWORDS, MUSIC_LITERAL, TYPE_NAMES
from lang.errors import ProgramError
from lang.music.pitch import Pitch
from lang.source import Position, Source

_OTHER_SPELLINGS = {"double": FLOAT, "Bool": BOOL, "Seq": SEQUENCE, "Har": HARMONY}
_STANDARD_FILES = ("stdlib", "std", "sequence", "seq", "harmony", "har")


class ECatzLowering(TypedLowering):
    TYPES: ClassVar = {name: Type(name) for name in TYPE_NAMES} | _OTHER_SPELLINGS
    RESERVED = re.compile("|".join([*KEYWORDS, *TYPE_NAMES, MUSIC_LITERAL]))

    def __init__(self, source: Source, reading: Reading, includes: Includes) -> None:
        super().__init__(source, reading)
        self._includes = includes

    # Statements

    def include(self, at: Position, literal: Token) -> Statement:
        name = unquoted(literal)
        try:
            return tree.Block(at, self._includes.statements_of(name, self.source), scoped=False)
        except ProgramError as error:
            # The standard library is always there, and needs no file.
            if error.at is None and PurePath(name).stem.lower() in _STANDARD_FILES:
                return tree.Block(at, [], scoped=False)
            raise

    def declaration(self, at: Position, of_type: Type, name: Token, value: Expression | None) -> Statement:
        first = value or default_of(at, of_type)

        def check(checker: Checker, want: Type | None) -> Typed:
            # Only a function may reuse a global's name, or at the prompt a block.
            owns_globals = checker.frame.kind == "top" and not checker.interactive
            if checker.frame.find(name) or (owns_globals and checker.lookup(str(name), at)):
                raise ProgramError(f"'{name}' is already declared", self.at(name))
            return checker.value(first, want)

        return super().declaration(at, of_type, name, tree.Special(first.at, check))

    def return_(self, at: Position, value: Expression | None = None) -> Statement:
        if value is None:
            return tree.Return(at, None)

        def check(checker: Checker, want: Type | None) -> Typed:
            typed = checker.expression(value, want)
            if want and (convert := RETURN_CONVERSIONS.get((typed.type.name, want.name))):
                return Typed(code.Invoke(value.at, convert, [typed.code]), want)
            return typed

        return tree.Return(at, tree.Special(value.at, check))

    # Expressions

    def assign(self, at: Position, place: Expression, operator: Token, value: Expression) -> Expression:
        if not (isinstance(place, tree.Operation) and place.name.startswith(".") and operator == "="):
            return super().assign(at, place, operator, value)

        def check(checker: Checker, want: Type | None) -> Typed:
            assert want is not None
            return Typed(checker.value_of_type(value, want, f"'{place.name}'"), want)

        return tree.Assign(at, place, tree.Special(value.at, check))

    def step_after(self, at: Position, place: Expression, operator: Token) -> Expression:
        return stepped(at, place, str(operator), (INT, FLOAT, NOTE, PITCH), gives_old_value=False)

    def octave(self, at: Position, note: Expression, operator: Token) -> Expression:
        return tree.Operation(self.at(operator), str(operator), [note])

    def slice(
        self, at: Position, array: Expression, begin: Expression | None, end: Expression | None
    ) -> Expression:
        begin = begin or tree.Literal(at, 0, INT)
        return tree.Operation(begin.at, "[:]", [array, begin, end] if end else [array, begin])

    def member(self, at: Position, owner: Expression, name: Token) -> Expression:
        return tree.Operation(self.at(name), ".m" if name == "midi" else f".{name}", [owner])

    def named_call(self, at: Position, name: Token, arguments: list[Expression]) -> Expression:
        call = tree.Call(at, tree.Name(at, str(name)), arguments)
        if name == "read":
            return supplied(call, tree.Literal(at, self.source.folder, TEXT))
        return supplied(call, self.interactivity(at)) if name == "write" else call

    def new(self, at: Position, of_type: Type, arguments: list[Expression]) -> Expression:
        if of_type not in (NOTE, SEQUENCE, HARMONY):
            raise ProgramError(f"'new' makes a Note, a Sequence or a Harmony; {of_type} has no constructor")
        return tree.Operation(at, f"<{of_type}>", arguments)

    def sized_array(self, at: Position, item: Type, size: Expression) -> Expression:
        def check(checker: Checker, want: Type | None) -> Typed:
            make = checker.table.default_maker(item)
            if make is None or item.holds(VOID.name):
                raise ProgramError("an array cannot hold void", at)
            count = checker.value_of_type(size, INT, "an array's size")
            return Typed(code.Invoke(at, partial(filled, make), [count]), array_of(item))

        return tree.Special(at, check)

    # Literals

    def pitch(self, at: Position, text: Token) -> Expression:
        return tree.Literal(at, Pitch.named(text.replace("@", "b")), PITCH)

    def string(self, at: Position, literal: Token) -> Expression:
        return tree.Literal(at, unquoted(literal), TEXT)

    def character(self, at: Position, literal: Token) -> Expression:
        if len(text := unquoted(literal)) != 1 or not text.isascii():
            raise ProgramError(f"{literal} is not one ASCII character")
        return tree.Literal(at, text, CHAR)

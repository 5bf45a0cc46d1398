"""The state of checking one top-level statement, and the steps that every kind of node needs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count

from lang.check import expressions, statements
from lang.check.calls import resolve
from lang.check.effort import Effort
from lang.check.scope import Effect, Frame, Scope, Symbol, Usage
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.commands import PASSING_EFFECTS
from lang.core.language import Language
from lang.core.runtime import Host, slot_for
from lang.core.types import BOOL, VOID, Type
from lang.errors import ProgramError
from lang.source import Position


class Checker:
    def __init__(self, language: Language, scope: Scope, host: Host, interactive: bool) -> None:
        self.language, self.table = language, language.table
        self.scope, self.host, self.interactive = scope, host, interactive
        self.frame = Frame()
        self.usage = Usage()
        self.effort = Effort()
        self.declared: dict[str, Symbol] = {}
        """Globals that this statement declares; they join the scope once it has passed."""
        self.written: set[str] = set()
        self.imported_effects: dict[str, Effect] = {}
        """What the functions that this statement imports would do, by their new names."""
        self.shows_values = False
        self.visible: frozenset[str] | None = None
        """When a definition is checked again, the globals that it knew; later ones must not capture its locals."""
        self.widenings: dict[tree.Node, Type] = {}
        self.widened_globals: dict[str, Type] = {}
        self.must_repeat = False
        self.changes_something = False
        self._numbers = count()

    # Nodes

    def expression(self, node: tree.Expression, want: Type | None = None) -> Typed:
        """`want` is only a hint, for forms whose type depends on their place."""
        with self.effort.on(node):
            return expressions.check(self, node, want)

    def value(self, node: tree.Expression, want: Type | None = None) -> Typed:
        typed = self.expression(node, want)
        if typed.type == VOID:
            raise ProgramError("this gives no value, so it cannot be used here", node.at)
        return typed

    def value_of_type(self, node: tree.Expression, want: Type, role: str = "this") -> code.Value:
        return self.convert(self.value(node, want), want, node.at, role)

    def condition(self, node: tree.Expression) -> code.Value:
        typed = self.value(node, BOOL)
        if typed.type != BOOL and self.table.overloads("<truth>"):
            try:
                return self.operation(node.at, "<truth>", [typed]).code
            except ProgramError:
                raise ProgramError(f"{self.a(typed.type)} cannot be a condition", node.at) from None
        return self.convert(typed, BOOL, node.at, "a condition")

    def operation(self, at: Position, name: str, operands: Sequence[Typed]) -> Typed:
        """An entry of the table, applied to operands that are already checked."""
        return resolve(self, at, name, [(at, operand) for operand in operands])[0]

    def statement(self, node: tree.Statement) -> list[code.Action]:
        with self.effort.on(node):
            return statements.check(self, node)

    def convert(self, typed: Typed, want: Type, at: Position, role: str = "this") -> code.Value:
        conversion = self.table.conversions.find(typed.type, want)
        if conversion is None:
            raise ProgramError(f"{role} must be {self.a(want)}, not {self.a(typed.type)}", at)
        if conversion.change is None:
            return typed.code
        return code.Invoke(at, conversion.change, [typed.code], is_conversion=True)

    def default(self, at: Position, wanted: Type) -> code.Value:
        make = self.table.default_maker(wanted)
        if make is None:
            raise ProgramError(f"{self.a(wanted)} has no empty value, so it must be given one here", at)
        return code.Invoke(at, make, [])

    def a(self, described: Type) -> str:
        word = self.language.describe(described)
        return f"{'an' if word[0] in 'aeiouAEIOU' else 'a'} {word}"

    # Names

    def lookup(self, name: str, at: Position) -> Symbol | None:
        crossed: list[Frame] = []
        frame: Frame | None = self.frame
        while frame is not None:
            if symbol := frame.find(name):
                for inner in crossed:
                    inner.captured.update(dict.fromkeys(form.variable for form in symbol.forms))
                return symbol
            crossed.append(frame)
            frame = frame.outer
        if self.visible is not None and name not in self.visible:
            return None
        if symbol := self.declared.get(name) or self.scope.symbols.get(name):
            self.usage.uses.setdefault(name, at)
        return symbol

    def known_names(self) -> set[str]:
        names = {*self.scope.symbols, *self.declared, *self.table.names()}
        frame: Frame | None = self.frame
        while frame is not None:
            names.update(*frame.blocks)
            frame = frame.outer
        return {name for name in names if name.isidentifier()}

    @property
    def at_top_level(self) -> bool:
        return not self.frame.blocks

    def new_symbol(self, name: str, of_type: Type) -> Symbol:
        if self.at_top_level:
            return Symbol(name, of_type, code.Variable(slot_for(self.scope.prefix, name, str(of_type)), True))
        return Symbol(name, of_type, self.temporary())

    def declare(self, symbol: Symbol, at: Position) -> None:
        name = symbol.name
        if self.at_top_level:
            taken = name in self.scope.symbols and not (self.language.redeclares or self.interactive)
            taken = taken or name in self.declared
        else:
            outer = not self.language.shadows and self.lookup(name, at)
            taken = name in self.frame.blocks[-1] or bool(outer)
        if taken:
            raise ProgramError(f"'{name}' is already declared", at)
        self.bind(symbol)

    def bind(self, symbol: Symbol) -> None:
        if self.at_top_level:
            self.declared[symbol.name] = symbol
            self.written.add(symbol.name)
            self.changes_something = True
        else:
            self.frame.blocks[-1][symbol.name] = symbol

    def temporary(self) -> code.Variable:
        return code.Variable(f"local{next(self._numbers)}")

    def widen(self, symbol: Symbol, wider: Type) -> Symbol:
        """Notes that the statement must be checked again, with the variable wider from its start."""
        assert symbol.inferred_by is not None
        self.must_repeat = True
        widened = replace(symbol, type=wider)
        if symbol.variable.is_global and symbol.name not in self.declared:
            self.widened_globals[symbol.name] = wider
        else:
            self.widenings[symbol.inferred_by] = wider
        for names in (*self.frame.blocks, self.declared):
            if names.get(symbol.name) is symbol:
                names[symbol.name] = widened
        return widened

    @contextmanager
    def block(self) -> Iterator[None]:
        self.frame.blocks.append({})
        try:
            yield
        finally:
            self.frame.blocks.pop()

    @contextmanager
    def inside(self, frame: Frame) -> Iterator[None]:
        outer, self.frame = self.frame, frame
        try:
            with self.block():
                yield
        finally:
            self.frame = outer

    def note_effect(self, at: Position, action: str) -> None:
        if self.frame.within_loop:
            raise ProgramError(f"a loop cannot {action}; {LOOP_RULE}", at)
        if self.frame.kind == "top":
            self.changes_something |= action not in PASSING_EFFECTS
        elif self.usage.effect is None:
            self.usage.effect = Effect(at, action)


LOOP_RULE = "it is worked out ahead of time, so it may only read globals and return music"

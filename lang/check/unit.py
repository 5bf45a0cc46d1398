"""Checks a unit: a file, an `at` block, or one input at the prompt.

A global may change its type, by widening or by being declared again. It then moves to a new slot, and
the functions and loops that use it are checked and compiled again, or else the unit is refused.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from lang.check import functions
from lang.check.checker import Checker
from lang.check.effort import Effort
from lang.check.purity import effect_through, require_pure_loops
from lang.check.scope import Scope, Symbol, Usage, loop_key
from lang.core import code, tree
from lang.core.commands import Cue, Shown
from lang.core.language import Language
from lang.core.runtime import Host, issue
from lang.core.types import VOID
from lang.errors import ProgramError
from lang.music.pattern import Pattern, as_phrase
from lang.music.setting import setting
from lang.source import Position


class Unit(NamedTuple):
    scope: Scope
    actions: list[code.Action]
    cues: list[tree.At]
    changes_something: bool
    """It is a step for `undo`."""


def check_unit(
    statements: Sequence[tree.Statement],
    language: Language,
    scope: Scope,
    host: Host,
    *,
    interactive: bool = False,
    shows_values: bool = False,
) -> Unit:
    checker = Checker(language, scope.copy(), host, interactive)
    checker.shows_values = shows_values
    top = _TopLevel(checker)
    flat = list(_flattened(statements))
    top.announce_functions(flat)
    for statement in flat:
        top.check(statement)
    for error in top.broken.values():
        raise error
    if flat:
        require_pure_loops(checker.scope, flat[0].at.source)
    cues = [statement for statement in flat if isinstance(statement, tree.At)]
    return Unit(checker.scope, top.hoisted + top.actions, cues, checker.changes_something)


class _TopLevel:
    def __init__(self, checker: Checker) -> None:
        self.checker, self.scope = checker, checker.scope
        self.actions: list[code.Action] = []
        self.hoisted: list[code.Action] = []
        self.broken: dict[str, ProgramError] = {}
        """Definitions that no longer fit. A later statement of the unit may still replace or stop them."""
        self._announced: set[tree.Statement] = set()
        self._under_way: list[tree.Statement] = []

    def announce_functions(self, statements: Sequence[tree.Statement]) -> None:
        """Lets a new function be used above its definition."""
        checker, earlier = self.checker, set(self.scope.symbols)
        for node in statements:
            if not isinstance(node, tree.Function) or node.result is None or node.name in earlier:
                continue
            symbol, twin = functions.symbol_for(checker, node), self.scope.symbols.get(node.name)
            if twin is None or len(symbol.forms) > len(twin.forms):
                self.scope.symbols[node.name] = symbol
                self._announced.add(node)
            elif not (checker.language.redeclares or checker.interactive):
                raise ProgramError(f"'{node.name}' is already defined", node.at)

    def check(self, node: tree.Statement, visible: frozenset[str] | None = None) -> None:
        checker = self.checker
        self._under_way.append(node)
        outer = checker.widenings, checker.effort
        checker.widenings, checker.effort = {}, Effort()
        try:
            actions = self._settled(node, visible)
            checker.effort.require_unspent()
        finally:
            self._under_way.pop()
            checker.widenings, checker.effort = outer
        (self.hoisted if node in self._announced and visible is None else self.actions).extend(actions)
        for used in checker.usage.uses.keys() & self.broken.keys():
            if not checker.usage.definition:
                raise self.broken[used]
        self._remember(checker.usage)
        self.scope.definitions.update(dict.fromkeys(_defined_names(node), node))
        for key in [key for key in self.broken if key not in self.scope.usages]:
            del self.broken[key]
        self._adopt(list(checker.declared.values()), node.at)

    def _settled(self, node: tree.Statement, visible: frozenset[str] | None) -> list[code.Action]:
        checker = self.checker
        for _ in range(functions.MOST_WIDENINGS):
            checker.usage, checker.declared, checker.written, checker.visible = Usage(), {}, set(), visible
            checker.widened_globals, checker.must_repeat = {}, False
            try:
                actions = self._once(node, again=visible is not None)
                if not checker.must_repeat:
                    return actions
            except ProgramError:
                if not checker.must_repeat:
                    raise
            self._widen_globals(node.at)
        raise ProgramError(functions.NEVER_SETTLES, node.at)

    def _once(self, node: tree.Statement, again: bool) -> list[code.Action]:
        checker = self.checker
        match node:
            case tree.Function():
                return [functions.check_function(checker, node)]
            case tree.Loop():
                self.scope.loops |= {node.name}
                return [functions.check_loop(checker, node, only_if_running=again)]
            case tree.At():
                return [code.Do(node.at, code.Invoke(node.at, issue, [code.Constant(Cue(node))]))]
            case tree.Evaluate() if checker.shows_values and not isinstance(node.expression, tree.Assign):
                return [code.Do(node.at, self._shown(node.expression))]
        return checker.statement(node)

    def _shown(self, node: tree.Expression) -> code.Value:
        checker = self.checker
        typed = checker.expression(node)
        if typed.type == VOID or not checker.table.overloads("<show>"):
            return typed.code
        kept = checker.temporary()
        text = checker.operation(node.at, "<show>", [code.Typed(kept, typed.type)]).code
        shown = partial(_displayed, type_name=checker.language.describe(typed.type))
        fields = [code.Store(kept, typed.code), code.Invoke(node.at, lambda: setting().draws, []), text]
        return code.Invoke(node.at, issue, [code.Invoke(node.at, shown, fields)])

    def _remember(self, usage: Usage) -> None:
        checker, usages = self.checker, self.scope.usages
        if usage.definition:
            name = usage.definition.name
            key = loop_key(name) if isinstance(usage.definition, tree.Loop) else name
            if checker.language.overloads:
                key = checker.declared[name].variable.slot
            usages[key] = usage
            self.broken.pop(key, None)
            return
        checker.changes_something |= effect_through(self.scope, usage) is not None
        for name in checker.written:
            earlier = usages.pop(name, None)
            if (checker.declared.get(name) or self.scope.symbols[name]).type.holds("->"):
                kept = earlier if earlier and name in usage.uses and name not in checker.declared else Usage()
                usages[name] = Usage(None, kept.uses | usage.uses, usage.effect or kept.effect)
            if effect := checker.imported_effects.pop(name, None):
                usages[name] = Usage(effect=effect)

    def _widen_globals(self, at: Position) -> None:
        checker, widened = self.checker, []
        for name, wider in checker.widened_globals.items():
            old = self.scope.symbols[name]
            widened.append(replace(checker.new_symbol(name, wider), inferred_by=old.inferred_by))
            value = checker.convert(code.Typed(old.variable, old.type), wider, at)
            self.actions.append(code.Do(at, code.Store(widened[-1].variable, value)))
        self._adopt(widened, at)

    def _adopt(self, symbols: list[Symbol], at: Position) -> None:
        earlier = {symbol.name: self.scope.symbols.get(symbol.name) for symbol in symbols}
        self.scope.symbols.update({symbol.name: symbol for symbol in symbols})
        for symbol in symbols:
            old = earlier[symbol.name]
            if old and {form.variable for form in old.forms} != {form.variable for form in symbol.forms}:
                self._refresh_users(symbol, at)

    def _refresh_users(self, changed: Symbol, at: Position) -> None:
        for key, usage in list(self.scope.usages.items()):
            definition = usage.definition
            is_current = self.scope.usages.get(key) is usage and definition not in self._under_way
            if definition and changed.name in usage.uses and is_current and key != changed.name:
                try:
                    self.check(definition, frozenset(usage.uses))
                except ProgramError as error:
                    user = key if isinstance(definition, tree.Loop) else f"function {definition.name}"
                    became = f"'{changed.name}' cannot become {self.checker.a(changed.type)}"
                    self.broken[key] = ProgramError(
                        f"{became}, as that would break {user}: {error.message}", at
                    )


def _displayed(value: object, draws_before: int, text: str, type_name: str) -> Shown:
    # A pattern can be queried only while its statement runs.
    if isinstance(value, Pattern) and type_name == "pattern":
        value = as_phrase(value)
    # A replay shows nothing, so showing must not use up any chance.
    setting().draws = draws_before
    return Shown(value, text, type_name)


def _defined_names(node: tree.Statement) -> Sequence[str]:
    match node:
        case tree.Loop(name=name):
            return [loop_key(name)]
        case tree.Function(name=name) | tree.Declare(name=name):
            return [name]
        case tree.Declaring():
            return node.names
        case tree.Evaluate(expression=tree.Assign(place=tree.Name(name=name), operator=None)):
            return [name]
    return []


def _flattened(statements: Sequence[tree.Statement]) -> Iterator[tree.Statement]:
    for statement in statements:
        if isinstance(statement, tree.Block) and not statement.scoped:
            yield from _flattened(statement.statements)
        else:
            yield statement

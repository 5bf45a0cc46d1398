"""Statements in another language, as typed after `:lang`. Each language keeps a scope of its own."""

from dataclasses import replace
from functools import partial

from lang.check.checker import Checker
from lang.check.scope import Scope
from lang.check.unit import check_unit
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.language import Reading
from lang.core.types import VOID, Type
from lang.errors import ProgramError, did_you_mean
from lang.languages import LANGUAGES, language_named
from lang.source import Position, Source

DIALECTS = tuple(name for name in LANGUAGES if name != "stretto")


def dialect_statement(at: Position, name: str, source: Source) -> tree.Statement:
    if name not in DIALECTS:
        raise ProgramError(f"the other languages are {', '.join(DIALECTS)}{did_you_mean(name, DIALECTS)}", at)
    return tree.Evaluate(at, tree.Special(at, partial(_check, at, name, source)))


def dialect_scope(scope: Scope, name: str) -> Scope:
    own: Scope = scope.memory.get(name) or Scope(f"{scope.prefix}{name}:")
    return own


def _check(at: Position, name: str, source: Source, checker: Checker, want: Type | None) -> Typed:
    if not checker.at_top_level:
        raise ProgramError("'lang' can stand only at the top level, not inside other statements", at)
    language, scope = language_named(name), dialect_scope(checker.scope, name)
    scope = replace(scope, memory=dict(scope.memory))
    statements = language.read(source, Reading(checker.host, interactive=True, memory=scope.memory))
    unit = check_unit(
        statements, language, scope, checker.host, interactive=True, shows_values=checker.shows_values
    )
    checker.scope.memory[name] = unit.scope
    checker.changes_something |= unit.changes_something or not all(
        _only_looks(each, unit.scope) for each in statements
    )
    return Typed(code.Apply(at, code.Closure([], unit.actions), []), VOID)


def _only_looks(statement: tree.Statement, scope: Scope) -> bool:
    """Shared values can be changed in ways that the checker does not see, so all else is a step for `undo`."""
    match statement:
        case tree.Evaluate(expression=tree.Call(callee=tree.Name(name=name))):
            return name not in scope.symbols
        case tree.Evaluate(expression=tree.Operation(name=name)):
            return not name.startswith(".")
        case tree.Evaluate(expression=tree.Name() | tree.Literal()):
            return True
    return False

"""The forms whose checking depends on what else the program has declared."""

import os
from collections.abc import Mapping

from lang.check.checker import Checker
from lang.check.scope import loop_key
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.commands import Switch
from lang.core.runtime import issue
from lang.core.types import VOID, Type
from lang.errors import ProgramError, did_you_mean
from lang.source import Position


def check_switch(
    at: Position, action: str, names: Mapping[str, Position], checker: Checker, want: Type | None
) -> Typed:
    for name, place in names.items():
        if name not in checker.scope.loops:
            raise ProgramError(
                f"there is no loop called '{name}'{did_you_mean(name, checker.scope.loops)}", place
            )
    checker.note_effect(at, f"{action} loops")
    if action == "stop":
        _forget(checker, frozenset(names))
    return Typed(code.Invoke(at, issue, [code.Constant(Switch(action, tuple(names)))]), VOID)


def check_hush(ends: tree.Literal, checker: Checker, want: Type | None) -> Typed:
    _forget(checker, checker.scope.loops)
    return checker.expression(tree.Operation(ends.at, "<hush>", [ends]))


def _forget(checker: Checker, loops: frozenset[str]) -> None:
    """A loop that has surely stopped no longer holds the types of what it read."""
    if checker.at_top_level:
        for name in loops:
            checker.scope.usages.pop(loop_key(name), None)


def check_samples(at: Position, folder: str, checker: Checker, want: Type | None) -> Typed:
    if not checker.at_top_level:
        raise ProgramError("'samples' can stand only at the top level, not inside other statements", at)
    try:
        found = checker.host.find_samples(os.path.join(at.source.folder, os.path.expanduser(folder)))
    except ProgramError as error:
        raise ProgramError(error.message, at) from None
    checker.scope.samples = {**checker.scope.samples, **found}
    checker.changes_something = True
    return Typed(code.Constant(None), VOID)

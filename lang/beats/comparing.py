"""Checks comparisons, whose operands must be of one type unless the operator has a dot, and logic."""

import operator

from lang.beats.numbers import is_true
from lang.beats.types import DURATION, FREQ, KEY, NULL, STRING, WHOLE
from lang.check.checker import Checker
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.operators import NOT
from lang.core.types import BOOL, FLOAT, INT, PITCH, Type
from lang.errors import ProgramError
from lang.source import Position

_SPELLINGS = {"=:=": "==", "=/=": "!="}
_INTEGERS = {INT, DURATION, BOOL, WHOLE, KEY}
_ONE_TYPE = (_INTEGERS, {PITCH, WHOLE}, {FREQ, FLOAT})
_NUMBERS = set().union(*_ONE_TYPE)


def check_comparison(
    at: Position, written: str, nodes: list[tree.Expression], checker: Checker, want: Type | None
) -> Typed:
    symbol = written.removeprefix(".")
    symbol = _SPELLINGS.get(symbol, symbol)
    left, right = operands = [checker.value(node) for node in nodes]
    types = {left.type, right.type}
    if types <= _NUMBERS and (written.startswith(".") or any(types <= kind for kind in _ONE_TYPE)):
        number = FLOAT if types & {FREQ, FLOAT} else INT
        return checker.operation(at, symbol, [Typed(each.code, number) for each in operands])
    if symbol in ("==", "!=") and (NULL in types or (len(types) == 1 and left.type.is_function)):
        same = code.Invoke(at, _same_or_both_null, [left.code, right.code])
        return Typed(same if symbol == "==" else code.Invoke(at, NOT, [same]), BOOL)
    given = f"{checker.a(left.type)} with {checker.a(right.type)}"
    if len(types) > 1 and types != {STRING, KEY}:
        hint = f"; '.{written}' compares their values alone" if types <= _NUMBERS else ""
        raise ProgramError(f"'{written}' needs operands of one type, and cannot compare {given}{hint}", at)
    try:
        return checker.operation(at, symbol, operands)
    except ProgramError:
        raise ProgramError(f"'{written}' cannot compare {given}", at) from None


def check_logic(
    at: Position, symbol: str, nodes: list[tree.Expression], checker: Checker, want: Type | None
) -> Typed:
    """`!`, and the `&` and `|` that work out both of their sides."""
    function: code.Implementation = NOT if symbol == "!" else operator.and_ if symbol == "&" else operator.or_
    return Typed(code.Invoke(at, function, [checker.condition(node) for node in nodes]), BOOL)


def _same_or_both_null(left: object, right: object) -> bool:
    return left is right or not (is_true(left) or is_true(right))

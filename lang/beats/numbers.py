"""Arithmetic, comparisons and truth."""

import ast
import operator
from collections.abc import Callable
from typing import Any

from lang.beats import values
from lang.beats.references import Part, null_function
from lang.beats.table import TABLE
from lang.core import operators
from lang.core.code import Inline
from lang.core.runtime import Cell

_INLINE = {"+": ast.Add, "-": ast.Sub, "*": ast.Mult}
_SHARED = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ON_INTEGERS = _SHARED | {"/": operators.truncated_quotient, "%": operators.truncated_remainder}
_ON_DECIMALS = _SHARED | {"/": operator.truediv, "%": operators.float_remainder}
COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _wrapping(build: Callable[..., ast.expr]) -> Inline:
    """(result + 2**31) % 2**32 - 2**31, with no call."""

    def wrapped(*operands: ast.expr) -> ast.expr:
        raised = ast.BinOp(build(*operands), ast.Add(), ast.Constant(2**31))
        return ast.BinOp(ast.BinOp(raised, ast.Mod(), ast.Constant(2**32)), ast.Sub(), ast.Constant(2**31))

    return Inline(wrapped)


def _checked(calculate: Callable[[Any, Any], Any], check: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda left, right: check(calculate(left, right))


def _to_two_decimals(compare: Callable[[float, float], bool]) -> Callable[[float, float], bool]:
    return lambda left, right: compare(round(left, 2), round(right, 2))


for _symbol, _calculate in _ON_INTEGERS.items():
    _wrapped = (
        _wrapping(operators.binary(_INLINE[_symbol]).build)
        if _symbol in _INLINE
        else _checked(_calculate, lambda number: (number + 2**31) % 2**32 - 2**31)
    )
    TABLE.add(f"int {_symbol}(int, int)", _wrapped)
    TABLE.add(f"whole {_symbol}(whole, whole)", _wrapped)
    TABLE.add(f"duration {_symbol}(duration, duration)", _checked(_calculate, values.checked_duration))
    TABLE.add(f"pitch {_symbol}(pitch, steps)", _checked(_calculate, values.checked_pitch))
    TABLE.add(f"pitch {_symbol}(steps, pitch)", _checked(_calculate, values.checked_pitch))

for _symbol, _calculate in _ON_DECIMALS.items():
    TABLE.add(f"float {_symbol}(float, float)", _calculate)
    TABLE.add(f"freq {_symbol}(freq, freq)", _checked(_calculate, values.checked_freq))
    for _operands in ("{}, int", "int, {}") if _symbol in "*/" else ():
        TABLE.add(f"float {_symbol}({_operands.format('float')})", _calculate)
        TABLE.add(f"freq {_symbol}({_operands.format('freq')})", _checked(_calculate, values.checked_freq))

for _name in ("int", "whole"):
    TABLE.add(f"{_name} -({_name})", _wrapping(operators.NEGATE.build))
for _name in ("pitch", "float"):
    TABLE.add(f"{_name} -({_name})", operators.NEGATE)
for _name in ("int", "whole", "pitch", "duration", "float", "freq"):
    TABLE.add(f"{_name} +({_name})", operator.pos)

# comparing.py has settled which operands may meet, so these take what it hands them.
for _symbol, _compare in COMPARISONS.items():
    TABLE.add(f"bool {_symbol}(int, int)", operators.comparison(_symbol))
    TABLE.add(f"bool {_symbol}(float, float)", _to_two_decimals(_compare))


def is_true(value: Any) -> bool:
    if isinstance(value, Cell | Part):
        return value.get() is not None
    return bool(value) and value is not null_function


TABLE.family("V", "int", "whole", "pitch", "duration", "float", "freq", "key", "null")
TABLE.add("bool <truth>(V)", bool)
TABLE.add("bool <truth>(T)", is_true)

"""Operators that several languages' tables share."""

import ast
import math
import operator
from collections.abc import Sequence
from typing import Any, TypeVar

from lang import limits
from lang.core.code import Inline
from lang.core.strip import checked_index
from lang.core.table import Table
from lang.errors import ProgramError

Item = TypeVar("Item")

_ORDER = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE}
_EQUALITY = {"==": ast.Eq, "!=": ast.NotEq}

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
NOT = Inline(lambda value: ast.UnaryOp(ast.Not(), value))
NEGATE = Inline(lambda value: ast.UnaryOp(ast.USub(), value))


def binary(node: type[ast.operator], *, may_overflow: bool = False) -> Inline:
    return Inline(lambda left, right: ast.BinOp(left, node(), right), may_overflow, node is ast.Mult)


def comparison(symbol: str) -> Inline:
    node = (_ORDER | _EQUALITY)[symbol]
    return Inline(lambda left, right: ast.Compare(left, [node()], [right]))


def add_equality(table: Table, *types: str) -> None:
    for name in types:
        for symbol in _EQUALITY:
            table.add(f"bool {symbol}({name}, {name})", comparison(symbol))


def add_order(table: Table, *types: str) -> None:
    for name in types:
        for symbol in _ORDER:
            table.add(f"bool {symbol}({name}, {name})", comparison(symbol))


def add_integer_arithmetic(table: Table, name: str = "int") -> None:
    """`+`, `-` and `*` on integers that do not wrap. Division differs between the languages."""
    for symbol, node in {"+": ast.Add, "-": ast.Sub, "*": ast.Mult}.items():
        table.add(f"{name} {symbol}({name}, {name})", binary(node, may_overflow=True))
    table.add(f"{name} -({name})", Inline(NEGATE.build, may_overflow=True))


def add_float_arithmetic(table: Table, name: str = "float") -> None:
    for symbol, node in {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "/": ast.Div}.items():
        table.add(f"{name} {symbol}({name}, {name})", binary(node))
    table.add(f"{name} -({name})", NEGATE)


def truncated_quotient(dividend: int, divisor: int) -> int:
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def truncated_remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * truncated_quotient(dividend, divisor)


def float_remainder(dividend: float, divisor: float) -> float:
    if divisor == 0:
        raise ZeroDivisionError
    return math.fmod(dividend, divisor)


def item_at(items: Sequence[Item], index: int) -> Item:
    return items[checked_index(index, len(items))]


def sliced(items: Any, begin: int, end: int | None = None) -> Any:
    end = len(items) if end is None else end
    if not 0 <= begin <= end <= len(items):
        raise ProgramError(f"the slice {begin}:{end} is out of range: it must lie within 0:{len(items)}")
    return items[begin:end]


def joined(first: Any, second: Any) -> Any:
    """Two arrays, or two strings, end to end."""
    _require_size(first, len(first) + len(second))
    return first + second


def repeated(items: Any, times: int) -> Any:
    """An array or a string, so many times over."""
    if times < 0:
        raise ProgramError(f"nothing can be repeated {times} times")
    _require_size(items, len(items) * times)
    return items * times if items else items


def _require_size(items: object, size: int) -> None:
    if isinstance(items, str):
        limits.require_within(size, limits.STRING_CHARACTERS, "characters")
    else:
        limits.require_within(size, limits.ARRAY_ITEMS, "items")

"""Operators on numbers, strings and arrays."""

import ast
from collections.abc import Callable

from quicktions import Fraction

from lang.core import operators as shared
from lang.core.strip import Strip
from lang.library.numbers import within_limit
from lang.library.table import LIBRARY

_add = LIBRARY.add


def _bounded(operation: Callable[[Fraction, Fraction], Fraction]) -> Callable[[Fraction, Fraction], Fraction]:
    return lambda left, right: within_limit(operation(left, right))


shared.add_integer_arithmetic(LIBRARY)
shared.add_float_arithmetic(LIBRARY)
for _symbol, _operation in shared.ARITHMETIC.items():
    _add(f"ratio {_symbol}(ratio, ratio)", _bounded(_operation))
_add("ratio /(int, int)", Fraction)
_add("ratio -(ratio)", shared.NEGATE)
_add("N %(N, N)", shared.binary(ast.Mod))
_add("bool !(bool)", shared.NOT)
shared.add_order(LIBRARY, "N", "string", "pitch")
shared.add_equality(LIBRARY, "T")

_add("string +(string, string)", shared.joined)
_add("string *(string, int)", shared.repeated)
_add("string [](string, int)", shared.item_at)
_add("string [:](string, int, int end=length)", shared.sliced)
_add("string[] <items>(string)", iter)

_add("T[] +(T[], T[])", shared.joined)
_add("T[] *(T[], int)", shared.repeated)
_add("T [](T[], int)", shared.item_at)
_add("T[] []=(T[], int, T)", Strip.with_item)
_add("T[] [:](T[], int, int end=length)", shared.sliced)
_add("T[] <items>(T[])", iter)

"""Operators on numbers, strings and arrays."""

import ast
import operator
from collections.abc import Callable

from quicktions import Fraction

from lang import limits
from lang.core import operators as shared
from lang.core.compiler import refuse_big_number
from lang.library.table import LIBRARY

_add = LIBRARY.add


def _bounded(operation: Callable[[Fraction, Fraction], Fraction]) -> Callable[[Fraction, Fraction], Fraction]:
    def operate(left: Fraction, right: Fraction) -> Fraction:
        result = operation(left, right)
        if max(result.numerator.bit_length(), result.denominator.bit_length()) > limits.NUMBER_BITS:
            refuse_big_number()
        return result

    return operate


shared.add_integer_arithmetic(LIBRARY)
shared.add_float_arithmetic(LIBRARY)
for _symbol, _operation in {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}.items():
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
_add("T[] []=(T[], int, T)", shared.with_item)
_add("T[] [:](T[], int, int end=length)", shared.sliced)
_add("T[] <items>(T[])", iter)

_add("int length(T[] items)", len, "How many items it has.", "[3, 5, 8].length", "3")
_add("int length(string text)", len, "How many characters it has.", '"coda".length', "4")

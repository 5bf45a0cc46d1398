"""Rounding, powers, trigonometry and conversions between the kinds of number."""

import functools
import math
import operator
from collections.abc import Sequence
from typing import Any, TypeVar

from quicktions import Fraction

from lang import limits
from lang.core.compiler import refuse_big_number
from lang.errors import ProgramError
from lang.library.table import LIBRARY, declare
from lang.music.ratio import ratio_from

Number = TypeVar("Number", int, Fraction, float)

_FINEST_GUESS = 1_000_000
_LONGEST_NUMERAL = 300


def _bits(number: int | Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def within_limit(number: Number) -> Number:
    if not isinstance(number, float) and _bits(number) > limits.NUMBER_BITS:
        refuse_big_number()
    return number


def require_order(low: Number, high: Number) -> None:
    if low > high:
        raise ProgramError(f"the low bound, {low}, is above the high bound, {high}")


@declare("int floor(N x)", "Rounds down.", "floor(7/2)", "3")
def floor(x: Any) -> int:
    whole: int = math.floor(x)
    return within_limit(whole)


@declare("int ceil(N x)", "Rounds up.", "ceil(7/2)", "4")
def ceil(x: Any) -> int:
    return -floor(-x)


@declare("int round(N x)", "The nearest whole number; halves go away from zero.", "round(2.5)", "3")
def nearest(x: Any) -> int:
    size = floor(abs(x)) + (abs(x) % 1 >= 0.5)
    return int(size if x >= 0 else -size)


@declare("float round(float x, int places)", "Rounds to so many decimal places.", "round(pi, 2)", "3.14")
def to_places(x: float, places: int) -> float:
    return round(x, places)


@declare("N clamp(N x, N low, N high)", "Keeps it within bounds.", "clamp(140, 1, 127)", "127", foldable=True)
def clamp(x: Number, low: Number, high: Number) -> Number:
    require_order(low, high)
    return min(max(x, low), high)


@declare("ratio pow(ratio base, int exponent)", foldable=True)
@declare("int pow(int base, int exponent)", "Raises it to a power.", "pow(2, 10)", "1024", foldable=True)
def exact_power(base: Any, exponent: int) -> Any:
    if exponent < 0 and isinstance(base, int):
        raise ProgramError(f"a negative power of an int is not an int; write pow({base}/1, {exponent})")
    if (_bits(base) - 1) * abs(exponent) > limits.NUMBER_BITS:
        refuse_big_number()
    return within_limit(base**exponent)


@declare("float pow(float base, float exponent)", foldable=True)
def power(base: float, exponent: float) -> float:
    if (base < 0 and not exponent.is_integer()) or (base == 0 and exponent < 0):
        raise ProgramError(f"{base:g} cannot be raised to the power {exponent:g}")
    return math.pow(base, exponent)


@declare("float sqrt(float x)", "The square root.", "sqrt(9)", "3.0", foldable=True)
def square_root(x: float) -> float:
    if x < 0:
        raise ProgramError(f"{x:g} is negative, so it has no square root")
    return math.sqrt(x)


@declare("float log(float x, float base=e)", "The logarithm.", "log(8, 2)", "3.0", foldable=True)
def logarithm(x: float, base: float = math.e) -> float:
    if x <= 0 or base <= 0 or base == 1:
        raise ProgramError("a logarithm needs a number above 0, and a base above 0 that is not 1")
    return math.log2(x) / math.log2(base)


@declare("int lcm(int a, int b)", "The least common multiple: when two cycles meet again.", "lcm(4, 6)", "12")
def least_common_multiple(a: int, b: int) -> int:
    return within_limit(math.lcm(a, b))


@declare("int sum(int[] numbers)", "Adds them up.", "[3, 5].sum()", "8")
def sum_of_ints(numbers: Sequence[int]) -> int:
    return within_limit(sum(numbers))


@declare("ratio sum(ratio[] numbers)")
def sum_of_ratios(numbers: Sequence[Fraction]) -> Fraction:
    total = Fraction(0)
    for number in numbers:
        total = within_limit(total + number)
    return total


@declare("float sum(float[] numbers)")
def sum_of_floats(numbers: Sequence[float]) -> float:
    # Not `sum`, whose rounding differs between versions of Python: a session must replay alike on all.
    return functools.reduce(operator.add, numbers, 0.0)


@declare("int int(N x)", "Drops the fraction.", "int(-2.7)", "-2")
def truncated(x: Any) -> int:
    return floor(x) if x >= 0 else ceil(x)


@declare("ratio ratio(float x)", "The simplest ratio that is very near it.", "ratio(0.375)", "3/8")
def as_ratio(x: float) -> Fraction:
    return within_limit(Fraction(x).limit_denominator(_FINEST_GUESS))


@declare("ratio ratio(string text)", "Reads a number.", 'ratio("3/8")', "3/8", foldable=True)
def read_ratio(text: str) -> Fraction:
    mantissa, _, exponent = text.strip().lower().partition("e")
    try:
        if len(mantissa) <= _LONGEST_NUMERAL and len(exponent) <= 4:
            return within_limit(ratio_from(text))
    except (ValueError, ZeroDivisionError):
        pass
    raise ProgramError(f"'{text[:40]}' is not a number")


@declare("int int(string text)", "Reads a whole number.", 'int("42")', "42", foldable=True)
def read_int(text: str) -> int:
    number = read_ratio(text)
    if number.denominator != 1:
        raise ProgramError(f"'{text[:40]}' is not a whole number")
    return number.numerator


@declare("float float(string text)", "Reads a number.", 'float("0.5")', "0.5", foldable=True)
def read_float(text: str) -> float:
    return float(read_ratio(text))


_add = LIBRARY.add
_add("float float(float x)", float, "The number as a float.", "float(1/4)", "0.25")
_add("ratio ratio(ratio x)", Fraction)
_add("int numerator(ratio x)", lambda x: x.numerator, "The upper number.", "(6/8).numerator", "3")
_add("int denominator(ratio x)", lambda x: x.denominator, "The lower number.", "(6/8).denominator", "4")
_add("N abs(N x)", abs, "Its size, without its sign.", "abs(-3)", "3")
_add("int gcd(int a, int b)", math.gcd, "The greatest common divisor.", "gcd(12, 8)", "4")
_add("float pi", lambda: math.pi, "Half a turn, in radians.", "pi", "3.141592653589793")
_add("float sin(float radians)", math.sin, "The sine.", "sin(pi / 2)", "1.0")
_add("float cos(float radians)", math.cos, "The cosine.", "cos(0)", "1.0")
_add("float tan(float radians)", math.tan, "The tangent.", "tan(0)", "0.0")
_add("float exp(float x)", math.exp, "Raises e to this power.", "exp(0)", "1.0")
_add("N min(N a, N b, N... more)", min, "The lowest of them.", "min(3, 5)", "3")
_add("N max(N a, N b, N... more)", max, "The highest of them.", "max(3, 5)", "5")
_add("pitch min(pitch a, pitch b, pitch... more)", min)
_add("pitch max(pitch a, pitch b, pitch... more)", max)

"""C♭'s 16-bit ints and single-precision floats."""

import ast
import struct
from decimal import Decimal
from functools import lru_cache

from quicktions import Fraction

from lang.core.code import Inline
from lang.music.ratio import ratio_from

LOWEST_INT, HIGHEST_INT = -32768, 32767
_SINGLE = struct.Struct("<f")


def wrapped(number: int) -> int:
    return (number - LOWEST_INT & 0xFFFF) + LOWEST_INT


def wrapping(operation: Inline) -> Inline:
    """The operation followed by `wrapped`, with no call."""

    def build(*operands: ast.expr) -> ast.expr:
        raised = ast.BinOp(operation.build(*operands), ast.Sub(), ast.Constant(LOWEST_INT))
        return ast.BinOp(
            ast.BinOp(raised, ast.BitAnd(), ast.Constant(0xFFFF)), ast.Add(), ast.Constant(LOWEST_INT)
        )

    return Inline(build)


def single(number: float) -> float:
    """Raises OverflowError where single precision cannot hold it."""
    rounded: float = _SINGLE.unpack(_SINGLE.pack(number))[0]
    return rounded


def float_text(number: float) -> str:
    """The fewest digits that read back as this number, with a point and no exponent."""
    candidates = (f"{number:.{digits}g}" for digits in range(1, 10))
    text = format(Decimal(next(each for each in candidates if _reads_as(each, number))), "f")
    return text if "." in text else text + ".0"


def _reads_as(text: str, number: float) -> bool:
    try:
        return single(float(text)) == number
    except OverflowError:
        return False


@lru_cache(maxsize=4096)
def exact(number: float) -> Fraction:
    """The ratio that was meant, so that three notes of 1.0 / 3.0 fill a beat."""
    simple = Fraction(number).limit_denominator(1000)
    return simple if abs(float(simple) - number) <= 2e-6 * number else ratio_from(float_text(number))

"""Reads a ratio."""

import fractions  # noqa: TID251

from quicktions import Fraction


def ratio_from(text: str) -> Fraction:
    """Use this, never Fraction(text), as quicktions 1.19 to 1.24 cannot be trusted with text.

    Given a single character, it writes into the interpreter's shared b"\\0", which then corrupts every
    binary file that the process makes. Given some twenty decimal digits, 1.24 raises TypeError.
    """
    return Fraction(*fractions.Fraction(text).as_integer_ratio())

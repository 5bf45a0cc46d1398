"""Reads a ratio."""

from quicktions import Fraction


def ratio_from(text: str) -> Fraction:
    """Use this, never Fraction(text).

    Given a single character, quicktions 1.19 to 1.24 writes into the interpreter's shared b"\\0",
    which then corrupts every binary file that the process makes.
    """
    return Fraction(text + " ")

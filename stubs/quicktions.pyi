from fractions import Fraction as Fraction  # noqa: TID251

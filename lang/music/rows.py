"""Tone rows and their forms."""

import re
from collections import Counter
from collections.abc import Sequence

from lang.errors import ProgramError

_FORM = re.compile(r"(P|RI|R|I)(1[01]|[0-9])?")


def row_form(classes: Sequence[int], form: str) -> list[int]:
    """A form's number is the pitch class that it starts on, or for R and RI ends on."""
    parts = _FORM.fullmatch(form)
    if parts is None:
        raise ProgramError(f"a row's form is P, R, I or RI, perhaps with a number to 11, not '{form[:40]}'")
    if not classes:
        raise ProgramError("a row needs at least one pitch")
    commonest, count = Counter(each % 12 for each in classes).most_common(1)[0]
    if count > 1:
        raise ProgramError(f"a row has each pitch class once, but {commonest} is here {count} times")
    first = int(parts[2] or classes[0])
    direction = -1 if "I" in parts[1] else 1
    row = [(first + direction * (each - classes[0])) % 12 for each in classes]
    return row[::-1] if "R" in parts[1] else row

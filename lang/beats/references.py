"""Notes, Measures, Sheets and Strings are passed by reference; what a reference holds is immutable."""

from collections.abc import Callable
from typing import Any, NamedTuple

from lang.core.runtime import Cell
from lang.errors import ProgramError


class Part(NamedTuple):
    """A reference to an element, such as `S[i]`, through which the whole is read and changed."""

    whole: "Reference"
    place: int
    read: Callable[[Any, int], Any]
    write: Callable[[Any, int, Any], Any]

    def get(self) -> Any:
        return self.read(content(self.whole), self.place)

    def set(self, element: Any) -> None:
        self.whole.set(self.write(content(self.whole), self.place, _present(element)))


Reference = Cell[Any] | Part
"""It holds None for `null`."""


def content(reference: Reference) -> Any:
    return _present(reference.get())


def copied(reference: Reference) -> Reference:
    return Cell(reference.get())


def assigned(reference: Reference, new: Reference) -> Reference:
    reference.set(new.get())
    return reference


def measure_for_variable(reference: Reference) -> Reference:
    """A variable that is given `S[i]` names that Measure itself; any other is copied."""
    return reference if isinstance(reference, Part) else copied(reference)


def null_function(*arguments: Any) -> None:
    raise ProgramError("this function variable is null, so it cannot be called")


def _present(held: Any) -> Any:
    if held is None:
        raise ProgramError("this is null, so it cannot be used here")
    return held

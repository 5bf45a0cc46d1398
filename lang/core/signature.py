"""Reads the signatures with which built-ins are declared.

phrase reverse(phrase music)            a function
T [](T[], int)                          an operator; parameter names are optional
int[] range(int a, int b, int step=1)   the default is the Python function's; here it is for the reader
chord new_chord(note... notes)          any number
U[] map(T[] items, func(T) -> U f)      T and U stand for any type
signal sine                             a value, with no brackets
"""

import re
from typing import NamedTuple

from lang.core.types import Type, array_of, function_of, tuple_of


class Signature(NamedTuple):
    name: str
    parameters: tuple[Type, ...]
    names: tuple[str, ...]
    result: Type
    required: int
    variadic: bool
    is_value: bool


def parse_signature(text: str) -> Signature:
    reader = _Reader(text)
    result = reader.type()
    name = reader.take(r"[^\s(]+")
    if not reader.take(r"\("):
        return Signature(name, (), (), result, 0, False, True)
    parameters, names, required, variadic = [], [], 0, False
    while not reader.take(r"\)"):
        parameters.append(reader.type())
        variadic = bool(reader.take(r"\.\.\."))
        names.append(reader.take(r"\w+"))
        required += not (reader.take(r"=[^,)]+") or variadic)
        reader.take(",")
    return Signature(name, tuple(parameters), tuple(names), result, required, variadic, False)


def parse_type(text: str) -> Type:
    return _Reader(text).type()


class _Reader:
    def __init__(self, text: str) -> None:
        self.rest = text

    def take(self, pattern: str) -> str:
        match = re.match(pattern, self.rest.lstrip())
        if match is None:
            return ""
        self.rest = self.rest.lstrip()[match.end() :]
        return match[0]

    def type(self) -> Type:
        if self.take(r"func\("):
            parameters = self._types_to_bracket()
            self.take("->")
            return function_of(parameters, self.type())
        if self.take(r"\("):
            found = tuple_of(*self._types_to_bracket())
        elif name := self.take(r"\w+"):
            found = Type(name)
        else:
            raise ValueError(f"no type at {self.rest!r}")
        while self.rest.startswith("[]"):
            self.rest, found = self.rest[2:], array_of(found)
        return found

    def _types_to_bracket(self) -> tuple[Type, ...]:
        types = []
        while not self.take(r"\)"):
            types.append(self.type())
            self.take(",")
        return tuple(types)

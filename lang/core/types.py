"""Static types. A front end names its own; arrays, tuples and functions are built from them."""

from typing import NamedTuple

from lang import limits
from lang.errors import ProgramError


class Type(NamedTuple):
    name: str
    parts: tuple["Type", ...] = ()

    @property
    def is_array(self) -> bool:
        return self.name == "[]"

    @property
    def is_tuple(self) -> bool:
        return self.name == "()"

    @property
    def is_function(self) -> bool:
        return self.name == "->"

    @property
    def item(self) -> "Type":
        return self.parts[0]

    @property
    def parameters(self) -> tuple["Type", ...]:
        return self.parts[:-1]

    @property
    def result(self) -> "Type":
        return self.parts[-1]

    def holds(self, name: str) -> bool:
        return self.name == name or any(part.holds(name) for part in self.parts)

    def __str__(self) -> str:
        if self.is_array:
            return f"({self.item})[]" if self.item.is_function else f"{self.item}[]"
        if self.is_tuple:
            return f"({', '.join(map(str, self.parts))})"
        if self.is_function:
            return f"func({', '.join(map(str, self.parameters))}) -> {self.result}"
        return self.name


def made_of(name: str, parts: tuple[Type, ...]) -> Type:
    depth, level = 0, parts
    while level:
        depth, level = depth + 1, tuple(inner for part in level for inner in part.parts)
    if depth > limits.NESTING:
        raise ProgramError(f"this type is nested too deeply; the limit is {limits.NESTING}")
    return Type(name, parts)


def array_of(item: Type) -> Type:
    return made_of("[]", (item,))


def tuple_of(*parts: Type) -> Type:
    return made_of("()", parts)


def function_of(parameters: tuple[Type, ...], result: Type) -> Type:
    return made_of("->", (*parameters, result))


INT = Type("int")
RATIO = Type("ratio")
FLOAT = Type("float")
BOOL = Type("bool")
STRING = Type("string")
VOID = Type("void")
NOTHING = Type("nothing")
"""The type of an empty array's items, which fits any other."""

PITCH = Type("pitch")
NOTE = Type("note")
CHORD = Type("chord")
PHRASE = Type("phrase")
PATTERN = Type("pattern")
SIGNAL = Type("signal")
WORDS = Type("words")
TARGET = Type("target")
MUSIC = Type("music")
"""What a loop returns: a phrase or a pattern, each kept as it is."""

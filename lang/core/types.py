"""Static types. A front end names its own; arrays, tuples and functions are built from them."""

from typing import NamedTuple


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


def array_of(item: Type) -> Type:
    return Type("[]", (item,))


def tuple_of(*parts: Type) -> Type:
    return Type("()", parts)


def function_of(parameters: tuple[Type, ...], result: Type) -> Type:
    return Type("->", (*parameters, result))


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

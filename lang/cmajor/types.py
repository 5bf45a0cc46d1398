"""C-Major's types, and its words for them."""

from lang.core.types import CHORD, Type, array_of

DUR = Type("dur")
PHRASE = array_of(CHORD)
SCORE = array_of(PHRASE)
LAYERS = Type("layers")
"""`note ^ note`: a score, which may also serve as a chord."""

_NAMES = {PHRASE: "phrase", SCORE: "score", LAYERS: "score"}


def describe(described: Type) -> str:
    if described in _NAMES:
        return _NAMES[described]
    if described.is_array:
        return f"{describe(described.item)}[]"
    if described.is_tuple:
        return f"tuple ({', '.join(map(describe, described.parts))})"
    return "function" if described.is_function else described.name

"""What a pattern literal says, before its words have a meaning."""

from typing import NamedTuple

from quicktions import Fraction

from lang.source import Position


class Word(NamedTuple):
    at: Position
    text: str
    number: Fraction | None = None

    @property
    def is_rest(self) -> bool:
        return self.text in ("~", "-")


class Steps(NamedTuple):
    """Side by side."""

    at: Position
    steps: list["Node"]
    weights: list[Fraction]


class Choice(NamedTuple):
    at: Position
    options: list["Node"]
    salt: int


class Group(NamedTuple):
    """Layers that sound together."""

    at: Position
    bracket: str
    layers: list[Steps] | list["Node"]
    steps_in_a_bar: "Node | None" = None


class Modified(NamedTuple):
    at: Position
    sign: str
    """One of * / ! ? : .. and ( for a Euclidean rhythm."""
    subject: "Node"
    arguments: list["Node"]
    salt: int = 0


Node = Word | Steps | Choice | Group | Modified


def words_of(root: Node) -> list[Word]:
    """The words that become the pattern's values, in the order written."""
    match root:
        case Word():
            return [] if root.is_rest else [root]
        case Modified():
            parts = [root.subject, *(root.arguments if root.sign == ".." else ())]
        case Steps(_, children) | Choice(_, children) | Group(_, _, children):
            parts = list(children)
    return [word for part in parts for word in words_of(part)]

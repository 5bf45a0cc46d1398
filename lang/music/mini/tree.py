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
    words, waiting = [], [root]
    while waiting:
        match node := waiting.pop():
            case Word():
                if not node.is_rest:
                    words.append(node)
            case Modified():
                waiting += [*(node.arguments if node.sign == ".." else ()), node.subject]
            case Steps(_, children) | Choice(_, children) | Group(_, _, children):
                waiting += reversed(children)
    return words


def distinct_words(root: Node) -> list[Word]:
    """Each where it first stands."""
    firsts: dict[str, Word] = {}
    for word in words_of(root):
        firsts.setdefault(word.text, word)
    return list(firsts.values())

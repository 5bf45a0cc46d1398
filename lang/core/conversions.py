"""The implicit conversions of a language, and what follows from them for arrays, tuples and functions."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from lang.core.signature import parse_type
from lang.core.types import NOTHING, VOID, Type, array_of, tuple_of

Change = Callable[[Any], Any]


class Conversion(NamedTuple):
    cost: int
    """Of two overloads, the one whose arguments cost less wins."""
    change: Change | None = None
    """None where the value is already in the right form."""

    def __call__(self, value: Any) -> Any:
        return value if self.change is None else self.change(value)

    def then(self, other: "Conversion") -> "Conversion":
        first, second = self.change, other.change
        if first is None or second is None:
            return Conversion(self.cost + other.cost, first or second)
        return Conversion(self.cost + other.cost, lambda value: second(first(value)))


class _Step(NamedTuple):
    source: Type
    target: Type
    conversion: Conversion
    chains: bool


class Conversions:
    def __init__(self, make_array: Callable[[Iterable[Any]], Any]) -> None:
        self._make_array = make_array
        self._steps: list[_Step] = []
        self._found: dict[tuple[Type, Type], Conversion | None] = {}

    def add(
        self, source: str, target: str, change: Change | None = None, *, cost: int = 1, chains: bool = True
    ) -> None:
        """A step that does not chain is taken alone or not at all."""
        self._steps.append(_Step(parse_type(source), parse_type(target), Conversion(cost, change), chains))
        self._found.clear()

    def find(self, source: Type, target: Type) -> Conversion | None:
        if (source, target) not in self._found:
            ways = self._ways(source, target, frozenset({source}))
            self._found[source, target] = min(ways, key=lambda way: way.cost, default=None)
        return self._found[source, target]

    def common(self, first: Type, second: Type) -> Type | None:
        """Whichever of the two the other widens to."""
        if self.find(second, first):
            return first
        if self.find(first, second):
            return second
        if first.name == second.name and len(first.parts) == len(second.parts) and not first.is_function:
            parts = [
                part for pair in zip(first.parts, second.parts, strict=True) if (part := self.common(*pair))
            ]
            if len(parts) == len(first.parts):
                return array_of(*parts) if first.is_array else tuple_of(*parts)
        return None

    def _ways(self, source: Type, target: Type, visited: frozenset[Type]) -> Iterator[Conversion]:
        if direct := self._by_parts(source, target):
            yield direct
        if source in (target, NOTHING):
            return
        for step in self._steps:
            if step.target in visited or not (entry := self._by_parts(source, step.source)):
                continue
            if step.target == target and (step.chains or len(visited) == 1):
                yield entry.then(step.conversion)
            elif step.chains:
                for rest in self._ways(step.target, target, visited | {step.target}):
                    yield entry.then(step.conversion).then(rest)

    def _by_parts(self, source: Type, target: Type) -> Conversion | None:
        if source == target:
            return Conversion(0)
        if source == NOTHING:
            return Conversion(1)
        if source.name != target.name or len(source.parts) != len(target.parts):
            return None
        pairs = list(zip(source.parts, target.parts, strict=True))
        if source.is_function:
            pairs[:-1] = [(wanted, given) for given, wanted in pairs[:-1]]
        if source.is_function and VOID in pairs[-1] and pairs[-1] != (VOID, VOID):
            return None
        parts = [part for pair in pairs if (part := self.find(*pair))]
        if len(parts) < len(pairs):
            return None
        cost = sum(part.cost for part in parts)
        if all(part.change is None for part in parts):
            return Conversion(cost)
        if source.is_array:
            return Conversion(cost, lambda items: self._make_array(parts[0](item) for item in items))
        if source.is_tuple:
            return Conversion(cost, lambda values: tuple(_each(parts, values)))
        return Conversion(cost, lambda function: lambda *values: parts[-1](function(*_each(parts, values))))


def _each(conversions: list[Conversion], values: Iterable[Any]) -> list[Any]:
    return [conversion(value) for conversion, value in zip(conversions, values, strict=False)]

"""Lets Stretto call a dialect's functions, with values converted both ways."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from lang.core.language import Bridge, Language
from lang.core.runtime import GlobalsView, evaluation
from lang.core.strip import Strip
from lang.core.types import VOID, Type, array_of, function_of

_MOST_MIXED_PARAMETERS = 4


def bridge_for(language: Language, of_type: Type) -> Bridge | None:
    if of_type == VOID:
        return Bridge(VOID, lambda value: None, lambda value: None)
    if of_type in language.bridges:
        return language.bridges[of_type]
    if of_type.is_array and (item := bridge_for(language, of_type.item)):
        return Bridge(
            array_of(item.type),
            lambda items: Strip(map(item.to_stretto, items)),
            lambda items: language.table.make_array(map(item.from_stretto, items)),
        )
    return None


def bridged_forms(language: Language, function: Type) -> Iterator[tuple[Type, Callable[[Any], Any]]]:
    """Each type that the function can have in Stretto, with what wraps it for that type."""
    result = bridge_for(language, function.result)
    if result is None:
        return
    for parameters in _parameter_bridges(language, function.parameters):
        outer = function_of(tuple(parameter.type for parameter in parameters), result.type)
        yield outer, lambda inner, parameters=parameters: _wrapped(inner, parameters, result)  # type: ignore[misc]


def _parameter_bridges(language: Language, parameters: Sequence[Type]) -> list[Sequence[Bridge]]:
    if dynamic := list(language.dynamic_bridges.values()):
        # The mixes multiply, so a long list is offered numbers and the widest music alone.
        choices = dynamic if len(parameters) <= _MOST_MIXED_PARAMETERS else [dynamic[0], dynamic[-1]]
        return (
            list(product(choices, repeat=len(parameters)))
            if len(parameters) <= 2 * _MOST_MIXED_PARAMETERS
            else []
        )
    bridges = [bridge for parameter in parameters if (bridge := bridge_for(language, parameter))]
    return [bridges] if len(bridges) == len(parameters) else []


def _wrapped(inner: Callable[..., Any], parameters: Sequence[Bridge], result: Bridge) -> Callable[..., Any]:
    def call(*values: Any) -> Any:
        now = evaluation()
        if now.read_only:
            # In a loop it may change its own file's variables, but the changes end with the call.
            now = replace(now, globals=GlobalsView(now.globals), cells=dict(now.cells), token=object())
        with now.active():
            arguments = [bridge.from_stretto(value) for bridge, value in zip(parameters, values, strict=True)]
            return result.to_stretto(inner(*arguments))

    return call

"""Ranks the forms of a function or operator against the types of its arguments."""

from collections.abc import Sequence
from typing import NamedTuple

from lang.check.scope import Symbol
from lang.core.conversions import Conversions
from lang.core.signature import Signature
from lang.core.table import ANY_TYPE, Builtin, substitute
from lang.core.types import Type


class Candidate(NamedTuple):
    signature: Signature
    callee: Builtin | Symbol

    @staticmethod
    def of(symbol: Symbol) -> "Candidate":
        parameters = symbol.type.parameters
        names = symbol.parameter_names or ("",) * len(parameters)
        return Candidate(
            Signature(symbol.name, parameters, names, symbol.type.result, len(parameters), False, False),
            symbol,
        )

    def parameters_for(self, count: int) -> tuple[Type, ...] | None:
        signature = self.signature
        spare = count - len(signature.parameters)
        if count < signature.required or (spare > 0 and not signature.variadic):
            return None
        return signature.parameters[:count] + signature.parameters[-1:] * spare


class Fit(NamedTuple):
    candidate: Candidate
    parameters: tuple[Type, ...]
    bound: dict[Type, Type]
    """What T and U stand for."""
    cost: float


def ranked(
    candidates: Sequence[Candidate], arguments: Sequence[Type | None], conversions: Conversions
) -> list[Fit]:
    """Those that fit, cheapest first. An argument of None is a function whose type is not yet known."""
    fits = [fit for candidate in candidates if (fit := _fit(candidate, arguments, conversions))]
    return sorted(fits, key=lambda fit: fit.cost)


def bind(parameter: Type, argument: Type, bound: dict[Type, Type], conversions: Conversions) -> None:
    if parameter in ANY_TYPE:
        earlier = bound.setdefault(parameter, argument)
        bound[parameter] = conversions.common(earlier, argument) or earlier
    elif parameter.name == argument.name and len(parameter.parts) == len(argument.parts):
        pairs = list(zip(parameter.parts, argument.parts, strict=True))
        for wanted, given in pairs:
            # A function that takes something wider does not widen the values that it will be given.
            if not (parameter.is_function and wanted in bound and (wanted, given) != pairs[-1]):
                bind(wanted, given, bound, conversions)


def _fit(candidate: Candidate, arguments: Sequence[Type | None], conversions: Conversions) -> Fit | None:
    parameters = candidate.parameters_for(len(arguments))
    if parameters is None:
        return None
    bound: dict[Type, Type] = {}
    for parameter, argument in zip(parameters, arguments, strict=True):
        if argument is not None:
            bind(parameter, argument, bound, conversions)
        elif not parameter.is_function:
            return None
    cost = 0.5 if bound else 0.0
    for parameter, argument in zip(parameters, arguments, strict=True):
        if argument is not None:
            if not (conversion := conversions.find(argument, substitute(parameter, bound))):
                return None
            cost += conversion.cost
    return Fit(candidate, parameters, bound, cost)

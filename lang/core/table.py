"""A language's table: its operators, built-ins, conversions and default values.

Besides the names that programs call, the checker looks up:

    +  -  ==  …        operators, by their own spelling and number of operands
    []  .field         a subscript or field;  `[]=` and `.field=` write one, taking the value last, and
                       return the changed container, or void where containers are shared and changed in place
    <truth>            turns a condition that is not bool into one
    <items>            gives an array or other iterable for `for (x in …)`, typed as an array
    <show>             the text of a value, for the prompt
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, TypeVar

from lang.core.code import Implementation
from lang.core.conversions import Conversions
from lang.core.signature import Signature, parse_signature, parse_type
from lang.core.strip import Strip
from lang.core.types import Type, made_of

Function = TypeVar("Function", bound=Callable[..., Any])
ANY_TYPE = (Type("T"), Type("U"))


@dataclass(frozen=True)
class Builtin:
    declaration: str
    signature: Signature
    implementation: Implementation
    help: str = ""
    example: str = ""
    """Source that runs by itself."""
    gives: str | None = None
    """How the example's last expression is shown, where that is worth saying."""
    effect: str = ""
    """What it does that a loop may not, as a verb phrase."""
    foldable: bool = False
    """Whether it fails depends on its arguments alone, so a call with constant ones is tried when it is checked."""
    takes_folder: bool = False
    """Its implementation is first given the folder of the source that calls it."""
    updates: bool = False
    """The result is stored back in the first argument, as by a method that changes a copied value."""


class Table:
    def __init__(self, make_array: Callable[[Iterable[Any]], Any] = Strip) -> None:
        self.make_array = make_array
        self.conversions = Conversions(make_array)
        self.declared: list[Builtin] = []
        """As written, for help and the reference page."""
        self.families: dict[Type, tuple[Type, ...]] = {}
        self._overloads: dict[str, list[Builtin]] = {}
        self._defaults: dict[Type, Callable[[], Any]] = {}

    def family(self, letter: str, *members: str) -> None:
        """Lets a letter in signatures stand for each of these types in turn."""
        self.families[Type(letter)] = tuple(map(parse_type, members))

    def add(self, declaration: str, implementation: Implementation, *notes: str, **flags: Any) -> None:
        """The notes are the help, the example and what it gives; the flags are Builtin's."""
        builtin = Builtin(declaration, parse_signature(declaration), implementation, *notes, **flags)  # type: ignore[arg-type]
        self.declared.append(builtin)
        self._overloads.setdefault(builtin.signature.name, []).extend(self._expanded(builtin))

    def declare(self, declaration: str, *notes: str, **flags: Any) -> Callable[[Function], Function]:
        def decorate(function: Function) -> Function:
            self.add(declaration, function, *notes, **flags)
            return function

        return decorate

    def default(self, type_name: str, make: Callable[[], Any]) -> None:
        self._defaults[parse_type(type_name)] = make

    def default_maker(self, wanted: Type) -> Callable[[], Any] | None:
        if wanted.is_array and wanted not in self._defaults:
            return lambda: self.make_array(())
        return self._defaults.get(wanted)

    def overloads(self, name: str) -> list[Builtin]:
        return self._overloads.get(name, [])

    def names(self) -> Iterable[str]:
        return self._overloads.keys()

    def _expanded(self, builtin: Builtin) -> Iterator[Builtin]:
        signature = builtin.signature
        letters = [
            letter for letter in self.families if any(p.holds(letter.name) for p in signature.parameters)
        ]
        for members in product(*(self.families[letter] for letter in letters)):
            chosen = dict(zip(letters, members, strict=True))
            parameters = tuple(substitute(parameter, chosen) for parameter in signature.parameters)
            result = substitute(signature.result, chosen)
            yield replace(builtin, signature=signature._replace(parameters=parameters, result=result))


def substitute(generic: Type, chosen: Mapping[Type, Type]) -> Type:
    if not generic.parts:
        return chosen.get(generic, generic)
    return made_of(generic.name, tuple(substitute(part, chosen) for part in generic.parts))


def is_generic(of_type: Type) -> bool:
    return any(of_type.holds(letter.name) for letter in ANY_TYPE)

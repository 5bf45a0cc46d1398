"""Files that a dialect's program takes into itself."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lang import limits
from lang.core.runtime import Host
from lang.core.tree import Statement
from lang.errors import ProgramError
from lang.files.text import decoded
from lang.source import Source


@dataclass
class Includes:
    """One for each program that is read. A file that is named twice is taken in once."""

    language: str
    host: Host
    lower: Callable[[Source], Sequence[Statement]]
    _under_way: list[str] = field(default_factory=list)
    _taken: set[str] = field(default_factory=set)

    def statements_of(self, name: str, includer: Source) -> Sequence[Statement]:
        path = os.path.join(includer.folder, name)
        shown = os.path.normpath(path)
        chain = [*self._under_way, os.path.normpath(includer.name)]
        if shown in chain:
            circle = " → ".join([*chain[chain.index(shown) :], shown])
            raise ProgramError(f"these files take each other in: {circle}")
        if len(chain) > limits.IMPORT_DEPTH:
            raise ProgramError(f"files are nested too deeply; the limit is {limits.IMPORT_DEPTH}")
        if shown in self._taken:
            return []
        source = Source(
            shown, decoded(self.host.read(path), shown, self.language), os.path.dirname(path) or "."
        )
        self._taken.add(shown)
        self._under_way.append(chain[-1])
        try:
            return self.lower(source)
        finally:
            self._under_way.pop()

"""Bounds how deep the checker goes, and how often it goes over the same ground."""

from collections.abc import Iterator
from contextlib import contextmanager

from lang.core import tree
from lang.errors import ProgramError

MOST_LEVELS = 1_200
"""Of statements and expressions. Each takes up to eight of Python's calls, which limits.CALL_DEPTH must cover."""
MOST_LOOPS = 20
"""Inside each other in one function. Python compiles no more."""
_MOST_VISITS = 1_500


class Effort:
    """A function is checked again for each type that it might have, so nesting them multiplies the work."""

    def __init__(self) -> None:
        self._depth = 0
        self._visits: dict[tree.Node, int] = {}
        self._refusal: ProgramError | None = None

    @contextmanager
    def on(self, node: tree.Node) -> Iterator[None]:
        """While the node is checked. Errors get its place if they have none."""
        visits = self._visits[node] = self._visits.get(node, 0) + 1
        if self._depth >= MOST_LEVELS:
            self._refusal = self._refusal or _too_deep(node)
        elif visits > _MOST_VISITS:
            message = "this is nested too deeply for its types to be worked out; name its inner parts"
            self._refusal = self._refusal or ProgramError(message, node.at)
        self.require_unspent()
        self._depth += 1
        try:
            yield
        except ProgramError as error:
            error.at = error.at or node.at
            raise
        except RecursionError:
            self._refusal = self._refusal or _too_deep(node)
            raise self._refusal from None
        finally:
            self._depth -= 1

    def require_unspent(self) -> None:
        """A refusal stands, although whoever tries one type after another catches it."""
        if self._refusal:
            raise self._refusal.with_traceback(None)


def _too_deep(node: tree.Node) -> ProgramError:
    message = f"this is nested or chained too deeply; the limit is about {MOST_LEVELS:,} levels"
    return ProgramError(message, node.at)

"""Follows a file that is being edited, and works out what each save changes."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from lang.core import tree
from lang.core.runtime import Host
from lang.source import Source
from repl.loading import statements_of

_REVERSIBLE = re.compile(r"(mute|solo)\s+(.*)")


class Watch:
    """It looks the file up by name each time, so an editor may save by renaming."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.applied: Sequence[tree.Statement] = ()
        """As of the last save that was accepted."""
        self._seen = self._handled = self._fingerprint()

    def was_saved(self) -> bool:
        """True once for each save, when the file has stood still since the last look."""
        earlier, self._seen = self._seen, self._fingerprint()
        if self._seen is None or self._seen != earlier or self._seen == self._handled:
            return False
        self._handled = self._seen
        return True

    def difference(self, source: Source, host: Host) -> tuple[Source, Sequence[tree.Statement]]:
        """The input that takes the performance from the last save to this one, and this one's statements.

        All else is blanked rather than cut, so that errors name the right line.
        """
        statements = statements_of(source, host)
        unchanged = Counter(statement.text for statement in self.applied)
        pieces: list[str] = []
        done = 0
        for statement in statements:
            if unchanged[statement.text] > 0:
                unchanged[statement.text] -= 1
            else:
                gap = re.sub(r"[^\n]", " ", source.text[done : statement.at.offset])
                pieces += [";" + gap[1:] if pieces and "\n" not in gap else gap, statement.text]
                done = statement.end
        text = "\n".join(["".join(pieces), *self._farewells(statements, +unchanged)])
        return replace(source, text=text), statements

    def _farewells(self, statements: Sequence[tree.Statement], gone: Counter[str]) -> list[str]:
        """Statements that undo those that have left the file: a loop stops, and a muted one comes back."""
        loops = _loops_in(statements)
        lines = [f"stop {name}" for name in sorted(_loops_in(self.applied) - loops)]
        switches = [match for each in statements if (match := _REVERSIBLE.fullmatch(each.text))]
        for text in gone:
            if left := _REVERSIBLE.fullmatch(text):
                still = {
                    name for each in switches if each[1] == left[1] for name in re.findall(r"\w+", each[2])
                }
                lines += [f"un{left[1]} {name}" for name in re.findall(r"\w+", left[2]) if name not in still]
        return lines

    def _fingerprint(self) -> tuple[int, int, int] | None:
        try:
            status = os.stat(self.path)
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns, status.st_size


def _loops_in(statements: Sequence[tree.Statement]) -> set[str]:
    return {statement.name for statement in statements if isinstance(statement, tree.Loop)}

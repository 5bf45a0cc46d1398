"""Undo and redo, over immutable states."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from lang import limits
from lang.core.tree import Rewind
from lang.errors import ProgramError

State = TypeVar("State")


@dataclass(frozen=True, eq=False)
class History(Generic[State]):
    present: State
    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()

    def advanced(self, state: State, *, is_a_step: bool) -> "History[State]":
        if not is_a_step:
            return History(state, self.past, self.future)
        return History(state, (*self.past, self.present)[-limits.UNDO_STEPS :])

    def rewound(self, request: Rewind) -> "History[State]":
        if not (self.future if request.redo else self.past):
            raise ProgramError(f"there is nothing to {'redo' if request.redo else 'undo'}", request.at)
        if request.redo:
            return History(self.future[-1], (*self.past, self.present), self.future[:-1])
        return History(self.past[-1], self.past[:-1], (*self.future, self.present))

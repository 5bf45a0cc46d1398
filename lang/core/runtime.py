"""All that compiled code can reach: its globals, the host, and a list of commands."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from lang.core.commands import Command, Marking
from lang.errors import ProgramError
from lang.music.phrase import Phrase
from lang.music.rig import Readings, Rig, Sensor
from lang.music.setting import Setting, current_setting

Content = TypeVar("Content")


class Host(Protocol):
    """The outside world. Each method raises ProgramError where it cannot do its job."""

    @property
    def instruments(self) -> Sequence[str]:
        """The synth's, by name."""

    def read(self, path: str) -> bytes: ...

    def write(self, path: str, music: Phrase, markings: Sequence[Marking]) -> None:
        """Writes music, in the format that the name's ending asks for."""

    def find_samples(self, folder: str) -> Mapping[str, tuple[str, ...]]: ...

    def read_key(self) -> str:
        """One character from the keyboard, or nothing at the end of input."""

    def warn(self, warning: ProgramError) -> None: ...


class Printer(Protocol):
    def __call__(self, text: str, /) -> object: ...


@dataclass(eq=False)
class Evaluation:
    """One run of a statement or a loop's pass. It works on copies, so abandoning it changes nothing."""

    host: Host
    print: Printer
    setting: Setting
    globals: dict[str, Any]
    cells: dict["Cell[Any]", Any] = field(default_factory=dict)
    """The contents of cells that were changed after the evaluation that made them."""
    commands: list[Command] = field(default_factory=list)
    read_only: bool = False
    token: object = field(default_factory=object)
    readings: Readings = field(default_factory=dict)
    sensed: dict[Sensor, int | tuple[int, ...] | None] = field(default_factory=dict)
    """The readings that it has looked at."""
    rewirings: list[Callable[[Rig], Rig]] = field(default_factory=list)
    """Unlike its commands, those of an imported file count: that is how a rig is set up."""

    def command(self, command: Command) -> None:
        self.require_free_hand()
        self.commands.append(command)

    def require_free_hand(self) -> None:
        if self.read_only:
            raise ProgramError("a loop can only return its music; it cannot play or change anything else")

    def read(self, sensor: Sensor) -> int | tuple[int, ...] | None:
        return self.sensed.setdefault(sensor, self.readings.get(sensor))

    @contextmanager
    def active(self) -> Iterator[None]:
        outer_evaluation, outer_setting = _current.set(self), current_setting.set(self.setting)
        try:
            yield
        finally:
            current_setting.reset(outer_setting)
            _current.reset(outer_evaluation)


_current: ContextVar[Evaluation] = ContextVar("evaluation")
evaluation = _current.get


def issue(command: Command) -> None:
    evaluation().command(command)


def rewire(change: Callable[[Rig], Rig]) -> None:
    evaluation().require_free_hand()
    evaluation().rewirings.append(change)


class Cell(Generic[Content]):
    """A shared, changeable reference to an immutable value, for the dialects that have such things.

    Only the evaluation that made a cell changes it in place. Later ones note their changes beside it,
    which keeps failure, undo and look-ahead from leaving any trace.
    """

    __slots__ = ("_content", "_maker")

    def __init__(self, content: Content) -> None:
        self._content = content
        self._maker = evaluation().token

    def get(self) -> Content:
        content: Content = evaluation().cells.get(self, self._content)
        return content

    def set(self, content: Content) -> None:
        now = evaluation()
        if self._maker is now.token:
            self._content = content
        else:
            now.cells[self] = content


class GlobalsView(dict[str, Any]):
    """Another evaluation's globals. It holds just those that have been read or written through it."""

    def __init__(self, base: Mapping[str, Any]) -> None:
        self.base = base

    def __missing__(self, slot: str) -> Any:
        return self.setdefault(slot, self.base[slot])


class ReadOnlyGlobals(GlobalsView):
    def __setitem__(self, slot: str, value: Any) -> None:
        raise ProgramError(f"a loop cannot change '{name_in(slot)}'")


def slot_for(prefix: str, name: str, type_text: str) -> str:
    """A global's key. Code compiled for one type never sees a value of another."""
    return f"{prefix}|{name}|{type_text}"


def name_in(slot: str) -> str:
    return slot.split("|")[-2]

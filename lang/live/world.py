"""All that statements have defined, at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lang.check.scope import Scope
from lang.core.commands import Command, Hush, LoopDefinition, Switch
from lang.core.runtime import Cell
from lang.music.meter import Tempo
from lang.music.rig import Rig
from lang.music.setting import Setting


@dataclass(frozen=True, eq=False)
class World:
    """Never changed once made, nor is anything in it: look-ahead and undo keep earlier worlds."""

    setting: Setting = field(default_factory=Setting)
    scope: Scope = field(default_factory=Scope)
    globals: Mapping[str, Any] = field(default_factory=dict)
    cells: Mapping[Cell[Any], Any] = field(default_factory=dict)
    tempo: Tempo = field(default_factory=Tempo)
    loops: Mapping[str, LoopDefinition] = field(default_factory=dict)
    muted: frozenset[str] = frozenset()
    soloed: frozenset[str] = frozenset()
    rig: Rig = field(default_factory=Rig)

    def is_audible(self, loop: str) -> bool:
        return loop in self.loops and loop not in self.muted and (loop in self.soloed or not self.soloed)

    def after(self, command: Command) -> "World":
        match command:
            case Tempo():
                return replace(self, tempo=command)
            case LoopDefinition() if command.name in self.loops or not command.only_if_running:
                return replace(self, loops={**self.loops, command.name: command})
            case Hush():
                return self.after(Switch("stop", ()))
            case Switch():
                return self._switched(
                    command.action, frozenset(command.names or self.loops).intersection(self.loops)
                )
        return self

    def _switched(self, action: str, names: frozenset[str]) -> "World":
        match action:
            case "mute":
                return replace(self, muted=self.muted | names)
            case "unmute":
                return replace(self, muted=self.muted - names)
            case "solo":
                return replace(self, soloed=self.soloed | names)
            case "unsolo":
                return replace(self, soloed=self.soloed - names)
        loops = {name: loop for name, loop in self.loops.items() if name not in names}
        return replace(self, loops=loops, muted=self.muted - names, soloed=self.soloed - names)

"""Reads a file in any language, a saved session or a MIDI file, as changes for a performance."""

from collections.abc import Sequence
from dataclasses import dataclass

from lang import limits
from lang.core import code, tree
from lang.core.commands import Play
from lang.core.runtime import Host, issue
from lang.core.types import VOID
from lang.errors import ProgramError
from lang.languages import LANGUAGES, MIDI_ENDINGS, language_named, language_of
from lang.live.bar import Problem
from lang.live.bar_maker import Scheduled
from lang.live.change import Change, check_ahead
from lang.live.history import History
from lang.live.moment import Moment
from lang.live.performance import Performance
from lang.live.world import World
from lang.music.setting import Setting
from lang.source import Position, Source
from repl.disk import read_file, source_of_file
from repl.session import Entry, inputs_in

_MIDI_OPENINGS = (b"MThd", b"RIFF")
_SESSION_PASS_SECONDS = 10.0


@dataclass
class Program:
    path: str
    changes: list[Scheduled]
    host: Host
    default_output: str = ".wav"
    seed: int | None = None
    """From the command line."""
    entries: Sequence[Entry] = ()
    """What was typed, if it is a session."""

    @property
    def is_session(self) -> bool:
        return bool(self.entries)

    @staticmethod
    def read(path: str, host: Host, language: str | None = None, seed: int | None = None) -> "Program":
        data = read_file(path)
        language = language or language_of(path)
        if path.lower().endswith(MIDI_ENDINGS) or (language is None and data.startswith(_MIDI_OPENINGS)):
            from lang.files.midi import read_midi

            song = read_midi(data, path, host.warn)
            return Program.playing(path, Play(song.music, markings=song.markings), host)
        source = source_of_file(path, data, language or "stretto")
        if language is None and not source.is_session:
            endings = ", ".join(ending for entry in LANGUAGES.values() for ending in entry.endings)
            raise ProgramError(
                f"cannot tell the language of {path}: name it with --lang, or end the name in {endings}"
            )
        if source.is_session:
            return Program.of_session(source, host, seed)
        assert language is not None
        change = Change.read(source, language_named(language), host)
        return Program(path, [(Moment(), change)], host, LANGUAGES[language].default_output, seed=seed)

    @staticmethod
    def of_session(source: Source, host: Host, seed: int | None = None) -> "Program":
        inputs = inputs_in(source, host)
        changes = [(entry.moment, change) for entry, change in inputs]
        return Program(source.name, changes, host, seed=seed, entries=[entry for entry, _ in inputs])

    @staticmethod
    def playing(path: str, play: Play, host: Host) -> "Program":
        at = Position(Source(path, ""), 0)
        command = code.Typed(code.Invoke(at, issue, [code.Constant(play)]), VOID)
        statement = tree.Evaluate(at, tree.Special(at, lambda checker, want: command))
        return Program(path, [(Moment(), Change(at, [statement], language_named("stretto"), host))], host)

    def check(self) -> None:
        check_ahead(History(World()), self.changes)

    def performance(self, pass_seconds: float = limits.OFFLINE_PASS_SECONDS) -> Performance:
        """Checked, if it has parts that would otherwise be checked only when their bar comes."""
        if self.is_session:
            # The take has recorded which passes ran out of time; no other may, on however slow a machine.
            pass_seconds = _SESSION_PASS_SECONDS
        elif any(change.has_cues for _, change in self.changes):
            self.check()
        setting = Setting(seed=self.seed or 0, seed_is_imposed=self.seed is not None)
        performance = Performance(self.host, setting, pass_seconds)
        for moment, change in self.changes:
            performance.add(moment, change)
        return performance

    def is_fatal(self, problem: Problem) -> bool:
        """A take went on after whatever failed in its loops and `at` blocks, and so does its replay."""
        return problem.is_in_input if self.is_session else not problem.is_covered

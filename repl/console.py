"""What the prompt does with an input, whether that is typed, piped or saved in a watched file."""

import contextlib
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from platformdirs import user_config_path

from lang.check.scope import Scope
from lang.core.guard import make_room_for_recursion
from lang.core.language import Reading
from lang.errors import ProgramError, UnfinishedError
from lang.languages import language_named
from lang.library.text import shown
from lang.linking.dialects import dialect_scope
from lang.live.archive import Silenced
from lang.source import Source
from repl import colon, takes
from repl.disk import source_of_file
from repl.host import SystemHost
from repl.instrument import Accepted, Instrument, Screen
from repl.journal import Journal
from repl.loading import as_input, counted_from_here, statements_of
from repl.session import Entry, Input
from repl.watch import Watch
from scheduler.clocks import Clock

if TYPE_CHECKING:
    from repl.tutorial import Tutorial


class Console:
    def __init__(self, clock: Clock, screen: Screen, arguments: Namespace) -> None:
        make_room_for_recursion()
        self.screen, self.language = screen, arguments.lang or "stretto"
        self.host = SystemHost(screen.tell, has_keyboard=False)
        self.wants_to_quit = False
        self.prefill = ""
        self.watch: Watch | None = None
        self.tutorial: Tutorial | None = None
        self.saved: tuple[str, bytes] | None = None
        """Where this take was last saved, and as what."""
        self._clock, self._arguments = clock, arguments
        self._busy = threading.RLock()
        self._ticking = threading.Lock()
        self._begin_take(arguments.seed or 0)

    @property
    def scope(self) -> Scope:
        scope = self.instrument.conductor.standing().history.present.scope
        return scope if self.language == "stretto" else dialect_scope(scope, self.language)

    def start(self) -> None:
        arguments, own_rig = self._arguments, user_config_path("stretto", appauthor=False) / "rig.stretto"
        with self._reporting():
            if arguments.resume:
                takes.resume(self, "")
            else:
                takes.offer_unfinished(self)
        rig = arguments.rig or (str(own_rig) if own_rig.is_file() and not arguments.resume else None)
        with self._reporting():
            if rig:
                self.enter(Source("<rig>", f"import {shown(rig)}"))
        with self._reporting():
            if arguments.file and arguments.file != arguments.watch:
                self.load(arguments.file)
        with self._reporting():
            if arguments.watch:
                self.start_watching(arguments.watch)

    def handle(self, source: Source, language: str | None = None) -> None:
        with self._reporting():
            if source.text.lstrip().startswith(":"):
                colon.run(self, source.text.strip())
            else:
                self.enter(source, language or self.language)
            if self.tutorial and self.tutorial.is_running and (advice := self.tutorial.after(source.text)):
                self.screen.tell(advice)

    def enter(self, source: Source, language: str = "stretto") -> Accepted:
        accepted = self.instrument.enter(source, language)
        for value in accepted.values:
            self.screen.show(value)
        return accepted

    def load(self, path: str) -> None:
        source = as_input(path)
        if self.instrument.conductor.has_started:
            source = counted_from_here(source, self.host)
        self.instrument.enter(source, is_typed=False)

    def start_watching(self, path: str) -> None:
        watch = Watch(path)
        source = source_of_file(path)
        self.watch = watch
        self.screen.tell(f"watching {path}")
        self.load(path)
        watch.applied = statements_of(source, self.host)

    def replay(self, inputs: Sequence[Input], seed: int, first_bar: int) -> None:
        """Ends this take, and begins another with these inputs."""
        with self._ticking:
            if kept := self._journal.close(Entry(self.instrument.ending(), "end")):
                self.screen.tell(f"the take so far is kept in {kept}")
            self._begin_take(seed)
            self.instrument.replay(inputs, first_bar)

    def is_unfinished(self, text: str) -> bool:
        if text.lstrip().startswith(":"):
            return False
        try:
            language_named(self.language).read(Source("", text), Reading(Silenced(self.host), True, {}))
        except ProgramError as error:
            return isinstance(error, UnfinishedError)
        except RecursionError:
            return False
        return False

    def first_error(self, text: str) -> ProgramError | None:
        if text.lstrip().startswith(":"):
            return None
        return self.instrument.first_error(Source("<prompt>", text), self.language)

    def take_prefill(self) -> str:
        text, self.prefill = self.prefill, ""
        return text

    def interrupt(self) -> None:
        self.instrument.conductor.interrupt()

    def panic(self) -> None:
        """Silence now, and a `hush` in the take at the same place, which :undo can take back."""
        self.interrupt()
        self.instrument.conductor.panic()
        if self.instrument.conductor.has_started:
            with contextlib.suppress(ProgramError):
                self.instrument.enter(Source("<panic>", "hush"), at_once=True)

    def tick(self) -> None:
        with self._ticking:
            self.instrument.tick()
        if self.watch and self.watch.was_saved():
            threading.Thread(target=self._apply_save, args=(self.watch,), name="watch", daemon=True).start()

    def close(self) -> None:
        # An exception on its way out, such as a closed terminal's, leaves the take to be offered next time.
        is_deliberate = self.wants_to_quit or sys.exception() is None
        self._journal.close(Entry(self.instrument.ending(), "end") if is_deliberate else None)

    def _begin_take(self, seed: int) -> None:
        self.instrument = Instrument(self._clock, self.host, self.screen, seed, self._arguments.midi)
        self._journal, self.saved = Journal(seed, self.screen.tell), None
        self.instrument.on_entry = self._journal.write

    def _apply_save(self, watch: Watch) -> None:
        with self._reporting():
            difference, statements = watch.difference(source_of_file(watch.path), self.host)
            moment = self.instrument.enter(difference, is_typed=False).moment
            watch.applied = statements
            if moment:
                self.screen.tell(f"{watch.path} lands at bar {moment}")

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            with self._busy:
                yield
        except ProgramError as error:
            self.screen.tell(error.report())

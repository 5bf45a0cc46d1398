"""What the prompt does with an input, whether that is typed or piped."""

import os
from argparse import Namespace

from lang.core.guard import make_room_for_recursion
from lang.core.language import Reading
from lang.errors import ProgramError, UnfinishedError
from lang.files.text import decoded
from lang.languages import language_named
from lang.source import Source
from repl.disk import read_file, write_file
from repl.host import SystemHost
from repl.instrument import Instrument, Screen
from scheduler.clocks import Clock


class Console:
    def __init__(self, clock: Clock, screen: Screen, arguments: Namespace) -> None:
        make_room_for_recursion()
        self.screen = screen
        self.host = SystemHost(screen.tell, has_keyboard=False)
        self.instrument = Instrument(clock, self.host, screen, arguments.seed or 0, arguments.midi)
        self.language = arguments.lang or "stretto"

    def is_unfinished(self, text: str) -> bool:
        try:
            language_named(self.language).read(Source("", text), Reading(self.host, True, {}))
        except ProgramError as error:
            return isinstance(error, UnfinishedError)
        return False

    def handle(self, source: Source) -> None:
        try:
            command, _, path = source.text.strip().partition(" ")
            if command == ":save":
                write_file(path, self.instrument.script().encode())
            elif command == ":load":
                self.instrument.enter(
                    Source(path, decoded(read_file(path), path), os.path.dirname(path) or ".")
                )
            else:
                for value in self.instrument.enter(source, self.language).values:
                    self.screen.print(f"{value.text} : {value.type_name}\n")
        except ProgramError as error:
            self.screen.tell(error.report())

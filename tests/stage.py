"""The prompt's console on a virtual clock, and the command line in this process."""

import csv
from pathlib import Path

from lang.source import Source
from repl.arguments import parse_arguments
from repl.console import Console
from repl.host import SystemHost
from repl.programs import Program
from repl.rendering import Rendering
from scheduler.clocks import VirtualClock
from scheduler.take import Take


class Stage:
    def __init__(self, *options, output=None):
        self.take = Take() if output is None else output
        self.clock = VirtualClock(self.take)
        self.printed, self.told, self.values = "", [], []
        self.console = Console(self.clock, self, parse_arguments(options))
        self.console.start()

    def print(self, text):
        self.printed += text

    def tell(self, message):
        self.told.append(message)

    def show(self, value):
        self.values.append(f"{value.text} : {value.type_name}")

    def type(self, *inputs):
        for text in inputs:
            self.console.handle(Source("<prompt>", text))
        return self

    def wait(self, seconds, step=0.25):
        """A bar lasts two seconds, until the tempo changes."""
        while seconds > 0:
            self.console.tick()
            self.clock.pass_time(min(step, seconds))
            seconds -= step
        self.console.tick()
        return self

    @property
    def errors(self):
        return [message.splitlines()[0] for message in self.told if "error:" in message]

    @property
    def script(self):
        return self.console.instrument.script()

    def finish(self):
        """Stops the music, and gives the notes that were heard."""
        self.type("end")
        conductor = self.console.instrument.conductor
        assert conductor.has_started, self.told
        while conductor.report.bar <= conductor.last_landing.bar:
            self.wait(1)
        return notes_of(self.take)


def notes_of(take):
    return sorted((note.start, note.length, note.pitch) for note in take.notes)


def take_of(script, output=None):
    program = Program.of_session(Source("take.stretto", script), SystemHost(len))
    rendering = Rendering(program, lambda warning: None)
    return rendering.take() if output is None else rendering.play_into(output)


def csv_notes(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return sorted(
            tuple(float(row[key]) for key in ("start", "length", "pitch")) for row in csv.DictReader(file)
        )

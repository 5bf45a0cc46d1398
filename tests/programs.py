"""Runs programs in memory, bar by bar, with no scheduler."""

import os
from dataclasses import dataclass, field

import pytest

from lang.core.commands import Shown
from lang.core.guard import INTERNAL_FAULT, make_room_for_recursion
from lang.errors import ProgramError
from lang.languages import language_named
from lang.live.change import Change, check_ahead
from lang.live.moment import Moment
from lang.live.performance import Performance
from lang.music.setting import Setting
from lang.source import Source

make_room_for_recursion()


@dataclass
class MemoryHost:
    files: dict = field(default_factory=dict)
    """Text or bytes, by path."""
    samples: dict = field(default_factory=dict)
    """By folder."""
    keys: str = ""
    written: dict = field(default_factory=dict)
    warnings: list = field(default_factory=list)
    instruments: tuple = ("saw", "sine", "piano", "kit", "acid", "pad", "pluck", "epiano", "bell", "triangle")

    def read(self, path):
        path = path if path in self.files else os.path.normpath(path)
        if path not in self.files:
            raise ProgramError(f"there is no file called {path}")
        content = self.files[path]
        return content.encode() if isinstance(content, str) else content

    def write(self, path, music, markings):
        self.written[path] = (music, tuple(markings))

    def find_samples(self, folder):
        if folder not in self.samples:
            raise ProgramError(f"there is no folder called {folder}")
        return self.samples[folder]

    def read_key(self):
        key, self.keys = self.keys[:1], self.keys[1:]
        return key

    def warn(self, warning):
        self.warnings.append(warning)


@dataclass
class Result:
    bars: list = field(default_factory=list)
    sounds: list = field(default_factory=list)
    """(start in quarter notes, Sounded)"""
    printed: str = ""
    problems: list = field(default_factory=list)

    @property
    def lines(self):
        return self.printed.splitlines()

    @property
    def notes(self):
        """(start, length, pitch) in quarter notes and MIDI numbers, sorted."""
        numbered = [(start, each.event, _number(each.event.sound)) for start, each in self.sounds]
        return sorted(
            (start, event.length * 4, number) for start, event, number in numbered if number is not None
        )

    @property
    def pitches(self):
        return [pitch for _, _, pitch in self.notes]


def _number(sound):
    return next((getattr(sound, name) for name in ("number", "key", "pitch") if hasattr(sound, name)), None)


def read(text, language="stretto", host=None):
    return Change.read(Source("test", text), language_named(language), host or MemoryHost())


def run(text, language="stretto", *, bars=None, host=None, seed=0, tolerant=False):
    """Raises the program's first error, unless `tolerant`."""
    change = read(text, language, host)
    performance = Performance(change.host, Setting(seed=seed))
    check_ahead(performance.start_of(1).history, [(Moment(), change)])
    performance.add(Moment(), change)
    result = Result()
    for number in range(1, (bars or 100_000) + 1):
        bar, time = performance.bar(number), performance.start_of(number).time
        result.bars.append(bar)
        result.sounds += [((time + each.offset) * 4, each) for each in bar.sounds]
        result.printed += bar.printed
        result.problems += bar.problems
        if bar.problems and not tolerant:
            raise bar.problems[0].error
        if performance.is_over(bar):
            break
        assert bars or not performance.is_endless(bar), "endless music needs bars="
    return result


def shown(text, host=None):
    """How the prompt shows the value of the last expression."""
    change = read(text, host=host)
    change.shows_values = True
    outcome = change.applied_to(Performance(change.host, Setting()).start_of(1).history)
    if outcome.error:
        raise outcome.error
    return [command for command in outcome.commands if isinstance(command, Shown)][-1].text


def error_of(text, language="stretto", **options):
    """The error that the program must cause."""
    with pytest.raises(ProgramError) as caught:
        run(text, language, **{"bars": 4, **options})
    assert INTERNAL_FAULT not in caught.value.message
    return caught.value

"""Takes a case down to the bytes of a CSV and a MIDI file, and says how that went."""

import signal
import traceback
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from lang.core.commands import Play
from lang.core.guard import INTERNAL_FAULT, OutOfTimeError
from lang.errors import ProgramError
from lang.files.midi import read_midi
from lang.languages import LANGUAGES
from lang.live.moment import Moment
from repl.formats import bytes_of
from repl.programs import Program
from repl.rendering import Rendering
from tests.collector import no_collector_callbacks
from tests.fuzzing.calls import Calls
from tests.fuzzing.grammars import grammar_of
from tests.fuzzing.notations import midi_file, pattern_program
from tests.programs import MemoryHost, read

BARS = 3
BUDGET_SECONDS = 0.3
"""In place of the usual budgets, so that a loop that never ends costs little."""
HANG_SECONDS = 5
"""Of processor time. Only work that no budget stops can take this long."""
_SONG = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x0c\0\x90\x3c\x40\x60\x80\x3c\0\0\xff\x2f\0"


def _case(language, make, random):
    return language, make(language, random)


_MAKERS = {
    "calls": lambda language, random: Calls(language, random).program(),
    "grown": lambda language, random: grammar_of(language).grown(random),
    "mutated": lambda language, random: grammar_of(language).mutated(random),
}
KINDS = {
    **{f"{name} {way}": partial(_case, name, make) for name in LANGUAGES for way, make in _MAKERS.items()},
    "mini-notation": lambda random: ("stretto", pattern_program(random)),
    "MIDI files": lambda random: ("midi", midi_file(random)),
}
"""Each makes a language's name and a text in it, from a source of chance."""


class Verdict(NamedTuple):
    stage: str
    """How far it got: refused (before it ran), failed (as it ran), stopped (by a budget) or rendered."""
    finding: str = ""


class _Hang(BaseException):
    pass


class _Host(MemoryHost):
    def write(self, path, music, markings):
        _render(Program.playing(path, Play(music, markings=tuple(markings)), self))


def verdict_on(language, text):
    host = _Host({"song.mid": _SONG}, {"./kit": {"vox": ("a.wav", "b.wav")}}, keys="ab")
    host.samples["kit"] = host.samples["./kit"]
    stage = "refused"
    try:
        with _time_limit(), no_collector_callbacks():
            program = _program(language, text, host)
            program.check()
            stage = "failed"
            _render(program)
    except ProgramError as error:
        if INTERNAL_FAULT in error.message:
            return Verdict(stage, error.message)
        # A MIDI file has no lines, so there the name is the place.
        if error.at is None and not (language == "midi" and "case.mid" in error.message):
            return Verdict(stage, f"an error with no place: {error.message}")
        error.report()
        return Verdict("stopped" if isinstance(error, OutOfTimeError) else stage)
    except (_Hang, Exception) as fault:
        place = traceback.extract_tb(fault.__traceback__)[-2 if isinstance(fault, _Hang) else -1]
        return Verdict(
            stage, f"{type(fault).__name__} in {place.name}, {place.filename}:{place.lineno}: {fault}"
        )
    return Verdict("rendered")


def _program(language, text, host):
    if language == "midi":
        song = read_midi(text, "case.mid", host.warn)
        return Program.playing("case.mid", Play(song.music, markings=song.markings), host)
    change = read(text, language, host)
    change.seconds = BUDGET_SECONDS
    return Program("case", [(Moment(), change)], host)


def _render(program):
    program.performance = partial(program.performance, BUDGET_SECONDS)
    take = Rendering(program, _raise_if_internal, bars=BARS).take()
    for name in ("out.csv", "out.mid"):
        try:
            bytes_of(take, name, len)
        except ProgramError as error:
            assert name in error.message


def _raise_if_internal(warning):
    if INTERNAL_FAULT in warning.message:
        raise warning


@contextmanager
def _time_limit():
    def ring(*_):
        raise _Hang

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

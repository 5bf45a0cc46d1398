"""The commands that save, replay and resume a take."""

import contextlib
import os
import re
import time
from pathlib import Path
from typing import TYPE_CHECKING

from lang import limits
from lang.errors import ProgramError
from lang.languages import language_named
from lang.live.archive import Archive
from lang.live.change import Change
from lang.live.moment import Moment
from lang.source import Source
from repl import journal
from repl.disk import read_file, write_file
from repl.formats import ENDINGS, SOURCE_ENDING, ending_of
from repl.loading import as_input
from repl.programs import Program
from repl.session import Entry, Input, inputs_in

if TYPE_CHECKING:
    from repl.console import Console

_FILE_AND_BAR = re.compile(r"(.*?)(?:(?:^|\s+)(?:(?:from|at)\s+)?(\d{1,7}))?")
_SEED_ALONE = re.compile(r"seed (-?\d{1,300})")


def typed_path(text: str) -> str:
    is_quoted = len(text) > 1 and text[0] in "\"'“‘" and text[-1] in "\"'”’"
    return os.path.expanduser(text[1:-1] if is_quoted else text)


def save(console: "Console", argument: str, overwrite: bool = False) -> None:
    path = typed_path(argument) or (
        console.saved[0] if console.saved else time.strftime("take-%Y%m%d-%H%M%S")
    )
    path += "" if ending_of(path) else SOURCE_ENDING
    if os.path.lexists(path) and not overwrite and not _is_own(console, path):
        raise ProgramError(f"{path} already exists; choose another name, or overwrite it with :save! {path}")
    script = console.instrument.script()
    if ending_of(path) in ENDINGS:
        from repl.rendering import Rendering

        Rendering(Program.of_session(Source("<take>", script), console.host), console.host.warn).write(path)
    else:
        data = script.encode(errors="replace")
        write_file(path, data)
        console.saved = path, data
    console.screen.tell(f"saved {path}")


def replay(console: "Console", argument: str) -> None:
    parts = _FILE_AND_BAR.fullmatch(argument)
    path, bar = (parts[1], int(parts[2] or 1)) if parts and not os.path.isfile(argument) else (argument, 1)
    source = as_input(typed_path(path)) if path else Source("<take>", console.instrument.script())
    seed, inputs = _inputs(console, source)
    if not 1 <= bar <= limits.BARS:
        raise ProgramError(f"bars are numbered from 1 to {limits.BARS:,}")
    if source.is_session and bar > (last := max((entry.moment.bar for entry, _ in inputs), default=1)):
        raise ProgramError(f"that take ends at bar {last}")
    if not source.is_session:
        Program(source.name, [(Moment(), inputs[0].change)], console.host).check()
    console.screen.tell(f"replaying {path or 'this take'} from bar {bar}; enter a statement to take over")
    console.replay(inputs, seed, bar)


def offer_unfinished(console: "Console") -> None:
    for take in journal.abandoned_takes()[-1:]:
        if journal.is_unfinished(take):
            console.screen.tell(
                f"the last take was cut short; :resume, or stretto --resume, picks it up ({take})"
            )


def resume(console: "Console", argument: str) -> None:
    takes = journal.abandoned_takes()
    if not takes:
        raise ProgramError("there is no take to resume")
    take: Path = ([each for each in takes if journal.is_unfinished(each)] or takes)[-1]
    try:
        seed, inputs = _inputs(console, journal.salvaged(take))
    except OSError as error:
        raise ProgramError(f"cannot read {take}: {error.strerror}") from None
    if inputs and inputs[-1].entry.text == "end" and not journal.is_unfinished(take):
        inputs.pop()
    bar = max((entry.moment.bar for entry, _ in inputs), default=0) + 1
    console.replay(inputs, seed, bar)
    with contextlib.suppress(OSError):
        journal.finish(take)
    loops = ", ".join(console.instrument.conductor.standing().history.present.loops) or "no loops"
    console.screen.tell(f"resumed at bar {bar}, with {loops}")


def _inputs(console: "Console", source: Source) -> tuple[int, list[Input]]:
    """With the seed, which the new take states by itself."""
    if not source.is_session:
        archive = Archive(console.host, source.folder)
        change = Change.read(source, language_named("stretto"), archive)
        return console.instrument.seed, [Input(Entry(Moment(), source.text, archive.files), change)]
    inputs = inputs_in(source, console.host)
    seed = _SEED_ALONE.fullmatch(inputs[0].entry.text)
    return (int(seed[1]), inputs[1:]) if seed else (0, inputs)


def _is_own(console: "Console", path: str) -> bool:
    """This take saved it, and nobody has changed it since."""
    return console.saved is not None and os.path.isfile(path) and read_file(path) == console.saved[1]

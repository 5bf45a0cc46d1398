"""The prompt's own commands, which start with a colon."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from lang.check.scope import loop_key, target_key
from lang.errors import ProgramError, did_you_mean
from lang.languages import LANGUAGES
from lang.source import Source
from repl import takes

if TYPE_CHECKING:
    from repl.console import Console


class Command(NamedTuple):
    usage: str
    help: str
    run: Callable[["Console", str], None]


def run(console: "Console", text: str) -> None:
    name, *rest = text[1:].split(maxsplit=1) or [""]
    command, argument = COMMANDS.get(name.lower()), "".join(rest)
    if command is None:
        raise ProgramError(
            f"there is no command :{name}{did_you_mean(name, COMMANDS) or '; :help lists them'}"
        )
    wanted = command.usage.split()[1:]
    if (argument and not wanted) or (wanted and not argument and not wanted[0].startswith("[")):
        raise ProgramError(f"write it as {command.usage}")
    command.run(console, argument)


def _help(console: "Console", topic: str) -> None:
    from repl.help import help_text

    console.screen.tell(help_text(topic).rstrip("\n"))


def _tutorial(console: "Console", argument: str) -> None:
    from repl.tutorial import Tutorial

    if argument == "stop":
        console.tutorial = None
    elif console.tutorial and console.tutorial.is_running:
        console.screen.tell(console.tutorial.skip())
    else:
        console.tutorial = Tutorial()
        console.screen.tell(console.tutorial.start())


def _load(console: "Console", argument: str) -> None:
    console.load(takes.typed_path(argument))
    console.screen.tell(f"loaded {takes.typed_path(argument)}")


def _watch(console: "Console", argument: str) -> None:
    if argument:
        console.start_watching(takes.typed_path(argument))
    else:
        console.screen.tell(
            f"no longer watching {console.watch.path}" if console.watch else "nothing is being watched"
        )
        console.watch = None


def _rewind(word: str, console: "Console", argument: str) -> None:
    try:
        moment = console.enter(Source("<prompt>", word)).moment
    except ProgramError as error:
        raise ProgramError(error.message) from None
    console.screen.tell(f"{word}ne at bar {moment}")


def _edit(console: "Console", name: str) -> None:
    definitions = console.scope.definitions
    found = [definitions[key].text for key in (name, target_key(name), loop_key(name)) if key in definitions]
    if not found:
        names = [key.split()[-1] for key in definitions]
        raise ProgramError(f"'{name}' has no definition to edit{did_you_mean(name, names)}")
    console.prefill = "\n".join(found)


def _loops(console: "Console", argument: str) -> None:
    conductor = console.instrument.conductor
    with conductor.lock:
        heard = conductor.playing.loops if conductor.playing else {}
        coming = conductor.performance.bar(max(conductor.report.bar + 1, conductor.last_landing.bar)).loops
    rows = []
    for name, (target, state) in {**heard, **coming}.items():
        state = "stopping" if name not in coming else state if name in heard else "queued"
        rows.append(f"{name:12} {target!s:24} {state}")
    console.screen.tell("\n".join(rows) or "no loop is running")


def _ports(console: "Console", argument: str) -> None:
    from repl.commands.ports import listing

    console.screen.tell(listing().rstrip("\n"))


def _lang(console: "Console", argument: str) -> None:
    name = argument.lower() or console.language
    if name not in LANGUAGES:
        raise ProgramError(f"the languages are {', '.join(LANGUAGES)}{did_you_mean(name, LANGUAGES)}")
    console.language = name
    console.screen.tell(f"the prompt reads {LANGUAGES[name].title}")


def _quit(console: "Console", argument: str) -> None:
    console.wants_to_quit = True


_ALL = (
    Command(":help [TOPIC]", "explains a function, a keyword or a topic, with an example", _help),
    Command(":tutorial [stop]", "starts the tutorial, or skips a step of it", _tutorial),
    Command(
        ":save [FILE]", "saves the take as a script, or as music if FILE ends in .mid, .wav …", takes.save
    ),
    Command(":save! FILE", "saves over a file that exists", partial(takes.save, overwrite=True)),
    Command(":load FILE", "runs a script here and now, or plays a piece in another language", _load),
    Command(":replay [FILE] [BAR]", "plays a saved take, or this one, until you take over", takes.replay),
    Command(":resume", "picks up the take that a crash cut short", takes.resume),
    Command(":watch [FILE]", "runs what changes in FILE at each save; alone, stops watching", _watch),
    Command(":undo", "takes back the last change, from the next bar line", partial(_rewind, "undo")),
    Command(":redo", "makes that change again", partial(_rewind, "redo")),
    Command(":edit NAME", "brings a definition back to the prompt", _edit),
    Command(":loops", "lists the loops", _loops),
    Command(":ports", "lists MIDI ports and audio devices", _ports),
    Command(":lang [NAME]", f"switches the prompt's language: {', '.join(LANGUAGES)}", _lang),
    Command(
        ":panic", "silences everything now; :undo brings the loops back", lambda console, _: console.panic()
    ),
    Command(":quit", "ends Stretto, as Ctrl-D does", _quit),
)
COMMANDS = {command.usage.split()[0][1:]: command for command in _ALL}

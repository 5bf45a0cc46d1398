"""Chooses what may come next at the cursor, and describes the call that it is in."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from lang.core.types import STRING, Type
from lang.languages import LANGUAGES
from lang.library.text import shown
from lang.music.drums import DRUMS
from lang.music.scales import SCALES
from repl.colon import COMMANDS
from repl.console import Console
from repl.help import topic_names
from repl.terminal.context import Context, context_at
from repl.terminal.hints import CallHint, Candidate, Insight
from repl.terminal.string_choices import PortNames, described, string_choices
from repl.terminal.vocabulary import Vocabulary

_COMMAND = re.compile(r"[ \t]*:(?P<name>[\w!]*)(?:[ \t]+(?P<argument>.*))?")
_SWITCHES = ("stop", "mute", "unmute", "solo", "unsolo")
_WORDS = Type("words")
_MOST_FILES = 5000


class Completer:
    def __init__(self, console: Console, on_new_ports: Callable[[], None] = lambda: None) -> None:
        self._console = console
        self._ports = PortNames(on_new_ports)

    def insight(self, text: str) -> Insight:
        """The cursor is at the end of the text."""
        console = self._console
        vocabulary = Vocabulary(console.language, console.scope, console.host, text)
        if command := _COMMAND.fullmatch(text):
            return _command_insight(command["name"], command["argument"], vocabulary)
        context = context_at(text, console.language)
        if context.inside == "comment":
            return Insight()
        call = context.call and vocabulary.describe(context.call)
        if context.inside == "string":
            word, choices = self._in_string(context, vocabulary)
            return Insight(word, _matching(word, choices) or _holding(word, choices), call)
        candidates = _matching(context.word, self._candidates(context, vocabulary))
        if vocabulary.is_stretto and context.before[-1:] == ("on",):
            candidates += _holding(context.word, map(_port_target, self._ports.outputs()))
        return Insight(context.word, candidates, call)

    def _in_string(self, context: Context, vocabulary: Vocabulary) -> tuple[str, list[Candidate]]:
        if context.before[-1:] in (("import",), ("samples",)):
            return context.word, _files(context.word)
        parameters = vocabulary.parameters_taking(context.call, STRING, _WORDS)
        return string_choices(parameters, context.word, self._ports)

    def _candidates(self, context: Context, vocabulary: Vocabulary) -> Iterable[Candidate]:
        word, before = context.word, context.before
        if context.inside == "pattern":
            if parameters := vocabulary.parameters_taking(context.call, _WORDS):
                return string_choices(parameters, word, self._ports)[1]
            return _sounds(vocabulary) if word else ()
        if context.receiver:
            is_a_decimal_point = context.receiver.isdigit() and not word
            return () if is_a_decimal_point else vocabulary.methods(context.receiver)
        if vocabulary.is_stretto and before:
            if before[-1] == "on" or (before[0] == "instrument" and before[-1] == "="):
                return vocabulary.instruments()
            if before[0] in _SWITCHES or before == ("loop",):
                return [Candidate(name, "loop") for name in vocabulary.loops() if name not in before]
            if before[0] == "key" and len(before) <= 2:
                return map(described, SCALES if len(before) == 2 else ())
        return vocabulary.names() if word and not word[0].isdigit() else ()


def _command_insight(name: str, argument: str | None, vocabulary: Vocabulary) -> Insight:
    if argument is None:
        commands = [Candidate(each, command.usage, command.help) for each, command in COMMANDS.items()]
        if candidates := _matching(name, commands):
            return Insight(name, candidates)
    if name not in COMMANDS:
        return Insight()
    usage = COMMANDS[name].usage
    if argument is None:
        return Insight(call=CallHint(usage, "", "", COMMANDS[name].help))
    words = {"help": topic_names, "edit": vocabulary.defined_names, "lang": LANGUAGES.keys}.get(name)
    choices = map(Candidate, words()) if words else _files(argument) if "FILE" in usage else ()
    return Insight(argument, _matching(argument, choices), CallHint(usage, "", "", COMMANDS[name].help))


def _matching(word: str, candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Those that start with the word, once each. What is already typed is offered only beside others."""
    found: dict[str, Candidate] = {}
    for candidate in candidates:
        if candidate.text.startswith(word):
            found.setdefault(candidate.text, candidate)
    return () if list(found) == [word] else tuple(sorted(found.values(), key=lambda each: each.text != word))


def _holding(word: str, candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Ports and programs go by any part of their names, in any letter case."""
    found = tuple(dict.fromkeys(each for each in candidates if word.casefold() in each.text.casefold()))
    return () if any(each.text == word for each in found) else found


def _port_target(port: str) -> Candidate:
    return Candidate(f"midi({shown(port)})", "", "a MIDI port; a channel may follow its name")


def _sounds(vocabulary: Vocabulary) -> Iterator[Candidate]:
    yield from (Candidate(name, "sample") for name in vocabulary.scope.samples)
    yield from (Candidate(name, "drum", f"General MIDI key {key}") for name, key in DRUMS.items())


def _files(typed: str) -> list[Candidate]:
    folder, start = os.path.split(typed)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            names = [entry.name + "/" * entry.is_dir() for entry in islice(entries, _MOST_FILES)]
    except (OSError, ValueError):
        return []
    visible = [name for name in names if name.isprintable() and (start or not name.startswith("."))]
    return [Candidate(os.path.join(folder, name)) for name in sorted(visible)]

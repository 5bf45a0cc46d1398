"""What :help says."""

import re
import textwrap

from lang.errors import did_you_mean
from repl.topics import KEYS, TOPICS, Topic
from synth.catalog import INSTRUMENTS

EXAMPLE_INDENT = " " * 6
"""The library's help sets its examples in by as much, and the prompt colours such lines as code."""
_WIDTH = 78
_PROSE = re.compile(r"(?m)(?:^ {4}\S.*\n?)+")

_OVERVIEW = Topic(
    "Type music, and it lands on the next bar line. A mistake changes nothing, and the music plays on. Try:",
    "loop drums on kit = `bd*4, ~ sd, hh*8`\nloop tune on pluck = D4e + F4e + A4q + C5h\nhush",
)


def help_text(topic: str) -> str:
    topic = topic.strip()
    if not topic:
        return _overview()
    if parts := _entries(topic) or _entries(topic.lower().strip(".()\"'`")):
        return "\n\n".join(parts) + "\n"
    hint = did_you_mean(topic, topic_names()) or "; :help lists the topics"
    return f"there is no help on '{topic[:40]}'{hint}\n"


def has_help(topic: str) -> bool:
    return bool(_entries(topic))


def topic_names() -> list[str]:
    from lang.reference import subjects
    from repl.colon import COMMANDS

    functions = sorted(name for subject in subjects().values() for name in subject.functions)
    words = [word for name, topic in TOPICS.items() for word in (name, *topic.words)]
    return list(dict.fromkeys([*_TABLES, *words, *subjects(), *COMMANDS, *INSTRUMENTS, *functions]))


def worded(topic: Topic) -> str:
    paragraphs = [
        part if part.startswith(" ") else textwrap.fill(part, _WIDTH) for part in topic.text.split("\n")
    ]
    return "\n".join([*paragraphs, textwrap.indent(topic.example, EXAMPLE_INDENT)]).rstrip()


def _entries(word: str) -> list[str]:
    """A word may be several things at once, as `sine` is an instrument and a signal."""
    from lang.reference import help_for
    from repl.colon import COMMANDS

    entries = [_TABLES[word]()] if word in _TABLES else []
    entries += [worded(topic) for name, topic in TOPICS.items() if word in (name, *topic.words)]
    if word in INSTRUMENTS:
        music = "`bd hh sd hh`" if word == "kit" else "C3e + G3e + Eb4e + C4e + G3h"
        entries.append(
            worded(Topic(f"The instrument {word}: {INSTRUMENTS[word]}.", f"play {music} on {word}"))
        )
    if entry := help_for(word):
        entries.append(_PROSE.sub(_refilled, entry).rstrip())
    if command := COMMANDS.get(word.removeprefix(":")):
        entries.append(f"{command.usage}\n    {command.help}")
    return entries


def _refilled(prose: re.Match[str]) -> str:
    return textwrap.indent(textwrap.fill(" ".join(prose[0].split()), _WIDTH - 4), "    ") + "\n"


def _overview() -> str:
    from lang.reference import subjects
    from repl.colon import COMMANDS

    lists = {
        "topics": " ".join(dict.fromkeys([*TOPICS, *_TABLES])),
        "library": " ".join(name for name in subjects() if name not in TOPICS),
        "commands": " ".join(f":{name}" for name in COMMANDS),
    }
    closing = ":help WORD explains any of these, or a function. :tutorial takes five minutes."
    return f"{worded(_OVERVIEW)}\n{_table(lists)}\n{closing}\n"


def _commands() -> str:
    from repl.colon import COMMANDS

    return _table({command.usage: command.help for command in COMMANDS.values()})


def _table(rows: dict[str, str]) -> str:
    width = max(map(len, rows)) + 2
    return "\n".join(
        textwrap.fill(text, _WIDTH, initial_indent=name.ljust(width), subsequent_indent=" " * width)
        for name, text in rows.items()
    )


_TABLES = {
    "instruments": lambda: _table(dict(INSTRUMENTS)),
    "keys": lambda: _table(KEYS),
    "commands": _commands,
}

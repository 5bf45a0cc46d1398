"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from glob import glob
from typing import Any

from lang import limits
from lang.errors import did_you_mean, printable
from lang.languages import LANGUAGES


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and low <= int(text) <= high):
            raise ArgumentTypeError(f"give a whole number from {low:,} to {high:,}")
        return int(text)

    return read


_OPTIONS: dict[str, dict[str, Any]] = {
    "--midi": {
        "metavar": "NAME",
        "help": "send music that names no target to this MIDI port, not to the synth",
    },
    "--seed": {"metavar": "N", "type": int, "help": "the seed for all chance, in place of the program's own"},
    "--lang": {
        "metavar": "NAME",
        "choices": list(LANGUAGES),
        "type": str.lower,
        "help": ", ".join(LANGUAGES),
    },
    "--audio": {"metavar": "NAME", "help": "the audio device, by a part of its name"},
    "--buffer": {"metavar": "N", "type": _whole_number(16, 8192), "help": "frames in the audio buffer"},
    "--bars": {
        "metavar": "N",
        "type": _whole_number(1, limits.BARS),
        "help": "only what starts in the first N bars",
    },
    "-o --output": {"metavar": "OUT", "help": ".mid .wav .flac .csv .musicxml .svg .pdf or .stretto"},
    "--from": {
        "metavar": "BAR",
        "dest": "first_bar",
        "type": _whole_number(1, limits.BARS),
        "default": 1,
        "help": "start at this bar",
    },
    "--watch": {"metavar": "FILE", "help": "run what changes in FILE each time it is saved"},
    "--resume": {"action": "store_true", "help": "pick up the take that a crash cut short"},
    "--rig": {"metavar": "FILE", "help": "import this file's devices first, in place of your rig.stretto"},
    "--reroute": {
        "metavar": "PORT=OTHER",
        "action": "append",
        "default": [],
        "help": "send what is meant for a MIDI port to another, or to 'synth'",
    },
    "--send-clock": {
        "metavar": "PORT",
        "action": "append",
        "default": [],
        "help": "send MIDI clock to this port",
    },
    "--follow": {"metavar": "PORT", "help": "follow the MIDI clock from this port"},
    "--link": {"action": "store_true", "help": "share tempo and bar lines by Ableton Link"},
    "--monitor": {"action": "store_true", "help": "show the MIDI that comes in, until Ctrl-C"},
    "--stems": {"action": "store_true", "help": "also write each loop's sound, as OUT-LOOP.wav or .flac"},
    "--rate": {"metavar": "HZ", "type": _whole_number(8000, 192000), "default": 48000, "help": "sample rate"},
}
_COMMON = ("--midi", "--seed", "--lang")
_LIVE = (*_COMMON, "--audio", "--buffer", "--reroute", "--send-clock", "--follow", "--link")

# By command: what it does, how many files it takes (in argparse's terms), and its options.
_COMMANDS: dict[str, tuple[str, str | int | None, tuple[str, ...]]] = {
    "prompt": ("open the prompt, with FILE loaded", "?", (*_LIVE, "--watch", "--resume", "--rig")),
    "play": ("play a program, a saved session or a MIDI file", 1, (*_LIVE, "--bars", "--from")),
    "render": ("write it to a file instead", 1, (*_COMMON, "-o --output", "--bars", "--stems", "--rate")),
    "check": ("report errors, and run nothing", "+", _COMMON),
    "ports": ("list MIDI ports and audio devices", None, ("--monitor",)),
    "doctor": ("say what is missing, and how to get it", None, ()),
    "demo": ("play a bundled set", None, _LIVE),
}


def parse_arguments(words: Sequence[str]) -> Namespace:
    command, rest = _split(words)
    summary, file_count, options = _COMMANDS[command]
    if command == "prompt":
        listing = "".join(f"  {name:8}{entry[0]}\n" for name, entry in _COMMANDS.items() if name != command)
        parser = ArgumentParser(
            "stretto",
            description=f"A live-coding instrument. With no command: {summary}.",
            epilog=f"commands (stretto COMMAND --help):\n{listing}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        parser.add_argument("--version", action="store_true", help="show the version")
    else:
        parser = ArgumentParser(f"stretto {command}", description=summary, allow_abbrev=False)
    if file_count is not None:
        parser.add_argument("file" if file_count == "?" else "files", metavar="FILE", nargs=file_count)
    for option in options:
        parser.add_argument(*option.split(), **_OPTIONS[option])
    arguments, spare = parser.parse_known_args(rest, Namespace(command=command))
    file = getattr(arguments, "file", None)
    if file and file.isalpha() and not glob(f"{file}*") and (hint := did_you_mean(file, _COMMANDS)):
        parser.error(f"there is no command or file called {file}{hint}")
    if spare:
        flags = [flag for option in options for flag in option.split()]
        parser.error(f"cannot use {printable(' '.join(spare))}{did_you_mean(spare[0], flags)}")
    return arguments


def _split(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command, which options may stand before, and the other words."""
    take_values = {flag for option, how in _OPTIONS.items() if "metavar" in how for flag in option.split()}
    for index, word in enumerate(words):
        if not word.startswith("-") and not (index and words[index - 1] in take_values):
            if word in _COMMANDS:
                return word, [*words[:index], *words[index + 1 :]]
            break
    return "prompt", list(words)

"""The command line. It imports each command only when that is run, so the prompt comes up at once."""

import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from lang.errors import ProgramError
from repl.arguments import parse_arguments

_INTERRUPTED = 130


def main(words: Sequence[str] | None = None) -> int:
    _survive_any_text()
    arguments = parse_arguments(sys.argv[1:] if words is None else words)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, frame: sys.exit(128 + number))
    try:
        status: int = import_module(f"repl.commands.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except ProgramError as error:
        print(error.report(), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Whoever read our output has gone; Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def _survive_any_text() -> None:
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # An ASCII locale is far more often unset than meant.
            reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="replace")

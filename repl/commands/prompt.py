"""stretto, with no command"""

import sys
from argparse import Namespace


def run(arguments: Namespace) -> int:
    if arguments.version:
        from importlib.metadata import version

        print(f"stretto {version('stretto')}")
        return 0
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from repl.terminal.app import run_terminal

        return run_terminal(arguments)
    from repl.piped import run_piped

    return run_piped(arguments)

"""stretto, with no command"""

import contextlib
import sys
from argparse import Namespace

from lang.source import Source
from repl.clock import open_clock
from repl.console import Console
from repl.host import print_text, tell
from repl.ticker import Ticker


class _Pipes:
    print = staticmethod(print_text)
    tell = staticmethod(tell)


def run(arguments: Namespace) -> int:
    with contextlib.closing(open_clock(arguments)) as clock:
        console = Console(clock, _Pipes(), arguments)
        with contextlib.closing(Ticker(console.instrument.conductor.tick)):
            text = ""
            for line in sys.stdin:
                text += line
                if not console.is_unfinished(text):
                    console.handle(Source("<stdin>", text))
                    text = ""
    return 0

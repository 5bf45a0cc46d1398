"""stretto play"""

import contextlib
import sys
import time
from argparse import Namespace
from collections import deque

from lang import limits
from lang.core.guard import make_room_for_recursion
from lang.errors import ProgramError
from lang.live.bar import Problem
from lang.live.moment import Moment
from repl.clock import open_clock
from repl.conductor import Conductor
from repl.host import SystemHost, print_text, tell
from repl.programs import Program
from repl.ticker import TICK_SECONDS, has_finished, let_ring


class _Listener:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.status = 0

    def print(self, text: str) -> None:
        print_text(text)
        sys.stdout.flush()

    def tell(self, message: str) -> None:
        tell(message)

    def suffer(self, problem: Problem) -> None:
        is_fatal = self._program.is_fatal(problem)
        self.status = self.status or int(is_fatal)
        tell(problem.error.report("error" if is_fatal else "warning"))

    def mark(self, moment: Moment, statement: str) -> None:
        return


def run(arguments: Namespace) -> int:
    make_room_for_recursion()
    return play(Program.read(arguments.files[0], SystemHost(), arguments.lang, arguments.seed), arguments)


def play(program: Program, arguments: Namespace) -> int:
    listener = _Listener(program)
    program.changes[0][1].print = listener.print
    performance = program.performance(limits.LIVE_PASS_SECONDS)
    first = performance.bar(1)
    for problem in first.problems:
        if problem.is_in_input:
            raise problem.error
    if performance.is_over(first) and not first.quiet_from and not first.problems:
        listener.print(first.printed)
        program.host.warn(ProgramError(f"{program.path} plays nothing"))
        return first.exit_status
    with contextlib.closing(open_clock(arguments)) as clock:
        conductor = Conductor(performance, clock, listener, arguments.midi)
        conductor.last_bar = arguments.bars or conductor.last_bar
        conductor.start(arguments.first_bar)
        to_show = deque(entry for entry in program.entries if entry.moment.bar >= arguments.first_bar)
        while not has_finished(conductor):
            time.sleep(TICK_SECONDS)
            conductor.tick()
            while to_show and to_show[0].moment.bar <= conductor.report.bar:
                if caption := to_show.popleft().caption():
                    tell(caption)
        let_ring(conductor)
    return listener.status or first.exit_status

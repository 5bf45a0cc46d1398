"""stretto check"""

from argparse import Namespace

from lang.core.guard import make_room_for_recursion
from lang.errors import ProgramError
from repl.host import SystemHost, tell
from repl.programs import Program


def run(arguments: Namespace) -> int:
    make_room_for_recursion()
    status = 0
    for path in arguments.files:
        try:
            Program.read(path, SystemHost(), arguments.lang).check()
        except ProgramError as error:
            tell(error.report())
            status = 1
    return status

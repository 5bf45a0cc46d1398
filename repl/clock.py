"""Starts the clock's process as the command line asks."""

from argparse import Namespace

from lang.errors import ProgramError
from scheduler.clocks import Clock, RealClock
from scheduler.measure import LINK, Destination, Wiring
from scheduler.protocol import Options


def open_clock(arguments: Namespace) -> Clock:
    return RealClock(Options(arguments.audio, arguments.buffer, _wiring_asked_by(arguments)))


def _wiring_asked_by(arguments: Namespace) -> Wiring:
    if arguments.link and arguments.follow is not None:
        raise ProgramError("there can be only one clock to follow; give --link or --follow, not both")
    return Wiring(
        clocks=tuple(Destination("midi", port) for port in arguments.send_clock),
        leader=LINK if arguments.link else arguments.follow,
        reroutes=tuple(map(_reroute, arguments.reroute)),
    )


def _reroute(rule: str) -> tuple[str, str]:
    port, equals, other = rule.rpartition("=")
    if not (equals and other.strip()):
        raise ProgramError(f'--reroute takes PORT=OTHER or PORT=synth, not "{rule}"')
    return port, other

"""Starts the clock's process as the command line asks."""

from argparse import Namespace

from scheduler.clocks import Clock, RealClock
from scheduler.protocol import Options


def open_clock(arguments: Namespace) -> Clock:
    return RealClock(Options(arguments.audio, arguments.buffer))

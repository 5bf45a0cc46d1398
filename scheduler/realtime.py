"""Waiting for a deadline, as exactly as the system allows."""

import os
import select
import sys
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection, wait

SPIN_SECONDS = 0.0005
TOO_LATE = 0.1
"""A note this far behind would sound wrong, and a burst of them would keep the clock behind."""
SENDING, SEQUENCING = 4, 3
"""Priorities: above all ordinary work, and below JACK's threads, which must interrupt the spin."""
_LONGEST_WAIT = 0.5
_SLACK = 0.002
"""Linux lets an ordinary process oversleep by a thousandth of its wait."""
_WINDOWS_TICK = 0.02
_WINDOWS_NAP = 0.001


def ask_for_priority(priority: int = SENDING) -> bool:
    """For the calling thread alone; processes started later do not inherit it."""
    if sys.platform != "linux" or "STRETTO_NO_PRIORITY" in os.environ:
        return False
    try:
        os.sched_setscheduler(0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(priority))
    except OSError:
        return False
    return True


def readable(connections: Sequence[Connection], until: float) -> list[Connection]:
    """Waits for any of them to have a message. It may give up early, but never late."""
    seconds = max(0.0, min((until - time.perf_counter()) * (1 - _SLACK), _LONGEST_WAIT))
    if sys.platform != "win32":
        return select.select(connections, (), (), seconds)[0]
    return _readable_on_a_coarse_timer(connections, seconds)


def _readable_on_a_coarse_timer(connections: Sequence[Connection], seconds: float) -> list[Connection]:
    """On Windows a wait on a pipe may end a whole tick late, whereas sleep is exact."""
    ready = wait(connections, max(0.0, seconds - _WINDOWS_TICK))
    if not ready and seconds <= _WINDOWS_TICK:
        time.sleep(min(seconds, _WINDOWS_NAP))
    return [connection for connection in connections if connection in ready]


def wait_until(deadline: float) -> None:
    if (spare := deadline - SPIN_SECONDS - time.perf_counter()) > 0:
        time.sleep(spare)
    while time.perf_counter() < deadline:
        pass

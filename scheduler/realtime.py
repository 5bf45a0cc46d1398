"""Waiting for a deadline, as exactly as the system allows."""

import os
import sys
import time

SPIN_SECONDS = 0.0005
COARSE_MARGIN = 0.02 if sys.platform == "win32" else 0.002
"""How late a wait on a pipe may end. No deadline rests on such a wait."""
_PRIORITY = 5
"""Above all ordinary work, and no higher than JACK's own threads, which must be able to interrupt the spin."""


def ask_for_priority() -> bool:
    """For the calling thread alone; processes started later do not inherit it."""
    if sys.platform != "linux":
        return False
    try:
        os.sched_setscheduler(0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(_PRIORITY))
    except OSError:
        return False
    return True


def wait_until(deadline: float) -> None:
    if (spare := deadline - SPIN_SECONDS - time.perf_counter()) > 0:
        time.sleep(spare)
    while time.perf_counter() < deadline:
        pass

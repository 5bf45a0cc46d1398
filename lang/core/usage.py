"""How much time and memory are being used, as well as each system can tell."""

import mmap
import sys
import threading
import time
from collections.abc import Callable
from functools import partial


def thread_clock() -> Callable[[], float]:
    """This thread's processor time, readable from any thread, so that a busy machine fails no loop."""
    if sys.platform == "linux":
        return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
    return time.process_time


def memory_in_use() -> int:
    """In bytes; 0 where the system does not say."""
    if sys.platform == "linux":
        try:
            with open("/proc/self/statm") as pages:
                return int(pages.read().split()[1]) * mmap.PAGESIZE
        except OSError:
            return 0
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 0

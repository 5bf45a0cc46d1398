"""Who is running, and who started whom."""

import contextlib
import os
import subprocess
from pathlib import Path


def children_of(pid):
    if os.path.isdir("/proc/self"):
        listings = Path(f"/proc/{pid}/task").glob("*/children")
        return [int(child) for listing in listings for child in listing.read_text().split()]
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True)
    pairs = [map(int, line.split()) for line in listing.stdout.splitlines()]
    return [child for child, parent in pairs if parent == pid]


def descendants(pid):
    return [each for child in children_of(pid) for each in (child, *descendants(child))]


def is_alive(pid):
    """A process that has ended but has not been waited for is not."""
    if os.path.isdir("/proc/self"):
        with contextlib.suppress(OSError):
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
        return False
    return subprocess.run(["ps", "-p", str(pid)], capture_output=True).returncode == 0

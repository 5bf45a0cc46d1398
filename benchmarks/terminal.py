"""The prompt on a pseudo-terminal that costs nothing to read. POSIX only."""

import os
import pty
import select
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager


@contextmanager
def prompt(*options, **env):
    """Yields the process and our end of its terminal."""
    ours, theirs = pty.openpty()
    with tempfile.TemporaryDirectory() as folder:
        own = {
            "XDG_STATE_HOME": folder,
            "XDG_CONFIG_HOME": folder,
            "TERM": "xterm",
            "PROMPT_TOOLKIT_NO_CPR": "1",
        }
        process = subprocess.Popen(
            [sys.executable, "-m", "repl", *options],
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env=os.environ | own | env,
        )
        try:
            yield process, ours
        finally:
            process.terminate()
            while process.poll() is None:
                drain(ours, 0.05)
            os.close(ours)
            os.close(theirs)


def read_until(terminal, wanted):
    seen, deadline = b"", time.monotonic() + 60
    while wanted not in seen:
        if time.monotonic() > deadline or not select.select([terminal], [], [], 60)[0]:
            sys.exit(f"the prompt never showed {wanted}: {seen[-500:]}")
        seen += os.read(terminal, 65536)


def drain(terminal, seconds):
    deadline = time.monotonic() + seconds
    while (left := deadline - time.monotonic()) > 0:
        if select.select([terminal], [], [], left)[0]:
            os.read(terminal, 65536)

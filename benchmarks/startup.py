"""How soon the prompt takes input, against importing prompt_toolkit; and what it costs while idle. Linux only."""

import os
import pty
import select
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

RUNS = 9
SETTLING_SECONDS = 8
IDLE_SECONDS = 10


@contextmanager
def prompt():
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
            [sys.executable, "-m", "repl"], stdin=theirs, stdout=theirs, stderr=theirs, env=os.environ | own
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


def seconds_to_import():
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import prompt_toolkit"], check=True)
    return time.perf_counter() - began


def seconds_to_echo_and_answer():
    began = time.perf_counter()
    with prompt() as (_, terminal):
        read_until(terminal, b"bpm")
        os.write(terminal, b"98765")
        read_until(terminal, b"98765")
        echoed = time.perf_counter() - began
        os.write(terminal, b" + 1\r")
        read_until(terminal, b"98766")
        return echoed, time.perf_counter() - began


def processor_seconds(pid):
    """Of the process and all below it."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    children = [
        child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
    ]
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK") + sum(
        map(processor_seconds, children)
    )


def share_of_a_core(process, terminal):
    drain(terminal, SETTLING_SECONDS)
    before = processor_seconds(process.pid)
    drain(terminal, IDLE_SECONDS)
    return (processor_seconds(process.pid) - before) / IDLE_SECONDS


def main():
    runs = [(seconds_to_import(), *seconds_to_echo_and_answer()) for _ in range(RUNS)]
    peer, echoed, answered = map(statistics.median, zip(*runs, strict=True))
    print(f"import prompt_toolkit     {peer * 1000:5.0f} ms")
    print(
        f"first key shown           {echoed * 1000:5.0f} ms   {echoed / peer:.2f} times (target: at most 3)"
    )
    print(f"first statement answered  {answered * 1000:5.0f} ms   {answered / peer:.2f} times")
    with prompt() as (process, terminal):
        read_until(terminal, b"bpm")
        os.write(terminal, b"98765 + 1\r")
        read_until(terminal, b"98766")
        print(
            f"idle                      {share_of_a_core(process, terminal):.1%} of a core (target: under 2%)"
        )
        os.write(terminal, b"loop drums on kit = `bd*4, hh*8`\r")
        print(f"a loop, with the panel    {share_of_a_core(process, terminal):.1%}")
        os.write(terminal, b"hush\r")
        print(f"after hush                {share_of_a_core(process, terminal):.1%}")


if __name__ == "__main__":
    main()

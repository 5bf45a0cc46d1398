"""How soon the prompt takes input, against importing prompt_toolkit."""

import os
import statistics
import subprocess
import sys
import time

from benchmarks.terminal import prompt, read_until

RUNS = 9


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


def main():
    runs = [(seconds_to_import(), *seconds_to_echo_and_answer()) for _ in range(RUNS)]
    peer, echoed, answered = map(statistics.median, zip(*runs, strict=True))
    print(f"import prompt_toolkit     {peer * 1000:5.0f} ms")
    print(
        f"first key shown           {echoed * 1000:5.0f} ms   {echoed / peer:.2f} times (target: at most 3)"
    )
    print(f"first statement answered  {answered * 1000:5.0f} ms   {answered / peer:.2f} times")


if __name__ == "__main__":
    main()

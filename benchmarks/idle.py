"""The processor time of the prompt in a terminal, with all its processes. The target when idle is 2% of a core."""

import contextlib
import os
import subprocess
import time
from functools import partial

import psutil

from benchmarks.rig import running, seconds_asked_for
from benchmarks.terminal import drain, prompt, read_until
from tests.jack import AudioCapture, jack_server
from tests.scheduler.devices import NO_AUDIO

SILENT_STREAM = """
import sounddevice, time
with sounddevice.RawOutputStream(callback=lambda *_: None): time.sleep(1e6)
"""
SETTLING_SECONDS = 8
STATES = {"idle": b"", "one loop": b"loop drums on kit = `bd*4, hh*8`\r", "after hush": b"hush\r"}


def share_of_a_core(process, seconds, wait=time.sleep):
    def used():
        totals = {}
        for each in [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                totals[each.pid] = sum(each.cpu_times()[:2])
        return totals

    wait(SETTLING_SECONDS)
    before = used()
    wait(seconds)
    return sum(total - before.get(pid, 0) for pid, total in used().items()) / seconds


def report(setting, process, terminal, seconds):
    read_until(terminal, b"bpm")
    for state, typed in STATES.items():
        os.write(terminal, typed)
        print(
            f"{setting}, {state}: {share_of_a_core(process, seconds, partial(drain, terminal)):.1%}",
            flush=True,
        )


def main():
    seconds = seconds_asked_for(__doc__, 20)
    with prompt("--audio", NO_AUDIO, JACK_DEFAULT_SERVER="none", JACK_NO_START_SERVER="1") as started:
        report("no device", *started, seconds)
    with jack_server() as env:
        with prompt(**env) as started:
            with AudioCapture(env) as capture:
                capture.connect()  # Waits until the synth is compiled.
            report("on JACK", *started, seconds)
        with running(["-c", SILENT_STREAM], env, stderr=subprocess.DEVNULL) as process:
            print(
                f"on JACK, a Python audio callback that does nothing: {share_of_a_core(process, seconds):.1%}"
            )


if __name__ == "__main__":
    main()

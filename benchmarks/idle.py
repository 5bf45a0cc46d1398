"""The processor time of an idle prompt, with all its processes, on a JACK server. The target is 2% of a core."""

import contextlib
import subprocess
import time

import psutil

from benchmarks.rig import running, seconds_asked_for, stretto
from tests.jack import AudioCapture, MidiListener, jack_server

SILENT_STREAM = """
import sounddevice, time
with sounddevice.RawOutputStream(callback=lambda *_: None): time.sleep(1e6)
"""
SETTLING_SECONDS = 8


def shares(process, seconds):
    """Of a core, for each process in the family."""

    def used():
        totals = {}
        for each in [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                totals[each.pid] = sum(each.cpu_times()[:2])
        return totals

    time.sleep(SETTLING_SECONDS)
    before = used()
    time.sleep(seconds)
    return [(total - before.get(pid, 0)) / seconds for pid, total in used().items()]


def main():
    seconds = seconds_asked_for(__doc__, 20)
    ours = {}
    with jack_server() as env, MidiListener(env):
        for state, typed in {"before the first note": "", "after the music has stopped": "play C4s"}.items():
            with stretto(env, typed) as process:
                with AudioCapture(env) as capture:
                    capture.connect()
                ours[state] = shares(process, seconds)
        with running(["-c", SILENT_STREAM], env, stderr=subprocess.DEVNULL) as process:
            theirs = sum(shares(process, seconds))
    print(f"a Python audio callback that does nothing: {theirs:.2%} of a core")
    for state, parts in ours.items():
        each = " + ".join(f"{part:.2%}" for part in parts)
        print(f"Stretto {state}: {sum(parts):.2%} (target: under 2%), as {each}")


if __name__ == "__main__":
    main()

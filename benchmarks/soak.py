"""Random performing in real time at a JACK port, with the clock's process killed halfway. Linux only."""

import os
import random
import signal
import tempfile
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

from benchmarks.rig import Stopwatch, percentile, seconds_asked_for, stretto
from tests.jack import jack_server, wait_until
from tests.performer import Performer
from tests.processes import children_of
from tests.stage import take_of

PULSE_CHANNEL = 16
# What would stop the pulse, by which bars and phase are measured, or move it off an even grid.
LEFT_OUT = ("hush", "end", "solo", "tempo", "meter", "x = (")
BEAT_SECONDS = 0.5


def perform(prompt, seconds, performer, chance):
    deadline, count = time.monotonic() + seconds, 0
    while time.monotonic() < deadline:
        if not (statement := performer.statement()).startswith(LEFT_OUT):
            print(statement, file=prompt.stdin, flush=True)
            count += 1
            time.sleep(chance.uniform(0, 0.4))
    return count


def clock_process(prompt):
    # The virtual port's worker is spawned first.
    _, clock = (
        pid for pid in children_of(prompt.pid) if b"spawn_main" in Path(f"/proc/{pid}/cmdline").read_bytes()
    )
    return clock


def main():
    seconds, chance = seconds_asked_for(__doc__, 180), random.Random(8)
    performer = Performer(chance, ' on midi("listener", 1)')
    # The steps after it keep `:undo` from reaching back to the pulse.
    opening = f'loop pulse on midi("listener", {PULSE_CHANNEL}) = `c6*4`' + "\nspare = 1" * 20
    with (
        jack_server() as env,
        Stopwatch(env) as listener,
        tempfile.TemporaryDirectory() as folder,
        stretto(env, opening) as prompt,
    ):
        count = perform(prompt, seconds / 2, performer, chance)
        killed_at = time.perf_counter()
        os.kill(clock_process(prompt), signal.SIGKILL)
        count += perform(prompt, seconds / 2, performer, chance)
        print("end", file=prompt.stdin, flush=True)
        time.sleep(5)
        heard = list(listener.messages)
        print(f":save {folder}/take", file=prompt.stdin, flush=True)
        script = wait_until(lambda: list(Path(folder).glob("take.stretto")))[0].read_text()
    print(f"{count} statements in {seconds:.0f} s; late bars: {script.count('bar_was_late')}")
    report_notes([data for _, data in heard], script)
    report_pulse([at for at, data in heard if data[0] == 0x90 + PULSE_CHANNEL - 1], killed_at)


def report_notes(messages, script):
    held = Counter()
    for data in messages:
        held[data[0] & 15, data[1]] += {9: 1, 8: -1}.get(data[0] >> 4, 0)
    saved = Counter(round(note.pitch) for note in take_of(script).notes)
    played = Counter(data[1] for data in messages if data[0] >> 4 == 9)
    print(f"{played.total()} notes at the port, {(+held).total()} left hanging")
    print(f"heard but not saved: {(played - saved).total()}; saved but not heard: {(saved - played).total()}")


def report_pulse(pulses, killed_at):
    for earlier, later in pairwise(pulses):
        if later - earlier > 1.5 * BEAT_SECONDS:
            print(
                f"a gap of {later - earlier:.1f} s in the pulse, {earlier - killed_at:+.1f} s from the kill"
            )
    phases = [((at - pulses[0]) / BEAT_SECONDS + 0.5) % 1 * BEAT_SECONDS for at in pulses]
    split = sum(at < killed_at for at in pulses)
    shift = percentile(phases[split:], 0.5) - percentile(phases[:split], 0.5)
    print(f"phase after the kill, against before: {shift * 1000:+.2f} ms")


if __name__ == "__main__":
    main()

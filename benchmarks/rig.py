"""What the benchmarks of the rig share: Stretto as a user starts it, and a little statistics."""

import argparse
import contextlib
import os
import subprocess
import sys
import tempfile
import time
from bisect import bisect

from tests.jack import MidiListener

STALL_SECONDS = 0.001


class Stopwatch(MidiListener):
    """Stamps messages by the system's clock as they arrive, as the dummy driver's own loses time at each xrun."""

    def __init__(self, env):
        super().__init__(env)
        self._last_period, self._stall_ends = 0.0, [0.0]

    def follows_a_stall(self, arrival):
        """JACK itself, which outranks every player, had just stood still for a millisecond beyond its period."""
        return arrival - self._stall_ends[bisect(self._stall_ends, arrival) - 1] < STALL_SECONDS

    def _process(self, frames):
        now = time.perf_counter()
        if now - self._last_period > frames / self.client.samplerate + STALL_SECONDS:
            self._stall_ends.append(now)
        self._last_period = now
        self.messages += [(now, bytes(data)) for _, data in self.port.incoming_midi_events()]


def seconds_asked_for(description, default):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seconds", type=float, default=default, help=f"for each measurement ({default})")
    return parser.parse_args().seconds


@contextlib.contextmanager
def running(command, env, **options):
    process = subprocess.Popen([sys.executable, *command], env=os.environ | env, text=True, **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


@contextlib.contextmanager
def stretto(env, typed, *options):
    """The prompt, reading from a pipe that stays open, with no rig or journal of the user's."""
    with tempfile.TemporaryDirectory() as home:
        env = env | {"XDG_STATE_HOME": home, "XDG_CONFIG_HOME": home}
        with running(
            ["-m", "repl", *options],
            env,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            process.stdin.write(typed + "\n")
            process.stdin.flush()
            yield process


def times_of(messages, status):
    return [time for time, data in list(messages) if data[0] == status]


def percentile(values, share):
    return sorted(values)[min(len(values) - 1, int(len(values) * share))]


def spread(seconds):
    return f"median {percentile(seconds, 0.5) * 1000:.3f} ms, 99th percentile {percentile(seconds, 0.99) * 1000:.3f} ms"

"""How far apart the bar lines of two Strettos fall under Link, at real MIDI ports. The target is 3 ms."""

import os
import sys
import time

from benchmarks.rig import Stopwatch, percentile, seconds_asked_for, spread, stretto, times_of
from tests.jack import jack_server, wait_until
from tests.scheduler.devices import NO_AUDIO
from tests.scheduler.sync import namespace

PERIOD_SECONDS = 32 / 96000


def player(env, tempo, channel):
    return stretto(
        env, f'tempo {tempo}; loop a on midi("listener", {channel}) = `c4 ~`', "--link", "--audio", NO_AUDIO
    )


def main():
    seconds = seconds_asked_for(__doc__, 60)
    if not namespace.is_inside():
        command = namespace.in_own_network(sys.executable, "-m", "benchmarks.link", *sys.argv[1:])
        os.execvp(command[0], command)
    with jack_server(96000, 32) as env, Stopwatch(env) as listener, player(env, 240, 1) as first:
        wait_until(lambda: listener.messages, 60)
        with player(env, 97, 2):
            wait_until(lambda: times_of(listener.messages, 0x91), 60)
            time.sleep(seconds / 2)
            first.stdin.write("tempo 200\n")
            first.stdin.flush()
            time.sleep(seconds / 2)
            ours, theirs = (times_of(listener.messages, status) for status in (0x90, 0x91))
    gaps = [min(abs(one - other) for one in ours) for other in theirs[:-1]]
    print(f"{len(gaps)} bar lines: {spread(gaps)}, worst {max(gaps) * 1000:.3f} ms (target: 3 ms)")
    print(f"the last bar lasted {theirs[-1] - theirs[-2]:.3f} s, where tempo 200 gives 1.200 s")
    print(
        f"99th percentile / JACK's period, which is the limit: {percentile(gaps, 0.99) / PERIOD_SECONDS:.1f}"
    )


if __name__ == "__main__":
    main()

"""Onset error at a real JACK MIDI port, at sixteen notes a second, while the player's own language is saturated.

The targets: at most a tenth of isobar's 99th percentile, and within twice that of a bare real-time loop.
"""

import cmath
import contextlib
import math
import random
import statistics
import time
from typing import NamedTuple

from benchmarks.rig import Stopwatch, percentile, running, seconds_asked_for, spread, stretto, times_of
from tests.jack import jack_server, wait_until
from tests.scheduler.devices import NO_AUDIO, Keyboard

NOTE_ON, THROUGH_ON, PULSE = 0x90, 0x91, 0xF8
NOTE_SECONDS, PULSE_SECONDS = 1 / 16, 1 / 96
SETTLING_SECONDS = 2
TURNS = 6

BUSY = "while True: pass"
BARE = """
import itertools, time, rtmidi
from scheduler import realtime
port = rtmidi.MidiOut(rtmidi.API_UNIX_JACK)
port.open_port(port.get_ports().index("listener:in"))
realtime.ask_for_priority()
origin = time.perf_counter()
for step in itertools.count():
    realtime.wait_until(origin + step / 32)
    port.send_message([0x80 if step % 2 else 0x90, 60, 100])
"""
ISOBAR = f"""
import isobar, mido
mido.set_backend("mido.backends.rtmidi/UNIX_JACK")
timeline = isobar.Timeline(240, output_device=isobar.MidiOutputDevice("listener:in"))
timeline.schedule({{"note": 60, "duration": 0.25, "gate": 0.5}})
timeline.background()
{BUSY}
"""
SET = 'tempo 240; loop a on midi("listener") = `c4*16`.legato(0.5)'
RUNAWAYS = "\nwhile (true) {}" * 200


class Timed(NamedTuple):
    seconds: float
    follows_a_stall: bool


def errors(listener, times, step):
    """How far each onset is from one even grid through the whole run. An xrun may lose or double a message."""
    phases = [math.remainder(time - times[0], step) for time in times]
    middle = cmath.phase(sum(cmath.rect(1, math.tau * phase / step) for phase in phases)) * step / math.tau
    offsets = [math.remainder(phase - middle, step) for phase in phases]
    origin = statistics.median(offsets)
    return [
        Timed(abs(offset - origin), listener.follows_a_stall(at))
        for offset, at in zip(offsets, times, strict=True)
    ]


def listen(listener, seconds, meanwhile=time.sleep):
    wait_until(lambda: times_of(listener.messages, NOTE_ON), 60)
    time.sleep(SETTLING_SECONDS)
    listener.messages.clear()
    meanwhile(seconds)
    return list(listener.messages)


def onset_errors(env, seconds, player):
    with Stopwatch(env) as listener, player(env):
        return errors(listener, times_of(listen(listener, seconds), NOTE_ON), NOTE_SECONDS)


@contextlib.contextmanager
def bare(env):
    with running(["-c", BUSY], env), running(["-c", BARE], env):
        yield


def saturated(env, typed="", *options):
    return stretto(env, f"{SET}\n{typed}{RUNAWAYS}", "--audio", NO_AUDIO, *options)


PLAYERS = {
    "bare real-time loop": bare,
    "isobar": lambda env: running(["-c", ISOBAR], env),
    "Stretto": saturated,
    "Stretto, ordinary priority": lambda env: saturated(env | {"STRETTO_NO_PRIORITY": "1"}),
}


def pulse_errors(env, seconds):
    with Stopwatch(env) as listener, saturated(env, "", "--send-clock", "listener"):
        return errors(listener, times_of(listen(listener, seconds), PULSE), PULSE_SECONDS)


def through_delays(env, seconds):
    def play(seconds):
        keyboard.send()
        for _ in range(int(seconds * 20)):
            keyboard.send("904040", "804000")
            time.sleep(random.uniform(0.03, 0.07))

    typed = 'controller("keyboard").through(midi("listener", 2))'
    with Stopwatch(env) as listener, Keyboard(env) as keyboard, saturated(env, typed):
        heard = times_of(listen(listener, seconds, play), THROUGH_ON)
    pressed = times_of(keyboard.sent, NOTE_ON)
    return [
        Timed(out - max(into for into in pressed if into <= out), listener.follows_a_stall(out))
        for out in heard
    ]


def main():
    seconds, worst = seconds_asked_for(__doc__, 60), {}

    def report(name, events):
        every = [each.seconds for each in events]
        calm = [each.seconds for each in events if not each.follows_a_stall]
        worst[name] = [max(percentile(values, 0.99), 1e-9) for values in (every, calm)]
        print(f"{name:30}{len(every):5} events: {spread(every)}")
        print(f"{'    outside stalls':30}{len(calm):5} events: {spread(calm)}", flush=True)

    with jack_server(96000, 32) as env:
        # In turns, so that a restless minute on the machine does not fall on one player alone.
        onsets = {name: [] for name in PLAYERS}
        for _ in range(TURNS):
            for name, player in PLAYERS.items():
                onsets[name] += onset_errors(env, seconds / TURNS, player)
        for name, values in onsets.items():
            report(name, values)
        report("Stretto, clock pulses", pulse_errors(env, seconds))
        report("Stretto, key in to note out", through_delays(env, seconds))
    for name, target in ("isobar", 0.1), ("bare real-time loop", 2):
        every, calm = (ours / theirs for ours, theirs in zip(worst["Stretto"], worst[name], strict=True))
        print(f"Stretto / {name}: {every:.3f} (target: at most {target}); outside stalls {calm:.3f}")


if __name__ == "__main__":
    main()

"""256 voices with effects on JACK at 48 kHz and 256 frames, for a minute, while the evaluator is busy.

A minute of silence comes first, under the same load, to show the underruns that the machine makes by itself.
"""

import contextlib
import os
import sys
import time
from types import SimpleNamespace

from benchmarks.synth_speed import VOICES, tone
from lang.source import Source
from repl.host import SystemHost
from repl.instrument import Instrument
from repl.ticker import Ticker
from scheduler.clocks import RealClock
from scheduler.protocol import Options
from tests.jack import jack_server, wait_until

RATE, BUFFER = 48000, 256
LOOPS = 4
EFFECTS = ".reverb(0.3).delay(0.2).chorus(0.5)"
BUSY = "total = 0\nfor (i = 0; i < 1000000; i = i + 1) { total = total + i % 7 }"


def program():
    """Every voice is struck again on each bar line, so for a moment there are twice as many."""
    for loop in range(LOOPS):
        yield f"phrase chord{loop}"
        for voice in range(loop, VOICES, LOOPS):
            yield f"chord{loop} = chord{loop} & {tone(voice, 1, 0.2)}"
        yield f"loop part{loop} on saw = chord{loop}{EFFECTS}"


def keep_busy(instrument, seconds):
    """Gives the synth's status after each statement."""
    deadline, statuses = time.monotonic() + seconds, []
    while time.monotonic() < deadline:
        instrument.enter(Source("busy", BUSY))
        statuses.append(instrument.conductor.report.audio)
    return statuses


@contextlib.contextmanager
def playing():
    screen = SimpleNamespace(print=len, tell=print)
    with contextlib.closing(RealClock(Options("system (JACK", BUFFER))) as clock:
        instrument = Instrument(clock, SystemHost(), screen)
        with contextlib.closing(Ticker(instrument.conductor.tick)):
            yield instrument


def main(seconds):
    with jack_server(RATE, BUFFER) as env:
        os.environ.update(env)
        with playing() as instrument:
            conductor = instrument.conductor
            wait_until(lambda: conductor.report.audio and conductor.report.audio.device, 120)
            before = conductor.report.audio
            silent = keep_busy(instrument, seconds)[-1]
            instrument.enter(Source("set", "\n".join(program())))
            wait_until(lambda: conductor.report.audio.voices >= VOICES)
            statuses = keep_busy(instrument, seconds)
    last, voices = statuses[-1], sorted(status.voices for status in statuses)
    print(f"silent for {seconds} s: {silent.underruns - before.underruns} underruns")
    print(f"{voices[0]} to {voices[-1]} voices for {seconds} s, beside {len(statuses)} busy statements:")
    print(f"  {last.underruns - silent.underruns} underruns; {last.overloads} buffers rendered too slowly")
    print(f"  load {last.load:.1%}, in the worst buffer {last.peak_load:.1%}")
    print(f"  {last.late_notes} notes dropped; none more than {1000 * last.lateness:.1f} ms late")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 60)

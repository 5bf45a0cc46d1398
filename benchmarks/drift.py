"""How far MIDI and the synth drift apart on one JACK server. The target is under 1 ms in ten minutes."""

import statistics
import time
from bisect import bisect_left

import numpy as np

from benchmarks.rig import seconds_asked_for, stretto, times_of
from tests.jack import AudioCapture, MidiListener, jack_server, wait_until

# A tempo whose notes fall all over JACK's period, to which MIDI is rounded, so that the rounding averages out.
SET = """tempo 123.4
clicks = `c6*16`.legato(0.2)
loop sound on square.attack(0).release(0).reverb(0) = clicks; loop midi on midi("listener") = clicks"""
THRESHOLD, GAP_SECONDS = 0.01, 0.04


class Onsets(AudioCapture):
    """Keeps when each sound began, on JACK's frame clock, and how that clock stands to the system's."""

    def __init__(self, env):
        super().__init__(env)
        self.times, self.slips, self._last_loud = [], [], 0.0

    def _process(self, frames):
        loud = np.flatnonzero(np.abs(self.ports[0].get_array()) > THRESHOLD)
        if len(loud):
            first, last = ((self.client.last_frame_time + int(loud[end])) / self.rate for end in (0, -1))
            if first - self._last_loud > GAP_SECONDS:
                self.times.append(first)
                self.slips.append(time.perf_counter() - self.client.last_frame_time / self.rate)
            self._last_loud = last


def change_in(values):
    """From the first fifth of the run to the last, each without its outliers."""
    fifth = len(values) // 5
    first, last = (
        sorted(part)[fifth // 10 : fifth - fifth // 10] for part in (values[:fifth], values[-fifth:])
    )
    return statistics.fmean(last) - statistics.fmean(first)


def main():
    seconds = seconds_asked_for(__doc__, 600)
    with jack_server() as env, MidiListener(env) as listener, Onsets(env) as audio, stretto(env, SET):
        audio.connect()
        wait_until(lambda: audio.times, 90)
        time.sleep(3)
        audio.times, audio.slips = [], []
        time.sleep(seconds)
        sounds, notes = list(audio.times)[:-1], times_of(listener.messages, 0x90)
    around = [notes[max(0, (at := bisect_left(notes, sound)) - 1) : at + 1] for sound in sounds]
    gaps = [min((sound - note for note in near), key=abs) for sound, near in zip(sounds, around, strict=True)]
    drift, slip = change_in(gaps), change_in(audio.slips)
    print(f"{len(gaps)} notes in {seconds:g} s")
    print(
        f"audio leaves {-statistics.median(gaps) * 1000:.2f} ms before MIDI, to allow for the device's latency"
    )
    print(f"drift between MIDI and audio: {drift * 1000:+.3f} ms (target: within 1 ms)")
    print(
        f"a synth that counted samples would have drifted {slip * 1000:+.3f} ms; ratio {abs(drift / slip):.4f}"
    )


if __name__ == "__main__":
    main()

"""`stretto render` beside `scsynth -N`, on one core, with each one's start-up subtracted.

Both play saw -> resonant low-pass -> ADSR -> pan into a 24-bit stereo file at 48 kHz.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import soundfile
from supriya import Envelope, Score, synthdef
from supriya.ugens import RLPF, EnvGen, FreeVerb, In, Out, Pan2, ReplaceOut, Saw

VOICES = 256
SHORT, LONG = 2, 242
"""Seconds. A bar lasts two. The long piece must take well over the start-up, or the start-up's noise is measured."""
DENSE_NOTES = 16
"""In each chord of the dense pattern, which has 32 to the bar."""
ROUNDS = 3


def hertz(voice):
    """Four octaves up from C2, with no two alike."""
    return 65.4 * 2 ** (4 * voice / VOICES)


def tone(voice, length, gain):
    return (
        f"note(hz({hertz(voice):.3f}), {length}).cutoff({800 + 10 * voice}).resonance(0.5)"
        f".attack(0.01).decay(0.3).sustain(0.7).release(0.1).pan({voice / 128 - 1:.3f}).gain({gain})"
    )


def held_program(seconds, effects=""):
    voices = "\n".join(f"held = held & {tone(voice, seconds // 2, 0.2)}" for voice in range(VOICES))
    return f"phrase held\n{voices}\nplay held{effects} on saw\n"


def dense_program(seconds):
    chord = " & ".join(tone(voice, "1/32", 0.5) for voice in range(0, VOICES, VOICES // DENSE_NOTES))
    return f"chords = (({chord}) * 32).reverb(0.3)\nloop dense on saw = chords\nat {seconds // 2 + 1} {{ end }}\n"


@synthdef()
def saw_voice(frequency=440, cutoff=1000, pan=0, gate=1):
    sound = RLPF.ar(source=Saw.ar(frequency=frequency), frequency=cutoff, reciprocal_of_q=0.5)
    envelope = EnvGen.kr(envelope=Envelope.adsr(0.01, 0.3, 0.7, 0.1), gate=gate, done_action=2)
    Out.ar(bus=0, source=Pan2.ar(source=sound, position=pan, level=envelope * 0.02))


@synthdef()
def reverb():
    ReplaceOut.ar(bus=0, source=FreeVerb.ar(source=In.ar(bus=0, channel_count=2), mix=0.3))


def add_voices(score, voices):
    return [
        score.add_synth(saw_voice, frequency=hertz(n), cutoff=800 + 10 * n, pan=n / 128 - 1) for n in voices
    ]


def held_score(score, seconds):
    with score.at(0):
        add_voices(score, range(VOICES))


def dense_score(score, seconds):
    with score.at(0):
        score.add_synth(reverb)
    for step in range(16 * seconds):
        with score.at(step / 16):
            chord = add_voices(score, range(0, VOICES, VOICES // DENSE_NOTES))
        with score.at((step + 1) / 16):
            for voice in chord:
                voice.set(gate=0)


def stretto_command(folder, program, seconds):
    source = folder / "piece.stretto"
    source.write_text(program(seconds))
    return [Path(sys.executable).with_name("stretto"), "render", source, "-o", folder / "out.wav"]


def scsynth_command(folder, fill, seconds):
    score, path = Score(output_bus_channel_count=2), folder / "piece.osc"
    with score.at(0):
        score.add_synthdefs(saw_voice, reverb)
    fill(score, seconds)
    with score.at(seconds):
        score.do_nothing()
    path.write_bytes(b"".join(len(data).to_bytes(4, "big") + data for data in score.iterate_datagrams()))
    return ["scsynth", "-i", "0", "-o", "2", "-N", path, "_", folder / "out.wav", "48000", "WAV", "int24"]


def children_time():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def cost(make_command, piece, seconds):
    """Processor seconds, the least of a few runs."""
    times = []
    with tempfile.TemporaryDirectory() as name:
        command, out = make_command(Path(name), piece, seconds), Path(name) / "out.wav"
        for _ in range(ROUNDS):
            before = children_time()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            times.append(children_time() - before)
            last_second = soundfile.read(out, 48000, (seconds - 1) * 48000)[0]
            assert last_second.std() > 0.01, f"{command[0]} fell silent"
            out.unlink()
    return min(times)


def speed(make_command, piece):
    return (LONG - SHORT) / (cost(make_command, piece, LONG) - cost(make_command, piece, SHORT))


def main():
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for title, program, score in (
        (f"{VOICES} held voices", held_program, held_score),
        (f"{16 * DENSE_NOTES} short notes a second, with reverb", dense_program, dense_score),
    ):
        ours, theirs = speed(stretto_command, program), speed(scsynth_command, score)
        print(f"{title}: stretto {ours:.1f}x real time, scsynth {theirs:.1f}x; ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()

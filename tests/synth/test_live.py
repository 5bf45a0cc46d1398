import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
import uuid

import numpy as np
import pytest
import soundfile

from synth.audio_process import REPORT_SECONDS, AudioProcess
from synth.channel import Channel
from synth.devices import AudioUnavailable, choose
from synth.events import Preload, Silence, Tempo
from synth.live import LiveSynth
from tests.jack import AudioCapture, jack_server, wait_until
from tests.synth.listening import cents_off, click, note

NAMES = ["default (ALSA)", "sysdefault (ALSA)", "Scarlett 2i2 (ALSA)", "Scarlett 4i4 (ALSA)"]


@pytest.mark.parametrize(
    ("wanted", "index"), [(None, 0), ("default", 0), ("SYS", 1), ("4i4", 3), (NAMES[2], 2)]
)
def test_a_device_is_chosen_by_part_of_its_name(wanted, index):
    assert choose(wanted, NAMES) == index


@pytest.mark.parametrize(
    ("wanted", "names", "message"),
    [
        ("scarlett", NAMES, "several.*2i2.*4i4"),
        ("motu", NAMES, "no audio device matches.*default"),
        (None, [], "JACK"),
    ],
)
def test_a_device_is_never_guessed(wanted, names, message):
    with pytest.raises(AudioUnavailable, match=message):
        choose(wanted, names)


def test_a_channel_never_waits_and_loses_nothing():
    near, far = map(Channel, socket.socketpair())
    sent, received = [bytes([n]) * 100_000 for n in range(100)], []
    for message in sent:
        near.send(message)
    assert near.unsent
    while len(received) < len(sent):
        near.receive()
        received += far.receive()
    assert received == sent
    near.socket.close()
    assert far.receive() == []
    assert far.closed
    far.socket.close()


@contextlib.contextmanager
def started(monkeypatch, env, device="system (JACK"):
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    with contextlib.closing(LiveSynth(device, 1024)) as synth:
        yield synth


def send(synth, events):
    start = time.perf_counter() + 0.3
    for at, event in events:
        synth.send(start + at, event)


def status(synth):
    synth.poll()
    return synth.status


@pytest.mark.realtime
def test_notes_and_samples_reach_jack_at_its_own_rate(monkeypatch, tmp_path):
    path, rate = str(tmp_path / "tick.wav"), 44100
    soundfile.write(path, np.r_[0.9, np.zeros(200)], rate)
    with jack_server(rate, 1024) as env, AudioCapture(env) as capture, started(monkeypatch, env) as synth:
        send(synth, note("saw", 40, length=100))  # Too early: it must never be played.
        wait_until(lambda: synth.ready, 120)
        assert synth.status.rate == rate, synth.poll()
        capture.connect()
        synth.send(0, Preload((path,)))
        wait_until(lambda: synth.ready)
        send(synth, note("saw", length=-0.05, gain=0))  # Its end comes first, and still it must not hang.
        ticks = [e for n in range(12) for e in note("", 60, n * 0.05, 0.01, sample=path, pan=1)]
        send(synth, note("sine", pan=-1) + ticks + note("", 60, sample=str(tmp_path / "lost.wav")))
        wait_until(lambda: any("lost.wav" in notice for notice in synth.poll()))
        wait_until(lambda: status(synth).voices == 1 and synth.status.level > 0.05)
        wait_until(lambda: status(synth).voices == 0)

        send(synth, [*note("saw", 40, 0.4), (0, Silence())])
        time.sleep(1)
        assert status(synth).level == 0
        left, right = capture.audio().T
    start = np.flatnonzero(abs(left) > 0.01)[0]
    assert abs(cents_off(left[start : start + rate // 2], 440, rate)) < 1
    assert np.median(np.diff(np.flatnonzero(right > 0.3))) == pytest.approx(0.05 * rate, abs=3)


@pytest.mark.realtime
def test_a_device_that_is_missing_or_lost_is_reported_and_opened(monkeypatch, capfd):
    name, notices = f"stretto-{uuid.uuid4().hex[:8]}", []

    def hear(words):
        wait_until(lambda: notices.extend(synth.poll()) or any(words in notice for notice in notices), 120)
        notices.clear()

    with started(monkeypatch, {"JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1"}) as synth:
        hear("no sound")
        wait_until(lambda: synth.ready)
        with jack_server(48000, 1024, name):
            hear("sound is on")
            wait_until(lambda: status(synth).rate == 48000)
        hear("lost the audio device")
        with jack_server(96000, 1024, name):
            hear("sound is on")
            wait_until(lambda: status(synth).rate == 96000)
            send(synth, note("saw"))
            wait_until(lambda: status(synth).level > 0.05)
            synth.close()
    assert capfd.readouterr().err == ""


def test_with_no_device_it_sleeps_and_keeps_only_the_last_tempo(monkeypatch):
    near, far = map(Channel, socket.socketpair())
    process, waits = AudioProcess(far, None, None, reopening=False), []

    def select(readable, writable, failed, seconds):
        waits.append(seconds)
        near.send((len(waits), Tempo(100 + len(waits)), True))
        if len(waits) == 50:
            process._ending = True

    monkeypatch.setattr("select.select", select)
    with near.socket, far.socket:
        process._serve()
    assert min(waits) >= REPORT_SECONDS
    assert [each.event for each in process._waiting] == [Tempo(150)]


HOLD_A_NOTE = """
import time
from synth.events import NoteOn
from synth.live import LiveSynth
synth = LiveSynth("system (JACK", 1024)
while not synth.ready:
    time.sleep(0.01)
input()
synth.send(time.perf_counter() + 0.2, NoteOn(1, "a", "sine", 45, 100, {}))
input()
"""


@pytest.mark.realtime
def test_the_sound_fades_and_the_process_ends_when_its_parent_is_killed():
    with jack_server(48000, 1024) as env, AudioCapture(env) as capture:
        command = [sys.executable, "-c", HOLD_A_NOTE]
        with subprocess.Popen(command, env=os.environ | env, stdin=subprocess.PIPE, bufsize=0) as parent:
            try:
                capture.connect()
                parent.stdin.write(b"\n")
                wait_until(lambda: capture.audio()[-9600:].std() > 0.06)
            finally:
                parent.send_signal(signal.SIGKILL)
        wait_until(lambda: not capture.client.get_ports("PortAudio"))
        assert click(capture.audio()[:, 0]) < -50

"""The whole path: a real terminal, the clock's process, and real JACK ports."""

import os
import signal
import subprocess
from collections import Counter

import numpy as np
import pytest

from repl.main import main
from tests.jack import AudioCapture, MidiListener, jack_server, wait_until
from tests.processes import descendants, is_alive
from tests.stage import take_of
from tests.terminal import STRETTO, Terminal

pytestmark = pytest.mark.realtime


@pytest.fixture(scope="module")
def jack():
    with jack_server() as environment:
        yield environment


@pytest.fixture
def listener(jack):
    with MidiListener(jack) as listening:
        yield listening


def ons(listener):
    return [(seconds, data[1]) for seconds, data in listener.messages if data[0] >> 4 == 9]


def sounding(listener):
    keys = Counter()
    for _, data in list(listener.messages):
        keys[data[0] & 15, data[1]] += {9: 1, 8: -1}.get(data[0] >> 4, 0)
    return +keys


def seconds_at(quarters, tempos):
    spans = zip(tempos, [*(start for start, _ in tempos[1:]), quarters], strict=True)
    return sum(
        float(min(end, quarters) - start) * 60 / tempo for (start, tempo), end in spans if start < quarters
    )


def test_the_saved_session_is_exactly_what_the_port_heard(folder, jack, listener):
    with Terminal(folder, "--midi", "listener", environment=jack) as terminal:
        terminal.enter("tempo 240\nriff = C4q + E4e + G4e + Rq\nloop lead = riff + choose([0, 12])")
        wait_until(lambda: len(ons(listener)) > 3, 30)
        terminal.enter("loop lead = rif")
        terminal.wait_for("did you mean 'riff'")
        terminal.enter('riff = D4e + F4e + A4h\nloop bass on midi("listener", 2) = `c2(3,8)`')
        wait_until(
            lambda: (
                {36, 62} <= {key for _, key in ons(listener)} or (74 in dict(map(reversed, ons(listener))))
            ),
            30,
        )
        terminal.enter("tempo 180")
        terminal.wait_for("180 bpm")
        so_far = len(ons(listener))
        wait_until(lambda: len(ons(listener)) > so_far + 6, 30)
        terminal.enter("hush; print(40 + 2); at +0 { print(50 + 3) }")
        terminal.wait_for("53")
        terminal.enter(":save take")
        terminal.wait_for("saved take.stretto")
        terminal.press("C-d")
        assert terminal.wait_for_exit() == 0

    script = (folder / "take.stretto").read_text()
    assert "= rif " not in script
    take, heard = take_of(script), ons(listener)
    assert [key for _, key in heard] == [note.pitch for note in take.notes]
    assert [tempo for _, tempo in take.tempos] == [240, 180]
    gaps = np.diff([seconds for seconds, _ in heard]) - np.diff(
        [seconds_at(note.start, take.tempos) for note in take.notes]
    )
    assert np.percentile(abs(gaps), 80) < 0.02
    assert not sounding(listener)

    listener.messages.clear()
    subprocess.run(
        [*STRETTO, "play", "take.stretto", "--midi", "listener"],
        env=os.environ | jack,
        check=True,
        capture_output=True,
    )
    assert [key for _, key in ons(listener)] == [key for _, key in heard]


def test_music_played_at_once_to_a_port_not_yet_open_loses_no_note(folder, jack, listener):
    with Terminal(folder, environment=jack) as terminal:
        terminal.enter('tempo 240; play C4t on midi("")')
        # By then the processes that stand by for new ports have been let go.
        terminal.wait_for("bar 9:")
        terminal.enter('play D4t + E4t + F4q on midi("listener")')
        wait_until(lambda: 65 in [key for _, key in ons(listener)], 30)
    assert [key for _, key in ons(listener)] == [62, 64, 65]


def test_the_synth_plays_the_typed_pitches(folder, jack):
    # Rendering first has the kernels compiled, however long that takes.
    (folder / "warm.stretto").write_text("play C4t")
    main(["render", "warm.stretto"])
    with Terminal(folder, environment=jack) as terminal, AudioCapture(jack) as capture:
        capture.connect()
        terminal.enter("loop a on sine = A3w & hz(550.0) * 4")
        wait_until(lambda: abs(capture.audio()).max(initial=0) > 0.01, 60)
        capture.blocks.clear()
        wait_until(lambda: len(capture.audio()) > 2 * capture.rate, 30)
        sound = capture.audio()[: 2 * capture.rate].sum(axis=1)
    power = abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    hertz = np.fft.rfftfreq(len(sound), 1 / capture.rate)
    shares = [power[abs(hertz - pitch) < 6].sum() / power.sum() for pitch in (220, 550)]
    assert (min(shares) > 0.2, sum(shares) > 0.9) == (True, True), shares


@pytest.mark.parametrize("ending", ["quit", "SIGTERM", "SIGHUP", "SIGKILL", "closed terminal"])
def test_no_note_hangs_and_no_process_stays(folder, jack, listener, ending):
    with Terminal(folder, environment=jack) as terminal:
        terminal.enter('play note(C4, 60) & note(E4, 60) on midi("listener", 3)')
        wait_until(lambda: len(sounding(listener)) == 2, 30)
        family = [terminal.pid, *descendants(terminal.pid)]
        assert len(family) >= 3
        if ending == "quit":
            terminal.enter(":quit")
        elif ending == "closed terminal":
            terminal.hang_up()
        else:
            os.kill(terminal.pid, getattr(signal, ending))
        wait_until(lambda: not any(map(is_alive, family)), 20)
    sent = [data for _, data in listener.messages if data[0] >> 4 in (8, 11)]
    assert [data[:2].hex() for data in sent[-4:]] == ["823c", "8240", "b240", "b27b"]

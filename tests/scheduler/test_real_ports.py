"""The engine and its workers against real JACK ports."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from importlib.util import find_spec
from itertools import pairwise
from statistics import median

import pytest
from quicktions import Fraction

from scheduler.measure import Control, Route, Wiring
from scheduler.midi.scout import Lookout
from scheduler.protocol import Enqueue, Panic, Prepare, Replace
from tests.jack import MidiListener, jack_server, wait_until
from tests.processes import children_of
from tests.scheduler.devices import NO_AUDIO, Engine, Keyboard, hanging, heard
from tests.scheduler.playing import bar, note, port

pytestmark = pytest.mark.realtime
LONG = 10_000


def bars(*events, count=200, **fields):
    return Enqueue([bar(n, *events, tempo=480.0, **fields) for n in range(1, count + 1)])


def drone(*destinations):
    return Enqueue([bar(1, *(note(0, LONG, destination=each, is_looped=False) for each in destinations))])


def stretto(*words, **options):
    return subprocess.Popen([sys.executable, "-m", "repl", *words], text=True, **options)


@pytest.mark.parametrize("library", ["rtmidi", "supriya_midi"])
def test_both_libraries_send_and_receive(jack, monkeypatch, library):
    if not find_spec(library):
        pytest.skip(f"needs {library}")
    monkeypatch.setenv("STRETTO_MIDI_LIBRARY", library)
    wiring = Wiring(("keyb",), (Route("keyb", 0, note(0, 1, destination=port("second", 3))),))
    sysex = Control(Fraction(0), "sysex", (126, 1), destination=port("FIRST"))
    with (
        MidiListener(jack, "first") as first,
        MidiListener(jack, "second") as second,
        Keyboard(jack) as keyboard,
        Engine() as engine,
    ):
        engine.ask(
            Enqueue(
                [
                    bar(
                        1,
                        sysex,
                        note(0, LONG, destination=port("first", 2), is_looped=False),
                        wiring=wiring,
                    )
                ]
            )
        )
        engine.until(lambda: hanging(first))
        keyboard.send("904050", "e00060")
        engine.until(lambda: len(heard(second)) == 2)
        engine.ask(Panic())
        engine.until(lambda: "b17b00" in heard(first) and "b27b00" in heard(second))
        assert heard(first) == ["f07e01f7", "913c64", "813c00", "b14000", "b17b00"]
        assert heard(second) == ["924050", "e20060", "824000", "e20040", "b24000", "b27b00"]
        assert engine.notices == []


def test_unplugging_leaves_the_rest_playing_and_replugging_resumes_on_the_beat(jack):
    steady = note(0, 1, destination=port("steady"))
    sixteenths = [note(Fraction(n, 4), 0.25, 40 + n, destination=port("loose")) for n in range(16)]
    settings = [
        Control(Fraction(0), kind, data, destination=port("loose"))
        for kind, data in [("cc", (74, 9)), ("program", (5,)), ("cc", (0, 1))]
    ]
    with MidiListener(jack, "steady") as other, Engine() as engine:
        with MidiListener(jack, "loose") as loose:
            engine.ask(
                Enqueue([bar(1, *settings, note(0, LONG, 100, destination=port("loose")), tempo=480.0)])
            )
            engine.ask(
                Enqueue(bars(steady, *sixteenths, wiring=Wiring(clocks=(port("loose"),))).measures[1:])
            )
            engine.until(lambda: "902864" in heard(loose))
        engine.until(lambda: engine.has_said('"loose:in" was unplugged'))
        so_far = len(other.messages)
        engine.until(lambda: len(other.messages) > so_far + 1)
        with MidiListener(jack, "loose") as loose:
            engine.until(lambda: "f8" in heard(loose) and hanging(loose))
    again = heard(loose)
    first_note = next(index for index, data in enumerate(again) if data.startswith("90"))
    assert "806400" in again[:first_note], "the note that it was left with"
    assert [data for data in again[:first_note] if data[0] in "bc"] == ["b00001", "c005", "b04a09"]
    assert int(again[first_note][2:4], 16) % 4 == 0
    assert [data[:2] for data in again if data[0] == "f"][:4] in (
        ["fc", "f2", "fb", "f8"],
        ["f2", "fb", "f8", "f8"],
    )
    assert engine.has_said('"loose:in" is connected')


def test_a_missing_port_is_named_once_and_can_be_rerouted_or_plugged_in_late(jack):
    notes = [note(0, 1, 60, destination=port("Moog")), note(0, 1, 62, destination=port("Juno"))]
    with MidiListener(jack) as listener, Engine(wiring=Wiring(reroutes=(("juno", "listener"),))) as engine:
        engine.ask(bars(*notes))
        engine.until(lambda: len(listener.messages) > 4)
        assert set(heard(listener)) == {"903e64", "803e00"}
        (notice,) = engine.notices
        assert '"Moog"' in notice and '"listener:in"' in notice and "reroute" in notice
        with MidiListener(jack, "Moog") as moog:
            engine.until(lambda: "903c64" in heard(moog))


def test_a_port_that_is_first_named_in_mid_flight_loses_no_note(jack):
    with MidiListener(jack) as listener, MidiListener(jack, "newcomer") as newcomer, Engine() as engine:
        engine.ask(bars(note(0, 1, destination=port())))
        engine.until(lambda: len(listener.messages) > 6)
        first = note(0, 1, 99, destination=port("newcomer"), is_looped=False)

        def is_accepted():
            return engine.ask(Replace(bar(engine.ask().bar + 1, first), Fraction(0))).accepted

        assert not is_accepted(), "the port is not open yet"
        wait_until(is_accepted)
        engine.until(lambda: len(newcomer.messages) == 2)
        assert heard(newcomer) == ["906364", "806300"] and engine.ask().dropped == 0


def test_an_idle_engine_lets_its_spare_clients_go_and_still_finds_a_port(jack):
    listener, clients = MidiListener(jack), []
    listener.client.set_client_registration_callback(lambda name, is_new: clients.append((name, is_new)))
    with listener, MidiListener(jack, "own") as own, Engine() as engine:
        own.connect("Stretto:Stretto")
        engine.until(lambda: ("Stretto ports", False) in clients)
        engine.ask(drone(port(), port("")))
        engine.until(lambda: hanging(listener) and hanging(own))
        assert engine.notices == []


def test_a_killed_engine_comes_back_in_phase_and_releases_its_notes(jack):
    beats = [note(n, 0.5, 70 + n, destination=each) for n in range(4) for each in (port(), port(""))]
    with MidiListener(jack) as named, MidiListener(jack, "own") as own, Engine() as engine:
        own.connect("Stretto:Stretto")
        engine.ask(drone(port(), port("")))
        engine.ask(Enqueue(bars(*beats).measures[1:]))
        engine.until(lambda: "904764" in heard(named) and "904764" in heard(own))
        before = engine.ask()
        os.kill(engine.clock.process_id, signal.SIGKILL)
        wait_until(lambda: "803c00" in heard(named))
        engine.until(lambda: "803c00" in heard(own) and engine.has_said("taken over"))
        counts = [len(each.messages) for each in (named, own)]
        engine.until(lambda: len(named.messages) > counts[0] + 16 and len(own.messages) > counts[1] + 16)
        after = engine.ask()
    assert after.tempo_map == before.tempo_map
    assert after.bar_start == 4 * (after.bar - 1) > before.bar_start
    assert hanging(named) == hanging(own) == set()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_killed_workers_are_replaced_and_their_notes_released(jack):
    with MidiListener(jack) as listener, Engine() as engine:
        engine.ask(drone(port()))
        engine.until(lambda: hanging(listener))
        for worker in children_of(engine.clock.process_id):
            with contextlib.suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
        engine.until(lambda: not hanging(listener))


@pytest.mark.parametrize("ending", ["quit", "SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_no_note_hangs_however_the_program_ends(jack, tmp_path, ending):
    piece = tmp_path / "drone.stretto"
    piece.write_text(
        f'play note(C4, 100) on midi("listener")\n{"at 1:2 { end }" if ending == "quit" else ""}'
    )
    with MidiListener(jack) as listener:
        process = stretto("play", piece, "--audio", NO_AUDIO, stderr=subprocess.PIPE)
        try:
            wait_until(lambda: listener.messages, 30)
            if ending != "quit":
                process.send_signal(getattr(signal, ending))
            wait_until(lambda: len(listener.messages) >= 4)
            complaints = process.communicate(timeout=20)[1]
        finally:
            process.kill()
    assert heard(listener) == ["903c64", "803c00", "b04000", "b07b00"]
    assert [line for line in complaints.splitlines() if not line.startswith("no sound")] == []


def test_it_follows_a_real_clock(jack):
    with MidiListener(jack) as listener, Keyboard(jack) as drums, Engine() as engine:
        engine.ask(Prepare(Wiring(leader="keyboard")))
        engine.ask(bars(note(0, 1, destination=port()), wiring=Wiring(leader="keyboard")))
        drums.send()
        time.sleep(0.3)
        assert engine.ask().bar == 0
        drums.send("fa")
        drums.periods_to_a_pulse = 3
        engine.until(lambda: engine.ask().bar > 2 and len(listener.messages) >= 6)
    pulses = [at for at, data in drums.sent if data == b"\xf8"]
    sent_tempo = 60 / 24 / median(later - earlier for earlier, later in pairwise(pulses))
    assert pytest.approx(sent_tempo, rel=0.03) in [each.quarters_per_minute for each in engine.followed]


def test_no_midi_system_is_mentioned_once_and_one_that_starts_later_is_found(monkeypatch):
    if os.path.exists("/dev/snd/seq") or sys.platform != "linux":
        pytest.skip("needs a machine with no MIDI system but JACK")
    name = f"stretto-late-{os.getpid()}"
    monkeypatch.setenv("JACK_DEFAULT_SERVER", name)
    with Engine() as engine:
        engine.ask(bars(note(0, 1, destination=port()), note(0, 1, destination=port(""))))
        engine.until(lambda: engine.ask().bar > 1)
        assert engine.notices == [
            "no MIDI: neither ALSA's sequencer nor JACK is running (see stretto doctor)"
        ]
        with jack_server(name=name) as env, MidiListener(env) as listener, MidiListener(env, "own") as own:
            engine.until(lambda: listener.messages)
            own.connect("Stretto:Stretto")
            engine.until(lambda: own.messages)
        engine.until(lambda: engine.has_said("unplugged"))


def test_one_client_does_all_the_listing(jack):
    lookout, clients = Lookout(), []
    listener = MidiListener(jack)
    listener.client.set_client_registration_callback(lambda name, is_new: clients.append(name))
    with listener:
        assert [each.name for each in lookout.listing().outputs] == ["listener:in"]
        with MidiListener(jack, "newcomer"):
            wait_until(lambda: len(lookout.listing().outputs) == 2)
            made = len(clients)
            assert all(lookout.listing().outputs for _ in range(500))
            assert len(clients) == made <= 3
    lookout.close()


def test_ports_doctor_and_monitor_say_what_is_there_with_no_chatter(jack):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with MidiListener(jack), Keyboard(jack) as keyboard:
        ports, doctor, monitor = (
            stretto(*words.split(), **pipes) for words in ("ports", "doctor", "ports --monitor")
        )
        try:
            assert monitor.stderr.readline() == 'listening to "keyboard:out"\n'
            keyboard.send()
            time.sleep(0.2)
            keyboard.send("913c40", "b04a05", "fa")
            lines = [monitor.stdout.readline().split(maxsplit=1)[1].strip() for _ in range(3)]
            assert lines == ["channel 2  note C4 (60) velocity 64", "channel 1  cc 74 = 5", "start"]
        finally:
            monitor.send_signal(signal.SIGINT)
        listing, chatter = ports.communicate(timeout=30)
        assert "MIDI outputs\n  listener:in\n" in listing and "MIDI inputs\n  keyboard:out\n" in listing
        findings, more_chatter = doctor.communicate(timeout=30)
        assert "ok    MIDI" in findings and " ms " in findings and "priority" in findings
        assert chatter == more_chatter == "" and doctor.returncode == 0
        assert all(line.startswith("listening") for line in monitor.communicate(timeout=30)[1].splitlines())

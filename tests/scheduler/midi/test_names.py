"""Finding ports by name, and what differs from one system to the next."""

import sys
import time
from multiprocessing import Pipe

import pytest

from scheduler import realtime
from scheduler.midi import system
from scheduler.midi.names import PortError, match_port
from scheduler.outputs.router import rerouted
from tests.scheduler.playing import port

PORTS = ["minilogue:minilogue SOUND 20:0", "minilogue:minilogue KBD 20:1", "2- TR-8", "TR-8S"]


@pytest.mark.parametrize(
    ("wanted", "index"),
    [("SOUND", 0), ("Minilogue  kbd", 1), ("minilogue:minilogue SOUND 28:0", 0), ("tr-8", 2), ("8s", 3)],
)
def test_a_normalised_part_of_the_name_is_enough(wanted, index):
    assert match_port(wanted, PORTS) == index


@pytest.mark.parametrize(
    ("wanted", "ports", "complaint"),
    [
        ("minilogue", PORTS, "could be any of.*SOUND.*KBD"),
        ("Moog", PORTS, "there are.*TR-8S"),
        ("a", [], "none is"),
    ],
)
def test_it_never_guesses(wanted, ports, complaint):
    with pytest.raises(PortError, match=complaint):
        match_port(wanted, ports)


def test_the_index_that_windows_adds_is_taken_off():
    assert [system.without_index(name, 1) for name in ("TR-8 1", "Prophet 6 1")] == ["TR-8", "Prophet 6"]


def test_windows_is_told_of_loopmidi(monkeypatch):
    clients = object.__new__(system.Clients)
    monkeypatch.setattr(clients, "connect", lambda: None)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(PortError, match="loopMIDI"):
        clients.open(None, "out")


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setenv("STRETTO_MIDI_LIBRARY", "no_such_module")
    with pytest.raises(PortError, match=r"pip install (python-rtmidi|supriya-midi)"):
        system.Clients("test", False)


@pytest.mark.parametrize("seconds", [0.005, 0.019, 0.1])
def test_on_windows_no_deadline_rests_on_a_coarse_wait(monkeypatch, seconds):
    waits = []
    monkeypatch.setattr(realtime, "wait", lambda connections, timeout: waits.append(timeout) or [])
    ends = Pipe()
    monkeypatch.setattr(sys, "platform", "win32")
    realtime.readable(ends[:1], time.perf_counter() + seconds)
    assert waits[0] == 0 or waits[0] + 0.016 < seconds


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ([("mini", "TR-8")], port("TR-8", 2)),
        ([("MINI", "Synth")], ("synth", "", None, ())),
        ([("moog", "synth")], port("Minilogue", 2)),
        ([("mini", "a"), ("mini", "b")], port("a", 2)),
    ],
)
def test_rerouting(rules, expected):
    assert rerouted(port("Minilogue", 2), rules) == expected

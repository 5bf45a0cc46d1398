"""Latency, OSC and the synth, with no process and no port but a loopback socket of the test's own."""

import socket
import time
from types import SimpleNamespace

import pytest
from pythonosc.osc_bundle import OscBundle
from quicktions import Fraction

from scheduler.measure import Control, Destination, Wiring
from scheduler.messages import NoteOff, NoteOn, TempoChange, Time
from scheduler.midi.cues import Press, Release
from scheduler.midi.patchbay import Cable, Plug
from scheduler.outputs.router import Router
from synth import events
from tests.scheduler.playing import Tape, note, port


class Desk:
    def __init__(self):
        self.synth, self.cable, self.notices = Tape(), Cable(None, False, None), []
        plug = Plug("listener", False, self.cable)
        self.router = Router(self.synth, SimpleNamespace(plug=lambda name: plug), self.notices.append)
        self.origin = time.perf_counter() + 100

    def send(self, message, seconds=0.0, is_live=False):
        self.router.send(Time(Fraction(2), self.origin + seconds, is_live), message)


@pytest.fixture
def desk():
    return Desk()


@pytest.fixture
def server():
    with socket.socket(type=socket.SOCK_DGRAM) as end:
        end.bind(("127.0.0.1", 0))
        end.settimeout(5)
        yield end


def to(server, address, **options):
    return Destination(
        "osc", address, None, (("host", "127.0.0.1"), ("port", server.getsockname()[1]), *options.items())
    )


def received(server):
    bundle = OscBundle(server.recv(65536))
    return bundle.timestamp, bundle.content(0).address, bundle.content(0).params


def test_midi_and_the_synth_line_up_and_each_has_its_own_latency(desk):
    late_synth = Destination("synth", "saw", None, (("latency", -20),))
    notes = [note(0, 1, destination=each) for each in (port(), port(latency=30), Destination(), late_synth)]
    desk.router.prepare(notes, Wiring())
    for identity, each in enumerate(notes):
        desk.send(NoteOn(identity, each))
    desk.send(NoteOn(9, notes[1]), is_live=True)
    times = [when - desk.origin for when, _ in (*desk.cable.batch, *desk.synth.sent)]
    assert times == pytest.approx([0, -0.03, 0, 0, 0.02], abs=1e-6)
    assert desk.router.latency == 0.03


def test_a_note_ends_where_it_began_though_it_was_rerouted_meanwhile(desk):
    drum = note(0, 1, 36, destination=port(channel=10))
    desk.send(NoteOn(1, drum))
    desk.send(Wiring(reroutes=(("listener", "synth"),)))
    desk.send(NoteOff(1, drum))
    desk.send(NoteOn(2, drum))
    assert [type(cue) for _, cue in desk.cable.batch] == [Press, Release]
    assert [event.drum for _, event in desk.synth.sent] == [True]


def test_notes_that_are_far_too_late_are_dropped_and_counted(desk):
    desk.send(NoteOn(1, note(0, 1)), -101)
    assert (desk.synth.sent, desk.router.dropped) == ([], 1)


def test_a_send_that_fails_is_told_of_and_the_rest_goes_on(desk):
    desk.send(NoteOn(1, note(0, 1, destination=port(), controls={"program": "harp"})))
    desk.send(NoteOn(2, note(0, 1, 200, destination=port())))
    desk.send(NoteOn(3, note(0, 1, destination=port())))
    assert "could not be sent" in desk.notices[0] and "beyond 0 to 127" in desk.notices[1]
    assert len(desk.cable.batch) == 1


def test_a_knob_moves_the_synths_sounding_notes_and_holds_later_ones(desk):
    own = note(0, 1, controls={"cutoff": 100.0})
    desk.send(NoteOn(1, own), 0.05)
    desk.send(Control(Fraction(0), "set cutoff", (900.0,), "a"), is_live=True)
    desk.send(NoteOn(2, own), 1)
    desk.send(Control(Fraction(0), "set cutoff", (), "a"), 2)
    desk.send(NoteOn(3, own), 3)
    assert [when - desk.origin for when, _ in desk.synth.of(events.TrackControl)] == pytest.approx([0, 0.05])
    assert [event.controls["cutoff"] for _, event in desk.synth.of(events.NoteOn)] == [100, 900, 100]


def test_plain_osc(desk, server):
    played = note(0, 1, 60.5, destination=to(server, "/x", latency=250), controls={"cutoff": 300})
    desk.send(TempoChange(60))
    desk.send(NoteOn(1, played))
    desk.send(NoteOff(1, played), 1)
    desk.send(Control(Fraction(0), "cc", (74, 9), "a", played.destination))
    stamp, *on = received(server)
    assert stamp - time.time() == pytest.approx(desk.origin - time.perf_counter() - 0.25, abs=0.05)
    assert on == ["/x/note", ["a", 60.5, 100, 1.0, "cutoff", 300.0]]
    assert received(server)[1:] == ("/x/off", ["a", 60.5])
    assert received(server)[1:] == ("/x/cc", ["a", 74, 9])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (
            {"pitch": 67, "controls": {"pan": 1, "reverb": 0.5}},
            {"s": "arpy", "n": 2, "note": 7, "pan": 1, "room": 0.5},
        ),
        ({"pitch": 38, "is_drum": True}, {"s": "sd", "pan": 0.5}),
    ],
)
def test_superdirt(desk, server, fields, expected):
    desk.send(NoteOn(1, note(0, 1, destination=to(server, "/dirt/play", sound="arpy:2"), **fields)))
    _, address, words = received(server)
    assert address == "/dirt/play"
    common = {"cps": 0.5, "cycle": 0.5, "delta": 0.5, "amp": pytest.approx(0.4)}
    assert dict(zip(words[::2], words[1::2], strict=True)) == common | expected

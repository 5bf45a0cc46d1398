"""Knobs, keys and clocks at the prompt: what was heard is what is saved."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.live import loops
from lang.live.change import Change
from lang.source import Source
from repl.arguments import parse_arguments
from repl.clock import open_clock
from repl.measures import measure_of
from repl.programs import Program
from scheduler.measure import LINK, Wiring
from scheduler.messages import Sync
from tests.programs import error_of
from tests.scheduler.playing import Tape, port
from tests.stage import Stage, take_of


class Rigged(Stage):
    def __init__(self, *inputs, **options):
        super().__init__(**options)
        self.type('keys = controller("Keystep")', *inputs)
        assert self.errors == []

    def midi(self, *messages, apart=0.0, source="Keystep"):
        for message in messages:
            self.clock.receive(source, bytes.fromhex(message))
            self.wait(apart, step=0.05)
        return self

    def knob(self, *positions, apart=0.0):
        return self.midi(*(f"b04a{position:02x}" for position in positions), apart=apart)

    def pause(self, seconds):
        return self.wait(seconds, step=0.05)

    def replays_alike(self):
        self.finish()
        assert self.errors == []
        assert _facts(take_of(self.script)) == _facts(self.take)
        return self.take


def _facts(take):
    notes = [(*note[:6], sorted(note.controls.items())) for note in take.notes]
    return sorted(notes), sorted(control[:5] for control in take.controls)


def test_a_loop_reads_a_knob_from_its_next_note_and_none_is_cut():
    stage = Rigged("loop a = (C4h + C4h).velocity(keys.knob(74, 1, 127))").pause(0.3).knob(127).pause(2)
    notes = stage.replays_alike().notes
    assert [(note.length, note.velocity) for note in notes[:3]] == [(2, 1), (2, 127), (2, 127)]


def test_a_knob_that_a_loop_sends_on_moves_in_the_middle_of_a_pass():
    stage = (
        Rigged('loop a on midi("m") = note(C4, 4).cc(7, keys.knob(74, 0, 127))').pause(0.3).knob(90).pause(1)
    )
    first, second = stage.replays_alike().controls[:2]
    assert (first.data, second.data) == ((7, 0), (7, 90)) and second.start < 1


def test_what_nothing_reads_is_not_saved_but_is_there_when_something_does():
    stage = Rigged("loop a = C4w").knob(*range(128), apart=0.03)
    assert "knob_was_at" not in stage.script
    stage.type("keys.knob(74)", "x = keys.knob(74, 0, 12)", "loop a = C4w + int(x)")
    assert stage.values == ["1.0 : float"]
    assert stage.knob(0).pause(4).replays_alike().notes[-1].pitch == 72


def test_a_sweep_is_thinned_and_ends_where_the_knob_did():
    stage = Rigged("loop a = `c4*16`.velocity(keys.knob(74, 1, 127))")
    stage.knob(*range(128), apart=0.008).pause(1)
    assert 3 < stage.script.count("knob_was_at") <= 14
    assert stage.replays_alike().notes[-1].velocity == 127


def test_knobs_are_not_undone():
    stage = Rigged("loop a = C4w.velocity(keys.knob(74, 1, 127))", "loop b = D4w").pause(0.5)
    stage.knob(127).pause(0.5).type(":undo").pause(3)
    assert [(note.pitch, note.velocity) for note in stage.replays_alike().notes if note.start == 4] == [
        (60, 127)
    ]


def test_a_knob_does_not_make_a_runaway_loop_run_again(monkeypatch):
    monkeypatch.setattr(limits, "LIVE_PASS_SECONDS", 0.05)
    tries, evaluate = [], loops.evaluate_pass
    monkeypatch.setattr(
        loops, "evaluate_pass", lambda loop, *rest: tries.append(loop.name) or evaluate(loop, *rest)
    )
    stage = Rigged("loop a = C4q.pan(keys.knob(74))")
    stage.type("loop b { float x = keys.knob(74); while (x >= 0) { x += 1 }; return C4q }")
    stage.knob(*range(30), apart=0.15)
    assert tries.count("b") == 1 and tries.count("a") > 30
    assert stage.script.count("loop_timed_out") == 1


@pytest.mark.parametrize(("statement", "most"), [("x = 1", 1), ("x = keys.knob(74)", 2)])
def test_a_turning_knob_does_not_starve_a_statement(monkeypatch, statement, most):
    stage = Rigged("x = 0.5", "loop a = `c4*4`.pan(keys.knob(74)).gain(x)").pause(0.1)
    runs, run = [], Change._run

    def slowly(change, *arguments):
        if change.at.source.text == statement:
            runs.append(change)
            stage.knob(10 * len(runs), 10 * len(runs) + 1, apart=0.1)
        return run(change, *arguments)

    monkeypatch.setattr(Change, "_run", slowly)
    stage.type(statement).knob(100, 110, apart=0.2).pause(3)
    assert 1 <= len(runs) <= most
    monkeypatch.undo()
    assert stage.replays_alike().notes[-1].controls["pan"] == pytest.approx(110 / 127)


def test_held_keys_are_arpeggiated_in_phase():
    stage = Rigged('loop a = keys.held().arp("up", 1/8)').pause(0.6)
    stage.midi("903c40", "914040").pause(1).midi("803c00", "814000").pause(2)
    notes = stage.replays_alike().notes
    assert [(note.start, note.pitch) for note in notes] == [(1.5, 64), (2, 60), (2.5, 64), (3, 60)]


@pytest.mark.parametrize("target", ["epiano.reverb(0.3)", 'midi("Moog", 3).program(5)'])
def test_a_keyboard_plays_through_at_once_and_is_saved(target):
    stage = Rigged(f"keys.through({target})").pause(0.33).midi("903c50")
    assert [note.velocity for note in stage.take.notes] == [80]
    stage.midi("e00060", "b0407f", "d005", "c002", "a03c09", apart=0.5).midi("803c00").pause(1)
    take = stage.replays_alike()
    assert [(note.start, note.length) for note in take.notes] == [(Fraction("0.66"), 5)]
    assert [control.data for control in take.controls] == [
        (0.5,),
        (64, 127),
        (5,),
        (2,),
        (60, 9),
        (0,),
        (64, 0),
    ]


def test_one_channel_can_be_chosen_and_hush_ends_a_held_key():
    stage = Rigged('controller("Keystep", 2).through(saw)', "loop a = Rw").pause(2.5).midi("903c50", "913e50")
    stage.type("hush").pause(3).midi("813e00")
    assert [(note.pitch, note.start + note.length) for note in stage.replays_alike().notes] == [(62, 8)]


def test_an_nrpn_from_a_keyboard_is_not_thinned():
    stage = Rigged('keys.through(midi("m"))').pause(0.2).midi("b06301", "b00605", "b06302", "b00607")
    assert [control.data for control in stage.take.controls] == [(99, 1), (6, 5), (99, 2), (6, 7)]


def test_stopping_through_lifts_the_pedal():
    stage = Rigged("keys.through(piano)").pause(0.2).midi("b0407f").type("keys.stop_through()").pause(1)
    stage.midi("903c50", "803c00", apart=0.1)
    take = stage.replays_alike()
    assert ([control.data for control in take.controls], take.notes) == ([(64, 127), (64, 0)], [])


def test_bound_knobs_act_at_once_thinly_and_are_saved_as_they_were_heard():
    stage = Rigged(
        "loop bass = C2w",
        'keys.bind(74, "bass", "cutoff", 100, 6400)',
        'keys.bind_cc(1, midi("m"), 43, 127, 0)',
    )
    stage.pause(2.1).knob(0).midi("b00100")
    assert [control[1:4] for control in stage.take.controls] == [
        ("set cutoff", (100,), "bass"),
        ("cc", (43, 127), "m through"),
    ]
    stage.knob(*range(128), apart=0.004).pause(0.5).type("keys.unbind(74)").pause(2)
    controls = stage.replays_alike().controls
    assert len(controls) < 32 and [control.data for control in controls[-2:]] == [(6400,), ()]
    assert stage.script.count("control_was_moved") <= 3


def test_a_recording_is_quantised_printed_named_and_saved():
    stage = Rigged('keys.record("riff", 1, 1/8)').pause(3.95)
    stage.midi("903c50").pause(0.5).midi("803c00").pause(0.53).midi("904050", "904350").pause(3)
    assert stage.printed == "phrase riff = C4q.velocity(80) + Rq + (E4h.velocity(80) & G4h.velocity(80))\n"
    stage.type("play riff").pause(4)
    assert [note.pitch for note in stage.replays_alike().notes] == [60, 64, 67]


def test_a_followed_tempo_is_saved_and_outlasts_a_typed_one():
    stage = Rigged('follow("TR-8")', "loop a = C4q").pause(1)
    assert stage.take.notes == []
    stage.midi("fa", source="TR-8").midi(*["f8"] * 96, apart=0.025, source="TR-8").type("tempo 200")
    stage.midi(*["f8"] * 192, apart=0.025, source="TR-8").midi(*["f8"] * 96, apart=0.02, source="TR-8")
    stage.replays_alike()
    tempos = take_of(stage.script).tempos
    assert [[tempo for start, tempo in tempos if start <= beat][-1] for beat in (2, 10, 15)] == [
        100,
        100,
        125,
    ]


def test_a_replay_listens_to_no_controller_and_joins_no_network():
    stage = Rigged(
        'keys.through(saw); link(); send_clock(midi("TR-8"))', "loop a = C4w.pan(keys.knob(1))"
    ).pause(3)
    live = measure_of(stage.console.instrument.conductor.playing).wirings[-1][1]
    assert (live.inputs, live.leader, len(live.routes)) == (("Keystep",), LINK, 1)
    session = Program.of_session(Source("take.stretto", stage.script), stage.console.host)
    assert measure_of(session.performance().bar(2)).wirings == [(0, Wiring(clocks=(port("TR-8"),)))]


def test_a_rig_file_names_devices_and_sets_up_clock_without_starting_it(folder):
    (folder / "rig.stretto").write_text(
        'instrument moog = midi("Moog", 2).latency(8)\nsend_clock(midi("TR-8"))\n'
        "def brightness(pattern music, signal value) { return music.cc(43, value) }\n"
    )
    stage = Stage("--rig", "rig.stretto", output=Tape()).wait(3)
    assert stage.take.of(Sync) == []
    stage.type("loop a on moog = `c3`.brightness(9)").wait(1).type('stop_clock(midi("tr-8"))').wait(3)
    assert stage.errors == []
    assert [message.data for _, message in stage.take.of(Sync)] == [b"\xfa", *[b"\xf8"] * 96, b"\xfc"]


actions = st.one_of(
    st.sampled_from(
        ["903c40", "803c00", "904340", "804300", "b04a10", "b04a70", "b00130", "b00170", "e00050", "b0407f"]
    ),
    st.sampled_from([0.013, 0.1, 0.45, 1.9]),
    st.sampled_from(
        [
            ("loop a = (C3e * 3).velocity(keys.knob(74, 1, 127))",),
            ("loop a = keys.held(3/4).arp()",),
            ("loop b = note(C2, 1/4 + ratio(keys.knob(74)))",),
            ("play keys.held(1/8) on bell",),
            ("keys.through(pad)",),
            ('keys.bind(1, "a", "pan")',),
            ("hush",),
            ("meter 3/4",),
        ]
    ),
)


@settings(max_examples=30)
@given(st.lists(actions, min_size=8, max_size=30))
def test_any_mix_of_playing_and_typing_replays_alike(script):
    stage = Rigged("play Rq").pause(0.1)
    for action in [*script, "803c00", "804300"]:
        {str: stage.midi, float: stage.pause, tuple: lambda texts: stage.type(*texts)}[type(action)](action)
        stage.pause(0.005)
    stage.pause(0.1).replays_alike()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('controller("k", 0)', "1 to 16"),
        ('controller("k").knob(128)', "0 to 127"),
        ('controller("k").held(0)', "above 0"),
        ('controller("k").bind(1, "a", "cutof")', "cutoff"),
        ('controller("k").bind(1, "a", "pan", 0, 9)', "pan is -1 to 1"),
        ('controller("k").record("loop")', "cannot be the name"),
        ('controller("k").record("a; hush")', "cannot be the name"),
        ('controller("k").record("a", 65)', "1 to 64 bars"),
        ("send_clock(piano)", "midi(…)"),
        ("loop a { link(); return C4q }", "change the wiring"),
        ('control_was_moved("k", 1, "cc", 1, [0], [1, 2])', "needs a tick"),
    ],
)
def test_refused(text, complaint):
    assert complaint in error_of(text).message


@pytest.mark.parametrize(
    ("words", "complaint"),
    [("--link --follow a", "not both"), ("--reroute Moog", "PORT=OTHER"), ("--reroute a=", "PORT=")],
)
def test_options_that_are_refused(words, complaint):
    with pytest.raises(ProgramError, match=complaint):
        open_clock(parse_arguments(words.split()))


def test_the_prompt_overrules_the_command_line():
    asked = Wiring(clocks=(port("A"), port("B")), leader=LINK, reroutes=(("a", "b"),))
    assert Wiring().over(asked) == asked
    typed = Wiring(stopped_clocks=("a",), leads=True, reroutes=(("a", "c"),)).over(asked)
    assert (typed.clocks, typed.leader, typed.reroutes[0]) == ((port("B"),), None, ("a", "c"))

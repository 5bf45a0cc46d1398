"""Controllers and the like, on music and on targets; and the targets themselves."""

import pytest

from lang.music.event import Message
from lang.music.messages import STEPS_IN_A_BAR, SweepStep
from tests.programs import error_of, run, shown


def messages(text, bars=None):
    sounds = run(text, bars=bars).sounds
    return [
        (float(start), *each.event.sound) for start, each in sounds if isinstance(each.event.sound, Message)
    ]


SENT = [
    ("play C4w.cc(74, 20)", [(0, "cc", (74, 20))]),
    ("play `c4`.cc(74, `1 ~ 3 4`)", [(0, "cc", (74, 1)), (2, "cc", (74, 3)), (3, "cc", (74, 4))]),
    ("play C4h.cc(74, `1 2 3 4`)", [(0, "cc", (74, 1)), (1, "cc", (74, 2))]),
    (
        "play `c4`.cc(1, `5 6`).fast(2)",
        [(0, "cc", (1, 5)), (1, "cc", (1, 6)), (2, "cc", (1, 5)), (3, "cc", (1, 6))],
    ),
    ('play C4q on midi("a").cc(7, 1).cc(7, 90)', [(0, "cc", (7, 90))]),
    ('play C4q.cc(7, 5) on midi("a").cc(7, 90)', [(0, "cc", (7, 90)), (0, "cc", (7, 5))]),
    ('play C4q on midi("a").bank(1, 2)', [(0, "cc", (0, 1)), (0, "cc", (32, 2))]),
    ("play C4q.nrpn(300, 16383)", [(0, "nrpn", (300, 16383))]),
    ("play C4q.bend(-1/2)", [(0, "bend", (-0.5,))]),
    ("play C4q.pressure(9)", [(0, "pressure", (9,))]),
    ("play C4q.key_pressure(C4, 9)", [(0, "key_pressure", (60, 9))]),
    ('play C4q + sysex("F0 7e 01 F7") + C4q', [(1, "sysex", (126, 1))]),
    ("play sysex([1, 2])", [(0, "sysex", (1, 2))]),
    ('play message("cc", [64, 127]) + C4q', [(0, "cc", (64, 127))]),
    (
        'midi("a").cc(74, 3).program(9).bank(1).send()',
        [(0, "cc", (0, 1)), (0, "cc", (32, 0)), (0, "program", (9,)), (0, "cc", (74, 3))],
    ),
]


@pytest.mark.parametrize(("text", "expected"), SENT)
def test_what_is_sent(text, expected):
    assert messages(text) == expected


@pytest.mark.parametrize(
    "loop", ["loop a = `c4`.cc(1, X)", "loop a = C4q.cc(1, X)", 'loop a on midi("m").cc(1, X) = C4h']
)
def test_a_signal_sweeps_on_through_passes_and_bars(loop):
    text = loop.replace("X", "ramp.slow(2) * 48")
    sweep = messages(text, bars=2)
    assert sorted({data[1] for _, _, data in sweep}) == list(range(49))
    assert all(abs(data[1] - start * 6) <= 0.5 for start, _, data in sweep)
    assert len(sweep) <= 50, "a value is not sent again"
    assert sum(isinstance(each.event.sound, SweepStep) for _, each in run(text, bars=2).sounds) == len(sweep)


def test_the_fastest_sweep_is_bounded():
    assert len(messages("play C4w.bend(noise)")) == STEPS_IN_A_BAR


def test_a_held_step_is_not_sent_again_in_a_pattern():
    assert messages("loop a = `c4`.cc(1, `5/2`)", bars=2) == [(0, "cc", (1, 5))]


REFUSED = [
    ("C4q.cc(128, 0)", "a controller's number is 0 to 127, not 128"),
    ("loop a = `c4`.cc(1, `<1 1 1 1 1 200>`)", "a controller's value is 0 to 127, not 200"),
    ("C4q.bend(sine * 2)", "bend is -1 to 1"),
    ("C4q.nrpn(1, 16384)", "0 to 16383"),
    ("C4q.bank(200)", "each part of a bank is 0 to 127"),
    ('sysex("F0 80 F7")', "0 to 127, not 128"),
    ('sysex("F0 F7")', "at least one byte"),
    ('sysex("7g")', "hexadecimal"),
    ("sysex([1] * 9000)", "the limit is 8,000"),
    ('message("cc", [1])', "two numbers"),
    ('message("bnd", [1])', "bend"),
    ('midi("a").send()', "nothing to send"),
    ('midi("a", 17)', "1 to 16"),
    ('midi("a", 14).spread(4)', "room for 1 to 3"),
    ('midi("a", 2).mpe()', "channel 1 or 16"),
    ('midi("a").mpe(16)', "1 to 15"),
    ("osc(9000).mpe()", "for a midi"),
    ('midi("a").latency(501)', "-500 to 500"),
    ('midi("a").bend_range(0)', "0.5 to 96"),
    ("osc(0)", "1 to 65535"),
    ('osc(9000, "no slash")', "an OSC address"),
    ('osc("", 9000)', "a host"),
    ('superdirt("a:b")', "arpy:2"),
]


@pytest.mark.parametrize(("text", "complaint"), REFUSED)
def test_refused(text, complaint):
    assert complaint in error_of(text).message


@pytest.mark.parametrize(
    "text", ['midi("a", 2)', 'osc(9000, "/a")', 'osc("desk", 9000, "/a")', 'superdirt("arpy")']
)
def test_a_target_shows_as_source(text):
    assert shown(text) == text

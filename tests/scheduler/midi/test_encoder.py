"""The bytes for notes and controls."""

import pytest

from scheduler.midi.cues import Move, Press, Release
from scheduler.midi.decoder import decoded
from scheduler.midi.encoder import Encoder
from scheduler.outputs.midi import zone_of
from tests.scheduler.playing import port

PLAIN = zone_of(port(channel=2), False)
WIDE = zone_of(port(channel=2, bend_range=12), False)
SPREAD = zone_of(port(channel=2, spread=2), False)
MPE = zone_of(port(mpe=2), False)
MPE_SET_UP = "b06500 b06406 b00602 b0657f b0647f " + "".join(
    f"b{n}6500 b{n}6400 b{n}0630 b{n}2600 b{n}657f b{n}647f " for n in (1, 2)
)

CASES = {
    "a note": ([Press(1, PLAIN, 60), Release(1)], "913c64 813c00"),
    "an overlap retriggers, and the stale off is cancelled": (
        [Press(1, PLAIN, 60), Press(2, PLAIN, 60, 1), Release(1), Press(3, PLAIN, 61), Release(2)],
        "913c64 813c00 913c01 913d64 813c00",
    ),
    "a program is sent once": ([Press(1, PLAIN, 60, 1, 5), Press(2, PLAIN, 61, 1, 5)], "c105 913c01 913d01"),
    "but again after a new bank": (
        [Press(1, PLAIN, 60, 1, 5), *[Move(PLAIN, "cc", (0, 1))] * 2, Press(2, PLAIN, 61, 1, 5)],
        "c105 913c01 b10001 c105 913d01",
    ),
    "a plain target bends its own channel, and back": (
        [Press(1, PLAIN, 60.25), Press(2, PLAIN, 64)],
        "e10048 913c64 e10040 914064",
    ),
    "by its own range": ([Press(1, WIDE, 59.625)], "e1003e 913c64"),
    "the wheel adds to the tuning": (
        [Press(1, PLAIN, 60.25), Move(PLAIN, "bend", (0.5,))],
        "e10048 913c64 e10068",
    ),
    "the wheel's ends": ([Move(PLAIN, "bend", (1,)), Move(PLAIN, "bend", (-1,))], "e17f7f e10000"),
    "a spread gives each tuning a channel, and doubles up like with like": (
        [Press(1, SPREAD, 60.25), Press(2, SPREAD, 64), Press(3, SPREAD, 67), Release(3)],
        "e10048 913c64 924064 924364 824300",
    ),
    "a spread's controls go to each channel": ([Move(SPREAD, "cc", (1, 2))], "b10102 b20102"),
    "MPE is set up, and keeps notes off the master channel": (
        [
            Press(1, MPE, 60.375, 1, 7),
            Press(2, MPE, 60),
            Move(MPE, "cc", (64, 127)),
            Move(MPE, "key_pressure", (60, 9)),
        ],
        MPE_SET_UP + "c007 e14040 913c01 923c64 b0407f d109 d209",
    ),
    "NRPN": ([Move(PLAIN, "nrpn", (130, 16383))], "b16301 b16202 b1067f b1267f"),
    "aftertouch": ([Move(PLAIN, "pressure", (9,)), Move(PLAIN, "key_pressure", (60, 8))], "d109 a13c08"),
    "SysEx": ([Move(PLAIN, "sysex", (126, 1))], "f07e01f7"),
    "what is for the synth is left out": ([Move(PLAIN, "set cutoff", (500,))], ""),
}


def encoded(encoder, cues):
    return [data.hex() for cue in cues for data in encoder.encode(cue)]


@pytest.mark.parametrize(("cues", "expected"), CASES.values(), ids=CASES)
def test_bytes(cues, expected):
    assert encoded(Encoder(), cues) == expected.split()


def test_release_sends_each_off_then_sustain_off_then_all_notes_off():
    encoder = Encoder()
    encoded(encoder, [Press(1, PLAIN, 60), Press(2, PLAIN, 64.25)])
    assert encoder.is_out_of_tune
    assert [data.hex() for data in encoder.release_all()] == [
        "813c00",
        "814000",
        "b14000",
        "b17b00",
        "e10040",
    ]
    assert encoded(encoder, [Release(1)]) == []


def test_the_upper_mpe_zone_counts_down():
    assert zone_of(port(channel=16, mpe=3), False) == ((14, 13, 12), 48, 15)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("913c64", (2, "note", 60, 100)),
        ("813c40", (2, "note", 60, 0)),
        ("913c00", (2, "note", 60, 0)),
        ("bf4a01", (16, "cc", 74, 1)),
        ("e00000", (1, "bend", 0, -8192)),
        ("d005", (1, "pressure", 0, 5)),
        *[(broken, None) for broken in ("", "90", "903c", "903c80", "3c40", "f8", "f07e01f7")],
    ],
)
def test_decoding(message, expected):
    assert decoded(bytes.fromhex(message)) == expected

"""Sequence, Harmony, read, write and randInt."""

import pytest

from lang.music.event import Drum
from tests.programs import MemoryHost, error_of, run

_TRACK = bytes.fromhex(
    "60 90 3c 50"  # after a quarter's rest, C
    "00 90 40 46"  # and E with it
    "60 80 3c 00"  # C ends after a quarter,
    "60 80 40 00"  # E after a half
    "60 99 24 64"  # a rest, then a bass drum
    "30 89 24 00"
    "00 ff 2f 00"
)
SONG = b"MThd" + bytes.fromhex("00000006 0000 0001 0060") + b"MTrk" + len(_TRACK).to_bytes(4) + _TRACK
CHORD = "Harmony h = [c4, new Note(e4, hf)];"


@pytest.mark.parametrize(
    ("setup", "written", "notes"),
    [
        ("", "[c4, new Note(d4, et), e4]", [(0, 1, 60), (1, 0.5, 62), (1.5, 1, 64)]),
        ("", "[new Note(c4, 0), d4]", [(1, 1, 62)]),
        (CHORD, "h", [(0, 1, 60), (0, 2, 64)]),
        (CHORD, "h + [g4]", [(0, 1, 60), (0, 1, 67), (0, 2, 64)]),
        ("Seq s = new Sequence(2); s[1] = d4;", "s", [(0, 1, 60), (1, 1, 62)]),
        ("Har h = new Harmony(2); h[1].m = 67;", "h", [(0, 1, 60), (0, 1, 67)]),
        (f"{CHORD} Sequence s = [g3];", "s + h + s", [(0, 1, 55), (1, 1, 60), (1, 2, 64), (3, 1, 55)]),
        (
            f"{CHORD} Sequence s; s = s + h; s[0]++;",
            "s * 2",
            [(0, 1, 61), (0, 2, 65), (2, 1, 61), (2, 2, 65)],
        ),
        (
            "Sequence s = new Sequence([c4, d4, e4]);",
            "s[1:2] + new Sequence(f4, g4)",
            [(0, 1, 62), (1, 1, 65), (2, 1, 67)],
        ),
    ],
)
def test_what_is_written_is_also_played(setup, written, notes):
    host = MemoryHost()
    assert run(f'{setup} write({written}, 90, "x.mid");', "ecatz", host=host).notes == notes
    music, (marking,) = host.written["x.mid"]
    assert sorted((each.start * 4, each.length * 4, each.sound.number) for each in music.events) == notes
    assert marking.change.quarters_per_minute == 90


def test_a_harmony_is_one_step_of_a_sequence():
    assert run(f"{CHORD} Sequence s = [g3]; print((s + h).length); print(h.length);", "ecatz").lines == [
        "2",
        "2",
    ]


def test_writes_follow_each_other_at_their_own_tempo_and_128_is_sent_as_127():
    result = run(
        'write([new Note(c4, wh)], 60, "a.mid"); write([new Note(d4, wh, 5)], 200, "b.mid");', "ecatz"
    )
    assert result.notes == [(0, 4, 60), (4, 4, 62)]
    assert [bar.tempos[-1][1] for bar in result.bars[:2]] == [60, 200]
    assert [each.event.controls["velocity"] for _, each in result.sounds] == [127, 5]


@pytest.mark.parametrize("path", ["in.mid", "./in.mid"])
def test_read_keeps_chords_rests_and_drums(path):
    text = 'Note[] song = read("in.mid"); print(song[0:2]); song[1].m += 1; write(song, 120, "out.mid");'
    result = run(text, "ecatz", host=MemoryHost({path: SONG}))
    assert result.lines == ["[Note(c4, qr, 80), Note(e4, hf, 70)]"]
    assert result.notes == [(1, 1, 60), (1, 2, 65), (4, 0.5, 36)]
    assert result.sounds[-1][1].event.sound == Drum(36)


def test_rand_int_is_inclusive_and_follows_the_seed():
    text = "for (int i = 0; i < 60; i++) { print(randInt(-1, 1)); }"
    lines = run(text, "ecatz", seed=1).lines
    assert set(lines) == {"-1", "0", "1"}
    assert lines == run(text, "ecatz", seed=1).lines != run(text, "ecatz", seed=2).lines


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("randInt(2, 1);", "above its maximum"),
        ('read("none.mid");', "no file"),
        ("read();", "takes 1 value"),
        ('write([1], 120, "x.mid");', "a Note[] or a Sequence or a Harmony"),
        ('write([c4], 0, "x.mid");', "tempo"),
        ("Sequence s; Harmony h = s;", "must be a Harmony, not a Sequence"),
        ("Sequence s = new Sequence(1); s[1] = c4;", "out of range"),
    ],
)
def test_errors(program, message):
    assert message in error_of(program, "ecatz").message

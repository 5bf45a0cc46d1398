import io

import mido
import pytest

from lang.music.meter import Tempo
from tests.lang.beats.snippets import error, logged, notes, program
from tests.programs import MemoryHost, run

GIVEN = """
Measure A = new Measure[3]; A.add[(0, 2), 0]; A.add[(4, 1), 1];
Measure B = new Measure[3]; B.add[(7, 1), 2];
"""
A, B = [(0, 2, 60), (1, 1, 64)], [(2, 1, 67)]
UP = "func _up[Note N] returns [Note] { return N + 12; } func _lift[Note N] returns [] { N += 1; }"


def later(played, time):
    return [(start + time, length, pitch) for start, length, pitch in played]


@pytest.mark.parametrize(
    ("statements", "played"),
    [
        ("io.play[A];", A),
        ("io.play[(440.0, 2)]; io.play[(0.0, 1)]; play((-12, 1));", [(0, 2, 69), (3, 1, 48)]),
        ("io.play[A + B];", A + later(B, 3)),
        ("Sheet S = A + B; io.play[S + B + S];", A + later(B, 3) + later(B, 6) + later(A, 9) + later(B, 12)),
        ("Sheet S; S += B; S = A + S; S += (2, 4); io.play[S];", [*A, *later(B, 3), (6, 4, 62)]),
        ("io.play[A ++ B];", A + B),
        ("C = A ++ B; io.play[C];", A + B),
        ("A ++= B; io.play[A];", A + B),
        ("io.play[B + A ++ B];", B + later(A + B, 3)),
        ("io.play[2 * B];", B + later(B, 3)),
        ("Measure C = B * 2; C.add[(0, 6), 0]; io.play[C];", [(0, 6, 60), *B, *later(B, 3)]),
        ("A.prepend_blank[2]; A.append_blank[1]; io.play[A + B];", later(A, 2) + later(B, 6)),
        ("B.prepend_blank[1]; B.add[(0, 1), 0]; io.play[B];", [(0, 1, 60), *later(B, 1)]),
        ("B.applyToAllNotes[_up]; B.applyToAllNotes[_lift]; io.play[B];", [(2, 1, 80)]),
        ("io.play[A[1]];", [(0, 1, 64)]),
        ("A[1] = (5, 2); _lift[A[0]]; io.play[A];", [(0, 2, 61), (1, 2, 65)]),
        ("Sheet S = B + B; S[1].add[(0, 1), 0]; io.play[S];", [*B, (3, 1, 60), *later(B, 3)]),
        ("Sheet S = B; Measure M = S[0]; M ++= A; M = B; io.play[S];", A + B),
        ("Sheet S = B; S[0] = A; io.play[S];", A),
        ("Sheet S = B; Sheet T = S; T[0] ++= A; B ++= A; io.play[S];", B),
        ("Measure C = B; C ++= A; io.play[B];", B),
        ("io.play[std.chordify[(0, 2), 1]];", [(0, 2, 60), (0, 2, 64), (0, 2, 67)]),
        ("io.play[chordify[(0, 1), 2]];", [(0, 1, 60), (0, 1, 63), (0, 1, 67)]),
        ("io.play[std.chordify[(0, 1), 3]];", [(0, 1, 60), (0, 1, 64), (0, 1, 67), (0, 1, 70)]),
        (
            "io.play[std.arpeggiate[new Measure[4], (2, 9)]];",
            [(0, 1, 62), (1, 1, 66), (2, 1, 69), (3, 1, 62)],
        ),
    ],
)
def test_played(statements, played):
    assert notes(GIVEN + statements, UP) == played


def test_a_freq_sounds_exactly():
    assert notes("io.play[(450.0, 1)];")[0][2] == pytest.approx(69.389058)


def test_a_unit_is_a_second():
    assert run(program("io.play[(0, 1)];"), "beats").bars[0].tempos[0][1] == 60


def test_midi_out_goes_to_the_midi_port():
    [(_, sounded)] = run(program("io.midi_out[(0, 1)];"), "beats").sounds
    assert sounded.target.kind == "midi"


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("A._duration", "3"),
        ("A.length", "2"),
        ("(A + B + A).length", "3"),
        ("(A + B)._duration", "6"),
        ("A ++ B =:= B ++ A", "1"),
        ("A + B =:= B + A", "0"),
        ("B + B", "Sheet{Measure[3]{(392.00, 1) at 2}, Measure[3]{(392.00, 1) at 2}}"),
    ],
)
def test_measured(expression, text):
    assert logged(f"{GIVEN} io.log[{expression}];") == text


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("Measure C = A + B;", "'C' must be a Measure, not a Sheet"),
        ("A.add[(0, 2), 2];", "past the end of its Measure at 3"),
        ("A.add[(0, 1), -1];", "cannot start before"),
        ("A[0]._duration = 4;", "past the end"),
        ("A ++ new Measure[4];", "these last 3 and 4"),
        ("(A + B) ++ A;", "'++' does not work on a Sheet and a Measure"),
        ("A[2];", "out of range"),
        ("(A + B)[-1];", "out of range"),
        ("new Measure[-1];", "cannot be negative"),
        ("A.append_blank[-1];", "cannot be negative"),
        ("A * -1;", "cannot be repeated"),
        ("A * 500000000;", "the limit is"),
        ("std.arpeggiate[new Measure[500000000], (0, 1)];", "the limit is"),
        ("std.chordify[(0, 1), 4];", "1 (major)"),
        ("const Measure C = A; C.add[(0, 1), 0];", "'C' is a constant"),
        ("io.play[3];", "wants a Note or a Measure or a Sheet"),
        ("io.ply[A];", "did you mean 'play'"),
        ("io.to_midi[A, ''];", "name of a file"),
        ("io.from_midi['gone.mid'];", "no file called gone.mid"),
    ],
)
def test_error(statement, message):
    fault = error(GIVEN + statement)
    assert message in fault.message
    assert fault.at.line == 4


def test_files_are_written_with_a_fitting_ending():
    host = MemoryHost()
    logged(GIVEN + "io.to_midi['a', A + B]; io.to_midi[B, 'b.wav']; io.to_sheet[A + A, 'c'];", host=host)
    assert {name: music.count for name, (music, _) in host.written.items()} == {
        "a.mid": 3,
        "b.wav": 1,
        "c.musicxml": 4,
    }
    assert host.written["a.mid"][1] == ((0, Tempo(60)),)


def test_a_midi_file_keeps_its_time_in_seconds():
    track = [mido.MetaMessage("set_tempo", tempo=500_000)]
    for key, ticks in [(60, 480), (62, 3840), (64, 480)]:
        track += [mido.Message("note_on", note=key), mido.Message("note_off", note=key, time=ticks)]
    data = io.BytesIO()
    mido.MidiFile(tracks=[mido.MidiTrack(track)]).save(file=data)
    host = MemoryHost({"in.mid": data.getvalue()})
    assert notes("io.play[io.from_midi['in.mid']];", host=host) == [
        (0, 0.5, 60),
        (0.5, 4, 62),
        (4.5, 0.5, 64),
    ]


def test_a_key_is_a_string_or_a_code():
    body = "String K = io.readKey[]; int k = io.readKey[]; io.log[K]; io.log[k]; io.log[io.readKey[] == 'c'];"
    assert logged(body + "io.log[!io.readKey[]];", host=MemoryHost(keys="abc")) == "a9811"


def test_long_pieces_can_be_built_from_either_end():
    body = """
        Sheet S; Measure M = new Measure[5000]; String T;
        for value in range[0, 4999] { S = (0, 1) + S + (1, 1); M.add[(0, 1), value]; T[value] = 65; }
        for value in range[0, 4999] { S[value][0] += 2; }
        io.log[S.length + M.length + T.length]; io.log[S[4999][0] =:= (2, 1)];
    """
    assert logged(body) == "200001"

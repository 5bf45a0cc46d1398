"""C♭'s notes, measures and playing."""

import pytest
from quicktions import Fraction

from tests.programs import error_of, run


def program(body):
    return f"_DEFAULT_BEATS_ 4;\ndef int main() {{\n{body}\n}}"


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        (
            "note n; print(n); print(n.getTone()); print(n.getOct()); print(n.getRthm());",
            ["(C- 0 q)", "C-", "0", "1.0"],
        ),
        (
            "note n; n.setTone(B-); n.setOct(-1); n.setRthm(s.); print(n); print(n.getTone() == B-);",
            ["(B- -1 s.)", "true"],
        ),
        (
            'note n; n.setTone(\'G\'); n.setRthm("h."); print(n); n.setTone("A+"); print(n);',
            ["(G 0 h.)", "(A+ 0 h.)"],
        ),
        ("print((D +1 0.3)); print((R+ 0 w));", ["(D 1 0.3)", "(R 0 w)"]),
        ("print((C. 0 q) == (C 0 q)); print((C 0 q) != (C 1 q));", ["true", "true"]),
        (
            "string t = E-; int o = 2; print((t -o q * 2.0)); print((t o e)); print((F (o - 1) h));",
            ["(E- -2 h)", "(E- 2 e)", "(F 1 h)"],
        ),
        ("note n; print((n.getTone() n.getOct() n.getRthm()));", ["(C- 0 q)"]),
        ("int i = 3; print((C i%2+1 q + e)); print((C i - 1 q));", ["(C 2 q.)", "(C 2 q)"]),
        ("note e = (E 0 e); print((G 0 e));", ["(G 0 e)"]),
        ("note a; note b = a; b.setOct(3); print(a.getOct());", ["0"]),
        ("note[] ns; ns.setSize(1); ns[0].setOct(2); print(ns);", ["[(C- 2 q)]"]),
        ("note[] ns = [(F+ 0 w), (F 0 w)]; print(ns);", ["[(F+ 0 w), (F 0 w)]"]),
        ("measure X; print(X); print(X == [R, R, R, R]);", ["[(R 0 q), (R 0 q), (R 0 q), (R 0 q)]", "true"]),
        ("measure m = [(C 0 h), (D 0 e)]; print(m);", ["[(C 0 h), (D 0 e), (R 0 e), (R 0 q)]"]),
        ("measure m = [(F+ 0 q), (F 0 q)]; print(m.getNote(1)); print(m[0]);", ["(F+ 0 q)", "(F+ 0 q)"]),
        (
            'measure m; print(m.setNote(1, "tone", G)); m.setNote(1, "octave", -1); print(m.setNote(1, "rhythm", h));',
            ["(G 0 q)", "(G -1 h)"],
        ),
        ("measure m; m[3] = (A 0 q); m[3].setOct(1); print(m.getNote(3));", ["(A 1 q)"]),
        ("measure m = [(C 0 q)]; m.setBeats(2); print(m.numBeats()); print(m);", ["2", "[(C 0 q), (R 0 q)]"]),
        (
            "measure m; print(m.numVoices()); m.addVoice([(C 0 w)]); m.addVoice();"
            "print(m.numVoices()); print(m.getVoice(1));",
            ["1", "3", "[(C 0 w)]"],
        ),
        (
            "measure m; m.addVoice(m); m.setVoice(0, [(D 0 w)]); m.setVoice(1, [(E 0 w)]);"
            "print(m); print(m.getVoice(0));",
            ["[(D 0 w)] | [(E 0 w)]", "[(D 0 w)]"],
        ),
        (
            "measure[] ms; ms.setSize(2); ms[1].setBeats(1); print(ms[0].numBeats()); print(ms[1]);",
            ["4", "[(R 0 q)]"],
        ),
    ],
)
def test_values(body, lines):
    assert run(program(body), "cflat").lines == lines


@pytest.mark.parametrize(
    ("body", "notes"),
    [
        (
            "play((C- 0 q)); play((R 0 e)); play((B+ 0 h)); play((C -2 q));",
            [(0, 1, 59), (1.5, 2, 72), (3.5, 1, 36)],
        ),
        (
            "play([(B- 0 e), (B 1 e), (B 0 e), (B. 0 e), (B 0 e)]);",
            [(0, 0.5, 70), (0.5, 0.5, 83), (1, 0.5, 70), (1.5, 0.5, 71), (2, 0.5, 71)],
        ),
        ("play([[(F+ 0 q)], [(F 0 q)]]);", [(0, 1, 66), (4, 1, 65)]),
        (
            "measure m = [(C 0 q)]; m.addVoice([(R 0 q), (E 0 h)]); play([m, m]);",
            [(0, 1, 60), (1, 2, 64), (4, 1, 60), (5, 2, 64)],
        ),
        (
            "measure m = [(C 0 w)]; measure v = [(E 0 w)]; v.addVoice([(G 0 w)]); m.addVoice(v); play(m);",
            [(0, 4, 60), (0, 4, 64), (0, 4, 67)],
        ),
        (
            "float t = 4.0 / 3.0; play([(C 0 t), (C 0 t), (C 0 t)]);",
            [(Fraction(4 * n, 3), Fraction(4, 3), 60) for n in range(3)],
        ),
    ],
)
def test_playing(body, notes):
    assert run(program(body), "cflat").notes == notes


def test_a_measure_takes_the_beats_last_set_above_it():
    text = """
        _DEFAULT_BEATS 3; measure A;
        def measure early() { measure m; return m; }
        _SET_DEFAULT_ 2; measure B;
        def void main() { print([A.numBeats(), early().numBeats(), B.numBeats()]); }
    """
    assert run(text, "cflat").lines == ["[3, 3, 2]"]


def test_the_tempo_of_bplay_holds_for_that_call_alone():
    bars = run(program("measure m = [(C 0 w)]; play(m); bplay(m, 60); play(m);"), "cflat").bars
    assert [bar.tempos[-1][1] for bar in bars[:3]] == [120, 60, 120]


def test_bar_lines_follow_the_measures():
    bars = run(program("measure a = [(C 0 q)]; measure b = a; a.setBeats(3); play([a, a, b]);"), "cflat").bars
    assert [bar.meter.beats for bar in bars[:3]] == [3, 3, 4]


def test_voices_are_tracks_and_pitches_keep_their_letter():
    sounds = run(program("measure m = [(G- 0 w)]; m.addVoice([(F+ 0 w)]); play(m);"), "cflat").sounds
    assert {(each.track, str(each.event.sound)) for _, each in sounds} == {
        ("voice 1", "Gb4"),
        ("voice 2", "F#4"),
    }


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("measure m = [(C 0 w), (C 0 s)];", "overfull"),
        ("if (false) { measure m = [(C +1 w.)]; }", "overfull"),
        ("note n = (C 0 w); measure m = [n, n];", "overfull"),
        ('measure m = [(C 0 h), (C 0 h)]; m.setNote(0, "rhythm", h.);', "overfull"),
        ("measure m = [(C 0 w)]; m.setBeats(3);", "overfull"),
        ("measure m; m.addVoice([(C 0 w)]); m.setBeats(3);", "overfull"),
        ("measure m; m.setBeats(2); m.addVoice([(C 0 w)]);", "overfull"),
        ("measure m; m.setBeats(0);", "positive"),
        ("measure m; m.getNote(4);", "no note 4"),
        ('measure m; m.setNote(-1, "octave", 1);', "no note -1"),
        ('measure m; m.setNote(0, "colour", 1);', '"colour"'),
        ('measure m; m.setNote(0, "octave", 1.0);', "must be an int, not a float"),
        ('measure m; string a = "tone"; m.setNote(0, a, 1);', "of type string, not int"),
        ("measure m; m.setNote(0);", "takes 3 values"),
        ("measure m; m.getVoice(1);", "out of range"),
        ("measure m; m.setVoice(1, m);", "out of range"),
        ("measure m; while (true) m.addVoice(m);", "voices"),
        ("measure m = [1];", "must be a note"),
        ("note n = (C 0 0.0);", "positive"),
        ("note n = (C 0 1);", "must be a float"),
        ("note n = (C 0.5 q);", "must be an int"),
        ("note n; n.setRthm(-1.0);", "positive"),
        ('note n; n.setTone("H");', "no tone"),
        ('note n; n.setRthm("x");', "no rhythm"),
        ("note n; int i = n.setOct(1);", "gives no value"),
        ("note n; n.numBeats();", "a note has no 'numBeats'"),
        ("play(3);", "a note or a measure or a measure[]"),
        ("bplay((C 0 q), 0);", "tempo"),
        ("_DEFAULT_BEATS_ 3;", "outside any function"),
    ],
)
def test_errors_name_their_line(body, message):
    error = error_of(program(body), "cflat")
    assert message in error.message
    assert error.at.line == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("measure m;", "needs its beats"),
        ("def void main() { play([(C 0 q)]); } _DEFAULT_BEATS_ 4;", "needs its beats"),
        ("_DEFAULT_BEATS_ 0;", "positive"),
        ("_DEFAULT_BEATS_ -2;", "positive"),
    ],
)
def test_default_beats(text, message):
    assert message in error_of(text, "cflat").message


@pytest.mark.parametrize(
    ("note", "cause"),
    [
        ("(C 0 -1.0)", "a rhythm must be a positive float, not -1.0"),
        ("(C 1 -q)", "a rhythm must be a positive float, not -1.0"),
        ("(C 0)", "a note has a tone, an octave and a rhythm"),
    ],
)
def test_a_note_needs_a_positive_rhythm(note, cause):
    assert cause in error_of(f"def void main() {{ play({note}); }}", "cflat").message

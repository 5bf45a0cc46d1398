import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lang.core.guard import INTERNAL_FAULT
from lang.errors import ProgramError
from tests.programs import error_of, run

GIVEN = "Note n = D5h; Chord c = new_chord(Ce, E, G); Sequence s = (C as Sequence) + R + c; Number i = 7;"


def printed(body, more=""):
    return run(f"main() {{ {GIVEN} {body} }} {more}", "midilc").printed.strip()


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("1 + 2 * 3 - 8 / 3 % 2", "7"),
        ("-i / 2", "-3"),
        ("-i % 4", "-3"),
        ("2147483647 + 1", "-2147483648"),
        ("-2147483648", "-2147483648"),
        ("1 /* two */ + 2", "3"),
        ("(i, 2)", "2"),
        ("C.pitch", "60"),
        ("Bb.pitch", "70"),
        ("F#0.pitch", "18"),
        ("Cb4.pitch", "59"),
        ("B9.pitch", "131"),
        ("Bbs", "Bb4s"),
        ("Ee", "E4e"),
        ("Gw.duration + Gh.duration + G.duration + Gq.duration + Ge.duration + Gs.duration", "35"),
        ("R6h", "Rh"),
        ("(R .+ 3).pitch", "-1"),
        ("G.+(2)", "A4q"),
        ("G .- 2 * 6", "G3q"),
        ("C .+ 2 + 4", "D4h"),
        ("60 .+ 2", "D4q"),
        ("c .+ 2", "new_chord(D4e, F#4e, A4e)"),
        ("(s .- 12)[0]", "new_chord(C3q)"),
        ("n + 1", "(D5 + 5)"),
        ("n - 6", "D5e"),
        ("C + G", "C4h"),
        ("c + Bw", "new_chord(C4e, E4e, G4e, B4e)"),
        ("s", "[0: C4q, 4: Rq, 8: new_chord(C4e, E4e, G4e)]"),
        ("n + c", "[0: D5h, 8: new_chord(C4e, E4e, G4e)]"),
        ("(c + c).length", "2"),
        ("62 + C", "[0: D4q, 4: C4q]"),
        ("(s + s)[3].start", "10"),
        ("(n + s)[1].start", "8"),
        ("(s + n).current", "18"),
        ("s.beginning", "0"),
        ("s.length * 10 + c.length", "33"),
        ("c[1]", "E4e"),
        ("s[2][2].pitch", "67"),
        ("61 as Note", "C#4q"),
        ("-1 as Note", "Rq"),
        ("n as Chord", "new_chord(D5h)"),
        ("n as Chord as Sequence", "[0: D5h]"),
        ("0 as Sequence", "[]"),
        ("new_sequence().length", "0"),
        ("new_chord(Ch, 62, E, F, G)", "new_chord(C4h, D4h, E4h, F4h, G4h)"),
        ("C5.pitch = C5.pitch + 2", "D5q"),
        ("C# == Db", "1"),
        ("C == Ch", "0"),
        ("C == 60", "1"),
        ("c == new_chord(Ge, E, C)", "1"),
        ("c != new_chord(C, E, G)", "1"),
        ("s == s + 0", "1"),
        ("s == s + C", "0"),
        ("C < D", "1"),
        ("n >= 75", "0"),
        ("c <= c", "1"),
        ("s .+ 1 > s", "1"),
        ("3 > 2 == 2", "1"),
        ("(1 < 2) + (2 && 3) + (0 || 4) + !0", "4"),
        ("0 && 1 / 0", "0"),
        ("1 || 1 / 0", "1"),
        ("rand(1)", "0"),
        ("major(D)", "new_chord(D4q, F#4q, A4q)"),
        ("repeat(arpeggiate(minor(As)), 2)", "[0: A4s, 1: C5s, 2: E5s, 3: A4s, 4: C5s, 5: E5s]"),
    ],
)
def test_value(expression, text):
    assert printed(f"print({expression});") == text


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("n.pitch = 60; n.duration = 2; print(n);", "C4e"),
        ("n.pitch = -1; print(n);", "Rh"),
        ("c.duration = 16; c[1] = Ebs; print(c);", "new_chord(C4w, Eb4w, G4w)"),
        ("c[0].pitch = 48; c.length = 2; print(c);", "new_chord(C3e, E4e)"),
        ("c = s[0]; c.start = 20; s[1] = c; print(s[1].start + s.current);", "30"),
        ("s[2].start = 1; s[2][0] = D; s.length = 3; print(s[2].start); print(s[2][0]);", "1\nD4e"),
        ("s.current = 2; s = s + n; print(s[3].start); print(s.current);", "2\n10"),
        ("Chord d = c; c[0] = D; print(d[0]);", "C4e"),
        ("n = c; i = n; print(i.length);", "3"),
        ("Number a; Number b; a = b = i; print(a + b);", "14"),
        ("Sequence t; Chord d; print(t + (d + Dh));", "[0: D4h]"),
        ("{ Number i = 1; print(i); } print(i);", "1\n7"),
        ("if (1) if (0) print(1); else print(2);", "2"),
        ("for (i = 0; i < 9; i = i + 1) { if (i == 1) continue; if (i > 2) break; print(i); }", "0\n2"),
        ("for (Number k = 0; k < 1; k = k + 1) print(k); for (;;) break;", "0"),
        ("while (i = i - 1); print(i);", "0"),
        ("print(fib(10));", "55"),
        ("print(nothing()); print(bare(c)); print(c[0]);", "0\n0\nC4e"),
        ("count(); count(); print(total);", "12"),
        ("Number fib = fib(3); print(fib);", "2"),
        ("print(minor(1, 2));", "3"),
    ],
)
def test_statements(body, text):
    more = """
        Number fib(Number k) { if (k < 2) return k; return fib(k - 1) + fib(k - 2); }
        Void nothing(Void) {}
        bare(x) /* no types */ { x[0] = D; return; }
        count() { total = total + 1; }
        Number total = 10;
        minor(a, Note b) { return a + b; }
    """
    assert printed(body, more) == text


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("n as Number;", "a Note cannot become a Number"),
        ("c as Note;", "a Chord cannot become a Note"),
        ("s as Note;", "a Sequence cannot become a Note"),
        ("s as Chord;", "a Sequence cannot become a Chord"),
        ("i as Void;", "Void"),
        ("new_chord(c);", "a Chord cannot become a Note"),
        ("if (n) i = 1;", "a condition must be a Number, not a Note"),
        ("while (s) i = 1;", "a condition must be a Number, not a Sequence"),
        ("n * 2;", "'*' does not work on a Note and a Number"),
        ("s - n;", "'-' does not work on a Sequence and a Note"),
        ("n .+ n;", "must be a Number"),
        ("i / 0;", "divides by zero"),
        ("n - 9;", "cannot be negative"),
        ("s.current = -1;", "cannot be negative"),
        ("c[3];", "out of range"),
        ("s[-1];", "out of range"),
        ("n[0];", "takes no subscript"),
        ("s[0] = n;", "must be a Chord, not a Note"),
        ("c[0] = 60;", "must be a Note, not a Number"),
        ("c.pitch;", "a Chord has no 'pitch'"),
        ("n.pich;", "did you mean 'pitch'"),
        ("n.pitch = n;", "must be a Number"),
        ("s.length = 9;", "can only cut"),
        ("s.beginning = 1;", "cannot be changed"),
        ("R#;", "a rest cannot be sharp"),
        ("Note As;", "is a Note literal"),
        ("Number while;", "keyword"),
        ("Number i;", "already declared"),
        ("Number a, b;", "only one variable"),
        ("Void v;", "cannot be Void"),
        ("int a;", "not a type"),
        ("j = 1;", "not defined"),
        ("1.5;", "no floating-point"),
        ("2147483648;", "32 bits"),
        ("// no", "no '//' comments"),
        ("/* open", "never closed"),
        ("break;", "only stand in"),
        ("inner() { }", "only at the top level"),
        ("paly(s);", "did you mean 'play'"),
        ("main(1);", "takes 0 values"),
        ("play();", "takes 1 value"),
        ("rand(0);", "at least 1"),
        ("repeat(s, 500000000);", "the limit is"),
        ("set_tempo(0);", "a tempo is"),
        ("set_tempo(n);", "must be a Number"),
        ('if (0) set_instrument("Chello");', "did you mean 'Cello'"),
        ('set_instrument("128");', "0 to 127"),
        ("set_instrument(3);", "wants a string"),
        ('i = "text";', "not a string"),
    ],
)
def test_error(statement, message):
    fault = error_of(f"main() {{ {GIVEN}\n{statement}\n}}", "midilc")
    assert message in fault.message
    assert fault.at.line == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f() {}", "no function called 'main'"),
        ("main(x) {}", "no parameters"),
        ("main() {} main() {}", "already defined"),
        ("play(C); main() {}", "belongs in main"),
        ("Fs() {} main() {}", "Note literal"),
    ],
)
def test_faulty_program(text, message):
    assert message in error_of(text, "midilc").message


def test_rand_covers_its_range():
    assert set(printed("for (i = 0; i < 99; i = i + 1) print(rand(3));").split()) == {"0", "1", "2"}


def test_long_sequences_can_be_built_from_either_end_and_rewritten():
    body = """
        for (i = 0; i < 5000; i = i + 1) s = Cs + s + Ds;
        for (i = 0; i < 5000; i = i + 1) s[i] = s[i] .+ 2;
        print(s[4999].start); print(s[4999][0]); print(s.current);
    """
    assert printed(body).split() == ["4999", "D4s", "10010"]


FORMS = (
    *(f"({{}} {symbol} {{}})" for symbol in ("+", "-", "*", "%", ".+", "=", "==", "<", "&&")),
    *(f"({{}}).{field}" for field in ("pitch", "duration", "length", "start", "current")),
    *("({})[{}]", "({} as Chord)", "new_chord({}, {})", "repeat({}, {})", "arpeggiate({})", "-{}"),
)
ATOMS = st.sampled_from(["n", "c", "s", "i", "0", "1", "R", "new_chord()", "main", '"x"'])
EXPRESSIONS = st.recursive(
    ATOMS, lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=4
)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(EXPRESSIONS)
def test_any_expression_plays_or_is_explained(expression):
    try:
        printed(f"n = {expression}; print(n); play(n);")
    except ProgramError as fault:
        assert INTERNAL_FAULT not in fault.message
        assert fault.at is not None

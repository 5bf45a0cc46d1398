"""E-CATZ's types, operators, statements, scopes and includes."""

import pytest

from tests.programs import MemoryHost, error_of, run


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("2 + 3 * 4 - -1", "15"),
        ("-7 / 2", "-3"),
        ("-7 % 3", "-1"),
        (".5 + 1. * 1.5", "2.0"),
        ("7.5 % 2. / 2.", "0.75"),
        ("1 < 2 == 2.5 >= 3.", "false"),
        ("true || false && !true", "true"),
        ("false && 1 / 0 == 1", "false"),
        ("-(-'a')", "a"),
        ('"a /* b */ c" /* d */', "a /* b */ c"),
        ("new Note()", "Note(c4, qr, 128)"),
        ("new Note(a#4)", "Note(a#4, qr, 128)"),
        ("new Note(70).m", "70"),
        ("new Note(b@3, ts)", "Note(b@3, ts, 128)"),
        ("new Note(62, wh, 1)", "Note(d4, wh, 1)"),
        ("new Note(new Note(d4, wh), et)", "Note(d4, et, 128)"),
        ("new Note(new Note(d4, wh))", "Note(d4, wh, 128)"),
        ("new Note(c4, 1)", "Note(c4, qr, 1)"),
        ("[ts, st, et, qr, qt, hf, wh]", "[ts, st, et, qr, qr, hf, wh]"),
        ("c@4.midi", "59"),
        ("new Note(e4, et)>>>>", "Note(e6, et, 128)"),
        ("(c4<<).m", "48"),
        ("c4>> > b4", "true"),
        ("new Note(c#4, wh) == new Note(d@4, ts, 3)", "true"),
        ("c4 <= new Note(59)", "false"),
        ("[1, 2] + [3]", "[1, 2, 3]"),
        ("2 * [1] + [2] * 2 + [3] * 0", "[1, 1, 2, 2]"),
        ("[1, 2, 3, 4][1:3]", "[2, 3]"),
        ("[1, 2, 3][:1] + [1, 2, 3][2:]", "[1, 3]"),
        ("[[1], [2]] == [[1], [2]]", "true"),
        ("[c4, d4] != [new Note(60, wh), d4]", "false"),
        ("Note[2]", "[Note(c4, qr, 128), Note(c4, qr, 128)]"),
        ("new int[3].length", "3"),
    ],
)
def test_expressions(expression, text):
    assert run(f"print({expression});", "ecatz").lines == [text]


@pytest.mark.parametrize(
    ("program", "lines"),
    [
        (
            "int i; double d; Bool b; String s; Note n; print(i); print(d); print(b); print(s); print(n.m);",
            ["0", "0.0", "false", "", "60"],
        ),
        ("int i = 9; i += 1; i -= 2; i *= 3; i /= 5; print(i); int j; print(i = j = 7);", ["4", "7"]),
        ("int i = 1; print(i++); float f = .5; f--; print(f);", ["2", "-0.5"]),
        ("Note n = c4; n++; n++; n--; n>>; print(n.m);", ["61"]),
        (
            "Note n; n.p = g3; n.r = hf; n.v = 40; print(n); n.m += 2; print(n.p); n.midi = 0; print(n.m);",
            ["Note(g3, hf, 40)", "a3", "0"],
        ),
        ("Note a = c4; Note b = a; b.m = 1; print(a.m);", ["60"]),
        ("Note[] a = [c4]; Note[] b = a; b[0].m = 1; b[0]++; print(a[0].m);", ["2"]),
        ("int[] a = [1]; int[] b = a[0:1]; int[] c = a + []; b[0] = 2; c[0] = 3; print(a);", ["[1]"]),
        ("int[][] grid = int[][2]; grid[0] = [1]; print(grid);", ["[[1], []]"]),
        (
            "def void fill(int[] xs, Note n) { xs[0] = 5; n++; return; }"
            "int[] a = [0]; Note n; fill(a, n); print(a); print(n.m);",
            ["[5]", "60"],
        ),
        ("def int f() { return 2.9; } def float g() { return 2; } print(f()); print(g());", ["2", "2.0"]),
        (
            "print(fib(10)); def int fib(int n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }",
            ["55"],
        ),
        ("int n = 1; def int f(int n) { int k = n; return k; } int k = f(2); print(n + k);", ["3"]),
        (
            "for (int i = 0; i < 3; i++) { if (i == 0) { print('a'); }"
            "else if (i == 1) { print('b'); } else { print('c'); } }",
            ["a", "b", "c"],
        ),
        (
            "int i; while (true) { i++; if (i == 2) { continue; } if (i > 3) { break; } print(i); }",
            ["1", "3"],
        ),
        ("for (int i = 0; i < 1; i++) { } for (int i = 5; i < 6; i++) { print(i); }", ["5"]),
    ],
)
def test_statements(program, lines):
    assert run(program, "ecatz").lines == lines


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("int n; int n;", "already declared"),
        ("int n; if (true) { int n; }", "already declared"),
        ("def void f(int n) { while (true) { int n; } }", "already declared"),
        ("if (true) { int n; } n = 1;", "not defined"),
        ("int n; n = 1.5;", "must be an int, not a float"),
        ("String s = 'c';", "must be a String, not a char"),
        ("int a4;", "reserved"),
        ("int qr;", "reserved"),
        ("def void write() {}", "reserved"),
        ("print(1 * 2.);", "does not work on an int and a float"),
        ("print([1] * [2]);", "does not work"),
        ("print([1] + [2.]);", "does not work"),
        ("print(c4 + c4);", "does not work"),
        ('print("a" < "b");', "does not work"),
        ("print(!1);", "does not work"),
        ("print(1>>);", "does not work on an int"),
        ("bool b; b++;", "does not work on a bool"),
        ("if (1) {}", "must be a bool"),
        ("if (true) print(1);", "'{' was expected"),
        ("Note n = new Note(c4, 1, qr);", "'Note' wants"),
        ("Note n = new Note(c4, 129);", "velocity"),
        ("Note n; n.r = 4;", "Rhythm"),
        ("Note n; print(n.q);", "a Note has no 'q'"),
        ("int n = new int(1);", "no constructor"),
        ("print([1][1]);", "out of range"),
        ("print([1][0:2]);", "out of range"),
        ("print(int[-1]);", "negative"),
        ("print(int[99999999]);", "the limit"),
        ("print([1] * 99999999);", "the limit"),
        ("int n = 2; while (true) { n *= n; }", "too big"),
        ('def int f() { return "a"; }', "must return an int, not a String"),
        ("print('é');", "ASCII"),
        ('include "missing.ecatz";', "no file"),
    ],
)
def test_errors_name_their_line(program, message):
    error = error_of(f"\n{program}", "ecatz")
    assert message in error.message
    assert error.at.line == 2


def test_includes_are_found_beside_the_includer_and_taken_once():
    files = {
        "./lib/a.ecatz": 'include "b.ecatz"; def int twice() { return 2 * base; }',
        "./lib/b.ecatz": "int base = 21;",
    }
    text = 'include "stdlib.ecatz"; include "lib/a.ecatz"; include "lib/b.ecatz"; print(twice());'
    assert run(text, "ecatz", host=MemoryHost(files)).lines == ["42"]


def test_errors_point_into_the_included_file():
    error = error_of('include "a.ecatz";', "ecatz", host=MemoryHost({"./a.ecatz": "\nint n = true;"}))
    assert (error.at.source.name, error.at.line) == ("a.ecatz", 2)


def test_a_circle_of_includes_is_refused():
    host = MemoryHost({"./a.ecatz": 'include "b.ecatz";', "./b.ecatz": 'include "a.ecatz";'})
    assert "a.ecatz → b.ecatz → a.ecatz" in error_of('include "a.ecatz";', "ecatz", host=host).message

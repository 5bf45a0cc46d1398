"""C♭ apart from its music: types, operators, statements and scopes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lang.cflat.numbers import float_text, single
from tests.programs import error_of, run


def printed(body, above=""):
    return run(f"{above}\ndef void main() {{ {body} }}", "cflat").lines


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("1 + 2 * 3 - 4", "3"),
        ("(1 + 2) * 3", "9"),
        ("10 -4 -3", "3"),
        ("-7 / 2", "-3"),
        ("-7 % 2", "-1"),
        ("32767 + 1", "-32768"),
        ("-32768 - 1", "32767"),
        ("-32768 / -1", "-32768"),
        ("300 * 300", "24464"),
        ("0.1 + 0.2", "0.3"),
        ("1.0 / 3.0", "0.33333334"),
        ("16777216.0 + 1.0", "16777216.0"),
        ("0.00001 * 0.001", "0.00000001"),
        ("-2.0 * 50.0", "-100.0"),
        ("5.5 % 2.0", "1.5"),
        ("1 < 2 == 2 >= 3", "false"),
        ("1.5 <= 1.5 && 'b' > 'a'", "true"),
        ("true || false && false", "true"),
        ("!true != true", "true"),
        ("false && 1 / 0 == 0", "false"),
        ('"tab\\t" + "\\"\\\\"', 'tab\t"\\'),
        ('"abc"[1]', "b"),
        ('"abc" < "abd"', "true"),
        ("'\\n' == \"a\\n\"[1]", "true"),
        ("[1, 2] == [1, 2]", "true"),
        ("[0.5, q]", "[0.5, 1.0]"),
        ("[s, e, e., q., h, h., w, s., w.]", "[0.25, 0.5, 0.75, 1.5, 2.0, 3.0, 4.0, 0.375, 6.0]"),
        ("none", "none"),
        ("main", "a function"),
        ("1 (: a comment (over\n two lines :) + 1", "2"),
    ],
)
def test_expressions(expression, text):
    assert printed(f"print({expression});") == [text]


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        (
            "int i; float f; bool b; string s; print(i); print(f); print(b); print(s);",
            ["0", "0.0", "false", ""],
        ),
        ("char c; string s; print(c == '\\0'); print(s == \"\\0\");", ["true", "true"]),
        ("int i = 1; print(i++); print(i--); print(i);", ["1", "2", "1"]),
        ("int i = 32767; i++; print(i);", ["-32768"]),
        ("float f = 0.5; f++; char c = 'b'; c--; print(f); print(c);", ["1.5", "a"]),
        ("int a; int b; print(a = b = 3); (a) = 4; print(a + b);", ["3", "7"]),
        ("float q = 9.0; print(q); print(q.);", ["9.0", "1.5"]),
        ("string s = \"cat\"; s[0] = 'b'; print(s);", ["bat"]),
        (
            "float[] A = [0.0, 0.0]; A.setSize(3); print(A.getSize()); print(A == [0.0, 0.0, 0.0]);",
            ["3", "true"],
        ),
        ("int[] a; print(a); a.setSize(3); a[1] = 5; a[1]++; a.setSize(2); print(a);", ["[]", "[0, 6]"]),
        ("int[] a = [1]; int[] b = a; b[0] = 2; print(a);", ["[1]"]),
        ("if (true) if (false) print(1); else print(2);", ["2"]),
        ("int i; while (i < 2) print(i++);", ["0", "1"]),
        ("int i = 5; do print(i++); while (i < 3);", ["5"]),
        ("int i; do { i++; if (i == 2) continue; print(i); } while (i < 3);", ["1", "3"]),
        ("for (int i = 0; i < 9; i++) { if (i == 1) continue; if (i == 3) break; print(i); }", ["0", "2"]),
        ("int i; for (;;) { if (i++ == 2) break; } print(i);", ["3"]),
        ("int x = 1; if (true) { int x = 2; print(x); } print(x);", ["2", "1"]),
        ("print(1); return; print(2);", ["1"]),
        ("int Ab = 1; int R2 = 2; int _x = 3; print(Ab + R2 + _x);", ["6"]),
    ],
)
def test_statements(body, lines):
    assert printed(body) == lines


def test_a_global_is_seen_from_above():
    assert run(
        "def void main() { print(late); } int late = two(); def int two() { return 2; }", "cflat"
    ).lines == ["2"]


def test_functions_recurse_copy_and_share_globals():
    above = """
        int calls = 0;
        def int factorial(int n) { calls++; if (n < 2) return 1; return n * factorial(n - 1); }
        def int[] spoiled(int[] xs) { xs[0] = 0; return xs; }
        def none nothing() { return none; }
        def none less() { }
    """
    body = "print(factorial(5)); print(calls); int[] a = [7]; spoiled(a); print(a); less(); print(nothing());"
    assert printed(body, above) == ["120", "5", "[7]", "none"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("print(1 + 1.0);", "'+' does not work on an int and a float"),
        ("print(1 == true);", "'==' does not work on an int and a bool"),
        ("float f = 1;", "must be a float, not an int"),
        ("int i = 32768;", "32,767"),
        ("float f = 1.;", "does not belong"),
        ("char c = '\\x';", "not one character"),
        ("bool b; b++;", "'++' does not work on a bool"),
        ("if (1) print(1);", "must be a bool"),
        ("x = 1;", "'x' is not defined"),
        ("int x; int x;", "already declared"),
        ("for (int i = 0; i < 1; i++) {} print(i);", "'i' is not defined"),
        ("int A;", "reserved"),
        ("int in;", "reserved"),
        ("none x;", "cannot be of type none"),
        ("int[][] x;", "cannot hold arrays"),
        ("int[] a = [1, 2.0];", "one type"),
        ("int[] a = [1]; print(a[1]);", "out of range"),
        ("int[] a; a.setSize(-1);", "size"),
        ("int a; a.setSize(1);", "an int has no 'setSize'"),
        ("1 = 2;", "cannot be changed"),
        ("print(1 / 0);", "zero"),
        ("break;", "'break'"),
        ("return 1;", "must return nothing"),
        ("(: never closed", "never closed"),
    ],
)
def test_errors_name_their_line(body, message):
    error = error_of(f"def void main() {{\n{body}\n}}", "cflat")
    assert message in error.message
    assert error.at.line == 2


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("def void other() {}", "no function called 'main'"),
        ("def float main() { return 1.0; }", "int or void"),
        ("def void main(int x) {}", "no parameters"),
        ("print(1); def void main() {}", "outside a function"),
        ("def int f() {} def void main() {}", "without returning"),
        ("def void main() {} def void main() {}", "already defined"),
    ],
)
def test_program_structure(program, message):
    assert message in error_of(program, "cflat").message


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(width=32, allow_nan=False, allow_infinity=False))
def test_a_printed_float_reads_back(number):
    text = float_text(number)
    assert single(float(text)) == number
    assert "." in text and "e" not in text.lower()

import pytest

from lang.errors import UnfinishedError
from tests.programs import error_of


@pytest.mark.parametrize(
    ("given", "place", "expected"),
    [
        ("riff = C4q\nplay rif", "2:6", "'rif' is not defined; did you mean 'riff'?"),
        ("play C4q.transpos(2)", "1:10", "did you mean 'transpose'?"),
        ("play C4q.rev()", "1:10", "did you mean 'reverb' or 'reverse'?"),
        ("tempoo 120", "1:1", "did you mean 'tempo'?"),
        ("x = tune y", "1:10", "'y' does not belong here"),
        ("lop a = C4q", "1:1", "did you mean 'loop'?"),
        ("play C4q on pianno", "1:13", "no instrument called 'pianno'; did you mean 'piano'?"),
        ("loop bass = C2w\nstop bas", "2:6", "no loop called 'bas'; did you mean 'bass'?"),
        ("key D minr", "1:7", "did you mean 'minor'?"),
        ('x = 3\nx = "a"', "2:1", "'x' must be an int, not a string"),
        ("int x = 1/2", "1:10", "'x' must be an int, not a ratio"),
        ("note n = C4q + D4q", "1:14", "must be a note, not a phrase"),
        ('play C4q + "a"', "1:10", "'+' does not work on a note and a string"),
        ("play 3", "1:6", "'play' wants a phrase or a pattern"),
        ("if (1) { }", "1:5", "a condition must be a bool, not an int"),
        ("def f(int a) { }\nf()", "2:1", "'f' takes 1 value, but is given 0"),
        ('def f(int a) { }\nf("x")', "2:3", "'f' wants an int for 'a', not a string"),
        ("def int f(int a) { if (a > 0) return 1 }", "1:18", "can reach its end without returning an int"),
        ("def f(a) { }", "1:7", "say what type 'a' is"),
        ("x = print(1)", "1:5", "gives no value"),
        ('[1, "a"]', "1:5", "must be of one type"),
        ("break", "1:1", "can only stand in a 'for' or 'while'"),
        ("if (true) { loop a = C4q }", "1:13", "only at the top level"),
        ("def f() { n = 0; return () => { n += 1 } }", "1:33", "keeps its own copy"),
        ("xs = []; xs = [xs]", "1:10", "no one type fits"),
        ("loop a { if (pass == 9) { return 3 }\nreturn C4q }", "1:34", "must return music, not an int"),
        ("n = C4q\ndef f(note x) { }\ndef g() { f(n) }\nn = n + n", "4:1", "would break function g"),
        ("end = 3", "1:1", "'end' is a word of the language"),
        ("meter 4/5", "1:1", "1, 2, 4, 8, 16, 32 or 64"),
        ('loop a on midi("x", 17) = C4q', "1:11", "1 to 16, not 17"),
        ("at 0 { }", "1:4", "numbered from 1"),
        ("at 9 { x = 1 }\nprint(x)", "2:7", "'x' is not defined"),
        ("at 9 { print(x) }\nat 10 { x = 1 }", "1:14", "'x' is not defined"),
        ("at 9 { at 3 { } }", "1:8", "bar 3 has passed"),
        ('x = "abc', "1:5", "never closed"),
        ("x = 3 $", "1:7", "'$' does not belong here"),
        ('__import__("os")', "1:1", "there is no function called '__import__'"),
        ("C4q.__class__", "1:5", "there is no function called '__class__'"),
    ],
)
def test_mistakes_are_found_before_anything_runs(given, place, expected):
    error = error_of(given + "\nprint(1/0)")
    assert expected in error.message
    assert str(error.at) == f"test:{place}"


@pytest.mark.parametrize(
    ("given", "place", "expected"),
    [
        ("x = 0\nprint(1 / x)", "2:9", "divides by zero"),
        ("xs = [1]\ndef int f(int i) { return xs[i] }\nf(-1)", "2:30", "index -1 is out of range"),
        ("p = C4w + C4q\nplay measure(p)", "2:6", "overflows a bar of 4/4"),
        ("tempo 0", "1:1", "a tempo is 1 to 2000"),
        ("print(f())\nx = 1\ndef int f() { return x }", "3:15", "'x' is used before it has a value"),
        ("at 2:5 { }", "1:1", "has no beat 5"),
    ],
)
def test_failures_name_their_place(given, place, expected):
    error = error_of(given)
    assert expected in error.message
    assert str(error.at) == f"test:{place}"


@pytest.mark.parametrize(
    ("given", "line"),
    [
        ("n = 0\nloop a { n += 1\nreturn C4q }", 2),
        ("xs = [1]\nloop a { xs[0] = 2\nreturn C4q }", 2),
        ("loop a { tempo 90\nreturn C4q }", 1),
        ("loop a { play C4q\nreturn C4q }", 1),
        ("n = 0\ndef f() { n++ }\ndef g() { f() }\nloop a { g(); return C4q }", 4),
        ("n = 0\nf = () => { n++; return C4q }\nloop a = f()", 3),
        ("n = 0\ndef f() { return C4q }\nloop a = f()\ndef f() { n++; return C4q }", 3),
    ],
)
def test_a_loop_can_change_nothing(given, line):
    error = error_of(given)
    assert "may only read globals" in error.message
    assert error.at.line == line


@pytest.mark.parametrize(
    "given", ["loop a {", "x = (1 +", "x = [1,\n2", "x = 1 +", "/* so", "p = `c4", "if (true)"]
)
def test_unfinished_input_is_told_from_wrong_input(given):
    assert isinstance(error_of(given), UnfinishedError)


def test_a_report_shows_the_line_and_a_caret_and_obeys_no_escape():
    report = error_of('x = "\x1b[2J音" + rif').report()
    assert report.splitlines()[1:] == ['    x = "\ufffd[2J音" + rif', " " * 19 + "^"]

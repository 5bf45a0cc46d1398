"""Numbers, arrays and strings, and taking music apart."""

import pytest

from tests.programs import error_of, run, shown

VALUES = [
    ("[floor(-0.5), ceil(-0.5), round(-2.5), round(5/2), round(0.49999999999999994)]", "[-1, 0, -3, 3, 0]"),
    ("[int(7/2), int(-7/2), int(4)]", "[3, -3, 4]"),
    ("pow(2/3, -2)", "9/4"),
    ("pow(1, pow(10, 200))", "1"),
    ("pow(4, 0.5)", "2.0"),
    ("ratio(0.1)", "1/10"),
    ("min(1/2, 1)", "1/2"),
    ("max(C4, E4)", "E4"),
    ("0.00000001", "1.0e-08"),
    ("float[] none; none.sum()", "0.0"),
    ("range(0)", "[]"),
    ("range(5, 2)", "[]"),
    ("[1, 2, 3].nth(-1)", "3"),
    ("[1, 2, 3].rotate(-1)", "[3, 1, 2]"),
    ('["b", "a"].sort()', '["a", "b"]'),
    ("[G4, C4].sort().max()", "G4"),
    ("[1, 2].map(n => n / 4)", "[1/4, 1/2]"),
    ("[C4q, D4q].reduce(Rq + Rq, (so_far, n) => so_far + n)", "Rh + C4q + D4q"),
    ("[C4q].contains(C4q)", "true"),
    ("[1].index_of(2)", "-1"),
    ('"a,,b".split(",")', '["a", "", "b"]'),
    ('"ab".split("")', '["a", "b"]'),
    ('"a\\t\\"b\\"\\n"', '"a\\t\\"b\\"\\n"'),
    ("(C4q + Rq + D4h).notes.map(n => n.start)", "[0, 1/2]"),
    ("(C4q + D4h.velocity(40)).notes.map(velocity)", "[100, 40]"),
    ("(C4q + D4h).notes.reverse().sequence()", "D4h + C4q"),
    ("(C4h + D4h).map(n => note(n.pitch, 1/8) * 2)", "C4e + C4e + Rq + D4e + D4e + Rq"),
    ("`c4 d4 e4 f4`.filter(n => n.start >= 1/2)", "`~ ~ e4 f4`"),
    ("`c4 e4`.map(n => n + n)", "`c4 e4`"),
    ("`<c4 [d4 e4]>`", "`<c4 [d4 e4]>`"),
    ("`0 2@3`", "`0 2@3`"),
    ("`c4`.slow(2)", "`[c4]/2`"),
    ("`<0 1 2 3 4>`", "`<0 1 2 3>` …"),
    ("`bd*2`.velocity(`90 60`)", "`bd bd`.velocity(`90 60`)"),
    ("`0.5 ~`", "`0.5 0.5 0.5 0.5 ~ ~ ~ ~` …"),
]

REFUSED = [
    ("range(1000000000000)", "the limit is 2,000,000"),
    ("range(1, 5, 0)", "steps of 0"),
    ("pow(10, 1000000000)", "too big"),
    ("pow(2, 1 - 2)", "pow(2/1, -1)"),
    ("pow(0/1, -1)", "divides by zero"),
    ("pow(-8, 0.5)", "cannot be raised"),
    ("pow(10.0, 400.0)", "too big"),
    ("floor(1.0e308)", "too big"),
    ("([pow(2, 999)] * 4).sum()", "too big"),
    ("sqrt(-1)", "no square root"),
    ("log(0)", "above 0"),
    ("sin(1.0e308 * 10)", "no result"),
    ('int("1.5")', "not a whole number"),
    ('float("1e999999999")', "not a number"),
    ('ratio("1/0")', "not a number"),
    ("clamp(1, 5, 2)", "above the high bound"),
    ("range(0).min()", "empty"),
    ("range(0).nth(1)", "empty"),
    ("([range(2000)] * 2000).flatten()", "the limit is"),
    ('("a" * 5000).replace("a", "b" * 5000)', "the limit is"),
    ('(["a" * 100000] * 1000).join()', "the limit is"),
    ('("," * 3000000).split(",")', "the limit is"),
    ("Rq.pitch", "a rest has no pitch"),
    ("(C4q + Rq)[1]", "it runs from 0 to 0"),
    ("[C4].sequence([1/4][0:0])", "empty"),
]


@pytest.mark.parametrize(("given", "expected"), VALUES)
def test_values(given, expected):
    assert shown(given) == expected


@pytest.mark.parametrize(("given", "message"), REFUSED)
def test_refusals(given, message):
    assert message in error_of(f"x = {given}").message


def test_for_goes_through_the_notes():
    program = 'for (n in C4q + Rq + (E4h & G4h)) { print([text(n.start), text(n.pitch), text(n.length)].join(" ")) }'
    assert run(program).lines == ["0 C4 1/4", "1/2 E4 1/2", "1/2 G4 1/2"]

import pytest

from tests.programs import run, shown


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("1 + 2 * 3", "7"),
        ("1/8 + 1/4", "3/8"),
        ("6/3 == 2", "true"),
        ("1/2 + 0.25", "0.75"),
        ("-7 % 3", "2"),
        ("2 - 3 - 4", "-5"),
        ("!(1 < 2) || 2 >= 2 && 1 != 1", "false"),
        ("false && 1/0 > 0", "false"),
        ("1 < 2 ? C4q : D4q + E4q", "C4q"),
        ('"a\\"b" + "c" * 2', '"a\\"bcc"'),
        ('"coda"[1:3]', '"od"'),
        ("[1, 2] * 2 + [1/2]", "[1, 2, 1, 2, 1/2]"),
        ("[1, 2, 3][1:]", "[2, 3]"),
        ("[1, 2, 3][:1]", "[1]"),
        ("[[1], []].length", "2"),
        ("[C4, D4q]", "[C4q, D4q]"),
        ("[1, 2] == [1, 2]", "true"),
        ("C4 + 7", "G4"),
        ("Bb2", "Bb2"),
        ("G4h..length", "3/4"),
        ("G4h.length", "1/2"),
        ("G4q...length", "7/16"),
        ("(C4 + D4).length", "1/2"),
        ("(C4q & E4q) == (E4q & C4q)", "true"),
        ("measure(C4h + Rq).length", "1"),
        ("meter 6/8; measure(C4e).length", "3/4"),
        ("phrase p; p.length", "0"),
        ("int[] xs; xs.length", "0"),
    ],
)
def test_expressions(given, expected):
    assert shown(given) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("play C4", [(0, 1, 60)]),
        ("play F#3w + Bb2t", [(0, 4, 54), (4, 1 / 8, 46)]),
        ("play C4q + D4q & E4h", [(0, 1, 60), (0, 2, 64), (1, 1, 62)]),
        ("play C4q + D4e * 2", [(0, 1, 60), (1, 0.5, 62), (1.5, 0.5, 62)]),
        ("play Rq + C4q. + 2", [(1, 1.5, 62)]),
        ("play C4h; play D4q", [(0, 2, 60), (2, 1, 62)]),
        ("play C4h on saw; play D4q on sine", [(0, 1, 62), (0, 2, 60)]),
        ("key E minor; play `0 [2 -1]`", [(0, 2, 64), (2, 1, 67), (3, 1, 62)]),
        ("meter 3/4; play `c4 ~ e4`", [(0, 1, 60), (2, 1, 64)]),
    ],
)
def test_music(given, expected):
    assert run(given).notes == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("n = 0; for (i = 0; i < 5; i++) { if (i == 1) continue; if (i == 4) break; n += i }; n", "5"),
        ("n = 0; do { n++; if (n < 3) continue; n += 10 } while (n < 2); n", "2"),
        ("n = 0; while (n < 9) n += 4; n", "12"),
        ("n = 0; for (x in [1, 2, 3]) { for (y in [x, 10]) n += y }; n", "36"),
        ("n = 1; m = n++ + ++n; [m, n]", "[4, 3]"),
        ("a = b = 2; a + b", "4"),
        ("x = 1\nif (x == 0) { x = 5 }\nelse if (x == 1)\n{ x = 6 }\nelse { x = 7 }\nx", "6"),
        ("x = (1 +\n2) * [3,\n4][0] +\n1\nx", "10"),
        ("C4q /* up */\n  // a fifth\n  .transpose(7)", "G4q"),
        ("xs = [[1, 2], [3]]; ys = xs; ys[0][1] += 7; [xs, ys]", "[[[1, 2], [3]], [[1, 9], [3]]]"),
        ("i = 0; xs = [5, 6]; xs[i++] += 1; [i] + xs", "[1, 6, 6]"),
        ("x = 1; { int x = 2 }; x", "1"),
        (
            "over = 1; file = 2; instrument = 3; func = 4; samples = 5; over + file + instrument + func + samples",
            "15",
        ),
        ("größe = 3; größe", "3"),
    ],
)
def test_statements(given, expected):
    assert shown(given) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("def int twice(int n) { return 2 * n }; 4.twice().twice", "16"),
        ("def fact(int n) { if (n < 2) return 1; return n * fact(n - 1) }; fact(20)", "2432902008176640000"),
        (
            "def bool a(int n) { return n == 0 || b(n - 1) }\ndef bool b(int n) { return n > 0 && a(n - 1) }\na(9)",
            "false",
        ),
        ("def int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1) }; depth(5000)", "5000"),
        ("f = (int a, int b) => a * b; f(3, 4)", "12"),
        ("up = m => m + 12; [text(up(1)), text(up(C4q))]", '["13", "C5q"]'),
        ("def adder(int n) { return (int m) => n + m }; adder(1)(2)", "3"),
        ("(func() -> int)[] fs; for (i = 0; i < 3; i++) fs += [() => i]; fs[0]() + fs[2]()", "2"),
        (
            "def phrase on_it(phrase p, func(phrase) -> phrase f) { return f(p) }; C4q.on_it(transpose(2))",
            "D4q",
        ),
        ("def int f(int n) { return n }; g = f; def int f(int n) { return 0 }; g(3) + f(3)", "3"),
        (
            'def string transpose(string s) { return s }; [transpose("a"), text(transpose(C4q, 2))]',
            '["a", "D4q"]',
        ),
        ('instrument mono = midi("M", 2); def f(controller c) { }; mono.cc(1, 2)', 'midi("M", 2)'),
        ("length = 3; [1].length + length", "4"),
        ("n = 0; def void bump() { n += 1 }; for (i = 0; i < 3; i++) { bump(); n += 10 }; n", "33"),
    ],
)
def test_functions(given, expected):
    assert shown(given) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("p = C4; for (i = 0; i < 2; i++) { p = p + D4e }; p", "C4q + D4e + D4e"),
        ("def f() { t = 0; t += 1/4; t += 0.5; return t }; f()", "0.75"),
        ("xs = []; xs += [C4]; xs += [D4h]; xs", "[C4q, D4h]"),
        ("x = C4q; def f() { return x }; x = x + D4q; f()", "C4q + D4q"),
        ('x = 1; def f() { return x }; string x = "a"; f()', '"a"'),
        ("x = 1; def f() { y = 2; return x + y }; y = 50; x = 0.5; [f(), y]", "[2.5, 50.0]"),
    ],
)
def test_an_inferred_type_widens_and_its_users_follow(given, expected):
    assert shown(given) == expected


def test_a_long_melody_is_no_deep_recursion():
    assert shown("(C4s" + " + D4s" * 11199 + ").length") == "700"

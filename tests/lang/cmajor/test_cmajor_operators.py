"""C-Major's literals and operators."""

import pytest

from tests.programs import error_of, run

GIVEN = "note n = ($C4, (1,2)); chord c = ([$C4, $E4], (1,2)); phrase p = n + n; dur q = (1,4);"


def program(body):
    return f"int compose() {{ {GIVEN}\n{body} }}"


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("null + 2 * 3 - 1", "5"),
        ("[$C, $F#3, $Bb5, $R]", "[$C4, $F#3, $Bb5, $R]"),
        ("(1, true, $D4)", "(1, true, $D4)"),
        ("(1, true)[1]", "true"),
        ("(n[0], c[0], c[1][1])", "($C4, [$C4, $E4], 2)"),
        ("([$C $Eb4 $G4], q)", "([$C4, $Eb4, $G4], (1,4))"),
        ("$C4 + 7", "$G4"),
        ("2 + $C4", "$D4"),
        ("$R + 2", "$R"),
        ("(3,4) + 1", "(7,4)"),
        ("1 + q", "(5,4)"),
        ("q + (1,12)", "(1,3)"),
        ("q * 6", "(3,2)"),
        ("q * (2,3)", "(1,6)"),
        ("$C4 - 1", "$B3"),
        ("(7,4) - 1", "(3,4)"),
        ("q - 1", "(3,4)"),
        ("$G4 - $C4", "7"),
        ("c - $E4", "($C4, (1,2))"),
        ("c - $G4", "([$C4, $E4], (1,2))"),
        ("(3,4) - q", "(1,2)"),
        ("n - (1,8)", "($C4, (3,8))"),
        ("c - q", "([$C4, $E4], (1,4))"),
        ("6 / 8", "(3,4)"),
        ("q / 3", "(1,12)"),
        ("n / 4", "($C4, (1,8))"),
        ("c / 2", "([$C4, $E4], (1,4))"),
        ("3 / q", "(12,1)"),
        ("q / (1,8)", "(2,1)"),
        ("n / q", "($C4, (2,1))"),
        ("c / q", "([$C4, $E4], (2,1))"),
        ("(1,8) / n", "($C4, (1,4))"),
        ("(1,8) / c", "([$C4, $E4], (1,4))"),
        ("[1 < 2, true > false, $C#4 == $Db4, $C5 >= $B4]", "[true, true, true, true]"),
        ("[(2,8) != q, q <= (1,3), $R < $A0]", "[false, true, true]"),
        ("7 ** 3", "[7, 7, 7]"),
        ("[1, 2] ** 2", "[[1, 2], [1, 2]]"),
        ("1 ++ 2", "[1, 2]"),
        ("0 ++ [1] ++ [2, 3] ++ 4 ++ []", "[0, 1, 2, 3, 4]"),
        ("[[1]] ++ [2]", "[[1], [2]]"),
        ("$C4**2 ++ $D4+2 ++ // more\n $R", "[$C4, $C4, $E4, $R]"),
        ("1 < 2 ++ false", "[true, false]"),
        ("c ^ $G4", "([$C4, $E4, $G4], (1,2))"),
        ("$G4 ^ c ^ $C5", "([$C4, $E4, $G4, $C5], (1,2))"),
        ("(p ++ c ++ n).length", "4"),
        ("(p ^ n ^ c).length", "3"),
        ("dur[2]", "[(1,4), (1,4)]"),
        ("note[1]", "[($C4, (1,4))]"),
    ],
)
def test_expressions(expression, text):
    assert run(program(f"print({expression});"), "cmajor").lines == [text]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("int[] x = [1, 2] ** 2;", "[1, 2, 1, 2]"),
        ("int[] x = [1, 2] ** 2 ++ 3;", "[1, 2, 1, 2, 3]"),
        ("int[][] x = [1] ** 2;", "[[1], [1]]"),
        ("int[][] x = [1] ++ [2];", "[[1], [2]]"),
        ("chord x = n ^ ($G4, (1,2)) ^ ($B4, (2,4));", "([$C4, $G4, $B4], (1,2))"),
        ("phrase x = n + (n ^ ($G4, (1,2)));", "[($C4, (1,2)), ([$C4, $G4], (1,2))]"),
        ("int i; int x = i++ + i;", "1"),
        ("pitch x = 40;", "$C4"),
    ],
)
def test_the_context_decides(body, text):
    assert run(program(f"{body} print(x);"), "cmajor").lines == [text]


@pytest.mark.parametrize(
    ("music", "notes"),
    [
        ("n + ($R, q) + c", [(0, 2, 60), (3, 2, 60), (3, 2, 64)]),
        ("c + p", [(0, 2, 60), (0, 2, 64), (2, 2, 60), (4, 2, 60)]),
        ("n ^ ($G4, q)", [(0, 1, 67), (0, 2, 60)]),
        ("p ^ ($G4, q)", [(0, 1, 67), (0, 2, 60), (2, 2, 60)]),
        ("(($G4, q) ^ p) + ($A4, q)", [(0, 1, 67), (0, 2, 60), (2, 2, 60), (4, 1, 69)]),
        ("n + (($G4, q) ^ ($A4, (1,2)))", [(0, 2, 60), (2, 1, 67), (2, 2, 69)]),
    ],
)
def test_concatenation_and_layering(music, notes):
    assert run(program(f"play({music});"), "cmajor").notes == notes


@pytest.mark.parametrize("operator", ["+", "++"])
def test_a_long_melody_in_one_expression(operator):
    melody = f" {operator} ".join(["n"] * 1500)
    assert run(program(f"phrase long = {melody}; print(long.length);"), "cmajor").lines == ["1500"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("$C4 + $D4;", "does not work on a pitch and a pitch"),
        ("n * 2;", "does not work on a note and an int"),
        ("$C4 ^ $E4;", "does not work on a pitch and a pitch"),
        ("$C4 ^ p;", "does not work on a pitch and a phrase"),
        ("n == n;", "does not work"),
        ("$C4 == 40;", "does not work"),
        ("1 ++ $C4;", "'++' does not work on an int and a pitch"),
        ("[[1]] ++ 1;", "'++' does not work"),
        ("int i = 4 / 2;", "must be an int, not a dur"),
        ("phrase x = p ^ p;", "must be a phrase, not a score"),
        ("chord x = n ^ ($E4, q);", "durs are equal"),
        ("dur d = (1, 0);", "zero"),
        ("dur d = q * -1;", "negative"),
        ("$R - $C4;", "rest"),
        ("1 ** q;", "must be an int"),
        ("1 ** 9999999;", "the limit"),
        ("for (;;) { q = q * q; }", "too big"),
        ("p[2];", "out of range"),
        ("n[2];", "from 0 to 1"),
        ("$H4;", "does not belong"),
    ],
)
def test_errors_name_their_line(body, message):
    error = error_of(program(body), "cmajor")
    assert message in error.message
    assert error.at.line == 2

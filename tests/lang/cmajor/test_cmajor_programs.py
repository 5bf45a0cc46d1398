"""C-Major's statements, functions, entry point, imports and library."""

import pytest

from tests.programs import MemoryHost, error_of, run


def printed(body, above="", host=None):
    return run(f"import <cmaj_lib.cmaj>; {above} int compose() {{ {body} }}", "cmajor", host=host).lines


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        (
            "int i; bool b; pitch p; dur d; note n; chord c; phrase f; score s; print((i, b, p, d, n, c, f, s));",
            ["(0, false, $C4, (1,4), ($C4, (1,4)), ([], (1,4)), [], [])"],
        ),
        (
            "for (int i = 0; i < 3, i++) { if (i == 0) { print(7); } else if (i == 1) print(8); else { print(9); } }",
            ["7", "8", "9"],
        ),
        ("int i; for (i = 2; i > 0; i = i - 1) { int i = 5; print(i); }", ["5", "5"]),
        (
            "int[][] a = [[1], [2]]; int[][] b = a; b[1][0] = 5; b[0][0]++; print(a); print(b);",
            ["[[1], [2]]", "[[2], [5]]"],
        ),
        ("chord note = ($D4, (1,4)); phrase p; p = p ++ note; print(p);", ["[($D4, (1,4))]"]),
        ("phrase p; print(play(p)); print(PLAY(p ^ p));", ["0", "0"]),
        (
            "print(DO ++ RE ++ MI ++ FA ++ SO ++ SOL ++ LA ++ TI);",
            ["[$C4, $D4, $E4, $F4, $G4, $G4, $A4, $B4]"],
        ),
        (
            "SET_KEY($Eb2); pitch low = DO; print(MAJ_SCALE); print($A); SET_KEY($B5); print(low ++ MI);",
            ["[$Eb2, $F2, $G2, $Ab2, $Bb2, $C3, $D3]", "$A2", "[$Eb2, $D#6]"],
        ),
        (
            "print(OCT_UP($D4)); print(OCT_DOWN([$D4, $R] ** 2)); print(INTERVAL($C4, 4));",
            ["$D5", "[$D3, $R, $D3, $R]", "$E4"],
        ),
        ("print(find_pitch_idx(MAJ_SCALE, $E4)); print(find_pitch_idx(MAJ_SCALE, $Eb4));", ["2", "-1"]),
        (
            "print(majorInterval($A4, 2) ++ major_interval($C2, -1) ++ majorInterval($R, 2));",
            ["[$C5, $B1, $R]"],
        ),
        ("print(major_interval($D4, $D4, 2)); print(DO);", ["$F#4", "$D4"]),
        ("print(create_phrase([$C4], (1,8) ** 3)); print(createPhrase([], []));", ["[($C4, (1,8))]", "[]"]),
        ("int DO = 1; DO = DO + 1; print(DO);", ["2"]),
    ],
)
def test_statements_and_library(body, lines):
    assert printed(body) == lines


def test_functions_recurse_overload_and_copy():
    above = """
        int total = 0;
        int sum(int n) { if (n == 0) return 0; else return n + sum(n - 1); }
        int sum(int[] ns) { ns[0] = 9; return ns.length; }
        void count() { total = total + 1; }
    """
    body = "int[] ns = [1]; print(sum(4)); print(sum(ns)); print(ns); count(); print(total);"
    assert printed(body, above) == ["10", "1", "[1]", "1"]


def test_own_definitions_hide_the_library():
    above = "pitch OCT_UP(pitch p) { return p; } int SET_KEY(pitch p) { return 3; } int majorInterval(pitch p, int n) { return n; }"  # noqa: E501
    body = "print(OCT_UP($C4)); print(SET_KEY($D4)); print(DO); print(majorInterval($C4, 2));"
    assert printed(body, above) == ["$C4", "3", "$C4", "2"]


def test_loose_habits_in_helper_functions_are_warned_of():
    host = MemoryHost()
    above = "int place(dur[] all, one) { for (k = 0; k < all.length; k++) { if (all[k] == one) return k; } }"
    assert printed("print(place([(1,2), (1,4)], (1,4))); print(place([], (1,4)));", above, host) == ["1", "0"]
    assert {"not declared" in warning.message for warning in host.warnings} == {True, False}


def test_score_compose_plays_what_it_returns_with_a_track_for_each_voice():
    result = run("score compose() { return ($Gb4, (1,4)) ^ ($F#3, (1,2)); }", "cmajor")
    assert result.notes == [(0, 1, 66), (0, 2, 54)]
    assert {(each.track, str(each.event.sound)) for _, each in result.sounds} == {
        ("voice 1", "Gb4"),
        ("voice 2", "F#3"),
    }


def test_plays_follow_each_other_and_the_result_is_the_exit_status():
    result = run("int compose() { phrase p = [($C4, (1,4))]; play(p); play(p); return 3; }", "cmajor")
    assert result.notes == [(0, 1, 60), (1, 1, 60)]
    assert result.bars[0].exit_status == 3


def test_other_imports_are_files():
    host = MemoryHost({"./mine.cmaj": "import <c_maj_lib.cmaj>; pitch home() { return DO; }"})
    assert printed("SET_KEY($A3); print(home());", "import <mine.cmaj>;", host) == ["$A3"]


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("int other() { return 0; }", "no function called 'compose'"),
        ("bool compose() { return true; }", "an int or a score"),
        ("score compose() { }", "without returning a score"),
        ("int compose() { return $C4; }", "must return an int, not a pitch"),
        ("int compose() { x = 1; }", "'x' is not defined"),
        ("int f(int a) { int a; return a; } int compose() {}", "already declared"),
        ("int f(int a) { return a; } int compose() { f(1, 2); }", "takes 1 value"),
        ("int compose() { int play; }", "reserved"),
        ("int compose() { if (1) {} }", "must be a bool"),
        ("int compose() { play($C4); }", "a phrase or a score"),
        ("int compose() { SET_KEY($R); }", "rest"),
        ("int compose() { createPhrase([$C4], []); }", "durs for only 0"),
        ("import <gone.cmaj>; int compose() {}", "no file"),
        ("print(1); int compose() {}", "outside a function"),
    ],
)
def test_errors(program, message):
    assert message in error_of(program, "cmajor").message

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lang.core.guard import INTERNAL_FAULT
from lang.errors import ProgramError
from tests.lang.beats.snippets import error, logged, program
from tests.programs import MemoryHost, error_of, run

FUNCTIONS = """
func _split[int n] returns [int, int] { return n / 10, n % 10; }
func _swap[Note A, Note B] returns [Note, Note] { return B, A; }
func _twice[int n] returns [int] { n *= 2; return n; }
func _fact[int n] returns [int] { if (n < 2) { return 1; } return n * _fact[n - 1]; }
func _apply[f[int]->[int] g, int n] returns [int] { return g[g[n]]; }
func _pick[None] returns [f[int]->[int]] { return _twice; }
func _change[Note N, Measure M, Sheet S, String T] returns [none] {
    N = (9, 1); M = new Measure[5]; S += M; T[0] = 66;
}
func _named[int n] returns [Measure M, int size] { M.append_blank[n]; if (n > 5) return; size = n; }
func _again[] returns [Measure M] { Measure M = new Measure[2]; }
func _unwritten[Note] returns [Measure] { }
func _count[int reset] returns [int] { heap int n = 10; int now = ++n; if (reset) delete n; return now; }
"""


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("int a; int b; a, b = _split[42]; io.log[b]; io.log[a];", "24"),
        ("int a, int b = _split(42); io.log[b]; io.log[a];", "24"),
        ("int a, b = _twice[4]; io.log[a]; io.log[b];", "08"),
        ("int a = 1, b = 2; a, b = b, a; io.log[a]; io.log[b];", "21"),
        ("Note A = (9, 1); Note B = (9, 2); A, B = _swap[A, B]; io.log[A._duration - B._duration];", "1"),
        ("int n = 3; io.log[_twice[n]]; io.log[n];", "63"),
        ("io.log[_fact[10]];", "3628800"),
        ("f[int]->[int] g = _twice; io.log[g[2]]; g = _fact; io.log[_apply[g, 3]];", "4720"),
        ("io.log[_pick[None][4]]; auto g = _pick[]; io.log[g =:= _twice];", "81"),
        ("f[int]->[int, int] g; io.log[!g]; g = _split; io.log[!g];", "10"),
        (
            "Note N; Measure M; Sheet S; String T = 'a'; _change[N, M, S, T];"
            "io.log[N]; io.log[M._duration]; io.log[S.length]; io.log[T];",
            "(440.00, 1)51B",
        ),
        ("const Note N = (9, 2); _change[N, new Measure[1], new Sheet, 'a']; io.log[N];", "(440.00, 2)"),
        ("Measure M; int n; M, n = _named[3]; io.log[n]; M, n = _named[6]; io.log[n + M._duration];", "36"),
        ("io.log[_again[]._duration]; io.log[_unwritten[(0, 1)]._duration];", "20"),
        ("io.log[_count[0]]; io.log[_count[1]]; io.log[_count[0]];", "111211"),
        ("for value in range[1, 3] { heap Sheet S; S += (0, 1); io.log[S.length]; }", "123"),
        ("for value in range[1, 4] { if (value < 2) log['a']; elif (value < 3) log['b'];"
         "elif (value < 4) log['c']; else log['d']; }", "abcd"),
        ("int i = 0; while (1) { if (++i =:= 2) continue; if (i > 3) break; io.log[i]; }", "13"),
        ("for (int i = 0; i < 4; i++) { if (i == 1) { continue; } io.log[i]; }", "023"),
        ("for (;;) { io.log[1]; break; } return; io.log[2];", "1"),
        ("for value in std.range(0, 6, 3) { io.log[value]; }", "036"),
        ("for value in std.range[2, 0, -1] { pitch p = value; io.log[p]; }", "210"),
        ("for value in range[1, 2] { for value in range[5, 6] { log[value]; } log[value]; }", "561562"),
        ("{ int a = 1; } { int a = 2; io.log[a]; } return None;", "2"),
    ],
)  # fmt: skip
def test_logged(body, text):
    assert logged(body, FUNCTIONS) == text


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("int a; int b; int c; a, b, c = _split[1];", "3 values are wanted here, but this gives 2"),
        ("int a = _split[1];", "must be an int, not a list [int, int]"),
        ("int a; Note B; a, B = _split[1];", "'B' must be a Note, not an int"),
        ("_twice[1, 2];", "takes 1 value"),
        ("_twice[(0, 1)];", "wants an int for 'n', not a Note"),
        ("_twise[1];", "did you mean '_twice'"),
        ("f[Note]->[int] g = _twice;", "must be a f[Note]->[int], not a f[int]->[int]"),
        ("io.log[_twice];", "cannot be given to the io library"),
        ("f[int]->[int] g; g[1];", "null"),
        ("return 1;", "must return"),
        ("int a; int a;", "already declared"),
        ("int a; { int a; }", "already declared"),
        ("{ int a; } a = 1;", "not defined"),
        ("io.log[value];", "not defined"),
        ("break;", "only stand in"),
        ("int a; delete a;", "not declared 'heap'"),
        ("heap int a; delete a; delete a;", "deleted already"),
        ("heap int a; delete a; io.log[a];", "'a'"),
        ("for value in range[1, 2, 0] {}", "cannot be 0"),
        ("for value in 3 {}", "cannot go through an int"),
        ("import io;", "imports must stand at the start"),
        ("#alias Swar Note\n", "aliases must be defined right after the imports"),
    ],
)
def test_error(body, message):
    fault = error(body, FUNCTIONS)
    assert message in fault.message
    assert fault.at.line == FUNCTIONS.count("\n") + 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("func _f[] returns [] {}", "begins at 'func start"),
        ("func start[int n] returns [] {}", "takes no parameters"),
        ("io.log[1];" + program(""), "must stand in a function"),
        (program("", "func _f[] returns [int] { return 1.5; }"), "must be an int, not a float"),
        (program("", "func _f[] returns [int, int] { return 1; }"), "must return"),
        (program("", "func _f[] returns [int] { int a; }"), "without returning an int"),
        (program("", "func _f[] returns [] {} func _f[int a] returns [] {}"), "already defined"),
        (program("", "func _f[const Note N] returns [] { N += 1; }"), "'N' is a constant"),
        (program("", "#alias Note Sheet\n"), "keyword"),
        (program("", "#alias Sa 1\n#alias Sa 2\n"), "already an alias"),
        (program("", "#alias Sa\n"), "a name and its meaning"),
        (program("", "import ply from io;"), "did you mean 'play'"),
        (program("", "import sdt;"), "no file called"),
    ],
)
def test_faulty_program(text, message):
    assert message in error_of(text, "beats").message


@pytest.mark.parametrize(
    "before",
    [
        "import io;",
        "import io\nimport std\n",
        "import io from ‘io’\n",
        "import io, std;",
        "import log, play from io;",
    ],
)
def test_imports_of_the_libraries(before):
    assert logged("log[1];", before) == "1"


def test_main_and_globals():
    assert run("int n = 2; fu main() returns (None) { io.log(n); }", "beats").printed == "2"


def test_aliases_name_anything():
    before = "#alias Ton Note <-- a type -->\n#alias La 440.0\n#alias Low -12\n#alias Both (La, 2)\n#alias say io.log\n"
    assert logged("Ton N = Both; say[N-Low]; say['La'];", before) == "(880.00, 2)La"


def test_errors_point_past_aliases():
    fault = error("Ton N = (La, 1); oops;", "#alias Ton Note\n#alias La 440.000000\n")
    assert fault.at.line_text[fault.at.column - 1 :].startswith("oops")


def test_aliases_cannot_swell_without_limit():
    before = "#alias a0 1\n" + "".join(f"#alias a{n + 1} {f'a{n} ' * 200}\n" for n in range(9))
    assert "the limit is" in error("", before).message


def test_naming_rules_are_warnings():
    host = MemoryHost()
    assert logged("int Big = 1; Note small; io.log[Big];", "func bare[] returns [] {}", host=host) == "1"
    assert [warning.message.split(" with ")[1] for warning in host.warnings] == [
        "an underscore",
        "a lowercase letter",
        "an uppercase letter",
    ]


PACKAGES = {
    "./lib/count.bpm": "int n; func _next[] returns [int] { return ++n; }",
    "./lib/tens.bpm": "import count;\n#alias Ten 10\n"
    "func _helper[] returns [int] { return Ten; } func _tens[] returns [int] { return _next[] * _helper[]; }",
    "./lib/bad.bpm": "\nfunc _bad[] returns [int] { return 1 / 0; }",
    "./a.bpm": "import b;",
    "./b.bpm": "import 'a.bpm';",
}


@pytest.mark.parametrize(
    ("before", "body", "text"),
    [
        ("import 'lib/tens.bpm';", "log[_tens[]]; log[Ten]; log[tens._helper[]];", "101010"),
        ('import _tens from lib/tens; import _next from "lib/count.bpm"\n', "_next[]; log[_tens[]];", "20"),
        ("import _tens from lib/tens; func _helper[] returns [] {}", "int n; log[_tens[]];", "10"),
    ],
)
def test_packages(before, body, text):
    assert logged(body, before, host=MemoryHost(PACKAGES)) == text


@pytest.mark.parametrize(
    ("before", "body", "message", "place"),
    [
        ("import _tens from lib/tens;", "_helper[];", "not defined", "test:1"),
        ("import _ten from lib/tens;", "", "did you mean", "test:1"),
        ("import lib/bad;", "_bad[];", "divides by zero", "lib/bad.bpm:2"),
        ("import a;", "", "a.bpm → b.bpm → a.bpm", "b.bpm:1"),
    ],
)
def test_faults_with_packages(before, body, message, place):
    fault = error(body, before, host=MemoryHost(PACKAGES))
    assert message in fault.message
    assert str(fault.at).startswith(place)


ATOMS = st.sampled_from(
    ["i", "p", "f", "d", "N", "M", "S", "T", "g", "0", "-2", "1.5", "null", "io.readKey[]"]
)
FORMS = (
    *(
        f"({{}} {symbol} {{}})"
        for symbol in ("+", "-", "*", "/", "++", "=", "+=", "<", ".<", "==", "&", "||")
    ),
    *("({}, {})", "{}[{}]", "{}.add[{}, 0]", "{}._duration", "{}._freq", "{}.length", "!{}", "({}++)"),
    *("io.log[{}]", "io.play[{}]", "range[{}, {}]", "{}.applyToAllNotes[{}]", "new Measure[{}]"),
)
EXPRESSIONS = st.recursive(
    ATOMS, lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=4
)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(EXPRESSIONS)
def test_any_expression_runs_or_is_explained(expression):
    before = "func g[Note K] returns [Note] { return K; }"
    variables = (
        "int i = 1; pitch p; freq f; duration d; Note N; Measure M = chordify[N, 1]; Sheet S = M; String T;"
    )
    try:
        logged(f"{variables} auto x = {expression};", before)
    except ProgramError as fault:
        assert INTERNAL_FAULT not in fault.message
        assert fault.at is not None

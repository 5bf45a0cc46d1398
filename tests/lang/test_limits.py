"""Past each limit comes a refusal that names it, and real use stays inside."""

import pytest

from lang import limits
from lang.core.guard import OutOfTimeError, guarded
from lang.source import Position, Source
from tests.fuzzing.values import HUGE, program
from tests.programs import MemoryHost, error_of, run

LANGUAGES = ["stretto", "cflat", "beats", "midilc", "ecatz", "cmajor"]
ITEMS, NOTES = "items; the limit is 2,000,000", "notes; the limit is 2,000,000"
CHARACTERS, BITS = "characters; the limit is 10,000,000", "the limit is 1,000 bits"
LEVELS, CALLS = "the limit is about 1,200 levels", "the limit is about 10,000 nested calls"
STEPS, TANGLED = "in one bar; the limit is 10,000", "for its types to be worked out"

TOO_MUCH = {
    "stretto": [
        ("C4q * 2000000000", NOTES),
        ("sequence([C4q * 1000000] * 1000)", NOTES),
        ("p = C4q; while (true) p += p", NOTES),
        ("p = C4q; while (true) p &= p", NOTES),
        ("(C4q * 1000).map(n => n * 1000000)", "notes or more; the limit is 2,000,000"),
        ("(C4q * 1000).ply(10000)", NOTES),
        ("`c4*999`.bars(999999)", "notes or so; the limit is 2,000,000"),
        ("play `c4 d4 e4 f4` * 999999", "notes or so; the limit is 2,000,000"),
        ("`c4`" + ".every(1, fast(100))" * 5, STEPS),
        ("(`c4*5000` + `d4`).fast(9)", STEPS),
        ("print([[C4] * 9999] * 9999)", CHARACTERS),
        ("print(C4q * 2000000)", "characters or more; the limit is 10,000,000"),
        ("flatten([[C4] * 9999] * 9999)", ITEMS),
        ("range(2000000000)", ITEMS),
        ("a = [0]; while (true) a += a", ITEMS),
        ('s = "x"; while (true) s += s', CHARACTERS),
        ('s = "xx"; while (true) s = s.replace("x", s)', CHARACTERS),
        ('(["x" * 1000000] * 1000000).join("")', CHARACTERS),
        ('s = "x" * 9000000; while (true) print(s)', "prints too much; the limit is 20,000,000"),
        ("n = 2; while (true) n *= n", BITS),
        ("r = 1/3; while (true) r *= r", BITS),
        ("pow(2, 2000000000)", BITS),
        ("p = Rq; while (true) p += p", BITS),
        ("p = C4q; while (true) p = p.fast(1000003)", BITS),
        ("p = C4q; while (true) p = p.slow(2)", "the limit is 1,000,000 whole notes"),
        (f"loop a = note(C4, {HUGE}).lasting(1/3)", "the limit is 1,000,000 whole notes"),
        ("p = `c4`; while (true) p &= p", STEPS),
        ("p = `c4`; while (true) p = p.off(1/8, m => m)", STEPS),
        ("p = `c4`; while (true) p += p", "bars; the limit is 1,000,000"),
        ("`[[c4*9999]*9999]*9999`", STEPS),
        ("play (C4q * 10001).fit(1/2)", STEPS),
        ("loop a = note(C4, 1/5000)", "passes in one bar; the limit is 1,024"),
        ("play Rw * 1000001", "the limit is 1,000,000 bars"),
        ("`" + "c4 " * 34000 + "`", "the limit is 100,000 characters"),
        ("`" + "[" * 9999 + "`", "the limit is 200"),
        ("def int f(int n) { return f(n) }; f(1)", CALLS),
        ("def int f(int n) { return [n].map(f)[0] }; f(1)", CALLS),
        ("def phrase f(note n) { return n.map(f) }; f(C4q)", CALLS),
        ("p = `c4`; for (i in range(12000)) p = p.transpose(0); play p", CALLS),
        ("C4q" + ".reverse()" * 1300, LEVELS),
        ("!" * 1300 + "true", LEVELS),
        ("if (true) " * 1300 + "print(1)", LEVELS),
        ("x = 1; " + "x = " * 1300 + "1", LEVELS),
        ("f = " + "(int x) => " * 201 + "1", "type is nested too deeply; the limit is 200"),
        ("func() -> " * 201 + "int f", "type is nested too deeply; the limit is 200"),
        ("a0 = 1\n" + "".join(f"a{n + 1} = [a{n}]\n" for n in range(201)), "the limit is 200"),
        ("f = x => {" * 12 + "1" + "}" * 12, TANGLED),
        ("for (i in [1]) " * 30 + "print(1)", "the limit is 20 in one function"),
    ],
    "cflat": [
        ('string s = "x"; while (true) s = s + s;', CHARACTERS),
        ('string s = "x"; for (int i = 0; i < 23; i++) s = s + s; print([s, s]);', CHARACTERS),
        ("main();", CALLS),
        (
            "measure m = [(C 0 w)]; for (int i = 0; i < 9; i++) m.addVoice(m);"
            "measure[] a; a.setSize(9999); for (int i = 0; i < 9999; i++) a[i] = m; play(a);",
            NOTES,
        ),
        ("int[] a = [0]; " + "a[" * 30 + "0" + "]++" * 30 + ";", TANGLED),
    ],
    "beats": [
        ('String S = "x"; while (1) S = S + S;', ITEMS),
        ("Measure M = std.chordify[(0, 1), 1]; while (1) M = M ++ M;", ITEMS),
        ("Sheet S = std.chordify[(0, 1), 1] * 2; while (1) S = S + S;", ITEMS),
        ("io.log[std.chordify[(0, 1), 1] * 2000000000];", "Measures; the limit is 2,000,000"),
        ("io.log[std.chordify[(0, 1), 1] * 500000];", CHARACTERS),
        ("start[];", CALLS),
        ("for value in std.range[0, 1] {" * 30 + "}" * 30, "the limit is 20 in one function"),
    ],
    "midilc": [
        ("repeat(C, 2000000000);", ITEMS),
        ("Chord c = major(C); while (c.length < 500) c = c + C; repeat(c, 9999) .+ 1;", NOTES),
        ("main();", CALLS),
        ("print(1" + " as Number" * 1300 + ");", LEVELS),
    ],
    "ecatz": [
        ("print([[c4] * 9999] * 9999);", CHARACTERS),
        ("Sequence s = [c4]; while (true) { s = s + s; }", ITEMS),
        ("new Sequence(2000000000);", ITEMS),
        ("int n = 2; while (true) { n = n * n; }", BITS),
        ("def int f() { return f(); } f();", CALLS),
        ("print(c4" + ">> <<" * 700 + ");", LEVELS),
    ],
    "cmajor": [
        ("$C ** 2000000000;", ITEMS),
        ("chord c = ($C ** 9999, (1,4)); play(c ** 9999);", NOTES),
        ("print([1 ** 9999] ** 9999);", CHARACTERS),
        ("phrase p = ($C, (1,4)) + ($C, (1,4)); for (;;) p = p + p;", ITEMS),
        ("score s = ($C, (1,4)) ^ ($C, (1,2)); for (;;) s = s ^ s;", ITEMS),
        ("int n = 2; for (;;) n = n * n;", BITS),
        ("compose();", CALLS),
    ],
}
KIT = {"./kit": {"vox": ("vox.wav",)}}


def brief(value):
    return value[:50] if isinstance(value, str) else None


def refusal(language, body):
    return error_of(program(language, body), language, host=MemoryHost(samples=KIT))


@pytest.mark.parametrize(
    ("language", "body", "limit"),
    [(name, *row) for name, rows in TOO_MUCH.items() for row in rows],
    ids=brief,
)
def test_too_much_is_refused_where_it_is_made(language, body, limit):
    error = refusal(language, body)
    assert limit in error.message
    assert error.at.offset >= program(language, "\0").index("\0")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("unit", "count", "limit"),
    [("(", 100_000, "the limit is 200"), ("{", 100_000, "the limit is 200"), (" ", 4_000_001, "4,000,000")],
)
def test_too_much_source(language, unit, count, limit):
    assert limit in refusal(language, unit * count).message


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_ladder_of_a_thousand_branches(language):
    show = "io.log[{}];" if language == "beats" else "print({});"
    branches = ["if (0 > 1) { }"] * 999 + [f"if (1 > 0) {{ {show.format(999)} }}"]
    body = (" el" if language == "beats" else " else ").join(branches)
    assert run(program(language, body), language, host=MemoryHost(samples=KIT)).lines == ["999"]


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("print(C4q" + ".transpose(1).transpose(-1)" * 500 + ")", "C4q"),
        ("print(`c4`" + ".late(1)" * 300 + ".bars(1))", "C4w"),
        ("for (i in [1]) " * 20 + "print(i)", "1"),
        ("print(" + "[1].map(x => " * 40 + "x" + ")" * 40 + ")", "[" * 40 + "1" + "]" * 40),
        ("def int f(int n) { return n == 0 ? 0 : 1 + f(n - 1) }; print(f(9000))", "9000"),
        ("print((C4q * 2000000).length)", "500000"),
        ("print((`c4*999` + `~` * 9999).bars(10000).notes.length)", "999"),
        ("print(((C4q + D4q) * 777)[1553].start)", "1553/4"),
        ('long = "x" * 300; print([long + "b", long + "a"].sort().map(s => s[300]))', '["a", "b"]'),
    ],
    ids=brief,
)
def test_real_use_stays_inside(text, printed):
    assert run(text).lines == [printed]


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("stretto", 'import "{}.stretto"'),
        ("beats", "import {};"),
        ("ecatz", 'include "{}.ecatz";'),
        ("cmajor", 'import "{}.cmaj";'),
    ],
)
@pytest.mark.parametrize(("circle", "cause"), [(2, "each other"), (99, "the limit is 32")])
def test_files_inside_each_other(language, line, circle, cause):
    ending = "bpm" if language == "beats" else line.split(".")[1].strip('";')
    files = {
        f"{folder}f{n}.{ending}": line.format(f"f{(n + 1) % circle}")
        for n in range(circle)
        for folder in ("", "./")
    }
    assert cause in error_of(line.format("f0"), language, host=MemoryHost(files)).message


START = Position(Source("test", ""), 0)


@pytest.mark.parametrize(
    "work", ["[a] * 500000 == [b] * 500000", "([a, b] * 250000).sort()", "([a, b] * 250000).unique()"]
)
def test_comparing_many_long_strings_can_be_stopped(work):
    text = f'a = "x" * 5000000; b = "x" * 5000000; {work}'
    with pytest.raises(OutOfTimeError):
        guarded(lambda: run(text), START, 0.3)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_stop_that_a_finalizer_swallows_is_sent_again():
    def spin():
        while True:
            pass

    def work():
        type("Slow", (), {"__del__": lambda self: spin()})()
        spin()

    with pytest.raises(OutOfTimeError):
        guarded(work, START, 0.01)


def test_memory_is_watched(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY_BYTES", 1)
    assert "GB of memory" in error_of('range(2000).map(n => "x" * 1000000)').message

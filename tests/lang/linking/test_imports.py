import pytest

from tests.programs import MemoryHost, error_of, run, shown

LIBRARIES = {
    "up.cflat": "def note up(note n, int by) { n.setOct(n.getOct() + by); return n; }",
    "up.bpm": "func up[Note N, int by] returns [Note] { pitch p = 12; return N + p; }",
    "up.m": "up(n, by) { return n .+ (12 * by); }",
    "up.ecatz": "def Note up(Note n, int by) { return new Note(n.m + 12 * by, n.r); }",
    "up.cmaj": "phrase up(pitch p, int by) { phrase made; return made + (p + 12 * by, (1, 4)); }",
    "up.stretto": "def note up(note n, int by) { return n + 12 * by }",
}
PIECES = {
    "a.cflat": "_DEFAULT_BEATS_ 4; def void main() { bplay((D 0 h), 30); }",
    "a.bpm": "import io;\nfunc start[None] returns [None] { Note N = (2, 2); io.play[N]; }",
    "a.m": "main() { set_tempo(30); play(Dh as Sequence); }",
    "a.ecatz": 'write([new Note(d4, hf)], 30, "a.mid");',
    "a.cmaj": "int compose() { phrase p; play(p + ($D4, (1, 2))); return 0; }",
    "a.stretto": "tempo 30; key G major; play D4h",
}


@pytest.mark.parametrize("name", PIECES)
def test_a_loop_transforms_what_a_file_plays_without_its_tempo_or_its_files(name):
    host = MemoryHost(PIECES)
    result = run(
        f'import "{name}" as piece\nloop a = piece.music + pass + `0`.bars(1).fit(1/2)', bars=2, host=host
    )
    assert result.notes == [(0, 2, 62), (2, 2, 60), (4, 2, 63), (6, 2, 60)]
    assert (result.bars[0].tempos, host.written) == ([(0, 120)], {})


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_loop_calls_a_files_functions(name):
    assert (
        run(f'import "{name}" as lib\nloop a = lib.up(E4, 1)', bars=1, host=MemoryHost(LIBRARIES)).pitches
        == [76] * 4
    )


def test_arrays_cross_both_ways():
    host = MemoryHost({"r.ecatz": "def Note[] tail(Note[] row) { return row[1:row.length]; }"})
    assert (
        shown('import "r.ecatz" as r\nr.tail([C4q, D4h, E4e]).map(n => note(n.pitch, n.length))', host)
        == "[D4h, E4e]"
    )


def test_a_dialects_variables_change_for_statements_and_never_for_loops():
    host = MemoryHost(
        {"c.ecatz": "int[] n = [0]; int m = 0; def int next() { n[0] = n[0] + 1; m += 1; return n[0] + m; }"}
    )
    result = run(
        'import "c.ecatz" as c\nprint(c.next())\nloop a = C4w + c.next()\nat 3 { print(c.next()) }',
        bars=3,
        host=host,
    )
    assert (result.lines, result.pitches) == (["2", "4"], [64, 64, 66])


def test_a_script_gives_its_instruments_with_or_without_a_name():
    host = MemoryHost({"rig.stretto": 'instrument bass = midi("Mono", 3)\nbass = C2q'})
    result = run(
        'import "rig.stretto"\nimport "rig.stretto" as rig\nplay bass on bass\nplay rig.bass on rig.bass',
        host=host,
    )
    assert [(each.target.name, each.target.channel) for _, each in result.sounds] == [("Mono", 3)] * 2


def test_a_script_with_loops_gives_what_it_plays_up_to_its_end():
    host = MemoryHost({"s.stretto": "loop a = C4w + pass\nat 3 { end }"})
    assert shown('import "s.stretto" as s\ns.music', host) == "C4w + C#4w"


def test_imports_are_found_from_the_importing_file():
    files = {"./sets/a.stretto": 'import "b.stretto" as b\nx = b.y', "./sets/b.stretto": "y = 7"}
    assert shown('import "sets/a.stretto" as a\na.x', MemoryHost(files)) == "7"


@pytest.mark.parametrize(
    ("text", "place", "expected"),
    [
        ('import "no.cmaj" as x', "test:1:8", "there is no file"),
        ('import "notes.txt" as x', "test:1:8", "must end in .stretto"),
        ('import "bad.cmaj" as x', "bad.cmaj:2:9", "must be an int"),
        ('import "ring.stretto" as x', "ring.stretto:1:8", "import each other"),
        ('import "n.stretto" as x\nx.bomp()', "test:2:3", "did you mean 'bump'"),
        ('import "n.stretto" as x\nloop a { x.bump(); return C4q }', "test:2:12", "would change 'n'"),
        ('if (true) { import "n.stretto" as x }', "test:1:20", "only at the top level"),
    ],
)
def test_faults_name_the_file_that_has_them(text, place, expected):
    files = {
        "bad.cmaj": "int compose() {\nint x = $C4;\nreturn 0; }",
        "ring.stretto": 'import "ring.stretto" as r',
        "n.stretto": "n = 0\ndef bump() { n++ }",
    }
    error = error_of(text, host=MemoryHost(files))
    assert (str(error.at), expected in error.message) == (place, True), error.message

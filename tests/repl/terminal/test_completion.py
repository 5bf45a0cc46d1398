import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from repl.commands import ports
from repl.terminal.completion import Completer
from tests.stage import Stage


@pytest.fixture
def completer(folder, monkeypatch):
    monkeypatch.setattr(ports, "output_names", lambda: ["Minilogue XD", 'The "Box"'])
    (folder / "sets").mkdir()
    (folder / "sets" / "night one.stretto").write_text(
        "tune = C4q; def up(phrase p, int by) { return p + by }"
    )
    stage = Stage().type(
        'riff = C4q + D4q; name = "x"; xs = [1, 2]; instrument warm = saw',
        "def phrase answer(phrase call, int up) { return call + up }",
        "loop lead = riff; loop low = riff - 12",
        'import "sets/night one.stretto" as night',
    )
    assert not stage.errors
    return Completer(stage.console)


@pytest.mark.parametrize(
    ("text", "offered", "not_offered"),
    [
        ("ri", ["riff"], ["answer"]),
        ("tem", ["tempo"], []),
        ("riff.", ["answer", "transpose", "length"], ["upper", "sqrt", "sum", "midi"]),
        ("name.", ["upper", "length"], ["answer", "transpose"]),
        ("xs.", ["map", "sum"], ["upper", "answer"]),
        ("xs[0].", ["sqrt"], ["map"]),
        ("play riff.answer(2).", ["transpose"], ["upper"]),
        ("1 + (riff + riff).length.", ["sqrt"], ["transpose"]),
        ("riff\n    .", ["transpose"], ["upper"]),
        ("C4q.", ["transpose"], ["upper"]),
        ("x = `c4 e4`.", ["transpose"], ["upper"]),
        ('"a.b".', ["upper"], ["transpose"]),
        ("def f(string word) { return word.", ["upper"], ["transpose"]),
        ("loop a {\n  part = riff * 2\n  return part.", ["transpose"], ["upper"]),
        ("loop a = last.", ["transpose"], ["upper"]),
        ("xs.map(n => n.sq", ["sqrt"], []),
        ("ni", ["night"], []),
        ("night.", ["tune", "up"], ["transpose"]),
        ("play riff on ", ["warm", "saw", "kit", "midi", 'midi("Minilogue XD")'], ["riff", "tempo"]),
        ("loop a on xd", ['midi("Minilogue XD")'], ["saw"]),
        ('play riff on midi("', ["Minilogue XD", 'The \\"Box\\"'], ["saw"]),
        ('midi("logue', ["Minilogue XD"], []),
        ('scale(C4, "do', ["dorian"], ["do"]),
        ('riff.snap("', ["blues"], ["Cm7"]),
        ('chord("F#m', ["F#m7"], []),
        ('chord(C4, "s', ["sus2"], []),
        ('progression("ii7 V', ["V7"], []),
        ("chords(`Am F#", ["F#m"], []),
        ('riff.filter("', ["high"], ["dorian"]),
        ("key D mi", ["minor", "mixolydian"], ["midi"]),
        ("mute lead ", ["low"], ["lead", "riff"]),
        ("x = `bd h", ["hh"], ["hush"]),
        (":sa", ["save"], []),
        (":help patt", ["patterns"], []),
        (":edit l", ["lead", "low"], ["length"]),
        (":lang c", ["cflat", "cmajor"], []),
        (":load se", ["sets/"], []),
        (":load sets/night o", ["sets/night one.stretto"], []),
        ('import "sets/', ["sets/night one.stretto"], []),
    ],
)
def test_candidates(completer, text, offered, not_offered):
    texts = {candidate.text for candidate in completer.insight(text).candidates}
    assert texts >= set(offered)
    assert not texts & set(not_offered)


@pytest.mark.parametrize("text", ["riff", "// ri", "/* riff.", 'print("ri', "x = 1", "x = ", "tempo 1."])
def test_nothing_is_offered(completer, text):
    assert completer.insight(text).candidates == ()


@pytest.mark.parametrize(
    ("text", "signature"),
    [
        ("answer(", "phrase answer(<phrase call>, int up)"),
        ("riff.answer(", "phrase answer(phrase call, <int up>)"),
        ("answer([C4, D4][0], ", "phrase answer(phrase call, <int up>)"),
        ("answer(`c4, e4", "phrase answer(<phrase call>, int up)"),
        ("answer(hz(", "pitch hz(<float hertz>)"),
        ("answer(hz(3), (1 + ", "phrase answer(phrase call, <int up>)"),
        ("night.up(", "phrase night.up(<phrase p>, int by)"),
        ("riff.transpose(", "phrase transpose(phrase music, <float semitones>)"),
        ("xs.reduce(0, ", "U reduce(T[] items, U first, <func(U, T) -> U combine>)"),
    ],
)
def test_signatures(completer, text, signature):
    call = completer.insight(text).call
    assert f"{call.before}<{call.current}>{call.after}".startswith(signature)


def test_a_dialect_offers_its_own_words_and_names():
    stage = Stage("--lang", "midilc").type("Sequence sequel;")
    offered = {
        each.text
        for text in ("seq", "Seq", "tem")
        for each in Completer(stage.console).insight(text).candidates
    }
    assert offered >= {"sequel", "Sequence"}
    assert "tempo" not in offered


PIECES = [*'.()[]{}`",\n :\\', "riff", "C4q", "midi", "on", "loop a", "=", "//", "int x", "1", "é", "night"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_a_candidate_replaces_only_text_that_is_there(completer, text):
    assert text.endswith(completer.insight(text).word)

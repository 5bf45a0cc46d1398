"""At the prompt, and imported into Stretto."""

import pytest

from lang.core.language import Reading
from lang.errors import UnfinishedError
from lang.languages import language_named
from lang.source import Source
from tests.programs import MemoryHost, error_of, run, shown

LIBRARY = """
func _above[Note N, pitch p] returns [Note] { return N + p; }
func _octave[freq f] returns [freq] { return f * 2; }
func _fifth[pitch p] returns [pitch] { return p + 7; }
func _fill[Measure M] returns [Measure] { M.add[(0, 1), 0]; return M; }
func _bars[Sheet S] returns [int] { return S.length; }
func _again[Sheet S, duration d] returns [Sheet] { return d * S; }
func _greet[String S] returns [String] { return S + "!"; }
"""


def typed(*inputs):
    return "".join(f"lang beats {{\n| {each}\n}}\n" for each in inputs)


@pytest.mark.parametrize(
    ("inputs", "text"),
    [
        (["1 + 2"], "3"),
        (["#alias La 440.0", "Note N = (La, 1)", "N + 12"], "(880.00, 1)"),
        (["Measure M = new Measure[2]", "M.add[(9, 1), 1]", "M"], "Measure[2]{(440.00, 1) at 1}"),
        (["func _f[] returns [int] { return 1; }", "func _f[] returns [int] { return 2; }", "_f[]"], "2"),
        (["int n", "for value in range[1, 3] { heap int k; k++; n += k; }", "n"], "6"),
        (["int n", "if (1) n = 5", "n"], "5"),
        (["import lib", "_fifth[1]"], "8"),
    ],
)
def test_shown(inputs, text):
    assert shown(typed(*inputs), MemoryHost({"./lib.bpm": LIBRARY})) == text


def test_undo_takes_back_a_change_to_a_measure():
    made, added, counted = map(typed, ["Measure M = new Measure[1]", "M.add[(0, 1), 0]", "io.log[M.length]"])
    script = f"{made} at 2 {{ {added} {counted} }}\n at 3 {{ undo }}\n at 4 {{ {counted} }}"
    assert run(script).printed == "10"


def test_the_prompt_keeps_the_performers_tempo():
    result = run("tempo 90\n" + typed("io.play[(0, 1)]"))
    assert (result.notes, result.bars[0].tempos[-1][1]) == ([(0, 1, 60)], 90)


@pytest.mark.parametrize(
    "text", ["func _f[] returns [] {", "if (1)", "int a =", "io.log[1,", "<-- a", "import"]
)
def test_unfinished(text):
    with pytest.raises(UnfinishedError):
        language_named("beats").read(Source("typed", text), Reading(MemoryHost(), True, {}))


@pytest.mark.parametrize(
    ("call", "text"),
    [
        ("_above(C4e, E4)", "E4e"),
        ("_octave(220.0)", "440.0"),
        ("_fifth(D4)", "A4"),
        ("_fill(Rq + E4q)", "C4q + E4q"),
        ("_bars(C4w + D4h + E4w + D4h + F4w)", "3"),
        ("_again(C4e + Rq, 2)", "C4e + Rq + C4e + Rq"),
        ('_greet("hi")', '"hi!"'),
    ],
)
def test_called_from_stretto(call, text):
    assert shown(f'import "lib.bpm" as b\nb.{call}', MemoryHost({"./lib.bpm": LIBRARY})) == text


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("_fifth(hz(450.0))", "between the keys"),
        ("_octave(-1.0)", "negative"),
        ("_again(C4q, -1)", "negative"),
    ],
)
def test_values_that_beats_cannot_have(call, message):
    host = MemoryHost({"./lib.bpm": LIBRARY})
    assert message in error_of(f'import "lib.bpm" as b\nb.{call}', host=host).message

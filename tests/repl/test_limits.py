"""Limits as a user meets them: on the command line, and at the prompt with a loop playing."""

import subprocess
import sys

import pytest

from repl.main import main
from tests.stage import Stage

TOO_MUCH = [
    ("stretto", "C4q * 2000000000", "2,000,000"),
    ("stretto", "`[[c4*9999]*9999]*9999`", "10,000"),
    ("stretto", "[[C4] * 9999] * 9999", "10,000,000"),
    ("stretto", "(" * 100_000, "200"),
    ("stretto", 's = "x"; while (true) s += s', "10,000,000"),
    ("stretto", "loop beat = C4q * 2000000000", "2,000,000"),
    ("stretto", "C4q" + ".reverse()" * 1300, "1,200"),
    ("cflat", 'string s = "x"; while (true) s = s + s;', "10,000,000"),
    ("beats", "std.chordify[(0, 1), 1] * 2000000000", "2,000,000"),
    ("midilc", "repeat(C, 2000000000)", "2,000,000"),
    ("ecatz", "[[c4] * 9999] * 9999", "10,000,000"),
    ("cmajor", "$C ** 2000000000", "2,000,000"),
]


@pytest.mark.parametrize(("language", "text", "limit"), TOO_MUCH, ids=lambda value: value[:30])
def test_the_music_plays_on_through_a_refusal(language, text, limit):
    stage = Stage().type("loop beat = C4q").wait(3)
    stage.type(f":lang {language}", text, ":lang stretto").wait(6)
    [error] = stage.errors
    assert "<prompt>:1:" in error and limit in error.partition("the limit is")[2]
    notes = stage.finish()
    assert len(notes) >= 16 and notes == [(beat, 1, 60) for beat in range(len(notes))]


@pytest.mark.parametrize(
    ("command", "text", "cause"),
    [
        (
            ["check"],
            "[" * 100_000,
            "1:201: error: brackets are nested too deeply here; the limit is 200",
        ),
        (["check"], "x" * 1_000_000, "x…xxxxxxxxxx' is not defined"),
        (
            ["render", "-o", "out.mid"],
            "play C4q * 2000000000",
            "big.stretto:1:10: error: this would make 2,000,000,000",
        ),
        (["render", "-o", "out.mid"], "loop a = `c4*64`\nat 999999 { end }", "the limit is 2,000,000"),
    ],
    ids=lambda value: value[0],
)
def test_the_command_line_refuses_and_writes_nothing(folder, capsys, command, text, cause):
    (folder / "big.stretto").write_text(text)
    assert main([*command, "big.stretto"]) == 1
    told = capsys.readouterr().err
    assert cause in told and len(told) < 500
    assert [path.name for path in folder.iterdir()] == ["big.stretto"]


def test_recursion_through_a_sort_does_not_overflow_the_stack(folder):
    (folder / "deep.stretto").write_text("def float f(int n) { [n].sort(f); return 1.0 }\nf(1)")
    command = [sys.executable, "-m", "repl", "render", "deep.stretto", "-o", "out.mid"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1 and "about 10,000 nested calls" in result.stderr


def test_the_variables_of_beats_can_be_edited():
    stage = Stage().type(":lang beats", "int low = 1, high = 9;")
    definitions = stage.console.scope.definitions
    assert definitions["low"].text == definitions["high"].text == "int low = 1, high = 9"

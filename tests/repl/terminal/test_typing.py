"""Entering text, in a real terminal."""

import re

import pytest

pytestmark = pytest.mark.realtime


def test_an_unfinished_statement_gets_another_line_which_is_indented(terminal):
    terminal.enter("def int twice(int n) {")
    terminal.wait_for("{\n…")
    terminal.enter("return 2 * n")
    terminal.wait_for("n\n…")
    terminal.enter("}\ntwice(21)")
    assert terminal.wait_for("42 : int").startswith("> def int twice(int n) {\n…     return 2 * n\n… }\n")


@pytest.mark.parametrize("how", ["paste", "type"])
def test_a_pasted_line_that_starts_with_a_dot_continues_the_one_before(terminal, how):
    getattr(terminal, how)('word = "live"\n\n    // turn it\n    .reverse()\n:loops\nword.upper()')
    terminal.press("Enter")
    screen = terminal.wait_for('"EVIL" : string')
    assert "no loop is running" in screen
    assert "error" not in screen


def test_a_paste_from_the_screen_loses_its_prompts_and_its_carriage_returns(terminal):
    terminal.paste("> [1,\r\n… 2].length")
    terminal.press("Enter")
    terminal.wait_for("> [1,\n… 2].length\n2 : int")


def test_messages_never_garble_the_line_being_typed(terminal):
    terminal.enter('loop talk { print("pass " + text(pass)); return Rs }')
    text = '"' + "all work and no play " * 3 + '".length'
    for start in range(0, len(text), 5):
        terminal.type(text[start : start + 5])
        terminal.wait_until(lambda: terminal.input_line() == f"> {text[: start + 5]}".rstrip())  # noqa: B023
    terminal.wait_for("pass 40", history=True)
    terminal.press("Enter")
    lines = terminal.wait_for("63 : int", history=True).splitlines()
    assert [line.strip() for line in lines if "all work" in line] == [f"> {text}"]
    assert sum(" bpm " in line for line in lines) == 1


def test_ctrl_c_clears_or_interrupts_and_the_music_and_what_was_typed_ahead_go_on(terminal):
    terminal.type("nonsense")
    terminal.press("C-c")
    terminal.enter("loop beat on kit = `bd*4`\nwhile (true) { }\n[6 * 7,\n8]")
    terminal.wait_until(lambda: re.search(r"(?s)\{ \}.*> 8\].*playing.*running", terminal.screen()))
    terminal.press("C-c")
    screen = terminal.wait_for("[42, 8] : int[]")
    assert "interrupted" in screen
    assert "nonsense" not in screen
    assert re.search(r"beat +kit +playing", screen)


def test_history_is_searched_and_recalled_by_its_start(terminal):
    terminal.enter("1234 + 1\n777 + 1")
    terminal.wait_for("778 : int")
    terminal.press("C-r", "234")
    terminal.wait_for("search back: 234")
    terminal.press("Enter", "C-e", "0", "Enter")
    terminal.wait_for("1244 : int")
    terminal.press("77", "Up", "C-e", "00", "Enter")
    terminal.wait_for("877 : int")


def test_vi_keys(terminal):
    terminal.press("F4")
    terminal.type("100 + 5")
    terminal.press("Escape")
    terminal.wait_for("vi normal")
    terminal.press("0", "r", "9", "Enter")
    terminal.wait_for(re.compile(r"(?s)905 : int.*vi insert"))
    assert (terminal.home / "state/stretto/keys").read_text() == "vi\n"
    terminal.press("F4")
    terminal.wait_until(lambda: "vi " not in terminal.status_bar())


def test_edit_brings_a_definition_back(terminal):
    terminal.enter("height = 12\n:edit height")
    terminal.wait_until(lambda: terminal.input_line() == "> height = 12" and ":edit" in terminal.screen())
    terminal.enter("5\nheight")
    terminal.wait_for("125 : int")


def test_bare_music_prints_a_piano_roll(terminal):
    terminal.enter("C4q + G4q")
    terminal.wait_for(": phrase\n   G4 │·       ███████▊│\n   C4 │███████▊·       │\n")


def test_a_huge_value_is_shortened(terminal):
    terminal.enter("range(5000)")
    assert re.search(r"(?s)\[0, 1, 2.{100,220} … .*: int\[\]", terminal.wait_for("int[]\n"))


def test_printed_text_cannot_command_the_terminal(terminal):
    (terminal.folder / "sly.stretto").write_text('print("a\x1b[2Jb")')
    terminal.enter(":load sly.stretto")
    terminal.wait_for("> :load sly.stretto\na\ufffd[2Jb")

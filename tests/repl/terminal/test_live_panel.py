"""The panel and the performer's keys, in a real terminal."""

import re
import time

import pytest

from tests.terminal import Terminal

pytestmark = pytest.mark.realtime

TWO_LOOPS = "loop drums on kit = `bd*4, ~ sd`; loop lead on saw = C4q + E4q + G4h"


def row(name, state):
    return re.compile(rf"\d {name} +\S+ +{state} +│.*│")


def test_a_loop_has_a_row_with_a_moving_playhead_and_f2_hides_it(terminal):
    terminal.enter(TWO_LOOPS)
    columns = set()

    def playhead_has_moved():
        if found := row("lead", "playing").search(terminal.screen()):
            assert re.search("[⠁-⣿]", found[0])
            columns.add(found[0].index("┃"))
        return len(columns) > 3

    terminal.wait_until(playhead_has_moved)
    assert re.search(r"late \d+  dropped \d+", terminal.screen())
    terminal.press("F2")
    terminal.wait_until(lambda: "drums lead" in terminal.status_bar() and "┃" not in terminal.screen())
    terminal.press("F2")
    terminal.wait_for(row("drums", "playing"))


def test_a_loop_that_fails_says_so(terminal):
    terminal.enter("loop shaky on saw = [C4w, D4w][pass]")
    terminal.wait_for(row("shaky", "failed"))


def test_keys_mute_and_hush_as_statements_that_the_take_keeps(terminal):
    terminal.enter(TWO_LOOPS)
    terminal.wait_for(row("lead", "playing"))
    terminal.type("half typed")
    terminal.press("M-2")
    terminal.wait_for(row("lead", "muted"))
    terminal.press("F6", "2", "F5")
    terminal.wait_for(row("drums", "muted"))
    terminal.press("F5", "F8")
    terminal.wait_for(
        "> mute lead\n> unmute lead\n> mute drums lead\n> unmute drums lead\n> hush\n> half typed"
    )
    terminal.press("C-c")
    terminal.enter(":save! keys.stretto")
    terminal.wait_for("saved keys.stretto")
    take = (terminal.folder / "keys.stretto").read_text()
    assert re.search(r"(?s) mute lead.* unmute lead.* mute drums lead.* unmute drums lead.* hush", take)


def test_panic_stops_the_loops_even_under_a_runaway_statement(terminal):
    terminal.enter(TWO_LOOPS + "\nwhile (true) { }")
    terminal.wait_for(re.compile(r"(?s)\{ \}.*playing.*running"))
    terminal.press("F9")
    terminal.wait_until(lambda: "interrupted" in (screen := terminal.screen()) and "┃" not in screen)


def test_tapping_sets_the_tempo_once(terminal):
    for _ in range(4):
        terminal.press("F3")
        time.sleep(0.3)
    (tempo,) = re.findall(r"> tempo (\d+)", terminal.wait_for("> tempo"))
    assert 60 < int(tempo) < 260
    terminal.wait_for(f" {tempo} bpm")
    terminal.enter("tempo 480")


def test_many_loops_fit_any_size_with_no_colour(tmp_path):
    loops = "; ".join(f"loop voice{number} on saw = `c4 e4`" for number in range(20))
    (tmp_path / "many.stretto").write_text(f"tempo 240; {loops}")
    with Terminal(tmp_path, "many.stretto", environment={"NO_COLOR": "1"}) as terminal:
        terminal.type("play C4q + riff")
        terminal.wait_for("not defined")
        for columns, rows, hidden in [(80, 24, 12), (44, 18, 15), (120, 40, 6), (80, 24, 12)]:
            terminal.resize(columns, rows)

            def is_whole(columns=columns, hidden=hidden):
                screen = terminal.screen()
                rules = [line for line in screen.splitlines() if "──" in line]
                return (
                    screen.splitlines()[-2] == f"   and {hidden} more"
                    and [len(rule) for rule in rules] == [columns]
                    and (screen.count("┃"), screen.count(" bpm ")) == (20 - hidden, 1)
                    and terminal.input_line() == "> play C4q + riff"
                )

            terminal.wait_until(is_whole, f"a whole screen of {columns} columns", 10)
        codes = ";".join(re.findall(r"\x1b\[([\d;]*)m", terminal.screen(styles=True))).split(";")
        assert set(codes) <= {"", "0", "1", "3", "4", "7", "39", "49"}
        terminal.resize(9, 3)
        terminal.press("C-c")
        terminal.resize(80, 24)
        terminal.enter("6 * 7")
        assert "error" not in terminal.wait_for("42 : int", history=True)

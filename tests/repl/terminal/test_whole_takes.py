"""Undoing, watching, saving, replaying and recovering a take, in a real terminal."""

import os
import re
import signal

import pytest

from tests.jack import AudioCapture, jack_server, wait_until
from tests.terminal import Terminal

pytestmark = pytest.mark.realtime


def wait_for_loops(terminal, **targets):
    """Until the panel has just these rows, all playing."""

    def rows():
        return re.findall(r"(?m)^ \d (\w+) +(\w+) +(\w+) +│", terminal.screen())

    wanted = [(name, target, "playing") for name, target in targets.items()]
    terminal.wait_until(lambda: rows() == wanted, wanted)


def test_a_change_is_undone_and_redone(terminal):
    terminal.enter("loop tune on saw = `c4`\nloop tune on bell = `e4`")
    wait_for_loops(terminal, tune="bell")
    terminal.enter(":undo")
    terminal.wait_for("undone at bar")
    wait_for_loops(terminal, tune="saw")
    terminal.enter(":redo")
    wait_for_loops(terminal, tune="bell")


def test_a_watched_file_is_followed_through_a_mistake_and_a_rename(tmp_path):
    watched, draft = tmp_path / "set.stretto", tmp_path / "draft"
    watched.write_text("tempo 480\nloop low on sub = `c2`\nloop high on bell = `c6`\n")
    with Terminal(tmp_path, "--watch", watched.name) as terminal:
        wait_for_loops(terminal, low="sub", high="bell")
        watched.write_text("tempo 480\nloop low on saw = rif\n")
        terminal.wait_for("set.stretto:2:19: error: 'rif' is not defined")
        wait_for_loops(terminal, low="sub", high="bell")
        draft.write_text("tempo 480\nloop low on saw = `c2`\n")
        draft.replace(watched)
        terminal.wait_for("set.stretto lands at bar")
        wait_for_loops(terminal, low="saw")


def test_a_killed_take_is_offered_resumed_and_saved_over_no_other_file(tmp_path):
    with Terminal(tmp_path) as terminal:
        terminal.enter("tempo 480; riff = C4q + G4q\nloop tune on pluck = riff")
        wait_for_loops(terminal, tune="pluck")
        os.kill(terminal.pid, signal.SIGKILL)
        terminal.wait_for_exit()
    with Terminal(tmp_path) as terminal:
        terminal.wait_for("the last take was cut short")
    (tmp_path / "other.stretto").write_text("// not this take")
    with Terminal(tmp_path, "--resume") as terminal:
        wait_for_loops(terminal, tune="pluck")
        terminal.enter("riff")
        terminal.wait_for("C4q + G4q : phrase")
        terminal.enter(":save other")
        terminal.wait_for("other.stretto already exists")
        terminal.enter(":save mine")
        terminal.wait_for("saved mine.stretto")
    assert (tmp_path / "other.stretto").read_text() == "// not this take"
    assert "loop tune on pluck = riff" in (tmp_path / "mine.stretto").read_text()


def test_a_replay_starts_at_a_bar_shows_its_statements_and_is_taken_over(tmp_path):
    (tmp_path / "take.stretto").write_text(
        "// stretto session 1\nseed 0\n"
        "at 1 { tempo 480; loop low on sub = `c2` }\n"
        "at 502 { loop high on bell = `c6` }\n"
        "at 900 { loop never on saw = `c4` }\n"
        "at 901 { end }\n"
    )
    with Terminal(tmp_path) as terminal:
        terminal.enter(":replay take.stretto 500")
        terminal.wait_for("[502] loop high on bell")
        wait_for_loops(terminal, low="sub", high="bell")
        terminal.enter("stop low\n:save mine")
        terminal.wait_for("saved mine.stretto")
        wait_for_loops(terminal, high="bell")
    saved = (tmp_path / "mine.stretto").read_text()
    assert "stop low" in saved and "never" not in saved


def test_a_dialect_is_typed_played_and_saved(tmp_path):
    with Terminal(tmp_path) as terminal:
        terminal.enter(":lang cmajor\nnote n = ($E4, (1,4));\nplay(n + n);\nprint(n / 2);")
        terminal.wait_for("\n($E4, (1,8))\n")
        terminal.enter(":save take.csv")
        terminal.wait_for("saved take.csv")
    rows = (tmp_path / "take.csv").read_text().splitlines()[1:]
    assert [row.split(",")[1:3] for row in rows] == [["1", "64"]] * 2


def test_the_demo_plays_on_a_device(tmp_path):
    with jack_server() as jack, AudioCapture(jack) as capture:
        with Terminal(tmp_path, "demo", environment=jack, waits=False):
            capture.connect()
            wait_until(lambda: abs(capture.audio()).max(initial=0) > 0.1, 30)
        assert not (tmp_path / "stretto-demo.wav").exists()

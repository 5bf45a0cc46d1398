import subprocess
import sys

import pytest

from repl import journal
from tests.jack import wait_until
from tests.stage import Stage, notes_of, take_of


@pytest.fixture
def killed_take(folder):
    prompt = subprocess.Popen(
        [sys.executable, "-m", "repl", "--seed", "5"], stdin=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    prompt.stdin.write(b"riff = C4w\nnonsense\nloop a = riff\n")
    prompt.stdin.flush()
    wait_until(
        lambda: any("loop a" in path.read_text() for path in journal.takes_folder().glob("*.stretto")), 60
    )
    assert journal.abandoned_takes() == []
    prompt.kill()
    prompt.communicate()
    [take] = journal.abandoned_takes()
    return take


def test_a_killed_take_is_offered_and_resumed_with_its_definitions_and_loops(killed_take):
    assert "--resume" in Stage().told[0]
    stage = Stage("--resume").wait(1).type("riff = riff + 2").wait(2)
    assert [pitch for _, _, pitch in stage.finish()] == [60, 62]
    assert stage.script.startswith("// stretto session 1\nseed 5\n\nat 1 { riff = C4w }")
    assert [pitch for _, _, pitch in notes_of(take_of(stage.script))] == [60, 60, 62]
    assert Stage().told == []


def test_a_half_written_block_loses_only_itself(killed_take):
    with killed_take.open("a") as file:
        file.write("at 9 {\n    def f() { }\n")
    assert Stage("--resume").told[-1] == "resumed at bar 2, with a"


def test_a_finished_take_is_kept_and_not_offered():
    Stage().type("play C4q").wait(1).console.close()
    [take] = journal.abandoned_takes()
    assert notes_of(take_of(take.read_text())) == [(0, 1, 60)]
    assert Stage().told == []


def test_an_unwritable_state_folder_is_said_once_and_stops_nothing(folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("XDG_STATE_HOME", str(folder / "file"))
    stage = Stage().type("x = 1", "play C4q").wait(1)
    assert [message.split(" in ")[0] for message in stage.told] == ["cannot keep a journal"]
    assert len(stage.take.notes) == 1

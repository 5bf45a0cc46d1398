"""Starting and ending, in a real terminal."""

import os
import signal
import subprocess
import sys

import pytest

from tests.processes import children_of, is_alive
from tests.terminal import Terminal

pytestmark = pytest.mark.realtime


def test_the_first_frame_needs_neither_the_language_nor_the_clock():
    script = "import sys, repl.main, repl.terminal.app; print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert not {"lark", "numpy", "scheduler", "lang.core", "lang.music"} & set(modules.split())


def test_what_is_typed_while_it_starts_is_run_before_ctrl_d_and_remembered(tmp_path):
    with Terminal(tmp_path, waits=False) as terminal:
        terminal.wait_for(" bpm ")
        terminal.enter("x = [40,\n2].sum()\nx")
        terminal.press("C-d")
        assert terminal.wait_for_exit() == 0
        assert terminal.is_restored()
        assert "> x = [40,\n… 2].sum()\n> x\n42 : int" in terminal.screen()
    with Terminal(tmp_path) as terminal:
        terminal.press("Up", "Up")
        terminal.wait_for("> x = [40,\n… 2].sum()")


@pytest.mark.parametrize("way", [":quit", "SIGTERM", "closed"])
def test_every_way_out_leaves_no_process_behind(tmp_path, way):
    (tmp_path / "not_a_folder").touch()
    with Terminal(tmp_path, environment={"XDG_STATE_HOME": str(tmp_path / "not_a_folder")}) as terminal:
        terminal.enter("loop beat on kit = `bd*4`")
        terminal.wait_for("playing")
        processes = [terminal.pid, *children_of(terminal.pid)]
        assert len(processes) > 1
        if way == "closed":
            terminal.hang_up()
        else:
            terminal.enter(way) if way == ":quit" else os.kill(terminal.pid, signal.SIGTERM)
            assert terminal.wait_for_exit() == (0 if way == ":quit" else 128 + signal.SIGTERM)
            assert terminal.is_restored()
            assert "Traceback" not in terminal.screen(history=True)
        terminal.wait_until(lambda: not any(map(is_alive, processes)))

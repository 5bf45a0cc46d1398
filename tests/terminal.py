"""Drives the real prompt in a real terminal: a tmux server of the test's own.

with Terminal(tmp_path) as terminal:
    terminal.enter("1 + 1")
    terminal.wait_for("2 : int")
"""

import contextlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

import platformdirs
import pytest

from tests.processes import is_alive

STRETTO = (sys.executable, "-m", "repl")
PATIENCE_SECONDS = 30
_PROJECT = Path(__file__).parent.parent
_MISSING_DEVICE = re.compile(r"^no (MIDI|sound): .*\n", re.MULTILINE)
"""Whether these come, and between which lines, depends on the machine."""

# The shell outlives the prompt, to note how that ended and in what state it left the terminal.
_SCRIPT = """sh -c 'echo $$ > "$0/pid"; exec "$@"' "$NOTES" "$@"
status=$?; stty -a > "$NOTES/stty"; echo $status > "$NOTES/status"; exec sleep 600"""


class Terminal:
    """Runs `stretto ARGUMENTS` in `folder`, which also holds its home. A second one there finds the first's state."""

    def __init__(self, folder, *arguments, columns=80, rows=24, environment=None, waits=True):
        if not shutil.which("tmux"):
            pytest.skip("tmux is not installed")
        self.folder, self._name = Path(folder), f"stretto-test-{uuid.uuid4().hex[:12]}"
        self.home = self.folder / "home"
        self._notes = self.home / self._name
        self._notes.mkdir(parents=True)
        self._environment = {
            **{name: value for name, value in os.environ.items() if name not in ("TMUX", "NO_COLOR")},
            "HOME": str(self.home),
            "XDG_STATE_HOME": str(self.home / "state"),
            "XDG_CONFIG_HOME": str(self.home / "config"),
            "XDG_DATA_HOME": str(self.home / "data"),
            # Compiling the synth's kernels again for each test would take minutes.
            "XDG_CACHE_HOME": platformdirs.user_cache_dir(),
            "PYTHONPATH": str(_PROJECT),
            "LC_ALL": "C.UTF-8",
            "SHELL": "/bin/sh",
            "NOTES": str(self._notes),
            # Unless a test brings a JACK server, the prompt must not find the developer's.
            "JACK_DEFAULT_SERVER": os.environ.get("JACK_DEFAULT_SERVER", self._name),
            "JACK_NO_START_SERVER": "1",
            **(environment or {}),
        }
        command = shlex.join(["sh", "-c", _SCRIPT, "sh", *STRETTO, *map(str, arguments)])
        size = ("-x", columns, "-y", rows)
        self._tmux(
            "start-server", ";", "set", "-g", "status", "off", ";", "new-session", "-d", *size, command
        )
        if waits:
            try:
                self.wait_until_idle()
            except BaseException:
                self.close()
                raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def type(self, text):
        """As keys, all at once. A newline is Enter."""
        self._send(text.replace("\n", "\r"))

    def enter(self, text):
        self.type(text + "\n")

    def paste(self, text):
        """As a terminal that marks its pastes does."""
        self._send(text, "-pr" if "\r" in text else "-p")

    def press(self, *keys):
        """By tmux's names: Enter, Tab, Up, C-c, M-1, F2 …"""
        self._tmux("send-keys", *keys)

    def resize(self, columns, rows):
        self._tmux("resize-window", "-x", columns, "-y", rows)

    def screen(self, *, styles=False, history=False):
        """With `history`, also what has scrolled away, and with wrapped lines joined."""
        screen = self._tmux("capture-pane", "-p", *["-e"] * styles, *["-J", "-S", "-"] * history)
        return _MISSING_DEVICE.sub("", screen)

    def status_bar(self):
        return next((line for line in reversed(self.screen().splitlines()) if " bpm " in line), "")

    def input_line(self):
        """The row that the cursor is on."""
        row, *lines = self._tmux("display-message", "-p", "#{cursor_y}", ";", "capture-pane", "-p").split(
            "\n"
        )
        return lines[int(row)]

    def wait_for(self, wanted, **how):
        """Text or a compiled pattern. Gives the screen that showed it; `how` is as for `screen`."""
        pattern = wanted if isinstance(wanted, re.Pattern) else re.compile(re.escape(wanted))
        return self.wait_until(lambda: pattern.search(screen := self.screen(**how)) and screen, repr(wanted))

    def wait_until(self, condition, what="the condition", seconds=None):
        deadline = time.monotonic() + (seconds or PATIENCE_SECONDS)
        while not (result := condition()):
            assert time.monotonic() < deadline, f"waited in vain for {what}:\n{self.screen(history=True)}"
            time.sleep(0.02)
        return result

    def wait_until_idle(self):
        """Until it has started and is running no statement. Keys that it has not yet read do not count."""
        idle = re.compile(r"  (ready|bar \d)(?!.*running)")
        self.wait_until(lambda: idle.search(self.status_bar()) or self._note("status"), "the prompt")
        assert not self._note("status"), f"the prompt has ended:\n{self.screen(history=True)}"

    @property
    def pid(self):
        """Of the prompt's process."""
        return int(self.wait_until(lambda: self._note("pid"), "the process"))

    def wait_for_exit(self):
        """Gives the exit status."""
        return int(self.wait_until(lambda: self._note("status"), "the exit"))

    def is_restored(self):
        """After the exit: the terminal echoes and edits lines again, and shows its cursor."""
        shows_cursor = self._tmux("display-message", "-p", "#{cursor_flag}").strip() == "1"
        return shows_cursor and {"echo", "icanon", "isig"} <= set(self._note("stty").split())

    def hang_up(self):
        """Closes the terminal under the prompt."""
        with contextlib.suppress(subprocess.CalledProcessError):
            socket = self._tmux("display-message", "-p", "#{socket_path}").strip()
            self._tmux("kill-server")
            Path(socket).unlink(missing_ok=True)

    def close(self):
        pid = None if self._note("status") else self._note("pid")
        self.hang_up()
        deadline = time.monotonic() + 10
        while pid and is_alive(int(pid)):
            if time.monotonic() > deadline:
                os.kill(int(pid), signal.SIGKILL)
                pytest.fail("the prompt outlived its terminal")
            time.sleep(0.02)

    def _note(self, name):
        path = self._notes / name
        return path.read_text().strip() if path.exists() else ""

    def _send(self, text, *options):
        self._tmux("load-buffer", "-", ";", "paste-buffer", "-d", *options, text=text)

    def _tmux(self, *words, text=""):
        return subprocess.run(
            ["tmux", "-u", "-f", os.devnull, "-L", self._name, *map(str, words)],
            input=text.encode(),
            env=self._environment,
            cwd=self.folder,
            capture_output=True,
            check=True,
        ).stdout.decode()

"""A first five minutes at the prompt. Each step waits for an input like its example."""

import re
from typing import NamedTuple

from repl.help import worded
from repl.topics import Topic


class Step(NamedTuple):
    text: str
    example: str
    done_by: str
    """A regular expression, loose enough for the user's own variations."""


STEPS = (
    Step(
        "Notes are a pitch and a length: q is a quarter, h a half. + joins them. Type this, then Enter:",
        "C4q + E4q + G4h",
        r"\b[A-G][#b]*\d",
    ),
    Step(
        "Give some music a name. e is an eighth, and & sounds notes together.",
        "riff = D4e + F4e + A4q + (C4h & G4h)",
        r"\briff\s*=",
    ),
    Step(
        "A loop plays until you stop it. Between backticks, the steps share one bar: "
        "bd is a kick, sd a snare, ~ a rest.",
        "loop drums on kit = `bd*4, ~ sd`",
        r"\bloop\s",
    ),
    Step(
        "Loop your riff too. It waits for the bar line. After on, Tab offers the instruments.",
        "loop lead on pluck = riff",
        r"\bloop\s.*\briff\b",
    ),
    Step(
        "Change the riff while it plays, and the loop follows. After the dot, Tab offers what fits.",
        "riff = riff.reverse()",
        r"\briff\s*[-+*&]?=|\briff\s*\.",
    ),
    Step(
        "Add a bass. (5,8) spreads five notes over eight steps, and a slow wave moves the filter.",
        "loop bass on acid = `d2(5,8)`.cutoff(sine.range(300, 2400).slow(4))",
        r"(?s)\bloop\s.*(?:bass|acid|cutoff)",
    ),
    Step("Push the tempo. You can also tap it, on F3.", "tempo 138", r"\btempo\s"),
    Step(
        "Any change can be taken back. A mistake needs no undoing: it changes nothing.", ":undo", r"\bundo\b"
    ),
    Step("Drop the drums out. unmute brings them back in time.", "mute drums", r"\b(?:mute|solo)\b"),
    Step("Stop everything. F8 does the same.", "hush", r"\b(?:hush|stop|end|panic)\b"),
    Step("All that you played is a script. Save it, under a name from the date and time:", ":save", r":save"),
)
_OPENING = "Try your own ideas at any time. :tutorial skips a step; :tutorial stop leaves."
_CLOSING = "That is the tutorial. :replay plays your take again, and :help has the rest."


class Tutorial:
    def __init__(self) -> None:
        self._step = len(STEPS)

    @property
    def is_running(self) -> bool:
        return self._step < len(STEPS)

    def start(self) -> str:
        self._step = 0
        return f"{_OPENING}\n{self._advice()}"

    def after(self, text: str) -> str | None:
        """The next step, if this accepted input completes the present one."""
        if not self.is_running or text.lstrip().startswith(":help"):
            return None
        return self.skip() if re.search(STEPS[self._step].done_by, text) else None

    def skip(self) -> str:
        self._step += 1
        return self._advice()

    def _advice(self) -> str:
        if not self.is_running:
            return f"\n{_CLOSING}"
        step = STEPS[self._step]
        return "\n" + worded(Topic(f"[{self._step + 1}/{len(STEPS)}] {step.text}", step.example))

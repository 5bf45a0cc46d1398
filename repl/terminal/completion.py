from typing import Any

from repl.terminal.hints import Insight


class Completer:
    def __init__(self, console: Any) -> None: ...
    def insight(self, text: str) -> Insight:
        return Insight()

"""How a writer fails."""

from collections.abc import Callable

Warn = Callable[[str], None]


class FileError(Exception):
    """The take cannot be written in this format. The message is for the user."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message

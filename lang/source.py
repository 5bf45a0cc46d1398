"""Source text, and places in it."""

from dataclasses import dataclass
from typing import NamedTuple

SESSION_HEADER = "// stretto session "


@dataclass(frozen=True, eq=False, repr=False)
class Source:
    name: str
    text: str
    folder: str = "."
    """Where the files that it imports are looked for."""
    first_line: int = 1

    @property
    def is_session(self) -> bool:
        return self.text.startswith(SESSION_HEADER)


class Position(NamedTuple):
    source: Source
    offset: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.offset) + self.source.first_line

    @property
    def column(self) -> int:
        return self.offset - self.source.text.rfind("\n", 0, self.offset)

    @property
    def line_text(self) -> str:
        return self.source.text[self.offset - self.column + 1 :].partition("\n")[0]

    def shifted(self, characters: int) -> "Position":
        return Position(self.source, self.offset + characters)

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

"""Piano rolls: a tall one for a value, and one of a single line for a loop."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from prompt_toolkit.formatted_text import StyleAndTextTuples

from lang.errors import printable
from repl.terminal.theme import fitted

if TYPE_CHECKING:
    from quicktions import Fraction

    from lang.live.bar import Bar
    from lang.music.event import Event
    from lang.music.phrase import Phrase

_MOST_ROWS = 12
_MOST_STROKES = 2000
_LONGEST_NOTE = 1000
_HITS_A_BAR = 16
_LABEL_WIDTH = 5
_COLUMNS_A_WHOLE_NOTE = (32, 16, 8, 4)
_BRAILLE = 0x2800
_BRAILLE_DOTS = ((0x40, 0x04, 0x02, 0x01), (0x80, 0x20, 0x10, 0x08))
"""The left and the right column of a cell, from the bottom up."""


class Lane(NamedTuple):
    height: float
    label: str


class Stroke(NamedTuple):
    start: float
    end: float
    lane: Lane


def piano_roll(music: "Phrase", width: int, bar_length: float = 1) -> StyleAndTextTuples:
    """A row for each pitch that sounds, under as many of the first bars as fit."""
    room = width - _LABEL_WIDTH - 3
    if music.count < 2 or room < 8:
        return []
    length = _at_most(music.length, room)
    scale = next((each for each in _COLUMNS_A_WHOLE_NOTE if length * each <= room), _COLUMNS_A_WHOLE_NOTE[-1])
    columns = max(1, min(room, math.ceil(length * scale)))
    events = [event for event in music.events[:_MOST_STROKES] if 0 <= event.start * scale < columns]
    strokes = _strokes(((float(event.start), event) for event in events), scale)
    lanes = sorted({stroke.lane for stroke in strokes})
    row_of = _spread(lanes, min(len(lanes), _MOST_ROWS))
    ground = [_ground(column, scale, bar_length) for column in range(columns)]
    rows = {row: ground.copy() for row in row_of.values()}
    for stroke in strokes:
        cells = _cells(stroke, columns)
        rows[row_of[stroke.lane]][cells.start : cells.stop] = "█" * (len(cells) - 1) + "▊"
    is_cut = music.length * scale > columns or music.count > _MOST_STROKES
    labels = {row: lane.label for lane, row in reversed(row_of.items())}
    fragments: StyleAndTextTuples = []
    for row in sorted(rows, reverse=True):
        fragments.append(("class:quiet", f"{fitted(labels[row].rjust(_LABEL_WIDTH), _LABEL_WIDTH)} │"))
        for is_note, run in groupby(rows[row], lambda cell: cell in "█▊"):
            fragments.append(("class:roll" if is_note else "class:quiet", "".join(run)))
        fragments.append(("class:quiet", "…\n" if is_cut else "│\n"))
    return fragments


def strokes_by_loop(bar: "Bar") -> dict[str, list[Stroke]]:
    """Drums are drawn short, whatever their step's length, so that the rhythm stands out."""
    from lang.music.event import Drum

    placed: dict[str, list[tuple[float, Event]]] = {}
    hit = bar.meter.bar_length / _HITS_A_BAR
    for sounded in bar.sounds[:_MOST_STROKES]:
        if sounded.is_looped:
            event = sounded.event
            if isinstance(event.sound, Drum) and event.length > hit:
                event = event._replace(length=hit)
            placed.setdefault(sounded.track, []).append((float(sounded.offset), event))
    return {name: _strokes(events, 1 / float(bar.meter.bar_length)) for name, events in placed.items()}


@lru_cache(maxsize=64)
def one_line_roll(strokes: tuple[Stroke, ...], width: int) -> str:
    """In braille, whose cells are four dots high and two wide."""
    lanes = sorted({stroke.lane for stroke in strokes})
    row_of, dots = _spread(lanes, len(_BRAILLE_DOTS[0])), [0] * width
    for start, end, lane in strokes:
        cells = _cells(Stroke(start * 2 * width, end * 2 * width, lane), 2 * width)
        # The gap keeps a repeated note apart from the next.
        for column in cells[:-1] or cells:
            dots[column // 2] |= _BRAILLE_DOTS[column % 2][row_of[lane]]
    return "".join(chr(_BRAILLE + cell) if cell else " " for cell in dots)


def _strokes(placed: Iterable[tuple[float, "Event"]], scale: float) -> list[Stroke]:
    return [
        Stroke(start * scale, (start + _at_most(event.length, _LONGEST_NOTE)) * scale, lane)
        for start, event in placed
        if (lane := _lane(event))
    ]


def _at_most(length: "Fraction", most: int) -> float:
    """An exact length may be too long to become a float."""
    return float(length) if length < most else most


def _lane(event: "Event") -> Lane | None:
    from lang.music.event import Drum, Sample
    from lang.music.notation import DRUM_WORDS
    from lang.music.pitch import Pitch

    match event.sound:
        case Pitch() as pitch:
            letter, alteration, octave = pitch.spelling()
            return Lane(round(pitch.number), f"{letter}{'#' * alteration}{'b' * -alteration}{octave}")
        case Drum(key):
            # Drums lie under all pitches.
            return Lane(key - 1000, DRUM_WORDS.get(key, str(key)))
        case Sample(name):
            return Lane(-2000, printable(name))
    return None


def _spread(lanes: Sequence[Lane], rows: int) -> dict[Lane, int]:
    """Keeps their order, with the lowest on the bottom row and the highest on the top one."""
    return {lane: round(rank * (rows - 1) / max(1, len(lanes) - 1)) for rank, lane in enumerate(lanes)}


def _cells(stroke: Stroke, columns: int) -> range:
    first = min(columns - 1, max(0, round(stroke.start)))
    return range(first, min(columns, max(first + 1, round(stroke.end))))


def _ground(column: int, scale: int, bar_length: float) -> str:
    if column and column % (scale * bar_length) == 0:
        return "┊"
    return "·" if scale > 4 and column % (scale // 4) == 0 else " "

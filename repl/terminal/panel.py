"""Draws the live panel and the status bar, to whatever size there is."""

from prompt_toolkit.formatted_text import StyleAndTextTuples, fragment_list_width
from prompt_toolkit.utils import get_cwidth

from lang.errors import printable
from repl.terminal.roll import one_line_roll
from repl.terminal.snapshot import LEVEL_STEPS, LoopRow, Snapshot
from repl.terminal.theme import LOOP_COLOURS, fitted

_NAME_WIDTHS = (6, 12)
_TARGET_WIDTHS = (8, 20)
_STATE_WIDTH = 8
_ROLL_GRAIN = 16
_KEY_HINTS = ("F1 help", "F2 panel", "F8 hush")
_MOST_BEAT_LIGHTS = 8


def panel_lines(snapshot: Snapshot, width: int, height: int) -> list[StyleAndTextTuples]:
    """A rule with the meters, then a row for each loop that there is room for."""
    loops = snapshot.loops
    shown = loops if len(loops) < height else loops[: max(0, height - 2)]
    name_width = _widest([row.name for row in shown], *_NAME_WIDTHS)
    room = width - name_width - _STATE_WIDTH - 9
    target_width = _widest([row.target for row in shown], *_TARGET_WIDTHS)
    target_width = max(0, min(target_width, room - _ROLL_GRAIN))
    room -= target_width
    roll_width = room - room % _ROLL_GRAIN or room
    lines = [_meters(snapshot, width)]
    for index, row in enumerate(shown):
        colour = "class:quiet" if row.state == "muted" else LOOP_COLOURS[index % len(LOOP_COLOURS)]
        lines.append(
            [
                ("class:quiet", f"{index + 1:2} "),
                (f"{colour} bold", fitted(row.name, name_width) + " "),
                ("", fitted(printable(row.target).replace("\n", " "), target_width) + " "),
                (f"class:state.{row.state}", fitted(row.state, _STATE_WIDTH) + " "),
                *(_roll(row, colour, roll_width, snapshot.playhead) if roll_width > 0 else []),
            ]
        )
    if hidden := loops[len(shown) :]:
        failed = sum(row.state == "failed" for row in hidden)
        lines.append([("class:quiet", f"   and {len(hidden)} more" + f", {failed} failed" * bool(failed))])
    return lines[:height]


def status_line(snapshot: Snapshot, width: int, notes: list[str], names_loops: bool) -> StyleAndTextTuples:
    """The notes are passing things, such as that a statement is running."""
    parts = [f"{snapshot.tempo:g} bpm", f"{snapshot.beats}/{snapshot.unit}", snapshot.key]
    if snapshot.bar:
        beats = range(1, snapshot.beats + 1) if snapshot.beats <= _MOST_BEAT_LIGHTS else ()
        lights = "".join("●" if beat == snapshot.beat else "○" for beat in beats)
        parts.append(f"bar {snapshot.bar}:{snapshot.beat} {lights}".rstrip())
    else:
        parts.append("ready" if snapshot.is_ready and not snapshot.loops else "starting")
    parts += notes
    if loops := snapshot.loops:
        names = " ".join(row.name + f"({row.state})" * (row.state != "playing") for row in loops)
        parts.append(names if names_loops else f"{len(loops)} loop{'s' * (len(loops) > 1)}")
    left, hints = " " + "  ".join(parts), list(_KEY_HINTS)
    while hints and get_cwidth(left) + len("  ".join(hints)) + 4 > width:
        hints.pop()
    right = "  ".join(hints) + " "
    return [("class:status bold", fitted(left, width - len(right))), ("class:status", right)]


def _meters(snapshot: Snapshot, width: int) -> StyleAndTextTuples:
    meters: StyleAndTextTuples = []
    if (level := snapshot.level) is not None:
        meters += [
            ("class:quiet", " level "),
            ("class:error" if level == LEVEL_STEPS else "class:state.playing", "■" * level),
            ("class:quiet", f"{'·' * (LEVEL_STEPS - level)}  load {snapshot.load_percent:2}% "),
        ]
    for word, count in (("late", snapshot.late), ("dropped", snapshot.dropped)):
        meters.append(("class:warning" if count else "class:quiet", f" {word} {count} "))
    rule = "─" * max(0, width - fragment_list_width(meters) - 2)
    return [("class:quiet", rule), *meters, ("class:quiet", "──")]


def _roll(row: LoopRow, colour: str, width: int, playhead: float) -> StyleAndTextTuples:
    cells, column = one_line_roll(row.strokes, width), int(playhead * width)
    return [
        ("class:quiet", "│"),
        (f"{colour} bold", cells[:column]),
        ("class:playhead", "┃"),
        (colour, cells[column + 1 :]),
        ("class:quiet", "│"),
    ]


def _widest(texts: list[str], least: int, most: int) -> int:
    return min(most, max([least, *map(get_cwidth, texts)]))

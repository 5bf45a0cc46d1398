"""docs/limits.md states the code's own numbers."""

import re
from pathlib import Path

from lang import limits
from lang.check.effort import MOST_LEVELS, MOST_LOOPS
from lang.core.printing import PRINTED_CHARACTERS
from lang.files import midi_chunks
from lang.files.midi import MIDI_FILE_BYTES
from lang.music.meter import FASTEST_TEMPO, SLOWEST_TEMPO
from lang.music.mini.parser import MOST_CHARACTERS
from lang.music.phrase import LONGEST_NOTE
from repl import disk
from repl.formats import ENDINGS
from scheduler.files import sheet
from synth.samples import LONGEST_SECONDS

PAGE = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
ROWS = {
    "a source file": ["SOURCE_CHARACTERS"],
    "any file that is read": [disk._BIGGEST_FILE / 1e6],
    "imports or includes inside each other": ["IMPORT_DEPTH"],
    "brackets inside each other, in code or in a pattern": ["NESTING"],
    "arrays or functions inside a type": ["NESTING"],
    "`else if` ladders, method chains and other nesting": [MOST_LEVELS],
    "`for` and `while` inside each other, in one function": [MOST_LOOPS],
    "calls inside each other": ["CALL_DEPTH"],
    "an integer, and each half of a ratio or length": ["NUMBER_BITS"],
    "an array": ["ARRAY_ITEMS"],
    "a string, or the text of a value": ["STRING_CHARACTERS"],
    "what a file, an input or a pass prints": [PRINTED_CHARACTERS],
    "a phrase": ["NOTES_IN_A_VALUE"],
    "one note": [LONGEST_NOTE],
    "one bar of a loop or a `play`": ["NOTES_IN_A_BAR"],
    "passes of one loop in a bar": ["PASSES_IN_A_BAR"],
    "a pattern literal": [MOST_CHARACTERS],
    "steps in a bar of a pattern": ["NOTES_IN_A_BAR"],
    "tempo": [SLOWEST_TEMPO, FASTEST_TEMPO],
    "a performance": ["BARS"],
    "a render": ["NOTES_IN_A_RENDER"],
    "a render to WAV or FLAC": ["SOUND_HOURS"],
    "a MIDI file that is read": [MIDI_FILE_BYTES, midi_chunks._MOST_CHUNKS, "NOTES_IN_A_VALUE"],
    "sheet music": [sheet.MOST_NOTES, sheet.MOST_BARS],
    "a sample": [LONGEST_SECONDS / 60],
    "`undo`": ["UNDO_STEPS"],
    "memory in use while a program runs": [limits.MEMORY_BYTES / 1e9],
    "checking a file or an input": ["CHECK_SECONDS"],
    "running a file or an input": ["STATEMENT_SECONDS"],
    "running an `at` block": ["CUE_SECONDS"],
    "a loop's pass, live": ["LIVE_PASS_SECONDS"],
    "a loop's pass, in a render": ["OFFLINE_PASS_SECONDS"],
}
"""A string names a constant of lang.limits."""


def test_the_table_has_the_numbers_of_the_code():
    rows = re.findall(r"(?m)^\| (.+) \| (.*\d.*) \|$", PAGE)
    stated = {
        what: [float(n.replace(",", "")) for n in re.findall(r"\d[\d,.]*", limit)] for what, limit in rows
    }
    assert stated == {what: [vars(limits).get(each, each) for each in row] for what, row in ROWS.items()}


def test_no_limit_is_left_out():
    listed = {each for row in ROWS.values() for each in row} | {"MEMORY_BYTES"}
    assert {name for name in vars(limits) if name.isupper()} <= listed


def test_the_endings_are_those_that_a_program_may_write():
    assert tuple(re.findall(r"`(\.[a-z]+)`", PAGE)) == ENDINGS

"""E-CATZ's standard library: read, write, randInt and print."""

import os
from collections.abc import Callable, Iterable

from quicktions import Fraction

from lang.core.commands import PLAYS, Marking
from lang.core.playing import play_at
from lang.core.printing import listed, print_text
from lang.core.runtime import evaluation
from lang.ecatz.arrays import Array, array_of_items
from lang.ecatz.notes import Note, in_turn, notes_of, pitch_text, rhythm_text, together
from lang.ecatz.table import TABLE
from lang.errors import ProgramError
from lang.music.meter import Tempo
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.setting import setting

__all__ = ["TABLE"]


@TABLE.declare("Note[] read(String filename)")
def _read(folder: str, name: str) -> Array:
    """From the working directory, where `write` puts its files, or else from beside the program."""
    from lang.files.midi import read_midi

    host = evaluation().host
    try:
        data = host.read(name)
    except ProgramError as error:
        try:
            data = host.read(os.path.join(folder, name))
        except ProgramError:
            raise error from None
    music = read_midi(data, name, host.warn).music
    return array_of_items(note for note in notes_of(music) if note.velocity)


def _writer(music_of: Callable[[Iterable[Note]], Phrase]) -> Callable[[bool, Array, int, str], None]:
    def write(interactive: bool, notes: Array, bpm: int, name: str) -> None:
        music, tempo = music_of(notes), Tempo(bpm)
        play_at(music, tempo, interactive)
        evaluation().host.write(name, music, [Marking(ZERO, tempo)])

    return write


for _name, _music_of in {"Note[]": in_turn, "Sequence": in_turn, "Harmony": together}.items():
    TABLE.add(f"void write({_name} notes, int bpm, String filename)", _writer(_music_of), effect=PLAYS)


@TABLE.declare("int randInt(int min, int max)")
def _random_int(lowest: int, highest: int) -> int:
    if lowest > highest:
        raise ProgramError(f"randInt's minimum, {lowest}, is above its maximum, {highest}")
    return lowest + int(Fraction(setting().random()) * (highest - lowest + 1))


@TABLE.declare("String <show>(T)")
def _shown(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case Pitch():
            return pitch_text(value)
        case Fraction():
            return rhythm_text(value)
        case Array():
            return listed(value, _shown)
    return "a function" if callable(value) else str(value)


TABLE.add("void print(T value)", lambda value: print_text(_shown(value) + "\n"))

"""The library `io`: playing, logging, the keyboard and files."""

import os
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from quicktions import Fraction

from lang.beats.bridges import phrase_of, sheet_of, units_of
from lang.beats.references import Part
from lang.beats.table import TABLE, add, text_of
from lang.beats.values import Measure, Note, Sheet, Units
from lang.core.commands import PLAYS, Marking, Play
from lang.core.playing import perform
from lang.core.printing import listed, print_text
from lang.core.runtime import Cell, evaluation
from lang.core.strip import Strip
from lang.errors import ProgramError
from lang.music.event import Drum
from lang.music.meter import Tempo
from lang.music.phrase import QUARTER, ZERO
from lang.music.pitch import Pitch
from lang.music.target import DEFAULT_TARGET, Target

_A_SECOND_A_UNIT = (Marking(ZERO, Tempo(60)),)
_TARGETS = {"io.play": DEFAULT_TARGET, "io.midi_out": Target("midi", "")}
LIVE_FORMS = {"io.play": "<play>", "io.midi_out": "<midiout>"}
"""For the prompt, where the tempo is the performer's."""


def _play(target: Target, markings: tuple[Marking, ...], music: Note | Measure | Sheet) -> None:
    perform(Play(phrase_of(music), target, markings=markings))


def _write(ending: str, name: Strip[int], music: Note | Measure | Sheet) -> None:
    path = text_of(name)
    if not os.path.basename(path).strip():
        raise ProgramError("this needs the name of a file")
    path += "" if os.path.splitext(path)[1] else ending
    evaluation().host.write(path, phrase_of(music), _A_SECOND_A_UNIT)


for _music in ("Note", "Measure", "Sheet"):
    for _name, _target in _TARGETS.items():
        add(f"void {_name}({_music} music)", partial(_play, _target, _A_SECOND_A_UNIT), effect=PLAYS)
        add(f"void {LIVE_FORMS[_name]}({_music} music)", partial(_play, _target, ()), effect=PLAYS)
    for _name, _ending in {"io.to_midi": ".mid", "io.to_sheet": ".musicxml"}.items():
        add(f"void {_name}(String file, {_music} music)", partial(_write, _ending))
        add(
            f"void {_name}({_music} music, String file)",
            lambda music, name, e=_ending: _write(e, name, music),
        )


def _from_midi(name: Strip[int]) -> Sheet:
    from lang.files.midi import read_midi

    host, path = evaluation().host, text_of(name)
    song = read_midi(host.read(path if os.path.splitext(path)[1] else path + ".mid"), path, host.warn)
    seconds = _clock(song.markings)
    if any(isinstance(event.sound, Drum) for event in song.music.events):
        host.warn(ProgramError(f"{path} has drums, which a Sheet cannot hold, so they are left out"))
    notes = [
        (seconds(start), Note(sound.hertz, seconds(start + length) - seconds(start), controls))
        for start, length, sound, controls in song.music.events
        if isinstance(sound, Pitch)
    ]
    return sheet_of(notes, seconds(song.music.length))


def _clock(markings: Sequence[Marking]) -> Callable[[Fraction], Units]:
    """Gives the seconds that have passed at a time in whole notes."""
    starts, passed, rates = [ZERO], [ZERO], [_seconds_a_whole_note(Tempo())]

    def seconds(time: Fraction) -> Fraction:
        index = bisect_right(starts, time) - 1
        return passed[index] + (time - starts[index]) * rates[index]

    for start, change in markings:
        if isinstance(change, Tempo):
            passed.append(seconds(start))
            starts.append(start)
            rates.append(_seconds_a_whole_note(change))
    return lambda time: units_of(seconds(time))


def _seconds_a_whole_note(tempo: Tempo) -> Fraction:
    # A MIDI file counts in microseconds.
    return Fraction(round(60e6 / tempo.quarters_per_minute), 10**6) / QUARTER


def _music_text(music: Note | Measure | Sheet) -> str:
    if isinstance(music, Note):
        return f"({music.hertz:.2f}, {_units_text(music.duration)})"
    if isinstance(music, Measure):
        notes = (f"{_music_text(note)} at {_units_text(start)}" for start, note in music.notes)
        return f"Measure[{_units_text(music.duration)}]" + listed(notes, str, "{}")
    return "Sheet" + listed(music, _music_text, "{}")


def _units_text(units: Units) -> str:
    return f"{float(units):.3f}".rstrip("0").rstrip(".")


def _held_text(text: Callable[[Any], str], reference: Cell[Any] | Part) -> str:
    return "null" if reference.get() is None else text(reference.get())


_TEXTS: dict[str, Callable[[Any], str]] = {
    **dict.fromkeys(("int", "whole", "bool", "pitch", "duration"), lambda number: str(int(number))),
    **dict.fromkeys(("float", "freq"), "{:.2f}".format),
    **dict.fromkeys(("Note", "Measure", "Sheet"), partial(_held_text, _music_text)),
    "String": partial(_held_text, text_of),
}
for _name, _text in _TEXTS.items():
    TABLE.add(f"string <show>({_name})", _text)
    TABLE.add(f"void io.log({_name} value)", lambda value, text=_text: print_text(text(value)))
TABLE.add("string <show>(T)", lambda value: "…")
TABLE.add("string <show>(key)", lambda code: chr(code).strip("\0"))
TABLE.add("key io.readKey()", lambda: ord(evaluation().host.read_key()[:1] or "\0"))
add("Sheet io.from_midi(String file)", _from_midi)

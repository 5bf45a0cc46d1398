"""Playing: each `play` is a voice of its own, from time 0, on the instrument that was last set."""

from typing import NamedTuple

from lang.core.commands import Play
from lang.core.playing import perform
from lang.core.runtime import evaluation, issue
from lang.errors import ProgramError
from lang.midilc.bridges import phrase_of
from lang.midilc.values import Value, require_number
from lang.music.meter import Tempo
from lang.music.programs import PROGRAM_NAMES, program_named

_VELOCITY = 90
_MOST_VOICES = 64
"""Later plays share the earlier ones' tracks, so that a play for each note makes a file that can be opened."""


class _Band(NamedTuple):
    """What a program has done so far. It is kept among the globals, in the slot that these functions take."""

    plays: int = 0
    first_program: int | None = None
    program: int | None = None


def begin_song(slot: str) -> None:
    evaluation().globals[slot] = _Band()
    issue(Tempo())


def end_song(slot: str) -> None:
    """The instrument is the whole song's, so the first one also takes what was played before it was set."""
    program, commands = _band(slot).first_program, evaluation().commands
    for index, command in enumerate(commands):
        if program is not None and isinstance(command, Play):
            music = command.music.map(
                lambda each: each._replace(controls={"program": program, **each.controls})
            )
            commands[index] = command._replace(music=music)


def play(slot: str, music: Value) -> None:
    band = _band(slot)
    controls: dict[str, object] = {"velocity": _VELOCITY, "voice": f"voice {band.plays % _MOST_VOICES + 1}"}
    if band.program is not None:
        controls["program"] = band.program
    perform(Play(phrase_of(music, controls), together=True))
    evaluation().globals[slot] = band._replace(plays=band.plays + 1)


def set_instrument(slot: str, name: str) -> None:
    band, program = _band(slot), program_for(name)
    first = program if band.first_program is None else band.first_program
    evaluation().globals[slot] = _Band(band.plays, first, program)


def set_tempo(tempo: Value) -> None:
    issue(Tempo(require_number(tempo, "a tempo")))


def program_for(name: str) -> int:
    number = name.strip()
    if not number.removeprefix("-").isdecimal():
        return program_named(name)
    if len(number) > 10 or not 0 <= int(number) < len(PROGRAM_NAMES):
        raise ProgramError(f"instruments are numbered from 0 to {len(PROGRAM_NAMES) - 1}")
    return int(number)


def _band(slot: str) -> _Band:
    try:
        band: _Band = evaluation().globals[slot]
    except KeyError:
        return _Band()
    return band

"""How programs play music, and how the dialects take in Stretto's values."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import groupby
from typing import Any, NamedTuple

from quicktions import Fraction

from lang.core.commands import Marking, Play
from lang.core.language import Bridge
from lang.core.runtime import issue
from lang.core.types import Type
from lang.errors import ProgramError
from lang.music.event import Event
from lang.music.meter import Tempo
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.playable import require_playable


def perform(play: Play) -> None:
    """Too much is refused here, where the error can name the statement."""
    require_playable(play.music)
    issue(play)


def play_at(music: Phrase, tempo: Tempo | None, interactive: bool, meters: Sequence[Marking] = ()) -> None:
    """At the prompt only a stated tempo is imposed, and only for as long as this music lasts."""
    markings: tuple[Marking, ...] = ()
    if music.length and not interactive:
        markings = (Marking(ZERO, tempo or Tempo()), *meters)
    elif music.length and tempo:
        markings = (Marking(ZERO, tempo), Marking(music.length, Tempo.RESUME))
    perform(Play(music, markings=markings))


def same_in_stretto(*types: Type) -> dict[Type, Bridge]:
    return {each: Bridge(each, _itself, _itself) for each in types}


def _itself(value: Any) -> Any:
    return value


def one_character(text: str) -> str:
    if len(text) != 1:
        raise ProgramError(f"a char is wanted, and this string has {len(text)} characters")
    return text


def on_a_key(sound: object, dialect: str) -> Pitch:
    if not isinstance(sound, Pitch):
        raise ProgramError(
            f"{dialect} has only pitched notes, and this music holds a drum, sample or message"
        )
    if sound.number != round(sound.number):
        raise ProgramError(f"{dialect} has only the pitches of a keyboard, and {sound} lies between them")
    return sound


class Step(NamedTuple):
    """Notes that start and end together, or with none a rest."""

    events: tuple[Event, ...]
    length: Fraction


def voices_of(music: Phrase, *, with_chords: bool) -> list[list[Step]]:
    """As few lines as will hold it with no overlaps. The first lasts to the music's end."""
    voices: list[list[Step]] = [[]]
    ends = [ZERO]
    idle: list[int] = [0]
    busy: list[tuple[Fraction, int]] = []
    in_order = sorted((event for event in music.events if event.length), key=_span)
    for (start, length), together in groupby(in_order, key=_span):
        for events in [tuple(together)] if with_chords else [(event,) for event in together]:
            while busy and busy[0][0] <= start:
                heappush(idle, heappop(busy)[1])
            if not idle:
                idle.append(len(voices))
                voices.append([])
                ends.append(ZERO)
            number = heappop(idle)
            if start > ends[number]:
                voices[number].append(Step((), start - ends[number]))
            voices[number].append(Step(events, length))
            ends[number] = start + length
            heappush(busy, (ends[number], number))
    if music.length > ends[0]:
        voices[0].append(Step((), music.length - ends[0]))
    return voices


def _span(event: Event) -> tuple[Fraction, Fraction]:
    return event.start, event.length

"""Writes a song as a Stretto program: a variable for each track, and a line for each bar."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, groupby

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.files.bar_map import BarMap
from lang.files.song import Song
from lang.live.moment import Moment
from lang.music.event import Controls, Event, Message
from lang.music.key import Key
from lang.music.meter import Tempo
from lang.music.notation import control_call, literal, source_of
from lang.music.phrase import ZERO, Phrase

_WIDTH = 100
_USUAL = ("velocity", 100)
_TERM = re.compile(r'(?: [+&] )?(?:"(?:[^"\\]|\\.)*+"|(?! [+&] ).)++')
"""A note with the operator before it. A line may break between two of these, as neither is within a string."""


def source_for(song: Song) -> str:
    bars, length = BarMap(song.markings), song.music.length
    if bars.bar_at(length).number > limits.BARS:
        raise ProgramError(f"this music is too long to write as source; the limit is {limits.BARS:,} bars")
    opening, changes = _markings(song, bars)
    sections, played, size = [opening], [], 0
    for name, events in _variables(song.music).items():
        shared = _shared_controls(events)
        sections.append([f"phrase {name}"])
        for line in _bar_lines(name, events, shared, bars, length):
            sections[-1].append(line)
            size += len(line) + 1
            _require_readable(size)
        played.append(name + _calls(shared))
    music = played or [source_of(song.music)]
    play = [f"play {music[0]}"] if len(music) == 1 else ["play (", "    " + "\n    & ".join(music), ")"]
    text = "\n\n".join("\n".join(section) for section in (*sections, play, changes) if section) + "\n"
    _require_readable(len(text))
    return text


def _require_readable(characters: int) -> None:
    if characters > limits.SOURCE_CHARACTERS:
        limit = f"{limits.SOURCE_CHARACTERS:,} characters"
        raise ProgramError(f"this is too long to write as source: the limit is {limit}; try --bars N")


def _markings(song: Song, bars: BarMap) -> tuple[list[str], list[str]]:
    """The statements for the beginning, and an `at` block for each later change."""
    stated = [(place.start, "meter", str(place.meter)) for place in bars.changes]
    for time, change in song.markings:
        if isinstance(change, Tempo):
            stated.append((time, "tempo", literal(change.quarters_per_minute).removesuffix(".0")))
        elif isinstance(change, Key):
            stated.append((time, "key", str(change)))
    current = {"key": str(Key())}
    statements: dict[Fraction, list[str]] = defaultdict(list)
    for time, word, value in sorted(stated, key=lambda statement: statement[0]):
        if current.get(word) != value and (time < song.music.length or not time):
            current[word] = value
            statements[time].append(f"{word} {value}")
    opening, changes = statements.pop(ZERO), []
    for time, own in statements.items():
        bar = bars.bar_at(time)
        changes.append(
            f"at {Moment(bar.number, 1 + (time - bar.start) * bar.meter.unit)} {{ {'; '.join(own)} }}"
        )
    return opening, changes


def _variables(music: Phrase) -> dict[str, list[Event]]:
    """Each voice's messages and then its notes, under names that no keyword or instrument has."""
    voices: dict[str, dict[str, list[Event]]] = defaultdict(lambda: {"controls": [], "notes": []})
    for event in music.events:
        kind = "controls" if isinstance(event.sound, Message) else "notes"
        voices[event.controls.get("voice", "")][kind].append(event)
    variables: dict[str, list[Event]] = {}
    numbers = count(2)
    for voice, kinds in voices.items():
        stem = "_".join(re.findall(r"[^\W\d_]+|[0-9]+", voice.lower()))[:30].rstrip("_")
        stem = stem if stem.isidentifier() else f"track_{stem}".rstrip("_") if stem.isascii() else "track"
        wanted = stem
        while f"{stem}_notes" in variables or f"{stem}_controls" in variables:
            stem = f"{wanted}_{next(numbers)}"
        variables |= {f"{stem}_{kind}": events for kind, events in kinds.items() if events}
    return variables


def _bar_lines(
    name: str, events: list[Event], shared: Controls, bars: BarMap, length: Fraction
) -> Iterator[str]:
    written, following = ZERO, 1
    for bar, group in groupby(events, key=lambda event: bars.bar_at(event.start)):
        if bar.start > written:
            numbers = following if following == bar.number - 1 else f"{following}-{bar.number - 1}"
            yield _statement(name, source_of(Phrase((), bar.start - written)), str(numbers))
        written, following = max(bar.start, min(bar.end, length)), bar.number + 1
        own = [event._replace(start=event.start - bar.start) for event in _without(shared, list(group))]
        yield _statement(name, _music(own, written - bar.start), str(bar.number))
    if written < length:
        yield _statement(name, source_of(Phrase((), length - written)), "to the end")


def _music(events: list[Event], length: Fraction) -> str:
    shared = _shared_controls(events) if len(events) > 1 else {}
    text = source_of(Phrase(_without(shared, events), length))
    return f"({text}){_calls(shared)}" if shared else text


def _statement(name: str, music: str, comment: str) -> str:
    if len(name) + len(music) <= _WIDTH:
        return f"{name} += {music}  // {comment}"
    lines = [""]
    for term in _TERM.findall(music):
        if lines[-1] and len(lines[-1]) + len(term) > _WIDTH:
            lines.append("")
        lines[-1] += term
    return f"{name} += (  // {comment}\n" + "".join(f"    {line.strip()}\n" for line in lines) + ")"


def _shared_controls(events: Sequence[Event]) -> Controls:
    """Those that all the events have alike, which are then written once."""
    return {
        name: value
        for name, value in events[0].controls.items()
        if (name, value) != _USUAL and all(event.controls.get(name) == value for event in events)
    }


def _without(shared: Controls, events: list[Event]) -> list[Event]:
    def own(controls: Controls) -> Controls:
        return {
            name: value for name, value in controls.items() if name not in shared and (name, value) != _USUAL
        }

    return [event._replace(controls=own(event.controls)) for event in events]


def _calls(controls: Controls) -> str:
    return "".join(control_call(name, literal(value)) for name, value in controls.items())

"""Writes music as Stretto source that evaluates to the same music."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import groupby

from quicktions import Fraction

from lang.music.drums import DRUMS
from lang.music.event import Drum, Event, Message, Sample
from lang.music.phrase import ZERO, Phrase

LENGTHS = {letter: Fraction(1, 2**power) for power, letter in enumerate("whqest")}
DRUM_WORDS = {key: word for word, key in reversed(DRUMS.items())}
_WRITTEN = {
    length * (2 - Fraction(1, 2**dots)): letter + "." * dots
    for letter, length in LENGTHS.items()
    for dots in range(3)
}
_OWN_SPEED = 60
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t", "\0": "\\0"})

Voice = list[list[Event]]
"""Chords, each of which ends before the next starts."""


def source_of(phrase: Phrase) -> str:
    """Voices that do not overlap themselves, joined by `&`."""
    voices = voices_of(phrase.events) or [[]]
    end = max((event.start + event.length for event in phrase.events), default=ZERO)
    lines = [_line(voice) for voice in voices]
    if end < phrase.length:
        lines[0] += _rest(phrase.length - _end_of(voices[0]))
    text = " & ".join(" + ".join(line) for line in lines) or "rest(0)"
    if len(lines) == len(lines[0]) == 1 and text.startswith("("):
        text = text[1:-1]
    return f"({text}).lasting({phrase.length})" if end > phrase.length else text


def voices_of(events: Iterable[Event]) -> list[Voice]:
    """Each chord goes to the first voice that is free."""
    voices: list[Voice] = []
    busy: list[tuple[Fraction, int]] = []
    free: list[int] = []
    ordered = sorted(events, key=lambda event: (event.start, event.length > 0, -event.length))
    for (start, length), chord in groupby(ordered, key=lambda event: (event.start, event.length)):
        while busy and busy[0][0] <= start:
            heappush(free, heappop(busy)[1])
        if not free:
            free.append(len(voices))
            voices.append([])
        number = heappop(free)
        voices[number].append(list(chord))
        heappush(busy, (start + length, number))
    return voices


def literal(value: object) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case str():
            return f'"{value.translate(_ESCAPES)}"'
        case float() if "." not in repr(value):
            return repr(value).replace("e", ".0e")
    return str(value)


def control_call(name: str, argument: str) -> str:
    return f".{name}({argument})"


def _end_of(voice: Voice) -> Fraction:
    return voice[-1][0].start + voice[-1][0].length if voice else ZERO


def _line(voice: Voice) -> list[str]:
    parts, time = [], ZERO
    for chord in voice:
        parts += [*_rest(chord[0].start - time), _chord(chord)]
        time = chord[0].start + chord[0].length
    return parts


def _rest(length: Fraction) -> list[str]:
    if not length:
        return []
    return [f"R{_WRITTEN[length]}" if length in _WRITTEN else f"rest({length})"]


def _chord(events: Sequence[Event]) -> str:
    return _note(events[0]) if len(events) == 1 else f"({' & '.join(map(_note, events))})"


def _note(event: Event) -> str:
    sound, length = event.sound, event.length
    if isinstance(sound, Drum):
        text = f"drum({literal(DRUM_WORDS.get(sound.key, sound.key))}, {length})"
    elif isinstance(sound, Sample):
        text = f"`{sound.word}`.bars(1).fit({length})"
        text += f".transpose({literal(shift)})" if (shift := round(sound.pitch - _OWN_SPEED, 9)) else ""
    elif isinstance(sound, Message):
        text = f"message({literal(sound.kind)}, [{', '.join(map(literal, sound.data))}])"
    elif length in _WRITTEN and not str(sound).endswith(")"):
        text = f"{sound}{_WRITTEN[length]}"
    else:
        text = f"note({sound}, {length})"
    return text + "".join(control_call(name, literal(value)) for name, value in event.controls.items())

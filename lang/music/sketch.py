"""Shows how a pattern or a signal begins. They are endless, so this is a picture of them and not their source."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from quicktions import Fraction

from lang.music.event import Drum, Event, Message, Sample
from lang.music.notation import DRUM_WORDS, control_call, literal, voices_of
from lang.music.pattern import Pattern
from lang.music.phrase import ZERO
from lang.music.pitch import Pitch

_MOST_BARS = 4
_MOST_CHARACTERS = 600
_FINEST_GRID = 192
_SIGNAL_POINTS = 8


def pattern_sketch(pattern: Pattern) -> str:
    """Its first bars in the mini-notation, with `…` unless they seem to repeat from there on."""
    bars = [_starting_in(pattern, bar) for bar in range(2 * _MOST_BARS)]
    periods = [size for size in range(1, _MOST_BARS + 1) if bars[size:] == bars[:-size]]
    count = min(periods, default=_MOST_BARS)
    layers: dict[tuple[str, ...], list[Event]] = {}
    for number, bar in enumerate(bars[:count]):
        for event in bar:
            layers.setdefault(tuple(event.controls), []).append(event._replace(start=event.start + number))
    text = " & ".join(_with_controls(events, count) for events in layers.values()) or "`~`"
    is_whole = periods and pattern.bars <= len(bars) and len(text) <= _MOST_CHARACTERS
    return text if is_whole else f"{text[:_MOST_CHARACTERS]} …"


def signal_sketch(signal: Pattern) -> str:
    """Its values at even steps through the first bar."""
    values = (signal.value_at(Fraction(step, _SIGNAL_POINTS)) for step in range(_SIGNAL_POINTS))
    return f"`{' '.join(map(_word, values))}` …"


def _starting_in(pattern: Pattern, bar: int) -> list[Event]:
    """Events in bars and not whole notes, whose sounds may also be numbers and words."""
    events = [
        Event(each.onset - bar, each.release - each.onset, each.value, each.controls)
        for each in pattern.query(Fraction(bar), Fraction(bar + 1))
        if each.onset == each.begin and not isinstance(each.value, Message)
    ]
    return sorted(events, key=lambda event: event.start)


def _with_controls(events: Sequence[Event], bars: int) -> str:
    text = f"`{_bars(events, bars)}`"
    for name, first in events[0].controls.items():
        values = dict.fromkeys(Event(each.start, each.length, each.controls[name], ()) for each in events)  # type: ignore[arg-type]
        is_steady = all(each.sound == first for each in values)
        text += control_call(name, literal(first) if is_steady else f"`{_bars(list(values), bars)}`")
    return text


def _bars(events: Sequence[Event], count: int) -> str:
    if count == 1:
        return _span(events, ZERO, 1)
    if any(event.start + event.length > math.floor(event.start) + 1 for event in events):
        return f"[{_span(events, ZERO, count)}]/{count}"
    bars = (
        _span([event for event in events if math.floor(event.start) == bar], Fraction(bar), 1)
        for bar in range(count)
    )
    return f"<{' '.join(_bracketed(bar) for bar in bars)}>"


def _span(events: Sequence[Event], begin: Fraction, length: int) -> str:
    return ", ".join(_steps(voice, begin, begin + length) for voice in voices_of(events)) or "~"


def _steps(chords: Sequence[Sequence[Event]], begin: Fraction, end: Fraction) -> str:
    marks = [(begin, "~")]
    for chord in chords:
        word = ",".join(_word(event.sound) for event in chord)
        marks.append((chord[0].start, f"[{word}]" if len(chord) > 1 else word))
        marks.append((min(chord[0].start + chord[0].length, end), "~"))
    steps = [(word, until - at) for (at, word), (until, _) in pairwise([*marks, (end, "")]) if until > at]
    grid = math.lcm(*(length.denominator for _, length in steps))
    weights = [max(1, round(length * min(grid, _FINEST_GRID))) for _, length in steps]
    unit = math.gcd(*weights)
    return " ".join(_weighted(word, weight // unit) for (word, _), weight in zip(steps, weights, strict=True))


def _weighted(word: str, weight: int) -> str:
    return " ".join([word] * weight) if weight == 1 or (word == "~" and weight < 4) else f"{word}@{weight}"


def _bracketed(steps: str) -> str:
    return f"[{steps}]" if " " in steps else steps


def _word(value: Any) -> str:
    match value:
        case None:
            return "~"
        case Pitch():
            return str(value).lower()
        case Drum(key):
            return DRUM_WORDS.get(key, f"drum({key})")
        case Sample(word=name) | str(name):
            return name
    return f"{float(value):.3f}".rstrip("0").rstrip(".").replace("-0", "0", abs(value) < 0.0005)

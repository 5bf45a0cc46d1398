"""Writes music as Stretto source."""

from itertools import groupby

from quicktions import Fraction

from lang.music.drums import DRUMS
from lang.music.event import Drum, Event, Message, Sample
from lang.music.phrase import ZERO, Phrase

LENGTHS = {letter: Fraction(1, 2**power) for power, letter in enumerate("whqest")}
_WRITTEN = {
    length * (2 - Fraction(1, 2**dots)): letter + "." * dots
    for letter, length in LENGTHS.items()
    for dots in range(3)
}
_DRUM_WORDS = {key: word for word, key in reversed(DRUMS.items())}


def source_of(phrase: Phrase) -> str:
    """Source for the same notes: voices that do not overlap themselves, joined by `&`."""
    voices: list[list[str]] = [[]]
    ends = [ZERO]
    notes = sorted(
        (e for e in phrase.events if not isinstance(e.sound, Message)), key=lambda e: (e.start, -e.length)
    )
    for (start, length), together in groupby(notes, key=lambda event: (event.start, event.length)):
        voice = next((number for number, end in enumerate(ends) if end <= start), len(ends))
        if voice == len(ends):
            voices.append([])
            ends.append(ZERO)
        written = [_note(event) for event in together]
        voices[voice] += _rest(start - ends[voice])
        voices[voice].append(written[0] if len(written) == 1 else f"({' & '.join(written)})")
        ends[voice] = start + length
    if max(ends) < phrase.length:
        voices[0] += _rest(phrase.length - ends[0])
    text = " & ".join(" + ".join(voice) for voice in voices) or "rest(0)"
    is_one_chord = len(voices) == len(voices[0]) == 1 and text.startswith("(")
    return text[1:-1] if is_one_chord else text


def _rest(length: Fraction) -> list[str]:
    if not length:
        return []
    return [f"R{_WRITTEN[length]}" if length in _WRITTEN else f"rest({length})"]


def _note(event: Event) -> str:
    sound, length = event.sound, event.length
    if isinstance(sound, Drum):
        text = (
            f'drum("{_DRUM_WORDS[sound.key]}", {length})'
            if sound.key in _DRUM_WORDS
            else f"drum({sound.key}, {length})"
        )
    elif isinstance(sound, Sample):
        text = f"`{sound.name}`.bars(1).fit({length})"
    elif length in _WRITTEN and not str(sound).endswith(")"):
        text = f"{sound}{_WRITTEN[length]}"
    else:
        text = f"note({sound}, {length})"
    controls = [
        f".{name}({_setting(value)})"
        for name, value in event.controls.items()
        if name.isidentifier() and name != "voice"
    ]
    return text + "".join(controls)


def _setting(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)

"""E-CATZ's notes, and how a row of them becomes music and back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from quicktions import Fraction

from lang.core.playing import on_a_key
from lang.errors import ProgramError
from lang.music.controls import USUAL_VELOCITY
from lang.music.event import Controls, Drum, Event, Message
from lang.music.phrase import QUARTER, ZERO, Phrase
from lang.music.pitch import Pitch

RHYTHMS = {name: Fraction(1, 2**power) for power, name in enumerate(("wh", "hf", "qr", "et", "st", "ts"))}
_RHYTHM_NAMES = {length: name for name, length in RHYTHMS.items()}
LOUDEST = 128
MIDDLE_C = Pitch(60, "C")
"""Of Stretto's notes, where they state none."""


@dataclass(frozen=True, slots=True, eq=False)
class Note:
    """A program sees the first three fields. The others let a plain row of notes hold chords and rests."""

    pitch: Pitch = MIDDLE_C
    rhythm: Fraction = QUARTER
    velocity: int = LOUDEST
    companions: tuple["Note", ...] = ()
    """The other notes of a Harmony that became one step of a Sequence."""
    before: Fraction = ZERO
    """The silence that leads up to it."""
    advance: Fraction | None = None
    """How soon the next note starts, where that is before this one ends."""
    after: Fraction = ZERO
    controls: Controls = field(default_factory=dict)
    is_drum: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.velocity <= LOUDEST:
            raise ProgramError(f"a velocity is 0 to {LOUDEST}, not {self.velocity}")

    @property
    def midi(self) -> int:
        return int(self.pitch.number)

    def transposed(self, semitones: int) -> "Note":
        companions = tuple(each.transposed(semitones) for each in self.companions)
        return replace(self, pitch=self.pitch.transposed(semitones), companions=companions)

    def events(self, start: Fraction) -> list[Event]:
        return [
            Event(
                start,
                note.rhythm,
                Drum(note.midi) if note.is_drum else note.pitch,
                {**note.controls, "velocity": min(note.velocity, 127)},
            )
            for note in (self, *self.companions)
            if note.velocity
        ]

    @property
    def longest(self) -> Fraction:
        return max(note.rhythm for note in (self, *self.companions))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and self.pitch == other.pitch

    def __hash__(self) -> int:
        return hash(self.pitch)

    def __str__(self) -> str:
        return " & ".join(
            f"Note({pitch_text(note.pitch)}, {rhythm_text(note.rhythm)}, {note.velocity})"
            for note in (self, *self.companions)
        )


def pitch_text(pitch: Pitch) -> str:
    letter, alteration, octave = pitch.spelling()
    if not 0 <= octave <= 9:
        return str(pitch.number)
    return f"{letter.lower()}{'#' * alteration}{'@' * -alteration}{octave}"


def rhythm_text(rhythm: Fraction) -> str:
    return _RHYTHM_NAMES.get(rhythm) or str(rhythm)


def as_one_step(harmony: Iterable[Note]) -> list[Note]:
    """Nothing, for a Harmony with no notes."""
    notes = [
        replace(note, companions=(), before=ZERO, advance=None, after=ZERO)
        for step in harmony
        for note in (step, *step.companions)
    ]
    return [replace(notes[0], companions=tuple(notes[1:]))] if notes else []


def in_turn(notes: Iterable[Note]) -> Phrase:
    parts, time, end = [], ZERO, ZERO
    for note in notes:
        time += note.before
        parts.append((time, Phrase(note.events(ZERO))))
        end = max(end, time + note.longest)
        time += note.longest + note.after if note.advance is None else note.advance
    return Phrase.placed(parts, max(time, end))


def together(notes: Iterable[Note]) -> Phrase:
    return in_turn(as_one_step(notes))


def notes_of(music: Phrase) -> list[Note]:
    """In onset order, each knowing where the next begins. Music that is only a rest is one silent note."""
    events: Sequence[Event] = [event for event in music.events if not isinstance(event.sound, Message)]
    if not events:
        return [Note(rhythm=music.length, velocity=0)] if music.length else []
    next_starts = [*(event.start for event in events[1:]), music.length]
    notes = [
        _note_of(event, following - event.start) for event, following in zip(events, next_starts, strict=True)
    ]
    return [replace(notes[0], before=events[0].start), *notes[1:]]


def _note_of(event: Event, gap: Fraction) -> Note:
    sound = event.sound
    return Note(
        Pitch(sound.key) if isinstance(sound, Drum) else on_a_key(sound, "E-CATZ"),
        event.length,
        round(event.controls.get("velocity", USUAL_VELOCITY)),
        advance=gap if gap < event.length else None,
        after=max(ZERO, gap - event.length),
        controls=event.controls,
        is_drum=isinstance(sound, Drum),
    )

"""C♭'s notes."""

import re
from dataclasses import dataclass, replace

from quicktions import Fraction

from lang.cflat.numbers import exact, float_text, single
from lang.core.playing import Step, on_a_key, voices_of
from lang.errors import ProgramError
from lang.music.event import NO_CONTROLS, Controls
from lang.music.phrase import Phrase
from lang.music.pitch import SEMITONES, Pitch

_PLAIN_RHYTHMS = {"s": 0.25, "e": 0.5, "q": 1.0, "h": 2.0, "w": 4.0}
RHYTHMS = _PLAIN_RHYTHMS | {f"{letter}.": beats * 1.5 for letter, beats in _PLAIN_RHYTHMS.items()}
_RHYTHM_LETTERS = {beats: letter for letter, beats in RHYTHMS.items()}
_ALTERATIONS = {"": 0, ".": 0, "+": 1, "-": -1}
_TONE = re.compile(r"[A-GR][+\-.]?")
REST = "R"


@dataclass(frozen=True, slots=True, eq=False)
class Note:
    tone: str
    """As written: a natural's point stays, as it cancels an accidental in a measure."""
    octave: int
    rhythm: float
    """In beats."""

    @staticmethod
    def of(tone: str, octave: int, rhythm: float | str) -> "Note":
        return Note(_checked_tone(tone), octave, _checked_rhythm(rhythm))

    @property
    def beats(self) -> Fraction:
        return exact(self.rhythm)

    def with_tone(self, tone: str) -> "Note":
        return replace(self, tone=_checked_tone(tone))

    def with_octave(self, octave: int) -> "Note":
        return replace(self, octave=octave)

    def with_rhythm(self, rhythm: float | str) -> "Note":
        return replace(self, rhythm=_checked_rhythm(rhythm))

    def music(self, controls: Controls = NO_CONTROLS) -> Phrase:
        return Phrase.note(self.pitch, self.beats / 4, controls)

    @property
    def pitch(self) -> Pitch | None:
        if self.tone == REST:
            return None
        letter, accidental = self.tone[0], self.tone[1:]
        return Pitch(60 + 12 * self.octave + SEMITONES[letter] + _ALTERATIONS[accidental], letter)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __str__(self) -> str:
        return f"({self.tone} {self.octave} {_RHYTHM_LETTERS.get(self.rhythm) or float_text(self.rhythm)})"

    @property
    def _identity(self) -> tuple[str, int, float]:
        return self.tone.rstrip("."), 0 if self.tone == REST else self.octave, self.rhythm


DEFAULT_NOTE = Note("C-", 0, 1.0)


def rest(beats: Fraction) -> Note:
    return Note(REST, 0, single(float(beats)))


def note_from_step(step: Step) -> Note:
    if not step.events:
        return rest(step.length * 4)
    pitch = on_a_key(step.events[0].sound, "C♭")
    letter, alteration, octave = pitch.spelling()
    if abs(alteration) > 1:
        letter, alteration, octave = Pitch(pitch.number).spelling()
    return Note.of(letter + "+" * alteration + "-" * -alteration, octave - 4, single(float(step.length * 4)))


def note_from_music(music: Phrase) -> Note:
    steps = voices_of(music, with_chords=False)[0]
    if not steps:
        raise ProgramError("a note of C♭ must have a length")
    return note_from_step(steps[0])


def _checked_tone(tone: str) -> str:
    if not _TONE.fullmatch(tone):
        raise ProgramError(f'"{tone[:20]}" is no tone; a tone is A to G or R, then perhaps +, - or a point')
    return REST if tone[0] == REST else tone


def _checked_rhythm(rhythm: float | str) -> float:
    if isinstance(rhythm, str):
        if rhythm not in RHYTHMS:
            raise ProgramError(f'"{rhythm[:20]}" is no rhythm; the letters are s, e, q, h and w, also dotted')
        return RHYTHMS[rhythm]
    if not rhythm > 0:
        raise ProgramError(f"a rhythm must be a positive float, not {float_text(rhythm)}")
    return rhythm

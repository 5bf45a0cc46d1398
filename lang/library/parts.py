"""Taking music apart into its notes, and changing it note by note. `music[i]` and `for (n in music)` do too."""

from collections.abc import Callable, Iterable
from itertools import groupby, pairwise

from quicktions import Fraction

from lang import limits
from lang.core.operators import item_at
from lang.core.strip import Strip
from lang.errors import ProgramError
from lang.library.table import declare
from lang.music.controls import USUAL_VELOCITY
from lang.music.event import Drum, Event, Message, Sample
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, reworked
from lang.music.setting import setting


class _TakenNote(Phrase):
    """A note on its own, which remembers where it stood."""

    __slots__ = ("start",)

    def __init__(self, event: Event) -> None:
        super().__init__([event._replace(start=ZERO)], event.length)
        self.start = event.start


@declare("ratio length(phrase music)", "How long it lasts, in whole notes.", "(C4q + D4e).length", "3/8")
def length(music: Phrase) -> Fraction:
    return music.length


@declare("note[] <items>(phrase)")
@declare(
    "note[] notes(phrase music)", "Its notes in order, without rests.", "(C4q + Rq + D4h).notes", "[C4q, D4h]"
)
def notes(music: Phrase) -> Strip[Phrase]:
    return Strip(map(_TakenNote, _sounding(music)))


@declare("note [](phrase, int)")
def note_at(music: Phrase, index: int) -> Phrase:
    return _TakenNote(item_at(_sounding(music), index))


@declare(
    "pitch[] pitches(phrase music)",
    "Its pitches in order, without drums.",
    'chord("C").pitches',
    "[C4, E4, G4]",
)
def pitches(music: Phrase) -> Strip[Pitch]:
    return Strip(event.sound for event in music.events if isinstance(event.sound, Pitch))


@declare(
    "phrase[] moments(phrase music)",
    "Cuts it wherever a note starts. Chords and rests are kept, so `sequence` puts it together again.",
    "(C4q + Rq + (D4h & F4h)).moments",
    "[C4q + Rq, D4h & F4h]",
)
def moments(music: Phrase) -> Strip[Phrase]:
    chords = {start: list(events) for start, events in groupby(music.events, key=lambda event: event.start)}
    cuts = [*dict.fromkeys([ZERO, *chords]), music.length]
    return Strip(
        Phrase(
            [event._replace(start=event.start - min(start, music.length)) for event in chords.get(start, ())],
            min(end, music.length) - min(start, music.length),
        )
        for start, end in pairwise(cuts)
        if start in chords or end > start
    )


@declare("pitch pitch(note note)", "A note's pitch, or a drum's key.", "E4h.pitch", "E4")
def pitch(note: Phrase) -> Pitch:
    match _event_of(note, "pitch").sound:
        case Pitch() as own:
            return own
        case Drum(number) | Sample(pitch=number):
            return Pitch(number)
    raise ProgramError("a message has no pitch")


@declare("pitch pitch(pitch pitch)")
def same_pitch(own: Pitch) -> Pitch:
    return own


@declare(
    "ratio start(note note)",
    "Where it stood in the phrase that it was just taken from; 0 for any other note.",
    "(C4q + D4h)[1].start",
    "1/4",
)
def start(note: Phrase) -> Fraction:
    return note.start if isinstance(note, _TakenNote) else ZERO


@declare("int velocity(note note)", "How hard it is played.", "C4q.velocity", str(USUAL_VELOCITY))
def velocity(note: Phrase) -> int:
    return round(float(_event_of(note, "velocity").controls.get("velocity", USUAL_VELOCITY)))


@declare("bool is_rest(phrase music)", "Whether it has no notes.", "Rq.is_rest", "true")
def is_rest(music: Phrase) -> bool:
    return not _sounding(music)


@declare(
    "P map(P music, func(note) -> phrase change)",
    "Puts other music where each note starts. The whole stays as long; a pattern's notes do not grow.",
    "(C4q + E4q).map(n => n & n + 12)",
    "(C4q & C5q) + (E4q & E5q)",
)
def mapped(music: AnyMusic, change: Callable[[Phrase], Phrase]) -> AnyMusic:
    if isinstance(music, Phrase):
        return _mapped_phrase(music, change)

    def replaced(events: list[Event], time: Fraction) -> Iterable[Event]:
        start = time % 1 * setting().meter.bar_length
        for event in events:
            if isinstance(event.sound, Message):
                yield event
                continue
            made = change(_TakenNote(event._replace(start=start)))
            # A pattern is asked what sounds in a span, which it could not tell if notes reached out of theirs.
            yield from _within(made, event.length)

    return reworked(music, replaced)


@declare(
    "P filter(P music, func(note) -> bool keep)",
    "Turns the notes that fail the test into rests.",
    "(C4q + G4q).filter(n => n.pitch > E4)",
    "Rq + G4q",
)
def filtered(music: AnyMusic, keep: Callable[[Phrase], bool]) -> AnyMusic:
    return mapped(music, lambda note: note if keep(note) else Phrase())


def _mapped_phrase(music: Phrase, change: Callable[[Phrase], Phrase]) -> Phrase:
    """Only counts the new notes, so that too many are refused before any is laid out."""
    parts, count = [], 0
    for event in music.events:
        made = _TakenNote(event) if isinstance(event.sound, Message) else change(_TakenNote(event))
        parts.append((event.start, made))
        count += made.count
        limits.require_within(count, limits.NOTES_IN_A_VALUE, "notes or more")
    return Phrase.placed(parts, music.length)


def _within(music: Phrase, length: Fraction) -> Iterable[Event]:
    for event in music.between(ZERO, length):
        yield event._replace(length=min(event.length, length - event.start))


_last_asked: tuple[Phrase, tuple[Event, ...]] = (Phrase(), ())


def _sounding(music: Phrase) -> tuple[Event, ...]:
    """The last answer is kept, so that going through a phrase by index costs no more than its notes."""
    global _last_asked
    asked, events = _last_asked
    if asked is not music:
        events = tuple(event for event in music.events if not isinstance(event.sound, Message))
        _last_asked = (music, events) if music.count > 64 else _last_asked
    return events


def _event_of(note: Phrase, wanted: str) -> Event:
    if not (events := _sounding(note)):
        raise ProgramError(f"a rest has no {wanted}")
    return events[0]

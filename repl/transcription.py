"""Writes what was played back as source."""

from lang.core.commands import Marking
from lang.files.song import Song
from lang.files.to_source import source_for
from lang.music.event import Drum, Event, Message
from lang.music.key import Key
from lang.music.meter import Meter, Tempo
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from scheduler.measure import Control, Note, Signature
from scheduler.take import Take

_QUARTERS = 4
_FIFTHS = "FCGDAEB"


def source_of_take(take: Take) -> str:
    length = take.length / _QUARTERS
    events: dict[str, list[Event]] = {}
    for note in take.notes:
        events.setdefault(note.track, []).append(_event(note))
    for control in take.controls:
        message = Message(control.kind, control.data)
        events.setdefault(control.track, []).append(
            Event(control.start / _QUARTERS, ZERO, message, _place(control))
        )
    tracks = tuple(Phrase(each, length) for each in events.values())
    markings = [Marking(start / _QUARTERS, Tempo(tempo)) for start, tempo in take.tempos]
    for start, signature in take.signatures:
        markings += [
            Marking(start / _QUARTERS, change) for change in (Meter(*signature[:2]), _key(signature))
        ]
    markings.sort(key=lambda marking: marking.start)
    return source_for(Song(Phrase.stack(tracks).with_length(length), tracks, tuple(events), tuple(markings)))


def _event(note: Note) -> Event:
    sound = Drum(round(note.pitch)) if note.is_drum else Pitch(note.pitch, note.letter)
    controls = {**note.controls, "velocity": note.velocity, **_place(note)}
    return Event(note.start / _QUARTERS, note.length / _QUARTERS, sound, controls)


def _place(event: Note | Control) -> dict[str, object]:
    channel = event.destination.channel
    return {"voice": event.track, "channel": channel} if channel else {"voice": event.track}


def _key(signature: Signature) -> Key:
    alteration, place = divmod(signature.sharps + 1 + 3 * signature.is_minor, len(_FIFTHS))
    tonic = Pitch.named(_FIFTHS[place] + "#" * alteration + "b" * -alteration)
    return Key(tonic or Key().tonic, "minor" if signature.is_minor else "major")

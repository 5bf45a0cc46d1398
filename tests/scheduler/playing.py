"""Short ways to write measures, and an output that keeps all that it is sent."""

from quicktions import Fraction

from scheduler.measure import Destination, Measure, Note, Wiring
from scheduler.messages import NoteOff, NoteOn


def note(start, length, pitch=60, **fields):
    return Note(Fraction(start), Fraction(length), pitch, **{"track": "a", "is_looped": True, **fields})


def bar(number, *events, tempo=120.0, wiring=Wiring(), **fields):  # noqa: B008 (it is immutable)
    fields = {"tempos": [(Fraction(0), tempo)], "wirings": [(Fraction(0), wiring)], **fields}
    return Measure(number, events=events, **fields)


def port(name="listener", channel=1, **options):
    return Destination("midi", name, channel, tuple(options.items()))


class Tape:
    def __init__(self):
        self.sent = []

    def send(self, time, message):
        self.sent.append((time, message))

    def of(self, kind):
        return [(time, message) for time, message in self.sent if isinstance(message, kind)]

    @property
    def keys(self):
        """(quarter notes, pitch), with the pitch negative for an off."""
        return [
            (time.quarters, message.note.pitch * (1 if isinstance(message, NoteOn) else -1))
            for time, message in self.of(NoteOn | NoteOff)
        ]

    @property
    def onsets(self):
        return [time.seconds for time, _ in self.of(NoteOn)]

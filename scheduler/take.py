"""An output that keeps what was played, for the files that are written whole."""

from dataclasses import dataclass, field

from quicktions import Fraction

from scheduler.measure import Control, Note, Signature
from scheduler.messages import BarLine, Message, NoteOff, NoteOn, TempoChange, Time


@dataclass
class Take:
    """Times are quarter notes from the beginning, and each list is in their order."""

    notes: list[Note] = field(default_factory=list)
    """Each as long as it sounded."""
    controls: list[Control] = field(default_factory=list)
    tempos: list[tuple[Fraction, float]] = field(default_factory=list)
    signatures: list[tuple[Fraction, Signature]] = field(default_factory=list)
    """At the first bar line, and at each where meter or key changes."""
    length: Fraction = field(default_factory=Fraction)
    """Closing rests included."""
    _sounding: dict[int, tuple[int, Fraction]] = field(default_factory=dict)

    def send(self, time: Time, message: Message) -> None:
        now = time.quarters
        match message:
            case NoteOn(identity, note):
                self._sounding[identity] = len(self.notes), now
                self.notes.append(note)
            case NoteOff(identity, note):
                index, start = self._sounding.pop(identity)
                self.notes[index] = Note(start, now - start, *note[2:])
                self.length = now
            case Control():
                self.controls.append(message._replace(start=now))
            case TempoChange(tempo):
                self.tempos.append((now, tempo))
            case BarLine(_, signature) if not self.signatures or self.signatures[-1][1] != signature:
                self.signatures.append((now, signature))

"""Sends messages to MIDI ports, which it opens by name."""

import time
from collections.abc import Callable

from scheduler.measure import Control, Destination
from scheduler.messages import Message, NoteOff, NoteOn, Time
from scheduler.midi.encoder import Encoder
from scheduler.midi.names import PortError, normalised
from scheduler.midi.port import Port
from scheduler.midi.system import OWN_PORT, MidiSystem
from scheduler.outbox import Outbox

_FLUSH_SECONDS = 0.1


class MidiOutput:
    def __init__(self, outbox: Outbox, notify: Callable[[str], None]) -> None:
        self._outbox, self._notify = outbox, notify
        self.system = MidiSystem()
        self._ports: dict[str, Port | None] = {}
        self._encoders: dict[Port, Encoder] = {}
        self.prepare(Destination("midi", OWN_PORT))

    def prepare(self, destination: Destination) -> Port | None:
        name = normalised(destination.name or OWN_PORT)
        if name not in self._ports:
            try:
                own = name == normalised(OWN_PORT)
                self._ports[name] = Port(
                    self.system.open_own_outputs() if own else [self.system.open_output(destination.name)]
                )
            except PortError as error:
                self._ports[name] = None
                self._notify(str(error))
        return self._ports[name]

    def send(self, time: Time, message: Message) -> None:
        if not isinstance(message, NoteOn | NoteOff | Control):
            return
        port = self.prepare(message.destination if isinstance(message, Control) else message.note.destination)
        if port is None:
            return
        encoder = self._encoders.setdefault(port, Encoder())
        if isinstance(message, Control):
            encoded = encoder.control(message)
        elif message.note.sample or not 0 <= round(message.note.pitch) <= 127:
            self._notify("MIDI cannot carry samples, or pitches beyond 0 to 127; they are left out")
            return
        else:
            encoded = encoder.note_on(message) if isinstance(message, NoteOn) else encoder.note_off(message)
        for data in encoded:
            self._outbox.put(time.seconds, port, data)

    def silence(self) -> None:
        self._outbox.clear()
        for port in self._encoders:
            port.release_all()
            self._encoders[port] = Encoder()

    def close(self) -> None:
        self.silence()
        if self._encoders:
            # JACK takes messages only at its next period, and forgets those of a port that has gone.
            time.sleep(_FLUSH_SECONDS)
        for port in filter(None, self._ports.values()):
            port.close()

"""Sends each message to the output that it is meant for, as early as that output's latency asks."""

import time
from collections.abc import Callable, Iterable

from scheduler.measure import Control, Destination, Note, Wiring
from scheduler.messages import BarLine, Message, NoteOff, NoteOn, Sync, TempoChange, Time
from scheduler.midi.names import normalised
from scheduler.midi.patchbay import Patchbay, Plug
from scheduler.outputs.midi import DRUM_CHANNEL, MidiOutput
from scheduler.outputs.osc import OscOutput
from scheduler.outputs.synthesizer import Synth, SynthOutput
from scheduler.realtime import TOO_LATE

SYNTH = "synth"


class Router:
    def __init__(self, synth: Synth, patchbay: Patchbay, tell_once: Callable[[str], None]) -> None:
        self._patchbay, self._tell_once = patchbay, tell_once
        self.synth, self.midi = SynthOutput(synth), MidiOutput(patchbay, tell_once)
        self.osc = OscOutput(tell_once)
        self.needs_synth = False
        self.latency = 0.0
        """The greatest of any output's."""
        self.dropped = 0
        self.deaf_until = 0.0
        """Notes before this time are passed over in silence."""
        self._reroutes: tuple[tuple[str, str], ...] = ()
        self._sounding: dict[int, Destination] = {}

    def prepare(self, events: Iterable[Note | Control | Sync], wiring: Wiring) -> None:
        """Opens and loads what these will need."""
        events = list(events)
        for destination in {rerouted(event.destination, wiring.reroutes) for event in events}:
            self.latency = max(self.latency, destination.latency)
            if destination.kind == "midi":
                self._patchbay.plug(destination.name)
            elif destination.kind == "osc":
                self.osc.prepare(destination)
            else:
                self.needs_synth = True
        self.synth.prepare((event for event in events if isinstance(event, Note)), time.perf_counter())

    def send(self, when: Time, message: Message) -> None:
        try:
            self._route(when, message)
        except Exception as error:  # Whatever one message does, the music goes on.
            self._tell_once(f"something could not be sent ({type(error).__name__}: {error})")

    def plug_for(self, destination: Destination) -> Plug | None:
        destination = rerouted(destination, self._reroutes)
        return self._patchbay.plug(destination.name) if destination.kind == "midi" else None

    def silence(self) -> None:
        self._sounding.clear()
        self.midi.silence()
        self.synth.silence(time.perf_counter())

    def _route(self, when: Time, message: Message) -> None:
        match message:
            case NoteOn(identity, note):
                if when.seconds < max(self.deaf_until, time.perf_counter() - TOO_LATE):
                    self.dropped += when.seconds >= self.deaf_until
                    return
                destination = rerouted(note.destination, self._reroutes)
                if destination.kind != note.destination.kind and note.destination.channel == DRUM_CHANNEL:
                    message = NoteOn(identity, note._replace(is_drum=True))
                self._sounding[identity] = destination
                self._deliver(when, message, destination)
            case NoteOff(identity) if identity in self._sounding:
                self._deliver(when, message, self._sounding.pop(identity))
            case Control(kind="sysex") if when.seconds < self.deaf_until:
                return
            case Control() | Sync():
                self._deliver(when, message, rerouted(message.destination, self._reroutes))
            case TempoChange(tempo):
                self.osc.quarters_per_minute = tempo
                self.synth.send(when, message)
            case BarLine(_, signature):
                self.osc.bar_length = float(signature.bar_length)
            case Wiring():
                self._reroutes = message.reroutes

    def _deliver(
        self, when: Time, message: NoteOn | NoteOff | Control | Sync, destination: Destination
    ) -> None:
        if destination.options and not when.is_live:
            when = when._replace(seconds=when.seconds - destination.latency)
        if destination.kind == "midi":
            self.midi.send(when, message, destination)
        elif isinstance(message, Sync):
            return
        elif destination.kind == "osc":
            self.osc.send(when, message, destination)
        else:
            self.synth.send(when, message)


def rerouted(destination: Destination, reroutes: Iterable[tuple[str, str]]) -> Destination:
    """The first rule whose port is a part of the destination's name decides."""
    if destination.kind == "midi":
        for port, other in reroutes:
            if normalised(port) in normalised(destination.name):
                return Destination() if normalised(other) == SYNTH else destination._replace(name=other)
    return destination

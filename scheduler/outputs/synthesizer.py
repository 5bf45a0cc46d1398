"""The one adapter between the scheduler and the synth, live or to a file."""

from collections.abc import Callable, Iterable
from typing import Protocol

from scheduler.measure import Control, Note
from scheduler.messages import Message, NoteOff, NoteOn, TempoChange, Time
from synth import events
from synth.live import LiveSynth as LiveSynth

_BEND_SEMITONES = 2
_CONTROLLERS: dict[int, tuple[str, Callable[[float], float]]] = {
    7: ("gain", lambda value: (value / 100) ** 2),
    10: ("pan", lambda value: max(-1, (value - 64) / 63)),
    64: ("pedal", lambda value: float(value >= 64)),
    91: ("reverb", lambda value: value / 127),
}


class Synth(Protocol):
    def send(self, seconds: float, event: events.Event, /) -> None: ...


class SynthOutput:
    def __init__(self, synth: Synth) -> None:
        self._synth = synth
        self._loaded: set[str] = set()
        self._standing: dict[str, dict[str, float]] = {}
        """What controllers have set on each track, which later notes start with."""
        self._held: dict[str, dict[str, float]] = {}
        """What knobs hold on each track, whatever its notes say."""
        self._last_onset = 0.0

    def prepare(self, notes: Iterable[Note], now: float) -> None:
        paths = {str(path) for note in notes if (path := note.sample or note.controls.get("soundfont"))}
        if new := paths - self._loaded:
            self._loaded |= new
            self._synth.send(now, events.Preload(tuple(sorted(new))))

    def send(self, time: Time, message: Message) -> None:
        if event := self._event_for(message):
            self._synth.send(time.seconds, event)
            if isinstance(event, events.NoteOn):
                self._last_onset = max(self._last_onset, time.seconds)
            elif isinstance(event, events.TrackControl) and time.is_live and self._last_onset > time.seconds:
                # Notes that were sent ahead know nothing of it.
                self._synth.send(self._last_onset, event)

    def silence(self, now: float) -> None:
        self._synth.send(now, events.Silence())

    def _event_for(self, message: Message) -> events.Event | None:
        match message:
            case NoteOn(identity, note):
                instrument = note.destination.name if note.destination.kind == "synth" else ""
                controls = {
                    **self._standing.get(note.track, {}),
                    **note.controls,
                    **self._held.get(note.track, {}),
                }
                fields = note.pitch, note.velocity, controls, note.is_drum, note.sample
                return events.NoteOn(identity, note.track, instrument, *fields)
            case NoteOff(identity):
                return events.NoteOff(identity)
            case TempoChange(tempo):
                return events.Tempo(tempo)
            case Control(kind="bend", data=(amount,)):
                return events.TrackControl(message.track, "bend", amount * _BEND_SEMITONES)
            case Control(kind="cc", data=(number, value)) if number in _CONTROLLERS:
                name, scale = _CONTROLLERS[int(number)]
                if name != "pedal":
                    self._standing.setdefault(message.track, {})[name] = scale(value)
                return events.TrackControl(message.track, name, scale(value))
            case Control(kind=kind, data=data, track=track) if kind.startswith("set "):
                name, held = kind.removeprefix("set "), self._held.setdefault(track, {})
                if data:
                    held[name] = data[0]
                    return events.TrackControl(track, name, data[0])
                held.pop(name, None)
        return None

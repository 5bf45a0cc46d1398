"""Gives each named track one of the engine's slots, and keeps its effects' knobs up to date."""

from dataclasses import dataclass, field

from synth.engine import LONGEST_ECHO, Engine
from synth.instruments import DEFAULTS
from synth.kernels import layout
from synth.kernels.layout import TRACK_KNOBS
from synth.voicing import Settings, clamp

_EFFECTS = {  # The control that needs an effect's memory, and the knobs that go with it.
    "reverb": ("reverb", ("room",)),
    "delay": ("echo", ("delay_time", "delay_feedback")),
    "chorus": ("chorus", ()),
}


@dataclass(eq=False)
class Track:
    slot: int
    knobs: dict[str, float] = field(default_factory=dict)
    followed: Settings | None = None
    onset: int = -1
    pitch: float | None = None
    previous_pitch: float | None = None

    def step_to(self, frame: int, pitch: float) -> float:
        """The pitch that a glide comes from. The notes of a chord all come from the one before it."""
        if frame != self.onset:
            self.onset, self.previous_pitch = frame, self.pitch
        self.pitch = pitch
        return pitch if self.previous_pitch is None else self.previous_pitch


class Tracks:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._tempo = 120.0
        self.by_name: dict[str, Track] = {}
        """The one that was used longest ago comes first."""

    def find(self, frame: int, name: str) -> Track:
        track = self.by_name.pop(name, None)
        if track is None:
            if len(self.by_name) < layout.TRACKS:
                track = Track(len(self.by_name))
                self._engine.state["track_count"] = track.slot + 1
            else:
                track = Track(self.by_name.pop(next(iter(self.by_name))).slot)
            for knob in TRACK_KNOBS:
                self.set(frame, track, knob, DEFAULTS.get(knob, 0))
        self.by_name[name] = track
        return track

    def follow(self, frame: int, track: Track, settings: Settings) -> None:
        """A track's effects are set by its latest note that uses them."""
        if settings is track.followed:
            return
        for control, (_, knobs) in _EFFECTS.items():
            if settings[control]:
                self.prepare(track, control)
                for knob in knobs:
                    self.set(frame, track, knob, settings[knob])
        for knob in "chorus", "crush", "duck":
            self.set(frame, track, knob, settings[knob])
        track.followed = settings

    def prepare(self, track: Track, control: str) -> None:
        if control in _EFFECTS:
            self._engine.provide(track.slot, _EFFECTS[control][0])

    def set(self, frame: int, track: Track, knob: str, value: float) -> None:
        if track.knobs.get(knob) != value:
            track.knobs[knob], track.followed = value, None
            self._send(frame, track, knob)

    def set_tempo(self, frame: int, quarters_per_minute: float) -> None:
        self._tempo = quarters_per_minute
        for track in self.by_name.values():
            self._send(frame, track, "delay_time")

    def let_go(self, frame: int) -> None:
        for track in self.by_name.values():
            self.set(frame, track, "pedal", 0)
            self.set(frame, track, "bend", 0)

    def _send(self, frame: int, track: Track, knob: str) -> None:
        value, rate = track.knobs[knob], self._engine.rate
        if knob == "delay_time":
            value = round(clamp(value * 240 / self._tempo * rate, 2 * layout.BLOCK, LONGEST_ECHO * rate))
        self._engine.command(frame, layout.SET, 0, track.slot, TRACK_KNOBS.index(knob), value)

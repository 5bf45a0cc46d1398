"""Turns events into the engine's commands. Live and offline sound the same because both come through here."""

import functools
import re
from collections.abc import Mapping
from typing import NamedTuple

from synth import drums
from synth.catalog import TRACK_CONTROLS
from synth.engine import Engine
from synth.events import Event, NoteOff, NoteOn, Preload, Silence, Tempo, TrackControl
from synth.font_player import FontPlayer
from synth.instruments import DEFAULTS, PATCHES, SAMPLER, nearest_instrument
from synth.kernels import layout
from synth.kernels.layout import TRACK_KNOBS, VOICE_KNOBS
from synth.library import Library
from synth.samples import Sound
from synth.tracks import Tracks
from synth.voicing import Settings, clamp, sample_voices, synth_voices, tame

MOST_COMMANDS = 640
"""The room that any one event may need in the ring."""
_KICK_FILE = re.compile(r"(?<![a-z])(bd|kick)[^/\\]*([/\\][^/\\]*)?$", re.IGNORECASE)


class _Plan(NamedTuple):
    voices: list[bytes]
    settings: Settings
    is_kick: bool


class Player:
    def __init__(self, engine: Engine, library: Library) -> None:
        self._engine, self.library = engine, library
        self.tracks = Tracks(engine)
        self._fonts = FontPlayer(engine, library.warn_once)
        self._starts: dict[int, int] = {}
        self._plan = functools.lru_cache(maxsize=4096)(self._make_plan)

    def play(self, frame: int, event: Event) -> None:
        """Raises StillLoading, having done nothing, for a note whose sound is not there yet."""
        match event:
            case NoteOn():
                self._start(frame, event)
                self._starts[event.id] = frame
            case NoteOff(id):
                # Live, the timeline can step back between a note's start and its end.
                frame = max(frame, self._starts.pop(id, -layout.BLOCK) + layout.BLOCK)
                if not self._fonts.stop(frame, id):
                    self._engine.command(frame, layout.STOP, id)
            case TrackControl(track, name, value):
                if (tamed := tame(name, value, TRACK_CONTROLS)) is not None:
                    self._move(frame, track, name, tamed)
            case Tempo(quarters_per_minute):
                self.tracks.set_tempo(frame, clamp(quarters_per_minute, 1, 10000))
            case Preload(paths):
                self._plan.cache_clear()
                for path in paths:
                    self.library.preload(path)
            case Silence():
                self._starts.clear()
                self._engine.command(frame, layout.SILENCE)
                self._fonts.silence(frame)
                self.tracks.let_go(frame)

    def release_all(self, frame: int) -> None:
        self._engine.command(frame, layout.STOP_ALL)
        self._fonts.release_all(frame)

    def _start(self, frame: int, note: NoteOn) -> None:
        if not note.velocity > 0 or note.pitch != note.pitch:
            return
        pitch, velocity = clamp(note.pitch, -24, 151), min(note.velocity, 127)
        if (
            note.instrument == "soundfont"
            and not note.sample
            and self._start_font(frame, note, pitch, velocity)
        ):
            return
        plan = self._plan(
            note.instrument, pitch, velocity, tuple(note.controls.items()), note.drum, note.sample
        )
        track = self.tracks.find(frame, note.track)
        self.tracks.follow(frame, track, plan.settings)
        previous = track.step_to(frame, pitch)
        slide = previous - pitch if plan.settings["glide"] and not note.drum else 0
        for voice in plan.voices:
            self._engine.start(frame, note.id, track.slot, slide, voice)
        if plan.is_kick:
            self._engine.command(frame, layout.KICK, track=track.slot)

    def _start_font(self, frame: int, note: NoteOn, pitch: float, velocity: int) -> bool:
        """False if a built-in instrument has to stand in."""
        font = self.library.font(str(note.controls.get("soundfont", "")))
        if font is None or not self._fonts.attach(font):
            return False
        settings = {**DEFAULTS, **_tamed(note.controls)}
        track = self.tracks.find(frame, note.track)
        self.tracks.follow(frame, track, settings)
        for send in "reverb", "delay":
            self.tracks.set(frame, track, f"font_{send}", settings[send])
        self._fonts.start(frame, font, track, note._replace(pitch=pitch, velocity=velocity), settings)
        if note.drum and round(pitch) in drums.KICKS:
            self._engine.command(frame, layout.KICK, track=track.slot)
        return True

    def _make_plan(
        self,
        instrument: str,
        pitch: float,
        velocity: int,
        controls: tuple[tuple[str, float | str], ...],
        drum: bool,
        sample: str,
    ) -> _Plan:
        own, rate = _tamed(dict(controls)), self._engine.rate
        if drum:
            instrument = "kit"
        elif instrument not in PATCHES:
            instrument = nearest_instrument(round(own.get("program", 0)))
        patch = SAMPLER if sample else PATCHES[instrument]
        settings = {**DEFAULTS, **patch.settings, **own}
        if not sample and instrument != "kit":
            return _Plan(synth_voices(instrument, pitch, velocity, settings, rate), settings, False)
        key = drums.drum_key(pitch)
        sound: Sound | None = self.library.sample(sample) if sample else self.library.drum(key)
        if sound is None:
            return _Plan([], settings, False)
        if "decay" in own and "sustain" not in own:  # To shorten a drum is what decay alone is for.
            settings["sustain"] = 0
        speed, recipe = (60 if drum else pitch, None) if sample else (60, drums.KIT[key])
        voices = sample_voices(patch, sound, speed, velocity, settings, rate, "release" not in own, recipe)
        return _Plan(voices, settings, bool(_KICK_FILE.search(sample)) if sample else key in drums.KICKS)

    def _move(self, frame: int, name: str, control: str, value: float) -> None:
        track = self.tracks.find(frame, name)
        if value:
            self.tracks.prepare(track, control)
        if control in VOICE_KNOBS:
            self._engine.command(frame, layout.MOVE, 0, track.slot, VOICE_KNOBS.index(control), value)
        if control in ("reverb", "delay"):
            self.tracks.set(frame, track, f"font_{control}", value)
        elif control in TRACK_KNOBS:
            self.tracks.set(frame, track, control, value)
        self._fonts.move(frame, track, control, value)


def _tamed(controls: Mapping[str, float | str]) -> dict[str, float]:
    return {name: tamed for name, value in controls.items() if (tamed := tame(name, value)) is not None}

"""Plays notes on SoundFonts. Tuning, gain and pan belong to a channel, so each track has several."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from synth.engine import Engine
from synth.events import NoteOn
from synth.kernels import layout
from synth.soundfonts import BEND_RANGE, CHANNELS, GROUPS, Font
from synth.tracks import Track
from synth.voicing import Settings, clamp

VOLUME, PAN, PEDAL = 7, 10, 64
EVERY_CHANNEL = -1


@dataclass(eq=False)
class _Channel:
    font: Font
    number: int
    detune: float = 0
    pedal: bool = False
    setup: tuple[float, ...] = ()
    keys: Counter[int] = field(default_factory=Counter)


class FontPlayer:
    def __init__(self, engine: Engine, warn: Callable[[str], None]) -> None:
        self._engine, self._warn = engine, warn
        self._groups: dict[Font, dict[int, list[_Channel]]] = {}
        """By track slot. Tracks and channels are both in the order of their last use."""
        self._notes: dict[int, tuple[_Channel, int]] = {}

    def attach(self, font: Font) -> bool:
        if font not in self._groups:
            count = len(self._groups)
            if count == layout.FONTS:
                self._warn(f"only {count} SoundFonts can be in use; a built-in instrument plays instead")
                return False
            outputs = font.outputs
            self._engine.state["fonts"][count] = (
                font.functions["process"],
                font.synth,
                len(outputs),
                outputs.ctypes.data,
            )
            self._engine.state["font_count"] = count + 1
            self._groups[font] = {}
        return True

    def start(self, frame: int, font: Font, track: Track, note: NoteOn, settings: Settings) -> None:
        pitch = note.pitch + settings["tune"]
        key = round(clamp(note.pitch if note.drum else pitch, 0, 127))
        setup = round(settings.get("program", 0)), note.drum, pitch - key, settings["gain"], settings["pan"]
        channels = self._channels(font, track)
        channel = min(channels, key=lambda channel: (channel.setup != setup, bool(channel.keys)))
        channels.remove(channel)
        channels.append(channel)
        if channel.setup != setup:
            self._call(frame, channel, "program_select", font.id, *font.preset(setup[0], note.drum))
            channel.detune = pitch - key
            for control in "gain", "pan", "bend", "pedal":
                self._control(frame, channel, control, settings.get(control, track.knobs.get(control, 0)))
            channel.setup = setup
        self._call(frame, channel, "noteon", key, round(note.velocity))
        channel.keys[key] += 1
        self._notes[note.id] = channel, key

    def stop(self, frame: int, id: int) -> bool:
        """False if the note is not a SoundFont's."""
        if id not in self._notes:
            return False
        channel, key = self._notes.pop(id)
        channel.keys -= Counter([key])
        if key not in channel.keys:
            self._call(frame, channel, "noteoff", key)
        return True

    def move(self, frame: int, track: Track, control: str, value: float) -> None:
        for groups in self._groups.values():
            for channel in groups.get(track.slot, ()):
                self._control(frame, channel, control, value)
                if control in ("gain", "pan"):
                    channel.setup = ()

    def release_all(self, frame: int) -> None:
        for font, groups in self._groups.items():
            for channels in groups.values():
                for channel in channels:
                    if channel.pedal:
                        self._control(frame, channel, "pedal", 0)
                    channel.setup = ()
                    channel.keys.clear()
            self._engine.call(frame, font.functions["all_notes_off"], font.synth, EVERY_CHANNEL)
        self._notes.clear()

    def silence(self, frame: int) -> None:
        """The mixer fades the sound out; this ends it as that fade does."""
        self.release_all(frame)
        start = max(frame, int(self._engine.state["frame"]))
        faded = start + int(layout.FADE_SECONDS * self._engine.rate) - 2 * layout.BLOCK
        for font in self._groups:
            self._engine.call(faded, font.functions["all_sounds_off"], font.synth, EVERY_CHANNEL)

    def _channels(self, font: Font, track: Track) -> list[_Channel]:
        groups = self._groups[font]
        channels = groups.pop(track.slot, None)
        if channels is None:
            if len(groups) < GROUPS:
                channels = [_Channel(font, number) for number in range(len(groups), CHANNELS, GROUPS)]
            else:
                channels = groups.pop(next(iter(groups)))
            for channel in channels:
                channel.setup = ()
            group, rows = channels[0].number % GROUPS, self._engine.tracks["font"][track.slot]
            font.outputs[2 * group : 2 * group + 2] = rows.ctypes.data, rows[layout.BLOCK :].ctypes.data
        groups[track.slot] = channels
        return channels

    def _control(self, frame: int, channel: _Channel, control: str, value: float) -> None:
        if control == "bend":
            wheel = 8192 * (1 + (value + channel.detune) / BEND_RANGE)
            self._call(frame, channel, "pitch_bend", round(clamp(wheel, 0, 16383)))
        elif control == "gain":  # MIDI volume follows a square law.
            self._call(frame, channel, "cc", VOLUME, min(127, round(90 * math.sqrt(value))))
        elif control == "pan":
            self._call(frame, channel, "cc", PAN, min(127, round(64 + 64 * value)))
        elif control == "pedal":
            channel.pedal = value >= 0.5
            self._call(frame, channel, "cc", PEDAL, 127 * channel.pedal)

    def _call(self, frame: int, channel: _Channel, function: str, *arguments: int) -> None:
        font = channel.font
        self._engine.call(frame, font.functions[function], font.synth, channel.number, *arguments)

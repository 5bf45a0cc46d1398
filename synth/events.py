"""What the synth can be told. Each event is sent with the time at which it is to be heard."""

from collections.abc import Mapping
from typing import NamedTuple


class NoteOn(NamedTuple):
    id: int
    track: str
    """The loop or voice: it owns the per-loop effects, glide, choking and a stem."""
    instrument: str
    """A name from the catalog, "soundfont", or "" for whatever suits the note."""
    pitch: float
    """A MIDI number, which may lie between the keys."""
    velocity: int
    controls: Mapping[str, float | str]
    drum: bool = False
    """The pitch is a General MIDI percussion key."""
    sample: str = ""
    """The path of a sound file to play instead; pitch 60 is its own speed."""


class NoteOff(NamedTuple):
    id: int


class TrackControl(NamedTuple):
    """Moves a control on the notes that a track is sounding, as a knob or a pitch wheel does."""

    track: str
    name: str
    value: float


class Tempo(NamedTuple):
    quarters_per_minute: float


class Preload(NamedTuple):
    """Sound files or SoundFonts that notes will soon ask for."""

    paths: tuple[str, ...]


class Silence(NamedTuple):
    """Fades out every voice and effect tail, and forgets the events that are waiting."""


Event = NoteOn | NoteOff | TrackControl | Tempo | Preload | Silence

"""How a saved session tells of what came in from outside, so that it replays with nothing plugged in."""

from collections.abc import Sequence

from quicktions import Fraction

from lang.core.commands import MARKS_THE_TAKE, FollowedTempo, PlayedThrough, Sensed
from lang.core.runtime import issue
from lang.errors import ProgramError
from lang.library.messages import SEVEN_BITS, message
from lang.library.table import declare
from lang.music.event import Event
from lang.music.meter import Tempo
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.rig import TICK, Controller, Sensor

_WHEEL_CENTRE = 8192
_byte = SEVEN_BITS.checker("a MIDI number")


@declare(
    "void knob_was_at(string port, int channel, int number, int position)",
    "In a saved session: what knob reads from here on. Channel 0 is any.",
    'at 1:2 { knob_was_at("Keystep", 0, 74, 127) }',
    effect=MARKS_THE_TAKE,
)
def knob_was_at(port: str, channel: int, number: int, position: int) -> None:
    issue(Sensed(Sensor(Controller(port, channel), number), int(_byte(position))))


@declare(
    "void keys_were_held(string port, int channel, int[] keys)",
    "In a saved session: what held reads from here on.",
    'at 1:2 { keys_were_held("Keystep", 0, [60, 64]) }',
    effect=MARKS_THE_TAKE,
)
def keys_were_held(port: str, channel: int, keys: Sequence[int]) -> None:
    issue(Sensed(Sensor(Controller(port, channel)), tuple(int(_byte(key)) for key in keys)))


@declare(
    "void key_was_played(string port, int channel, int key, int velocity, ratio length)",
    "In a saved session: a note that was played through.",
    'at 1:2 { key_was_played("Keystep", 1, 60, 90, 1/8) }',
    effect=MARKS_THE_TAKE,
)
def key_was_played(port: str, channel: int, key: int, velocity: int, length: Fraction) -> None:
    note = Phrase.note(Pitch(_byte(key)), length, {"velocity": _byte(velocity)})
    issue(PlayedThrough(port, channel, note.events))


@declare(
    "void control_was_moved(string port, int channel, string kind, int number, int[] ticks, int[] values)",
    "In a saved session: a knob, wheel or pedal that was played through. A quarter note has 400 ticks.",
    'at 1:2 { control_was_moved("Keystep", 1, "cc", 74, [0, 16], [64, 70]) }',
    effect=MARKS_THE_TAKE,
)
def control_was_moved(
    port: str, channel: int, kind: str, number: int, ticks: Sequence[int], values: Sequence[int]
) -> None:
    if len(ticks) != len(values) or min(ticks, default=0) < 0:
        raise ProgramError("each value needs a tick, from 0 up")
    about = [number] if kind in ("cc", "key_pressure") else []
    scale = _WHEEL_CENTRE if kind == "bend" else 1
    sounds = [message(kind, [*about, value / scale]).events[0].sound for value in values]
    issue(
        PlayedThrough(port, channel, [Event(t * TICK, ZERO, s) for t, s in zip(ticks, sounds, strict=True)])
    )


@declare(
    "void tempo_was_followed(float quarters_per_minute)",
    "In a saved session: the tempo that MIDI clock or Link gave.",
    "at 2 { tempo_was_followed(126.5) }",
    effect=MARKS_THE_TAKE,
)
def tempo_was_followed(quarters_per_minute: float) -> None:
    issue(FollowedTempo(Tempo(quarters_per_minute)))

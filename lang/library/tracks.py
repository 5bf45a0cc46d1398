"""Naming the track and the channel that music has in a file."""

from lang.library.table import declare
from lang.music.controls import Controlled, Range, with_control
from lang.music.pattern import Pattern

_CHANNEL = Range(1, 16, True).checker("channel")


@declare(
    "C voice(C music, string name)",
    "Puts it in a track of this name in a MIDI file, and on a staff of its own in sheet music.",
    'play C5h.voice("flute") & C3h.voice("cello")',
    foldable=True,
)
def voice(music: Controlled, name: str) -> Controlled:
    return with_control(music, "voice", Pattern.constant(name), str)


@declare(
    "C channel(C music, signal number)",
    "The MIDI channel, 1 to 16, where the target names none.",
    "play C4q.channel(2)",
    foldable=True,
)
def channel(music: Controlled, number: Pattern) -> Controlled:
    return with_control(music, "channel", number, _CHANNEL)

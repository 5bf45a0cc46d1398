"""What the rig's wires sound in a replay. Live, the scheduler has played it already."""

from collections.abc import Iterator

from quicktions import Fraction

from lang.core.commands import PlayedThrough
from lang.live.bar import Sounded
from lang.music.event import Event, Message
from lang.music.phrase import ZERO
from lang.music.rig import Rig


def sounds_of(played: PlayedThrough, rig: Rig, offset: Fraction) -> Iterator[Sounded]:
    for event in played.events:
        sound, bound = event.sound, []
        if isinstance(sound, Message) and sound.kind == "cc":
            bound = rig.wires_from(played.port, played.channel, int(sound.data[0]))
        for wire in bound or rig.wires_from(played.port, played.channel, None):
            if not isinstance(sound, Message):
                sent = event._replace(controls={**wire.controls, **event.controls})
            else:
                sent = (
                    event._replace(sound=Message(wire.kind, wire.values[int(sound.data[1])]))
                    if bound
                    else event
                )
            yield Sounded(offset + event.start, sent, wire.track, wire.target, False)


def letting_go(old: Rig, new: Rig, offset: Fraction) -> Iterator[Sounded]:
    """A control that is no longer bound goes back to what its notes say."""
    for wire in old.wires:
        if wire.kind.startswith("set ") and wire not in new.wires:
            yield Sounded(offset, Event(ZERO, ZERO, Message(wire.kind, ())), wire.track, wire.target, False)

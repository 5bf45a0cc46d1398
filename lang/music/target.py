"""Where music goes."""

from dataclasses import dataclass

from quicktions import Fraction

from lang.music.event import Controls, Event, Message
from lang.music.pattern import Pattern
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Target:
    kind: str = "default"
    """default, synth, midi or osc."""
    name: str = ""
    """The instrument, port or address."""
    channel: int = 1
    options: tuple[tuple[str, float | str], ...] = ()
    """Settings of the output, by name."""
    controls: tuple[tuple[str, Pattern], ...] = ()
    """Controls for the notes that do not set their own: this is how a user's instrument differs."""
    streams: tuple[tuple[object, Pattern], ...] = ()
    """Messages that go with whatever it plays, each pattern under what it moves."""

    def shaped(self, music: Phrase) -> Phrase:
        """The music with this target's controls and messages."""
        origin, bar_length = setting().origin, setting().meter.bar_length

        def shape(event: Event) -> Event:
            if isinstance(event.sound, Message):
                return event
            own = self.controls_at(origin + event.start / bar_length)
            return event._replace(controls={**own, **event.controls})

        music = music.map(shape) if self.controls else music
        for _, stream in reversed(self.streams):
            music = with_stream(music, stream)
        return music

    def controls_at(self, bars: Fraction) -> Controls:
        values = {name: signal.value_at(bars) for name, signal in self.controls}
        return {name: value for name, value in values.items() if value is not None}

    def __str__(self) -> str:
        options = dict(self.options)
        if self.kind == "midi":
            return f'midi("{self.name}", {self.channel})'
        if "sound" in options:
            return f'superdirt("{options["sound"]}")'
        if self.kind == "osc":
            host = "" if options["host"] == LOOPBACK else f'"{options["host"]}", '
            return f'osc({host}{options["port"]}, "{self.name}")'
        return self.name or "default"


DEFAULT_TARGET = Target()


def with_stream(music: Phrase, stream: Pattern) -> Phrase:
    """With the messages that hold while it lasts, each ahead of the notes at its instant."""
    origin, bar_length = setting().origin, setting().meter.bar_length
    steps = stream.query(origin, origin + music.length / bar_length)
    messages = [Event((step.begin - origin) * bar_length, ZERO, step.value) for step in steps]
    return Phrase([*messages, *music.events], music.length)

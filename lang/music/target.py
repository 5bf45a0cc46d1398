"""Where music goes."""

from dataclasses import dataclass

from lang.music.event import Event
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.setting import setting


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

    def shaped(self, music: Phrase) -> Phrase:
        """The music with this target's controls."""
        if not self.controls:
            return music
        origin, bar_length = setting().origin, setting().meter.bar_length

        def shape(event: Event) -> Event:
            values = {
                name: signal.value_at(origin + event.start / bar_length) for name, signal in self.controls
            }
            own = {name: value for name, value in values.items() if value is not None}
            return event._replace(controls={**own, **event.controls})

        return music.map(shape)

    def __str__(self) -> str:
        if self.kind == "midi":
            return f'midi("{self.name}", {self.channel})'
        return f'osc("{self.name}")' if self.kind == "osc" else self.name or "default"


DEFAULT_TARGET = Target()

"""Where the knobs and keys stand, and the statements that tell the loops so."""

from collections import defaultdict
from collections.abc import Iterable

from lang.live.moment import Moment
from lang.music.notation import literal
from lang.music.rig import ANY_CHANNEL, Controller, Readings, Sensor
from scheduler.protocol import Input


class Sensors:
    def __init__(self) -> None:
        self.readings: dict[Sensor, int | tuple[int, ...]] = {}
        self._down: dict[Sensor, set[tuple[int, int]]] = defaultdict(set)
        self._frozen: dict[Sensor, Moment | None] = {}
        """Until after this moment, or with None until one is known."""

    def take(self, event: Input) -> None:
        channel, kind, number, value = event.gesture
        for controller in Controller(event.port, channel), Controller(event.port, ANY_CHANNEL):
            if kind == "cc":
                self.readings[Sensor(controller, number)] = value
            elif kind == "note":
                down = self._down[Sensor(controller)]
                (down.add if value else down.discard)((channel, number))
                self.readings[Sensor(controller)] = tuple(sorted({key for _, key in down}))

    def freeze(self, read: Iterable[Sensor]) -> list[Sensor]:
        """Keeps their news back from a change that has read them. Gives those that were not kept back already."""
        fresh = [sensor for sensor in read if self._frozen.get(sensor, Moment()) is not None]
        self._frozen.update(dict.fromkeys(fresh))
        return fresh

    def thaw_after(self, landing: Moment) -> None:
        self._frozen = {sensor: until or landing for sensor, until in self._frozen.items()}

    def not_frozen(self, read: Iterable[Sensor], moment: Moment) -> list[Sensor]:
        return [each for each in read if (until := self._frozen.get(each, Moment(0))) and until < moment]

    def news(self, read: Iterable[Sensor], known: Readings) -> str:
        """Statements for those that have moved. What nothing reads never enters the take."""
        moved = [each for each in read if each in self.readings and self.readings[each] != known.get(each)]
        return "; ".join(sorted(map(self._statement, moved)))

    def _statement(self, sensor: Sensor) -> str:
        source, reading = (
            f"{literal(sensor.controller.port)}, {sensor.controller.channel}",
            self.readings[sensor],
        )
        if isinstance(reading, tuple):
            return f"keys_were_held({source}, {list(reading)})"
        return f"knob_was_at({source}, {sensor.knob}, {reading})"

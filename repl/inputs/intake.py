"""Takes the input that the clock reports. Some is for loops to read, and some only has to be written down.

Loops learn of it by statements alone, which are landed and recorded like any other, so a replay agrees.
"""

from typing import TYPE_CHECKING

from lang.core.commands import Recording
from lang.errors import ProgramError
from lang.languages import language_named
from lang.live.change import Change
from lang.live.moment import Moment
from lang.music.meter import Meter
from lang.music.rig import Readings, Sensor
from lang.source import Source
from repl.inputs.log import ThroughLog
from repl.inputs.recorder import Recorder
from repl.inputs.sensors import Sensors
from scheduler.protocol import Enqueue, Report

if TYPE_CHECKING:
    from repl.audience import Audience
    from repl.conductor import Conductor

_LEAST_MARGIN = 0.015
_LEAST_SECONDS_APART = 0.09


class Intake:
    """Its caller holds the conductor's lock."""

    def __init__(self, conductor: "Conductor", audience: "Audience") -> None:
        self._conductor, self._audience = conductor, audience
        self.sensors, self._log = Sensors(), ThroughLog(audience.mark)
        self._recorders: dict[str, Recorder] = {}
        self._last_landing = Moment()
        self._not_before, self._margin = 0.0, _LEAST_MARGIN

    def take(self, report: Report) -> None:
        for event in report.inputs:
            self.sensors.take(event)
            self._log.take(event)
            for recorder in self._recorders.values():
                recorder.take(event, Meter(*report.signature[:2]))
        for place, tempo in report.followed:
            self._audience.mark(Moment(*place[1:]), f"tempo_was_followed({tempo})")

    def arm(self, recording: Recording) -> None:
        self._recorders[recording.name] = Recorder(recording)
        self._audience.tell(f"{recording.name} will be recorded from the bar in which you begin to play")

    def tick(self, last_bar: int) -> None:
        """Bars up to this one have been made."""
        now = self._conductor.clock.now()
        quarters = self._conductor.report.tempo_map.quarters_at(now)
        self._log.write_until(quarters)
        for name, recorder in list(self._recorders.items()):
            if statement := recorder.statement(quarters):
                del self._recorders[name]
                self._name_recording(statement)
        if self.sensors.readings and now >= self._not_before:
            self._tell_loops(last_bar)

    def tell_change(self, sensed: Readings) -> Moment | None:
        """Brings what a typed change has read up to date, and keeps it so until that has landed.

        Gives the moment of the news, if there was any.
        """
        news = self.sensors.news(self.sensors.freeze(sensed), sensed)
        while news:
            self._conductor.ask(Enqueue())
            if self._land(moment := self._next_landing(), news):
                return moment
        return None

    def _tell_loops(self, last_bar: int) -> None:
        performance, moment, read = self._conductor.performance, self._next_landing(), set[Sensor]()
        for number in range(moment.bar, max(moment.bar, last_bar) + 1):
            read |= performance.bar(number).sensed
        if news := self.sensors.news(
            self.sensors.not_frozen(read, moment), performance.standing_at(moment).readings
        ):
            self._land(moment, news)

    def _next_landing(self) -> Moment:
        conductor = self._conductor
        if not conductor.report.bar:
            return conductor.last_landing
        return max(conductor.soon(self._margin) or Moment(conductor.report.bar + 1), self._last_landing)

    def _land(self, moment: Moment, statement: str) -> bool:
        conductor, began = self._conductor, self._conductor.clock.now()
        has_landed = conductor.put(moment, self._change(statement), conductor.has_started)
        # Bars are made again each time, so slow loops are told less often, and further ahead.
        cost = conductor.clock.now() - began
        self._margin = _LEAST_MARGIN + 2 * cost + (0 if has_landed else self._margin)
        self._not_before = began + max(_LEAST_SECONDS_APART, 4 * cost)
        if has_landed:
            self._last_landing = moment
            self._audience.mark(moment, statement)
        return has_landed

    def _name_recording(self, statement: str) -> None:
        conductor = self._conductor
        self._audience.print(statement + "\n")
        try:
            change = self._change(statement)
            while True:
                conductor.ask(Enqueue())
                moment = conductor.next_bar_line()
                outcome = change.applied_to(conductor.performance.standing_at(moment).history)
                if outcome.error:
                    raise outcome.error
                if conductor.land(moment, change, outcome):
                    return self._audience.mark(moment, statement)
        except ProgramError as error:
            self._audience.tell(f"the recording could not be given its name: {error.message}")

    def _change(self, statement: str) -> Change:
        return Change.read(
            Source("<input>", statement), language_named("stretto"), self._conductor.performance.host
        )

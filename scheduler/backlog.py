"""What the engine has been given and has yet to play, kept so that another engine can take over."""

from scheduler.measure import Measure
from scheduler.protocol import Enqueue, Prepare, Replace, Report, Request, Resume, Rewind


class Backlog:
    def __init__(self) -> None:
        self._playing = Measure(0)
        self._queue: dict[int, Measure] = {}
        self._prepared: list[Prepare] = []
        self._report = Report()

    def note(self, request: Request, report: Report) -> None:
        match request:
            case Enqueue(measures):
                self._queue.update(
                    {each.number: each for each in measures if each.number not in report.late_bars}
                )
            case Replace(measure, _, following) if report.accepted:
                self._queue = {
                    number: each for number, each in self._queue.items() if number < measure.number
                }
                self._queue.update({each.number: each for each in (measure, *following)})
                if measure.number == self._playing.number:
                    self._playing = measure
            case Prepare():
                self._prepared = [request]
            case Rewind(first_bar):
                self._playing, self._queue = Measure(first_bar - 1), {}
        while self._playing.number < report.bar:
            self._playing = self._playing.followed_by(self._queue.get(self._playing.number + 1))
        self._queue = {number: each for number, each in self._queue.items() if number > self._playing.number}
        self._report = report

    def requests(self) -> list[Request]:
        """Those that bring a new engine to where the old one was."""
        report, waiting = self._report, list(self._queue.values())
        if not report.bar:
            return [Rewind(self._playing.number + 1), *self._prepared, Enqueue(waiting)]
        return [*self._prepared, Resume([self._playing, *waiting], report.bar_start, report.tempo_map)]

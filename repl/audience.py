"""Who hears of what happens in a performance, and what they are told."""

from typing import Protocol

from lang.live.bar import Bar, Problem
from lang.live.moment import Moment
from scheduler.protocol import Report


class Audience(Protocol):
    """Hears of things as their bar begins."""

    def print(self, text: str) -> None: ...

    def tell(self, message: str) -> None: ...

    def suffer(self, problem: Problem) -> None: ...

    def mark(self, moment: Moment, statement: str) -> None:
        """Something happened that a replay must be told of."""


def announce_report(audience: Audience, report: Report) -> None:
    for notice in report.notices:
        audience.tell(notice)
    for number in report.late_bars:
        audience.tell(f"bar {number} was not ready in time, so the loops played their last bar again")
        audience.mark(Moment(number), "bar_was_late()")


def announce_bar(audience: Audience, bar: Bar, known: Bar) -> None:
    """`known` is the bar as it was last announced, before it was made again."""
    audience.print(bar.printed[len(known.printed) :])
    for problem in bar.problems[len(known.problems) :]:
        audience.suffer(problem)
    for timeout in bar.timeouts[len(known.timeouts) :]:
        audience.mark(Moment(bar.number), f'loop_timed_out("{timeout.loop}", {timeout.pass_number})')

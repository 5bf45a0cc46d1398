"""A performance: the changes that have been given, and the bars worked out so far."""

import math
from bisect import insort
from operator import itemgetter
from typing import NamedTuple

from lang import limits
from lang.core.runtime import Host
from lang.live.bar import Bar
from lang.live.bar_maker import BarMaker, Landing, Scheduled, State
from lang.live.change import Change
from lang.live.history import History
from lang.live.loops import Runaways
from lang.live.moment import Moment
from lang.live.world import World
from lang.music.setting import Setting


class _Made(NamedTuple):
    before: State
    bar: Bar
    landings: list[Landing]


class Performance:
    """Bars are worked out when they are asked for, and again if a change is added before their end."""

    def __init__(
        self, host: Host, setting: Setting, pass_seconds: float = limits.OFFLINE_PASS_SECONDS
    ) -> None:
        self.host, self.pass_seconds = host, pass_seconds
        self._inputs: dict[int, list[Scheduled]] = {}
        self._made: dict[int, _Made] = {}
        self._frontier = State(History(World(setting)))
        self._last_input_bar: int | None = None
        self._runaways: dict[int, Runaways] = {}

    @property
    def last_input_bar(self) -> int:
        if self._last_input_bar is None:
            self._last_input_bar = max((bar for bar, inputs in self._inputs.items() if inputs), default=0)
        return self._last_input_bar

    def add(self, moment: Moment, change: Change) -> None:
        insort(self._inputs.setdefault(moment.bar, []), (moment, change), key=itemgetter(0))
        self._unmake_from(moment.bar)

    def withdraw(self, moment: Moment, change: Change) -> None:
        self._inputs[moment.bar].remove((moment, change))
        self._unmake_from(moment.bar)

    def bar(self, number: int) -> Bar:
        return self._make(number).bar

    def start_of(self, number: int) -> State:
        if number > self._frontier.bar:
            self._make(number - 1)
        return self._frontier if number == self._frontier.bar else self._made[number].before

    def standing_at(self, moment: Moment) -> Landing:
        """How things stand once all that is due by this moment has landed."""
        state = self.start_of(moment.bar)
        if not self._inputs.get(moment.bar) and not (state.cues and state.cues[0][0] <= moment):
            return Landing(moment.beat, state.history, state.cues, state.plays, state.readings)
        return [landing for landing in self._make(moment.bar).landings if landing.beat <= moment.beat][-1]

    def is_over(self, bar: Bar) -> bool:
        return bar.quiet_from is not None and bar.number >= self.last_input_bar

    def is_endless(self, bar: Bar) -> bool:
        """Loops run at the end of this bar, and nothing is left that could stop them."""
        after = self.start_of(bar.number + 1)
        return bool(after.history.present.loops) and not after.cues and bar.number >= self.last_input_bar

    def last_known_bar(self, after: int) -> int:
        """The last bar that something already given will reach, if the meter stays as it is."""
        state = self.start_of(after + 1)
        plays = [
            after + math.ceil((playing.end - state.time) / state.meter.bar_length) for playing in state.plays
        ]
        return max(after, self.last_input_bar, *plays, *(moment.bar for moment, _ in state.cues[-1:]))

    def forget_before(self, number: int) -> None:
        for old in [each for each in self._made if each < number]:
            del self._made[old]
            self._inputs.pop(old, None)
            self._runaways.pop(old, None)

    def _make(self, number: int) -> _Made:
        while self._frontier.bar <= number:
            state = self._frontier
            maker = BarMaker(state, self.host, self.pass_seconds, self._runaways.setdefault(state.bar, {}))
            self._frontier = maker.make(self._inputs.get(state.bar, ()))
            self._made[state.bar] = _Made(state, maker.bar, maker.landings)
        return self._made[number]

    def _unmake_from(self, number: int) -> None:
        self._last_input_bar = None
        if number in self._made:
            self._frontier = self._made[number].before
            self._made = {each: made for each, made in self._made.items() if each < number}

"""Answers the prompt's requests. It touches no device and reads no clock, so both clocks share it."""

from collections import defaultdict
from collections.abc import Callable

from scheduler.measure import LINK, Wiring
from scheduler.messages import Hushed, Message, Output, Time
from scheduler.midi.decoder import decoded
from scheduler.protocol import Enqueue, Panic, Prepare, Replace, Report, Request, Resume, Rewind
from scheduler.sync.follower import Follower
from scheduler.sync.leader import Leader
from scheduler.through import Through
from scheduler.transport import Transport


class Player:
    def __init__(
        self, output: Output, link: Callable[[bool], Leader | None] = lambda is_wanted: None
    ) -> None:
        self._output, self._link = output, link
        self.transport = Transport(self)
        self.through = Through(output, lambda seconds: self.transport.timeline.place_at(seconds))
        self.wiring = Wiring()
        self._followers: dict[str, Follower] = defaultdict(Follower)

    def answer(self, request: Request, now: float) -> bool:
        """Whether it is accepted."""
        transport, sequencer = self.transport, self.transport.sequencer
        match request:
            case Enqueue(measures):
                sequencer.enqueue(measures)
            case Replace(measure, offset, following):
                if not sequencer.replace(measure, offset):
                    return False
                sequencer.enqueue(following)
            case Prepare(wiring) if not sequencer.bar_end:
                self.send(Time(sequencer.bar_end, now), wiring)
            case Resume():
                transport.resume(*request, now)
            case Panic() | Rewind():
                self.through.cut(now)
                sequencer.cut(sequencer.time_of(sequencer.bar_end), None)
        if isinstance(request, Rewind):
            transport.clock_sender.stop(Time(sequencer.bar_end, max(now, sequencer.reached)))
            self.transport = Transport(self, request.first_bar)
        return True

    def advance(self, now: float, lookahead: float, may_start: bool = True) -> float:
        """Sends what is near, and says when there will be more."""
        transport = self.transport
        if not transport.is_running and (measure := transport.sequencer.upcoming):
            self._choose_leader(measure.wirings[0][1])
        if transport.is_running or may_start:
            return min(transport.advance(now, now + lookahead) - lookahead, self.through.advance(now))
        return self.through.advance(now)

    def receive(self, seconds: float, port: str, message: bytes) -> None:
        if gesture := decoded(message):
            self.through.take(seconds, port, gesture)
        else:
            self._followers[port].take(seconds, message)

    def lose(self, seconds: float, port: str) -> None:
        self.through.lose(seconds, port)
        self._followers[port].lose_count()

    def report(self, accepted: bool) -> Report:
        report, inputs = self.transport.report(accepted), list(self.through.inputs)
        self.through.inputs.clear()
        return report._replace(inputs=inputs) if inputs else report

    def send(self, time: Time, message: Message) -> None:
        """As the transport's output."""
        if isinstance(message, Hushed):
            self.through.expect(time.seconds, None)
            return
        if isinstance(message, Wiring):
            self.wiring = message
            self.through.expect(time.seconds, message.routes)
            self._choose_leader(message)
        self._output.send(time, message)

    def _choose_leader(self, wiring: Wiring) -> None:
        link = self._link(wiring.leader == LINK)
        self.transport.follow(link if wiring.leader in (None, LINK) else self._followers[wiring.leader])

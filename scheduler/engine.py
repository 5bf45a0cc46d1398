"""The clock's process. It runs no user code, opens no port itself, and releases every note however it ends."""

import gc
import time
from importlib.util import find_spec
from multiprocessing.connection import Connection

from scheduler import realtime
from scheduler.measure import LINK, Measure, Wiring
from scheduler.messages import Sync, Time
from scheduler.midi.jobs import Arrival, Trouble
from scheduler.midi.patchbay import Back, Lost, Patchbay, Plug
from scheduler.outputs.router import Router
from scheduler.outputs.synthesizer import LiveSynth
from scheduler.player import Player
from scheduler.protocol import Enqueue, Options, Panic, Prepare, Replace, Report, Request, Resume, Rewind
from scheduler.sync.link import MISSING, LinkSession
from scheduler.worker import Worker, must_stop

_LEAST_LOOKAHEAD = 0.03
_MARGIN = 0.002
_SETTLING = 5.0
"""After this long with nothing to play, standing by for new ports is not worth its cost."""
_LONGEST_OPENING = 15.0
_LONGEST_REFUSAL = 3.0
_OUT_OF_TUNE = "notes between the keys had to share a MIDI channel; give their target .spread(n) or .mpe()"


class Engine:
    def __init__(self, options: Options, own_port: Worker | None) -> None:
        self._options = options
        self._notices: list[str] = []
        self._said: set[str] = set()
        self._patchbay = Patchbay(self._tell, own_port)
        self._device = LiveSynth(options.audio, options.buffer)
        self._router = Router(self._device, self._patchbay, self._tell_once)
        self._link: LinkSession | None = None
        self._has_link = find_spec("aalink") is not None
        self._player = Player(self._router, self._link_session)
        self._dropped_before, self._last_busy, self._opening_until = 0, time.perf_counter(), 0.0
        self._waiting_since: float | None = None
        self._obey(Prepare(Wiring()))

    def serve(self, prompt: Connection) -> None:
        while not must_stop():
            wake = self._player.advance(time.perf_counter(), self._lookahead, self._may_start())
            self._patchbay.flush()
            self._patchbay.doze(self._is_idle())
            link = [self._link.worker.connection] if self._link else []
            ready = realtime.readable([prompt, *link, *self._patchbay.connections], wake)
            for plug, event in self._patchbay.poll(ready):
                self._hear(plug, event)
            self._patchbay.flush()
            if self._link and link[0] in ready:
                self._listen_to_link(self._link)
            if prompt in ready:
                prompt.send(self._report(self._obey(prompt.recv())))

    def close(self) -> None:
        self._player.answer(Panic(), time.perf_counter())
        self._link_session(False)
        self._patchbay.close()
        self._device.close()

    @property
    def _lookahead(self) -> float:
        return max(_LEAST_LOOKAHEAD, self._device.lead + _MARGIN) + self._router.latency

    def _is_idle(self) -> bool:
        sequencer, now = self._player.transport.sequencer, time.perf_counter()
        is_starting = not sequencer.bar_end and sequencer.upcoming
        if is_starting or sequencer.ledger or sequencer.measure.events:
            self._last_busy = now
        return now > self._last_busy + _SETTLING

    def _may_start(self) -> bool:
        """The first bar waits for its outputs, though not for a port that hangs."""
        transport = self._player.transport
        if transport.is_running or transport.sequencer.upcoming is None:
            self._waiting_since = None
            return False
        self._waiting_since = self._waiting_since or time.perf_counter()
        are_open = self._patchbay.is_settled and self._router.osc.is_settled
        is_overdue = time.perf_counter() > self._waiting_since + _LONGEST_OPENING
        return (are_open or is_overdue) and (self._device.ready or not self._router.needs_synth)

    def _obey(self, request: Request) -> bool:
        match request:
            case Enqueue(measures) | Resume(measures):
                request = request._replace(measures=[self._prepared(each) for each in measures])
            case Replace(measure, offset, following):
                was_settled = self._patchbay.is_settled
                request = Replace(
                    self._prepared(measure), offset, [self._prepared(each) for each in following]
                )
                if self._is_opening(was_settled):
                    return False
            case Prepare(wiring):
                request = Prepare(self._opened(wiring))
        accepted = self._player.answer(request, time.perf_counter())
        if isinstance(request, Resume):
            self._router.deaf_until = time.perf_counter()
        elif isinstance(request, Panic | Rewind):
            self._router.silence()
        return accepted

    def _is_opening(self, was_settled: bool) -> bool:
        """A change that names a new port is refused until that is open, or its first notes would be lost."""
        if self._patchbay.is_settled or not self._player.transport.is_running:
            return False
        if was_settled:
            self._opening_until = time.perf_counter() + _LONGEST_REFUSAL
        return time.perf_counter() < self._opening_until

    def _prepared(self, measure: Measure) -> Measure:
        wirings = [(offset, self._opened(wiring)) for offset, wiring in measure.wirings]
        self._router.prepare(measure.events, wirings[-1][1])
        return measure._replace(wirings=wirings)

    def _opened(self, wiring: Wiring) -> Wiring:
        """With what the command line asked for."""
        wiring = wiring.over(self._options.wiring)
        for port in {*wiring.inputs, wiring.leader} - {None, LINK}:
            self._patchbay.plug(str(port), is_input=True)
        notes, clocks = [route.note for route in wiring.routes], [Sync(each, b"") for each in wiring.clocks]
        self._router.prepare([*notes, *clocks], wiring)
        if wiring.leader not in (None, LINK):
            self._tell_once(
                f'following the MIDI clock from "{wiring.leader}": the music moves when that does'
            )
        return wiring

    def _hear(self, plug: Plug, event: object) -> None:
        transport = self._player.transport
        match event:
            case Arrival(seconds, data):
                self._player.receive(seconds, plug.wanted, data)
            case Trouble(dropped, is_out_of_tune):
                self._router.dropped += dropped
                if is_out_of_tune:
                    self._tell_once(_OUT_OF_TUNE)
            case Lost() if plug.is_input:
                self._player.lose(time.perf_counter(), plug.wanted)
            case Lost():
                self._router.midi.lose(plug)
            case Back() if not plug.is_input:
                sequencer = transport.sequencer
                self._router.midi.restore(plug, sequencer.quarters_reached)
                now = Time(sequencer.bar_start, sequencer.reached)
                transport.clock_sender.stop(now, lambda each: self._router.plug_for(each) is plug)

    def _link_session(self, is_wanted: bool) -> LinkSession | None:
        if is_wanted and not self._has_link:
            self._tell_once(MISSING)
        elif is_wanted and self._link is None:
            self._link = LinkSession(self._tell)
        elif self._link and not is_wanted:
            self._link.worker.dismiss()
            self._link = None
        return self._link

    def _listen_to_link(self, link: LinkSession) -> None:
        link.listen()
        if not link.worker.is_alive:
            self._tell("Ableton Link has failed, so the music keeps its own time")
            self._said.add(MISSING)
            self._link, self._has_link = None, False
            self._player.transport.follow(None)

    def _report(self, accepted: bool) -> Report:
        for notice in self._device.poll():
            self._tell(notice)
        dropped = self._router.dropped
        if dropped > self._dropped_before:
            self._tell(f"the machine fell behind; {dropped - self._dropped_before} late notes were dropped")
        notices, self._notices, self._dropped_before = self._notices, [], dropped
        report = self._player.report(accepted)
        return report._replace(
            lookahead=self._lookahead, dropped=dropped, audio=self._device.status, notices=notices
        )

    def _tell(self, notice: str) -> None:
        self._notices.append(notice)

    def _tell_once(self, notice: str) -> None:
        if notice not in self._said:
            self._said.add(notice)
            self._tell(notice)


def run_engine(prompt: Connection, options: Options, own_port: Connection | None) -> None:
    engine = Engine(options, Worker(own_port) if own_port else None)
    gc.freeze()
    realtime.ask_for_priority(realtime.SEQUENCING)
    try:
        engine.serve(prompt)
    finally:
        engine.close()

"""The clock's process. It runs no user code, and releases every note however it ends."""

import contextlib
import gc
import math
import os
import signal
import sys
import time
from multiprocessing.connection import Connection

from scheduler import realtime
from scheduler.measure import Control, Measure, Note
from scheduler.messages import Message, NoteOff, NoteOn, Time
from scheduler.outbox import Outbox
from scheduler.outputs.midi import MidiOutput
from scheduler.outputs.synthesizer import LiveSynth, SynthOutput
from scheduler.protocol import Enqueue, Options, Panic, Replace, Report, Request, Rewind
from scheduler.sequencer import Sequencer

_LEAST_LOOKAHEAD = 0.03
_LONGEST_WAIT = 0.1
_LONGEST_DEAFNESS = 0.02


class Engine:
    def __init__(self, options: Options) -> None:
        self._notices: list[str] = []
        self._said: set[str] = set()
        self._outbox = Outbox()
        self._device = LiveSynth(options.audio, options.buffer)
        self._synth = SynthOutput(self._device)
        self._midi = MidiOutput(self._outbox, self._notify)
        self._sequencer = Sequencer(self)
        self._has_music = self._needs_synth = self._is_running = self.must_stop = False
        self._dropped_before = 0

    def serve(self, connection: Connection) -> None:
        listened = 0.0
        while not self.must_stop:
            wake = self._work()
            now, deadline = time.perf_counter(), self._outbox.next_deadline
            spare = min(wake, deadline - realtime.COARSE_MARGIN) - now
            if spare > 0 or now - listened > _LONGEST_DEAFNESS:
                listened = now
                if connection.poll(max(0.0, min(spare, _LONGEST_WAIT))):
                    connection.send(self._answer(connection.recv()))
            elif deadline - now <= realtime.COARSE_MARGIN:
                realtime.wait_until(deadline)
            self._outbox.send_due(time.perf_counter())

    def close(self) -> None:
        self._midi.close()
        self._device.close()

    def send(self, time: Time, message: Message) -> None:
        event = message.note if isinstance(message, NoteOn | NoteOff) else message
        if isinstance(event, Note | Control) and event.destination.kind == "midi":
            self._midi.send(time, message)
        else:
            self._synth.send(time, message)

    @property
    def _lookahead(self) -> float:
        return max(_LEAST_LOOKAHEAD, self._device.lead + realtime.COARSE_MARGIN)

    def _work(self) -> float:
        """Hands on what is near, and says when there will be more."""
        for notice in self._device.poll():
            self._notices.append(notice)
        if not self._is_running and self._has_music and (self._device.ready or not self._needs_synth):
            self._is_running = True
            self._sequencer.start_at(time.perf_counter() + self._lookahead)
        if not self._is_running:
            return math.inf
        self._sequencer.advance(time.perf_counter() + self._lookahead)
        return self._sequencer.next_seconds - self._lookahead

    def _answer(self, request: Request) -> Report:
        accepted = True
        match request:
            case Enqueue(measures):
                for measure in measures:
                    self._prepare(measure)
                self._sequencer.enqueue(measures)
            case Replace(measure, offset):
                self._prepare(measure)
                accepted = self._sequencer.replace(measure, offset)
            case Panic():
                self._silence()
            case Rewind(first_bar):
                self._silence()
                self._sequencer = Sequencer(self, first_bar)
                self._has_music = self._is_running = False
        return self._report(accepted)

    def _silence(self) -> None:
        self._sequencer.ledger.cut(None)
        self._midi.silence()
        self._synth.silence(time.perf_counter())

    def _prepare(self, measure: Measure) -> None:
        self._has_music = True
        for destination in {event.destination for event in measure.events}:
            if destination.kind == "midi":
                self._midi.prepare(destination)
            else:
                self._needs_synth = True
        self._synth.prepare(
            (event for event in measure.events if isinstance(event, Note)), time.perf_counter()
        )

    def _report(self, accepted: bool) -> Report:
        dropped = self._outbox.dropped
        if dropped > self._dropped_before:
            self._notices.append(
                f"the machine fell behind; {dropped - self._dropped_before} late notes were dropped"
            )
        notices, self._notices, self._dropped_before = self._notices, [], dropped
        report = self._sequencer.report(accepted)
        return report._replace(
            lookahead=self._lookahead, dropped=dropped, audio=self._device.status, notices=notices
        )

    def _notify(self, notice: str) -> None:
        if notice not in self._said:
            self._said.add(notice)
            self._notices.append(notice)


def run_engine(connection: Connection, options: Options) -> None:
    _leave_the_terminal()
    engine = Engine(options)
    for name in ("SIGTERM", "SIGHUP", "SIGINT"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: setattr(engine, "must_stop", True))
    gc.freeze()
    realtime.ask_for_priority()
    try:
        # The pipe closes when the prompt's process ends, even by SIGKILL.
        with contextlib.suppress(EOFError, ConnectionError):
            engine.serve(connection)
    finally:
        engine.close()


def _leave_the_terminal() -> None:
    """Ctrl-C must not reach this process, nor the MIDI and audio libraries' chatter the screen."""
    if sys.platform != "win32":
        os.setsid()
    if "STRETTO_DEBUG" not in os.environ:
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)

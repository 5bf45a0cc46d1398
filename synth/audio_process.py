"""The audio process: opens the device, and hands each event to the engine shortly before it is due."""

import contextlib
import gc
import heapq
import itertools
import os
import select
import signal
import sys
import threading
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, NoReturn

from synth import drums
from synth.channel import Channel
from synth.devices import AudioUnavailable, choose, outputs, portaudio
from synth.engine import Engine
from synth.events import Event, NoteOff, NoteOn, Preload, Silence, Tempo
from synth.kernels.cache import is_compiled
from synth.kernels.layout import FADE_SECONDS
from synth.library import Library, StillLoading
from synth.live import Report, Status
from synth.player import MOST_COMMANDS, Player
from synth.stream import MARGIN, Stream

TICK = 0.005
REPORT_SECONDS = 0.05
QUIET_REPORT_SECONDS = 0.25
RETRY_SECONDS, LONGEST_RETRY_SECONDS = 1.0, 15.0
"""Looking for a device is costly, so the pauses grow."""
TOO_LATE = 0.1
NICENESS = -10
"""Where it is allowed, handing over notes comes before the evaluator's work."""


_LASTING = Tempo, Preload
"""Events that matter even if their moment is missed."""


class _Waiting(NamedTuple):
    when: float
    order: int
    event: Event
    is_planned: bool
    """It was sent ahead of its time, unlike a key that is being played."""


class AudioProcess:
    def __init__(self, channel: Channel, device: str | None, buffer: int | None, reopening: bool) -> None:
        self._channel, self._device, self._buffer, self._reopening = channel, device, buffer, reopening
        self._notices: deque[str] = deque()
        self._waiting: list[_Waiting] = []
        self._loading: dict[tuple[type, int], _Waiting] = {}
        """Notes whose sound is being read, and their ends."""
        self._order = itertools.count()
        self._output: tuple[Stream, Player] | None = None
        self._deviceless = self._ending = False
        self._lateness = 0.0
        self._starts: dict[int, float] = {}
        self._late_notes = self._preloads = self._preloads_done = 0

    def run(self) -> NoReturn:
        try:
            with open(os.devnull, "wb") as nowhere:  # The libraries under us chatter.
                for descriptor in 1, 2:
                    os.dup2(nowhere.fileno(), descriptor)
            for name in "SIGTERM", "SIGHUP":
                if hasattr(signal, name):
                    signal.signal(getattr(signal, name), lambda *_: setattr(self, "_ending", True))
            sys.setswitchinterval(0.001)
            threading.Thread(target=self._open_when_possible, daemon=True).start()
            with contextlib.suppress(AttributeError, OSError):
                os.nice(NICENESS)
            self._serve()
        except Exception as error:
            self._channel.send(f"the synth failed: {error!r}")
        finally:
            os._exit(0)  # PortAudio's own clean-up can hang on a device that has gone.

    def _serve(self) -> None:
        reported, pause = 0.0, REPORT_SECONDS
        while not (self._channel.closed or self._ending):
            has_work = self._output and (self._waiting or self._loading)
            select.select([self._channel.socket], [], [], TICK if has_work else pause)
            for message in self._channel.receive():
                self._take(*message)
                pause = REPORT_SECONDS
            if self._output:
                self._hand_over(*self._output)
            if time.perf_counter() - reported >= pause:
                reported = time.perf_counter()
                pause = QUIET_REPORT_SECONDS if self._is_quiet() else REPORT_SECONDS
                self._report()
                if self._output and not self._output[0].is_alive():
                    return
        if self._output:
            self._fade_out(*self._output)

    def _is_quiet(self) -> bool:
        if self._output is None:
            return self._deviceless
        has_work = self._waiting or self._preloads_done < self._preloads
        return not (has_work or self._output[0].engine.state["level"])

    def _take(self, when: float, event: Event, is_planned: bool) -> None:
        if not self._output and not isinstance(event, _LASTING):
            return
        match event:
            case NoteOn(id):
                self._starts[id] = when
            case NoteOff(id):  # An end that overtook its start would leave the note hanging.
                when = max(when, self._starts.pop(id, when))
            case Preload():
                when = 0
            case Tempo() if not self._output:  # With no device they would pile up for ever.
                self._waiting = sorted(each for each in self._waiting if not isinstance(each.event, Tempo))
        heapq.heappush(self._waiting, _Waiting(when, next(self._order), event, is_planned))

    def _hand_over(self, stream: Stream, player: Player) -> None:
        horizon, engine = time.perf_counter() + stream.lead + MARGIN, stream.engine
        for item in self._loading.values():
            heapq.heappush(self._waiting, item)
        self._loading, lateness = {}, 0.0
        while self._waiting and self._waiting[0].when < horizon and engine.room >= MOST_COMMANDS:
            item = heapq.heappop(self._waiting)
            self._play(item, stream, player)
            engine.publish()
            if item.is_planned and isinstance(item.event, NoteOn) and not self._loading:
                lateness = max(lateness, time.perf_counter() + stream.latency - item.when)
        if lateness:
            self._lateness = max(self._lateness, lateness)
            stream.widen_margin(lateness)
        if player.library.is_idle:
            self._preloads_done = self._preloads

    def _play(self, item: _Waiting, stream: Stream, player: Player) -> None:
        event = item.event
        match event:
            case NoteOn() if item.when < time.perf_counter() - TOO_LATE:
                self._late_notes += 1
                return
            case NoteOff(id) if (NoteOn, id) in self._loading:
                self._loading[NoteOff, id] = item
                return
            case Silence():
                kept = (w for w in self._waiting if w.order > item.order or isinstance(w.event, _LASTING))
                self._waiting = sorted(kept)
                self._loading.clear()
            case Preload():
                self._preloads += 1
        try:
            player.play(stream.frame_at(item.when), event)
        except StillLoading:
            assert isinstance(event, NoteOn)
            self._loading[NoteOn, event.id] = item

    def _report(self) -> None:
        while self._notices:
            self._channel.send(self._notices.popleft())
        if self._output:
            stream, player = self._output
            if stream.shed_load():
                player.library.warn_once(
                    "the synth is short of processor time, so it is ending older notes early"
                )
            state, clock = stream.engine.state, stream.clock
            level, state["level"] = float(state["level"]), 0
            status = Status(
                device=stream.name,
                rate=round(stream.engine.rate),
                underruns=int(clock["underruns"]),
                load=float(clock["load"]),
                level=level,
                voices=int(state["notes"]),
                overloads=int(clock["overloads"]),
                peak_load=float(clock["peak_load"]),
                late_notes=self._late_notes,
                lateness=self._lateness,
            )
            self._channel.send(Report(status, stream.lead, self._preloads_done))
        elif self._deviceless:
            self._channel.send(Report(Status(), MARGIN, 0))

    def _fade_out(self, stream: Stream, player: Player) -> None:
        if stream.engine.room >= MOST_COMMANDS:
            player.play(0, Silence())
            stream.engine.publish()
        time.sleep(min(0.5, stream.latency + 3 * FADE_SECONDS))
        closer = threading.Thread(target=stream.close, daemon=True)
        closer.start()
        closer.join(0.5)

    def _open_when_possible(self) -> None:
        """In a thread of its own, so that the process can end in the middle of a compilation."""
        complaint, pause = "", RETRY_SECONDS
        while not self._output:
            try:
                self._open()
            except Exception as error:
                message = str(error) if isinstance(error, AudioUnavailable) else f"no sound: {error!r}"
                if message != complaint and not self._reopening:
                    self._notices.append(message)
                complaint, self._deviceless = message, True
                time.sleep(pause)
                pause = min(1.5 * pause, LONGEST_RETRY_SECONDS)
                with contextlib.suppress(Exception):  # PortAudio looks for devices only as it starts.
                    with contextlib.suppress(Exception):
                        portaudio()._terminate()
                    portaudio()._initialize()

    def _open(self) -> None:
        devices = outputs()
        name, device = devices[choose(self._device, [name for name, _ in devices])]
        if not is_compiled():
            self._notices.append(
                "compiling the synth for this computer, just this once; it will join in when ready"
            )
        engine = Engine(device["default_samplerate"])
        library = Library(engine.rate, self._notices.append, ThreadPoolExecutor(1))
        for key in drums.KIT:
            library.drum(key)
        gc.freeze()  # A collection that went through all of numba would make notes late.
        self._output = Stream(name, device, self._buffer, engine), Player(engine, library)
        if self._reopening or self._deviceless:
            self._notices.append(f"sound is on: opened {name}")

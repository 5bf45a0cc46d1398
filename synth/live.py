"""The synth as the clock sees it: a process of its own, told what to play by calls that never wait."""

import contextlib
import multiprocessing
import os
import signal
import socket
import threading
import time
from multiprocessing.process import BaseProcess
from typing import NamedTuple

from synth.channel import Channel
from synth.events import Event, NoteOn, Preload, Tempo

RESTART_SECONDS = 1.0
MOST_UNSENT = 1 << 22
"""Bytes. Beyond this the audio process has stalled, and new notes are dropped."""


class Status(NamedTuple):
    device: str = ""
    """Empty while there is none."""
    rate: int = 0
    underruns: int = 0
    load: float = 0.0
    """The share of real time that rendering takes."""
    level: float = 0.0
    """The recent peak, where 1 is full scale."""
    voices: int = 0
    overloads: int = 0
    """Buffers that took longer to render than to play: the underruns of our own making."""
    peak_load: float = 0.0
    late_notes: int = 0
    """Notes that came too late to be played."""
    lateness: float = 0.0
    """The most seconds by which a note that was sent ahead may have missed its time."""


class Report(NamedTuple):
    """What the audio process says of itself, several times a second."""

    status: Status
    lead: float
    preloads: int
    """How many Preload events it has seen through."""


class LiveSynth:
    def __init__(self, device: str | None = None, buffer: int | None = None) -> None:
        self._device, self._buffer = device, buffer
        self.lead = 0.08
        """How many seconds before it is to be heard an event must be sent."""
        self.status = Status()
        self._ready = self._closed = False
        self._notices: list[str] = []
        self._earlier_underruns = self._preloads = self._preloads_done = 0
        self._pause = RESTART_SECONDS
        self._tempo = Tempo(120)
        self._preloaded: dict[str, None] = {}
        self._process: BaseProcess | None = None
        self._start(again=False)

    @property
    def ready(self) -> bool:
        """The stream is running with all that was preloaded, or it is known that there is no device."""
        self._listen()
        return self._ready and (not self.status.device or self._preloads_done >= self._preloads)

    def send(self, when: float, event: Event) -> None:
        """`when` is the time.perf_counter() at which it is to be heard."""
        if isinstance(event, NoteOn):
            if not self.status.device:
                self._listen()
            if not self.status.device or len(self._channel.unsent) > MOST_UNSENT:
                return
            event = event._replace(controls=dict(event.controls))
        elif isinstance(event, Tempo):
            self._tempo = event
        elif isinstance(event, Preload):
            self._preloaded.update(dict.fromkeys(event.paths))
            self._preloads += 1
        self._channel.send((when, event, when > time.perf_counter()))

    def poll(self) -> list[str]:
        """New notices for the user. Call it often: it also brings `status` and `lead` up to date."""
        self._listen()
        notices, self._notices = self._notices, []
        return notices

    def close(self) -> None:
        """Waits a moment for the sound to fade."""
        self._closed = True
        self._starter.join()
        self._channel.socket.close()
        if self._process:
            self._process.join(1.5)
            self._process.kill()
            self._process.join()

    def _listen(self) -> None:
        if self._closed:
            return
        for message in self._channel.receive():
            if isinstance(message, Report):
                self._preloads_done = message.preloads
                underruns = self._earlier_underruns + message.status.underruns
                self.status, self.lead, self._ready = (
                    message.status._replace(underruns=underruns),
                    message.lead,
                    True,
                )
            else:
                self._notices.append(message)
        if not self._channel.closed:
            return
        if self.status.device:
            self._notices.append(f"lost the audio device {self.status.device}; trying to open it again")
            self._earlier_underruns = self.status.underruns
            self.status, self._pause = Status(underruns=self.status.underruns), RESTART_SECONDS
        elif not self._ready:
            self._notices.append("no sound: the synth's process ended while starting")
            self._ready = True
        if time.perf_counter() > self._started + self._pause:
            self._channel.socket.close()
            self._start(again=True)

    def _start(self, again: bool) -> None:
        """PortAudio does not always survive the loss of a device, so each attempt gets a fresh process."""
        ours, theirs = socket.socketpair()
        self._channel, self._started = Channel(ours), time.perf_counter()
        self._pause *= 2  # A process that keeps failing is started less and less often.
        self.send(0.0, self._tempo)
        self._preloads = self._preloads_done = 0
        self.send(0.0, Preload(tuple(self._preloaded)))

        def spawn() -> None:
            _leave_real_time()
            with theirs, contextlib.suppress(OSError):
                arguments = theirs, self._device, self._buffer, again
                process = multiprocessing.get_context("spawn").Process(
                    target=_serve, args=arguments, daemon=True
                )
                process.start()
                self._process = process

        self._starter = threading.Thread(target=spawn, name="synth starter")
        self._starter.start()


def _leave_real_time() -> None:
    """For this thread, and so for the process that it starts, which is also born deaf to Ctrl-C."""
    with contextlib.suppress(AttributeError, OSError):
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    with contextlib.suppress(AttributeError):
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _serve(end: socket.socket, device: str | None, buffer: int | None, again: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from synth.audio_process import AudioProcess

    AudioProcess(Channel(end), device, buffer, again).run()

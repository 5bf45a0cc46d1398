"""Sends Open Sound Control over UDP, in bundles stamped with when they are to be heard."""

import socket
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from pythonosc.osc_bundle_builder import OscBundleBuilder
from pythonosc.osc_message_builder import OscMessageBuilder

from scheduler.measure import Control, Destination, Note
from scheduler.messages import NoteOff, NoteOn, Time

_Message = tuple[str, Sequence[float | str]]

_DIRT_DRUMS = {
    35: "bd",
    36: "bd",
    37: "rs",
    38: "sd",
    39: "cp",
    40: "sd",
    41: "lt",
    42: "hh",
    43: "lt",
    44: "hh",
    45: "lt",
    46: "ho",
    47: "mt",
    48: "mt",
    49: "cr",
    50: "ht",
    51: "cr",
    56: "cb",
    57: "cr",
}
# Our controls that SuperDirt has too, by its name for them.
_DIRT_CONTROLS = {
    **{name: name for name in ("cutoff", "resonance", "attack", "release", "delay", "crush", "end")},
    "reverb": "room",
    "delay_feedback": "delayfeedback",
    "drive": "shape",
    "start": "begin",
}
_DIRT_USUAL_AMP = 0.4
_DIRT_OWN_PITCH = 60


class OscOutput:
    def __init__(self, tell_once: Callable[[str], None]) -> None:
        self._tell_once = tell_once
        self.quarters_per_minute, self.bar_length = 120.0, 4.0
        self._peers: dict[tuple[str, int], tuple[socket.socket, Any] | None] = {}
        self._finding: list[threading.Thread] = []

    @property
    def is_settled(self) -> bool:
        return not any(thread.is_alive() for thread in self._finding)

    def prepare(self, destination: Destination) -> None:
        if (peer := _peer_of(destination)) not in self._peers:
            self._peers[peer] = None
            try:
                self._connect(peer, socket.AI_NUMERICHOST)
            except (OSError, UnicodeError):
                # A name server may take seconds to answer.
                self._finding.append(threading.Thread(target=self._look_up, args=(peer,), daemon=True))
                self._finding[-1].start()

    def send(self, when: Time, message: NoteOn | NoteOff | Control, destination: Destination) -> None:
        self.prepare(destination)
        sound = dict(destination.options).get("sound")
        if sound is None:
            content: _Message | None = self._plain(destination.name, message)
        else:
            content = self._dirt(when, message.note, str(sound)) if isinstance(message, NoteOn) else None
        if content and (found := self._peers[peer := _peer_of(destination)]):
            try:
                found[0].sendto(_bundle(time.time() + when.seconds - time.perf_counter(), *content), found[1])
            except OSError as error:
                self._tell_once(f"OSC could not be sent to {peer[0]}: {error.strerror}")

    def _plain(self, address: str, message: NoteOn | NoteOff | Control) -> _Message:
        if isinstance(message, Control):
            kind, _, name = message.kind.partition(" ")
            return f"{address}/{kind}", [message.track, *name.split(), *map(float, message.data)]
        note = message.note
        if isinstance(message, NoteOff):
            return f"{address}/off", [note.track, float(note.pitch)]
        named = {**note.controls, **({"sample": note.sample} if note.sample else {})}
        return f"{address}/note", [
            note.track,
            float(note.pitch),
            note.velocity,
            self._seconds(note),
            *_pairs(named),
        ]

    def _dirt(self, when: Time, note: Note, sound: str) -> _Message:
        controls = note.controls
        named: dict[str, float | str] = {
            "cps": self.quarters_per_minute / 60 / self.bar_length,
            "cycle": float(when.quarters) / self.bar_length,
            "delta": self._seconds(note),
            "amp": _DIRT_USUAL_AMP * note.velocity / 100 * float(controls.get("gain", 1)),
            "pan": (float(controls.get("pan", 0)) + 1) / 2,
            **{theirs: controls[ours] for ours, theirs in _DIRT_CONTROLS.items() if ours in controls},
        }
        if note.is_drum:
            named["s"] = _DIRT_DRUMS.get(round(note.pitch), "perc")
        else:
            named["s"], _, index = sound.partition(":")
            named |= {"note": note.pitch - _DIRT_OWN_PITCH, **({"n": int(index)} if index else {})}
        return "/dirt/play", _pairs(named)

    def _seconds(self, note: Note) -> float:
        return float(note.length) * 60 / self.quarters_per_minute

    def _look_up(self, peer: tuple[str, int]) -> None:
        try:
            self._connect(peer, 0)
        except (OSError, UnicodeError):
            self._tell_once(f'the OSC host "{peer[0]}" cannot be found')

    def _connect(self, peer: tuple[str, int], flags: int) -> None:
        # IPv4 first, as many OSC programs listen on nothing else.
        family, kind, _, _, address = min(socket.getaddrinfo(*peer, type=socket.SOCK_DGRAM, flags=flags))
        end = socket.socket(family, kind)
        end.setblocking(False)
        self._peers[peer] = end, address


def _peer_of(destination: Destination) -> tuple[str, int]:
    options = dict(destination.options)
    return str(options["host"]), int(options["port"])


def _pairs(named: dict[str, float | str]) -> list[float | str]:
    return [
        part
        for name, value in named.items()
        for part in (name, value if isinstance(value, str) else float(value))
    ]


def _bundle(seconds: float, address: str, arguments: Sequence[float | str]) -> bytes:
    message = OscMessageBuilder(address)
    for argument in arguments:
        message.add_arg(argument)
    bundle = OscBundleBuilder(seconds)  # type: ignore[arg-type]
    bundle.add_content(message.build())
    return bundle.build().dgram

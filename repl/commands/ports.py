"""stretto ports"""

import contextlib
import sys
import time
from argparse import Namespace

from lang.errors import printable
from lang.music.pitch import Pitch
from repl.host import print_text, tell
from scheduler import realtime
from scheduler.midi import cues
from scheduler.midi.decoder import decoded
from scheduler.midi.jobs import Arrival
from scheduler.midi.names import OWN_PORT, PortName
from scheduler.midi.patchbay import Patchbay
from scheduler.midi.scout import Lookout
from scheduler.sync.follower import Follower

_TRANSPORT = {cues.START: "start", cues.CONTINUE: "continue", cues.STOP: "stop"}
_PULSES_SHOWN = 4 * cues.PULSES_IN_A_QUARTER
_lookout = Lookout()


def run(arguments: Namespace) -> int:
    if arguments.monitor:
        return _monitor()
    with contextlib.closing(_lookout):
        print_text(listing())
    return 0


def output_names() -> list[str]:
    return _names(_lookout.listing().outputs)


def input_names() -> list[str]:
    return _names(_lookout.listing().inputs)


def midi_complaint() -> str:
    return _lookout.listing().complaint.removeprefix("no MIDI: ")


def listing() -> str:
    from synth.devices import AudioUnavailable, hushed, list_devices

    try:
        with hushed():
            devices = list_devices() or ["none: there is no audio device"]
    except AudioUnavailable as error:
        devices = [f"none: {error}"]
    none = [f"none: {midi_complaint() or 'nothing is connected'}"]
    sections = {
        "MIDI outputs": output_names() or none,
        "MIDI inputs": input_names() or none,
        "Audio": devices,
    }
    return "".join(
        f"{title}\n" + "".join(f"  {printable(name)}\n" for name in names)
        for title, names in sections.items()
    )


def described(message: bytes) -> str:
    match decoded(message):
        case (channel, "note", key, velocity):
            what = f"velocity {velocity}" if velocity else "off"
            return f"channel {channel:<2} note {Pitch(key)} ({key}) {what}"
        case (channel, "cc" | "key_pressure" as kind, number, value):
            return f"channel {channel:<2} {kind} {number} = {value}"
        case (channel, kind, _, value):
            return f"channel {channel:<2} {kind} {value}"
    if message[0] == cues.SONG_POSITION and len(message) == 3:
        return f"song position {message[1] + 128 * message[2]}"
    return (
        _TRANSPORT.get(message[0]) or f"{'sysex' if message[0] == cues.SYSEX else 'bytes'} {message.hex(' ')}"
    )


def _names(ports: tuple[PortName, ...]) -> list[str]:
    return [port.name for port in ports]


def _monitor() -> int:
    watched: dict[str, Follower] = {}
    pulses: dict[str, int] = {}
    with contextlib.closing(Patchbay(tell, has_own_port=False)) as patchbay:
        while True:
            ready = realtime.readable(patchbay.connections, time.perf_counter() + 1)
            for plug, event in patchbay.poll(ready):
                if not isinstance(event, Arrival):
                    continue
                name = plug.wanted
                if event.data[0] != cues.PULSE:
                    print_text(f"{printable(name)}  {described(event.data)}\n")
                    continue
                # A line for each pulse would bury all else.
                watched[name].take(*event)
                pulses[name] = pulses.get(name, 0) + 1
                if pulses[name] % _PULSES_SHOWN == 0 and (tempo_map := watched[name].map):
                    print_text(f"{printable(name)}  clock at {tempo_map.quarters_per_minute:.1f}\n")
            sys.stdout.flush()
            if patchbay.listing and patchbay.listing.complaint:
                return 1
            _watch_new_ports(patchbay, watched)


def _watch_new_ports(patchbay: Patchbay, watched: dict[str, Follower]) -> None:
    if patchbay.listing:
        for name in [port.name for port in patchbay.listing.inputs] + [OWN_PORT] * (sys.platform != "win32"):
            if name not in watched:
                watched[name] = Follower()
                patchbay.plug(name, is_input=True)
                tell(f'listening to "{name}"')

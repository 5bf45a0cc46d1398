"""Naming where music goes."""

import re
from dataclasses import replace

from lang.errors import ProgramError
from lang.library.table import declare
from lang.music.controls import Range
from lang.music.target import LOOPBACK, Target

_SUPERDIRT_PORT = 57120
_OSC_ADDRESS = re.compile(r"(/[^\x00-\x20#*,/?\[\]{}\x7f-\U0010ffff]+)+")
_SOUND = re.compile(r"[\w-]+(:[0-9]{1,6})?")
_CHANNELS = 16


@declare(
    "target midi(string port, int channel=1)",
    'A channel, 1 to 16, of the MIDI port whose name holds this text. "" is Stretto\'s own port.',
    'play C4q on midi("Minilogue", 2)',
    foldable=True,
)
def midi(port: str, channel: int = 1) -> Target:
    if not 1 <= channel <= _CHANNELS:
        raise ProgramError(f"a MIDI channel is 1 to 16, not {channel}")
    return Target("midi", port, channel)


@declare(
    "target latency(target target, float milliseconds)",
    "How late the device sounds; it is played that much earlier. Below 0, it is held back.",
    'instrument minilogue = midi("Minilogue", 2).latency(8)',
    foldable=True,
)
def latency(target: Target, milliseconds: float) -> Target:
    return _with_option(target, "latency", Range(-500, 500).checker("latency in milliseconds")(milliseconds))


@declare(
    "target spread(target target, int channels)",
    "Shares notes among so many channels, from the target's own up, so that each can be bent into tune.",
    'play hz(432.0) & hz(540.0) on midi("Minilogue", 1).spread(4)',
    foldable=True,
)
def spread(target: Target, channels: int) -> Target:
    room = _CHANNELS + 1 - _only_midi(target, "spread").channel
    if not 1 <= channels <= room:
        raise ProgramError(
            f"from channel {target.channel} there is room for 1 to {room} channels, not {channels}"
        )
    return _with_option(target, "spread", channels, in_place_of="mpe")


@declare(
    "target mpe(target target, int channels=15)",
    "Plays by MIDI Polyphonic Expression, a channel to each note. The target's own channel is 1 or 16.",
    'play hz(432.0) & hz(540.0) on midi("Osmose").mpe()',
    foldable=True,
)
def mpe(target: Target, channels: int = 15) -> Target:
    if _only_midi(target, "mpe").channel not in (1, _CHANNELS):
        raise ProgramError(f"an MPE zone is led from channel 1 or 16, not {target.channel}")
    if not 1 <= channels < _CHANNELS:
        raise ProgramError(f"an MPE zone has 1 to 15 channels for notes, not {channels}")
    return _with_option(target, "mpe", channels, in_place_of="spread")


@declare(
    "target bend_range(target target, float semitones)",
    "How far the device's pitch wheel reaches: 2 unless this says otherwise, and 48 for MPE.",
    'play hz(432.0) on midi("Minilogue").bend_range(12)',
    foldable=True,
)
def bend_range(target: Target, semitones: float) -> Target:
    reach = Range(0.5, 96).checker("a bend range in semitones")(semitones)
    return _with_option(_only_midi(target, "bend_range"), "bend_range", reach)


@declare(
    "target osc(int port, string address=/stretto)",
    "Open Sound Control, to a UDP port of this machine or of a named host.",
    'instrument lights = osc(9000, "/lights")',
    foldable=True,
)
def osc(port: int, address: str = "/stretto") -> Target:
    return osc_on(LOOPBACK, port, address)


@declare("target osc(string host, int port, string address=/stretto)", foldable=True)
def osc_on(host: str, port: int, address: str = "/stretto") -> Target:
    if not re.fullmatch(r"[\w.:%-]{1,253}", host):
        raise ProgramError('a host is a name or an address, such as "localhost"')
    if not 1 <= port <= 65535:
        raise ProgramError(f"a UDP port is 1 to 65535, not {port}")
    if len(address) > 200 or not _OSC_ADDRESS.fullmatch(address):
        raise ProgramError(
            'an OSC address is like "/synth/1": ASCII, with no spaces and none of # * , ? [ ] { }'
        )
    return Target("osc", address, options=(("host", host), ("port", port)))


@declare(
    "target superdirt(string sound=superpiano, int port=57120, string host=localhost)",
    'A sample or synth of SuperDirt, such as "arpy:2". Drums play its samples bd, sd, hh and so on.',
    'instrument arpy = superdirt("arpy")',
    foldable=True,
)
def superdirt(sound: str = "superpiano", port: int = _SUPERDIRT_PORT, host: str = LOOPBACK) -> Target:
    if len(sound) > 200 or not _SOUND.fullmatch(sound):
        raise ProgramError('a sound of SuperDirt is a name, with or without a number: "arpy" or "arpy:2"')
    return _with_option(osc_on(host, port, "/dirt/play"), "sound", sound)


def _only_midi(target: Target, function: str) -> Target:
    if target.kind != "midi":
        raise ProgramError(f"{function} is for a midi(…) target, and this is {target}")
    return target


def _with_option(target: Target, name: str, value: float | str, in_place_of: str = "") -> Target:
    options = {**dict(target.options), name: value}
    options.pop(in_place_of, None)
    return replace(target, options=tuple(sorted(options.items())))

"""Keeping time with other machines, and standing in for one that is missing."""

from dataclasses import replace

from lang.core.runtime import rewire
from lang.errors import ProgramError
from lang.library.controllers import WIRES
from lang.library.table import declare
from lang.music.rig import Rig
from lang.music.target import Target


@declare(
    "void send_clock(target to)",
    "Sends MIDI clock to a device, which starts at the next bar line.",
    'send_clock(midi("TR-8").latency(5))',
    effect=WIRES,
)
def send_clock(target: Target) -> None:
    port = _port_of(target)
    rewire(lambda rig: replace(rig, clocks=(*_other_clocks(rig, port), target)))


@declare(
    "void stop_clock(target to)", "Stops a device, and its clock.", 'stop_clock(midi("TR-8"))', effect=WIRES
)
def stop_clock(target: Target) -> None:
    port = _port_of(target)

    def change(rig: Rig) -> Rig:
        stopped = tuple(dict.fromkeys((*rig.stopped_clocks, port)))
        return replace(rig, clocks=_other_clocks(rig, port), stopped_clocks=stopped)

    rewire(change)


@declare(
    "void follow(string port)", "Takes the tempo from this port's MIDI clock.", 'follow("TR-8")', effect=WIRES
)
def follow(port: str) -> None:
    rewire(lambda rig: replace(rig, follows="midi", leader=port))


@declare(
    "void link()",
    "Shares tempo and bar lines with the network, by Ableton Link.",
    "def jam() { link() }",
    effect=WIRES,
)
def link() -> None:
    rewire(lambda rig: replace(rig, follows="link", leader=""))


@declare(
    "void unfollow()",
    "Leaves MIDI clock or Link, and goes back to the written tempo.",
    "unfollow()",
    effect=WIRES,
)
def unfollow() -> None:
    rewire(lambda rig: replace(rig, follows="nobody", leader=""))


@declare(
    "void reroute(string port, string other)",
    'Sends what is meant for a MIDI port to another, or to "synth". The port\'s own name undoes it.',
    'reroute("Minilogue", "synth")',
    effect=WIRES,
)
def reroute(port: str, other: str) -> None:
    rewire(
        lambda rig: replace(
            rig, reroutes=((port, other), *(each for each in rig.reroutes if each[0] != port))
        )
    )


def _port_of(target: Target) -> str:
    if target.kind != "midi":
        raise ProgramError(f"clock goes to a midi(…) target, and this is {target}")
    return target.name


def _other_clocks(rig: Rig, port: str) -> tuple[Target, ...]:
    return tuple(each for each in rig.clocks if each.name.casefold() != port.casefold())

"""stretto doctor"""

import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from ctypes.util import find_library
from importlib.util import find_spec
from typing import NamedTuple

from repl.commands.ports import input_names, midi_complaint, output_names
from repl.host import print_text
from scheduler import realtime

_WAITS, _WAIT_SECONDS = 200, 0.003
_TIGHT_SECONDS = 0.001
# By extra: what it is for, and the modules that it brings.
_EXTRAS = {
    "link": ("Ableton Link", ("aalink",)),
    "sheet": ("sheet music", ("music21", "verovio")),
    "soundfont": ("SoundFonts", ("fluidsynth",)),
}
_PRIORITY_REMEDY = (
    "add the line '@audio - rtprio 95' to /etc/security/limits.d/audio.conf, "
    "join the group (sudo usermod -aG audio $USER) and log in again"
)


class Finding(NamedTuple):
    subject: str
    state: str
    remedy: str = ""
    """Empty where all is well."""


def run(arguments: Namespace) -> int:
    audio, midi = _audio(), _midi()
    for finding in (audio, midi, *_timing(), *_extras()):
        print_text(f"{'mend' if finding.remedy else 'ok':6}{finding.subject:11}{finding.state}\n")
        if finding.remedy:
            print_text(f"{'':17}{finding.remedy}\n")
    return int(bool(audio.remedy and midi.remedy))


def _audio() -> Finding:
    from synth.devices import AudioUnavailable, hushed, list_devices

    try:
        with hushed():
            devices = list_devices()
    except AudioUnavailable as error:
        return Finding("audio", "PortAudio would not start", str(error).removeprefix("no sound: "))
    if not devices:
        return Finding("audio", "there is no device", "connect one, or start PipeWire or JACK")
    return Finding("audio", devices[0] + (f", and {len(devices) - 1} more" if devices[1:] else ""))


def _midi() -> Finding:
    if complaint := midi_complaint():
        remedy = "load the sequencer (sudo modprobe snd-seq), or start JACK (Debian: apt install jackd2)"
        state, _, advice = complaint.removesuffix(")").partition(" (")
        return Finding("MIDI", state, remedy if "doctor" in advice else advice or "install Stretto again")
    state = f"ports: {len(output_names())} out, {len(input_names())} in"
    if sys.platform == "win32" and not any("loopmidi" in name.casefold() for name in output_names()):
        return Finding("MIDI", state, "to reach other programs, make a port with loopMIDI")
    return Finding("MIDI", state)


def _timing() -> list[Finding]:
    # In a thread of its own, so that the priority ends with it.
    with ThreadPoolExecutor(1) as thread:
        has_priority, errors = thread.submit(_try_the_timer).result()
    if has_priority or sys.platform != "linux":
        priority = Finding(
            "priority", "real-time" if has_priority else "ordinary, as on all systems but Linux"
        )
    else:
        priority = Finding("priority", "ordinary, so a busy machine can delay notes", _PRIORITY_REMEDY)
    worst = errors[len(errors) * 99 // 100]
    state = (
        f"late by {errors[len(errors) // 2] * 1000:.3f} ms as a rule, {worst * 1000:.3f} ms once in a hundred"
    )
    remedy = "close busy programs, turn off power saving, and allow real-time priority"
    return [priority, Finding("timer", state, remedy if worst > _TIGHT_SECONDS else "")]


def _try_the_timer() -> tuple[bool, list[float]]:
    has_priority, errors = realtime.ask_for_priority(), []
    for _ in range(_WAITS):
        deadline = time.perf_counter() + _WAIT_SECONDS
        realtime.wait_until(deadline)
        errors.append(time.perf_counter() - deadline)
    return has_priority, sorted(errors)


def _extras() -> Iterator[Finding]:
    for extra, (purpose, modules) in _EXTRAS.items():
        if not all(map(find_spec, modules)):
            yield Finding(
                extra,
                f"not installed; only {purpose} would need it",
                f'in the source folder: pip install ".[{extra}]"',
            )
        elif extra == "soundfont" and not _has_fluidsynth():
            yield Finding(extra, "FluidSynth's library is missing", "Debian: apt install libfluidsynth3")
        else:
            yield Finding(extra, f"installed, for {purpose}")


def _has_fluidsynth() -> bool:
    return any(map(find_library, ("fluidsynth", "libfluidsynth-3")))

"""Finds audio devices through PortAudio."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import Any


class AudioUnavailable(Exception):
    """The message says what is missing and how to get it."""


@contextlib.contextmanager
def hushed() -> Iterator[None]:
    """ALSA and JACK write straight to the terminal whenever PortAudio looks for devices."""
    terminal = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(terminal, 2)
        os.close(terminal)


def portaudio() -> Any:
    try:
        with hushed():
            import sounddevice
    except Exception as error:  # Its own PortAudioError cannot be named until the import has worked.
        if isinstance(error, OSError | ImportError):
            raise AudioUnavailable(
                "no sound: PortAudio is missing (Debian: apt install libportaudio2)"
            ) from error
        raise AudioUnavailable(f"no sound: {error}") from error
    return sounddevice


def outputs() -> list[tuple[str, dict[str, Any]]]:
    """Each device's name and PortAudio's facts about it, with the default first."""
    sounddevice = portaudio()
    hosts, default = sounddevice.query_hostapis(), sounddevice.default.device[1]
    devices = [device for device in sounddevice.query_devices() if device["max_output_channels"] >= 2]
    devices.sort(key=lambda device: device["index"] != default)
    return [(f"{device['name']} ({hosts[device['hostapi']]['name']})", device) for device in devices]


def list_devices() -> list[str]:
    return [name for name, _ in outputs()]


def choose(wanted: str | None, names: Sequence[str]) -> int:
    """The device whose name is or holds the wanted one, in any letter case."""
    if not names:
        raise AudioUnavailable("no sound: there is no audio device; connect one, or start PipeWire or JACK")
    if not wanted:
        return 0
    part = wanted.casefold()
    folded = [name.casefold() for name in names]
    exact = [index for index, name in enumerate(folded) if name == part or name.startswith(f"{part} (")]
    found = exact[:1] or [index for index, name in enumerate(folded) if part in name]
    if len(found) == 1:
        return found[0]
    problem = f"several audio devices match {wanted!r}" if found else f"no audio device matches {wanted!r}"
    choices = ", ".join(names[index] for index in found or range(len(names)))
    raise AudioUnavailable(f"no sound: {problem}; choose from {choices}")

"""The machine's MIDI, on every API that opens. Only workers use it, as it stalls and chatters."""

import contextlib
import ctypes
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from scheduler.midi.names import JACK, OWN_PORT, WINDOWS, PortError, PortName

_DUMMY = 5


def library_name() -> str:
    """python-rtmidi has no wheels for Python 3.13 and later; supriya-midi wraps the same RtMidi."""
    return os.environ.get("STRETTO_MIDI_LIBRARY") or ("rtmidi" if find_spec("rtmidi") else "supriya_midi")


class Clients:
    """One client on each API, for input or for output. Each can list ports, and open one."""

    def __init__(self, name: str, is_input: bool, only: int | None = None) -> None:
        library = _library()
        apis = (getattr(library, "get_compiled_api", None) or library.get_compiled_apis)()
        self._apis = [api for api in apis if api != _DUMMY and only in (None, api)]
        self._make, self._name = library.MidiIn if is_input else library.MidiOut, name
        self.by_api: dict[int, Any] = {}
        self.connect()

    def connect(self) -> None:
        """Tries the APIs that have not opened so far."""
        for api in self._apis:
            if api not in self.by_api:
                # The two libraries have no error in common, and one complains only when it is first used.
                with contextlib.suppress(Exception):
                    client = self._make(api, self._name)
                    client.get_port_count()
                    self.by_api[int(api)] = client

    def ports(self) -> list[PortName]:
        return [PortName(api, name) for api in self.by_api for name in self._names(api)]

    def open(self, port: PortName | None, label: str) -> list[Any]:
        """The clients that are now joined to the port; with none, to a virtual port of our own."""
        self.connect()
        if port is None and sys.platform == "win32":
            raise PortError("Windows has no virtual MIDI ports; make one with loopMIDI and name that")
        try:
            if port is None:
                return [client.open_virtual_port(OWN_PORT) for client in self.by_api.values()]
            return [self.by_api[port.api].open_port(self._names(port.api).index(port.name), label)]
        except Exception as error:
            reason = "it has gone" if isinstance(error, LookupError | ValueError) else error
            raise PortError(
                f'the MIDI port "{port.name if port else OWN_PORT}" would not open: {reason}'
            ) from None

    def close(self) -> None:
        for client in self.by_api.values():
            with contextlib.suppress(Exception):
                client.close_port()
                client.delete()

    def _names(self, api: int) -> list[str]:
        client, names = self.by_api[api], []
        with contextlib.suppress(Exception):  # A port left while they were being counted.
            for index in range(client.get_port_count()):
                name = client.get_port_name(index) or ""
                names.append(without_index(name, index) if api == WINDOWS else name)
        return names


def without_index(name: str, index: int) -> str:
    """On Windows each name ends in its place in the list, which changes as other devices come and go."""
    return name.removesuffix(f" {index}")


def _library() -> Any:
    if sys.platform == "linux":
        # The wheels bring a libjack of their own, which may not speak this machine's protocol, or PipeWire's.
        with contextlib.suppress(OSError):
            ctypes.CDLL("libjack.so.0", ctypes.RTLD_GLOBAL)
    try:
        return import_module(library_name())
    except ImportError as error:
        package = "python-rtmidi" if sys.version_info < (3, 13) else "supriya-midi"
        remedy = "apt install libasound2" if "libasound" in str(error) else f"pip install {package}"
        raise PortError(f"no MIDI: its library would not load ({remedy})") from None


def has_lost_jack(before: list[PortName], now: list[PortName]) -> bool:
    """A client of a server that has stopped sees no ports, and never will again."""
    return any(port.api == JACK for port in before) and not any(port.api == JACK for port in now)

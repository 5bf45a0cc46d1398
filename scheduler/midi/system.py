"""The machine's MIDI, on every API that opens."""

import sys
from typing import Any

from scheduler.midi.names import PortError, match_port

OWN_PORT = "Stretto"


class MidiSystem:
    def __init__(self) -> None:
        import rtmidi

        self._library = rtmidi
        # One client for each API does all the listing, as ALSA has few to give.
        self._listers = {
            api: client for api in rtmidi.get_compiled_api() if (client := self._client(api, "Stretto ports"))
        }

    @property
    def complaint(self) -> str | None:
        if self._listers:
            return None
        return "no MIDI system is running; on Linux load ALSA's sequencer (modprobe snd-seq) or start JACK"

    def outputs(self) -> list[str]:
        return [name for _, _, name in self._outputs()]

    def open_output(self, wanted: str) -> Any:
        if self.complaint:
            raise PortError(self.complaint)
        ports = self._outputs()
        api, index, name = ports[match_port(wanted, [name for _, _, name in ports])]
        try:
            return self._library.MidiOut(api, "Stretto out").open_port(index, "out")
        except self._library.RtMidiError as error:
            raise PortError(f'the MIDI port "{name}" would not open: {error}') from None

    def open_own_outputs(self) -> list[Any]:
        if sys.platform == "win32":
            raise PortError("Windows has no virtual MIDI ports; make one with loopMIDI and name that")
        if self.complaint:
            raise PortError(self.complaint)
        return [
            client.open_virtual_port(OWN_PORT)
            for api in self._listers
            if (client := self._client(api, OWN_PORT))
        ]

    def _outputs(self) -> list[tuple[int, int, str]]:
        return [
            (api, index, name)
            for api, each in self._listers.items()
            for index, name in enumerate(each.get_ports())
        ]

    def _client(self, api: int, name: str) -> Any:
        try:
            return self._library.MidiOut(api, name)
        except self._library.RtMidiError:
            return None

"""Naming where music goes."""

from lang.errors import ProgramError
from lang.library.table import declare
from lang.music.target import Target


@declare(
    "target midi(string port, int channel=1)",
    "A channel, 1 to 16, of the MIDI port whose name holds this text.",
    'play C4q on midi("Minilogue", 2)',
    foldable=True,
)
def midi(port: str, channel: int = 1) -> Target:
    if not 1 <= channel <= 16:
        raise ProgramError(f"a MIDI channel is 1 to 16, not {channel}")
    return Target("midi", port, channel)

"""Finds a port by a part of its name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

OWN_PORT = "Stretto"
SENDER, RECEIVER = "Stretto out", "Stretto in"
"""The clients through which we reach other ports."""
JACK, WINDOWS = 3, 4
"""RtMidi's numbers for those APIs."""

# ALSA adds client and port numbers, Windows an index; both change from one plugging to the next.
_NUMBERING = re.compile(r"\s+\d+:\d+$|^\d+-\s*")


class PortError(Exception):
    """Its text is for the user."""


class PortName(NamedTuple):
    api: int
    name: str


def is_own(wanted: str) -> bool:
    return normalised(wanted) in ("", normalised(OWN_PORT))


def normalised(name: str) -> str:
    return " ".join(_NUMBERING.sub("", name).casefold().split())


def match_port(wanted: str, names: Sequence[str]) -> int:
    """The index of the one port that is meant."""
    text = normalised(wanted)
    for matches in (
        [index for index, name in enumerate(names) if name == wanted],
        [index for index, name in enumerate(names) if normalised(name) == text],
        [index for index, name in enumerate(names) if text in normalised(name)],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise PortError(
                f'"{wanted}" could be any of these MIDI ports: {_listed([names[i] for i in matches])}'
            )
    there_are = f"there are {_listed(names)}" if names else "none is connected"
    raise PortError(f'no MIDI port is called "{wanted}"; {there_are}')


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)

"""Ways to lay out the pitches of a chord. Each takes and gives them from the bottom up."""

from collections.abc import Callable, Sequence

from lang.errors import ProgramError, did_you_mean
from lang.music.pitch import Pitch

Chord = Sequence[Pitch]


def tone_of(chord: Chord, index: int) -> Pitch:
    """Counts up from the lowest pitch; past either end the chord repeats in the next free octave."""
    turns, place = divmod(index, len(chord))
    octaves = (chord[-1].number - chord[0].number) // 12 + 1
    return chord[place].transposed(12 * octaves * turns)


def inverted(chord: Chord, times: int) -> list[Pitch]:
    return [tone_of(chord, times + index) for index in range(len(chord))]


def dropped(chord: Chord, voice: int) -> list[Pitch]:
    """With the voice that is so many from the top an octave lower."""
    return sorted(
        pitch.transposed(-12) if len(chord) - index == voice else pitch for index, pitch in enumerate(chord)
    )


def centred(chord: Chord, centre: Pitch) -> list[Pitch]:
    """The close position whose middle is nearest the centre.

    Chords laid out so are a step or two apart in each voice, whatever their order. As none depends on
    the one before, a loop joins up with itself and never creeps up or down.
    """
    close = sorted(dict.fromkeys(pitch.transposed(-12 * (pitch.number // 12)) for pitch in chord))
    # Each inversion raises the sum by an octave; of two that are as near, the lower wins.
    shortfall = centre.number * len(close) - sum(pitch.number for pitch in close)
    return inverted(close, -int((6 - shortfall) // 12))


def _inward(size: int) -> list[int]:
    return [size - 1 - turn // 2 if turn % 2 else turn // 2 for turn in range(size)]


ARPEGGIOS: dict[str, Callable[[int], Sequence[int]]] = {
    "up": range,
    "down": lambda size: range(size)[::-1],
    "updown": lambda size: [*range(size), *range(size - 2, 0, -1)],
    "downup": lambda size: [*range(size)[::-1], *range(1, size - 1)],
    "converge": _inward,
    "diverge": lambda size: _inward(size)[::-1],
    "alberti": lambda size: [0, size - 1, size // 2, size - 1],
}
"""The order in which a chord of some size is played."""


def arpeggio_named(name: str) -> Callable[[int], Sequence[int]]:
    if name not in ARPEGGIOS:
        hint = did_you_mean(name, ARPEGGIOS) or f"; there are {', '.join(ARPEGGIOS)}"
        raise ProgramError(f"there is no arpeggio called '{name[:40]}'{hint}")
    return ARPEGGIOS[name]

"""Scales and modes, as semitones above the tonic."""

from lang.errors import ProgramError, did_you_mean

SCALES: dict[str, tuple[int, ...]] = {
    "major": (0, 2, 4, 5, 7, 9, 11),
    "minor": (0, 2, 3, 5, 7, 8, 10),
}


def scale_named(name: str) -> tuple[int, ...]:
    if name not in SCALES:
        raise ProgramError(f"there is no scale called '{name}'{did_you_mean(name, SCALES)}")
    return SCALES[name]

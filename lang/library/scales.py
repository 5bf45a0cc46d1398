"""Degrees of the key, and other scales than the key's."""

from lang.core.strip import Strip
from lang.library.table import declare
from lang.music.key import Key
from lang.music.pattern import Pattern
from lang.music.pitch import Pitch
from lang.music.repitching import AnyMusic, repitched, repitched_by, whole_amount
from lang.music.scales import scale_named
from lang.music.setting import setting
from lang.music.signals import require_each


@declare("pitch degree(int degree)", "A degree of the key: 0 is the tonic.", "key D minor; degree(2)", "F4")
def pitch_at(degree: int) -> Pitch:
    return setting().key.pitch(degree)


@declare("int degree(pitch pitch)", "The degree of the key at or below the pitch.", "degree(G4)", "4")
def degree_of(pitch: Pitch) -> int:
    return setting().key.degree_of(pitch)[0]


@declare("pitch step(pitch pitch, int degrees)")
def step_pitch(pitch: Pitch, degrees: int) -> Pitch:
    key = setting().key
    return key.carried(pitch, key, degrees)


@declare(
    "M step(M music, int degrees)",
    "Transposes it along the key's scale.",
    "(C4q + D4q).step(2)",
    "E4q + F4q",
)
def step(music: AnyMusic, degrees: int) -> AnyMusic:
    return repitched(music, lambda pitch: step_pitch(pitch, degrees))


@declare("P step(P music, signal degrees)")
def step_by(music: AnyMusic, degrees: Pattern) -> AnyMusic:
    return repitched_by(music, degrees, lambda pitch, value: step_pitch(pitch, whole_amount(value)))


@declare(
    "pitch[] scale(pitch tonic, string name)",
    "One octave of a scale.",
    'scale(A3, "minor_pentatonic")',
    "[A3, C4, D4, E4, G4]",
    foldable=True,
)
def pitches_in(tonic: Pitch, name: str) -> Strip[Pitch]:
    return Strip(map(Key(tonic, name).pitch, range(len(scale_named(name)))))


@declare(
    "M scale(M music, string name, pitch tonic=the key's)",
    "Carries it from the key into another scale, degree for degree.",
    '`0 1 2 3`.scale("minor_pentatonic", A3)',
    "`a3 c4 d4 e4`",
    foldable=True,
)
def in_scale(music: AnyMusic, name: str, tonic: Pitch | None = None) -> AnyMusic:
    scale_named(name)
    return repitched(music, lambda pitch: _carried(pitch, name, tonic))


@declare("P scale(P music, words names, pitch tonic=the key's)", foldable=True)
def in_scales(music: AnyMusic, names: Pattern, tonic: Pitch | None = None) -> AnyMusic:
    require_each(names, scale_named)
    return repitched_by(music, names, lambda pitch, name: _carried(pitch, name, tonic))


@declare("pitch snap(pitch pitch, string scale=the key's, pitch tonic=the key's)", foldable=True)
def snap_pitch(pitch: Pitch, name: str | None = None, tonic: Pitch | None = None) -> Pitch:
    return _key(name, tonic).nearest(pitch)


@declare(
    "M snap(M music, string scale=the key's, pitch tonic=the key's)",
    "Moves each pitch to the nearest of a scale; down, if two are as near.",
    "(C#4q + hz(400.0)).snap()",
    "C4q + G4q",
    foldable=True,
)
def snap(music: AnyMusic, name: str | None = None, tonic: Pitch | None = None) -> AnyMusic:
    _key(name, tonic)
    return repitched(music, lambda pitch: snap_pitch(pitch, name, tonic))


@declare("P snap(P music, words scales, pitch tonic=the key's)", foldable=True)
def snap_by(music: AnyMusic, names: Pattern, tonic: Pitch | None = None) -> AnyMusic:
    require_each(names, scale_named)
    return repitched_by(music, names, lambda pitch, name: snap_pitch(pitch, name, tonic))


def _key(name: str | None, tonic: Pitch | None) -> Key:
    """The key in force, but for what is given."""
    key = setting().key
    name = key.scale if name is None else name
    scale_named(name)
    return Key(tonic or key.tonic, name)


def _carried(pitch: Pitch, name: str, tonic: Pitch | None) -> Pitch:
    return setting().key.carried(pitch, _key(name, tonic))

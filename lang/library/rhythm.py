"""Giving music a rhythm, and a feel."""

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.table import declare
from lang.music import timing
from lang.music.alike import as_one_bar, in_place, multiplied, with_arguments
from lang.music.controls import USUAL_VELOCITY
from lang.music.drums import drum_key
from lang.music.euclid import euclidean, require_fitting
from lang.music.event import Drum, Event
from lang.music.pattern import ONE, Fragment, Music, Pattern, common_bars
from lang.music.phrase import QUARTER, Phrase
from lang.music.setting import setting
from lang.music.signals import require_each, with_values
from lang.music.steps import struck

_NO_ROTATION = Pattern.constant(0)
_TRIPLET_FEEL = Pattern.constant(Fraction(1, 3))
_EIGHTH, _A_LITTLE = Fraction(1, 8), Fraction(1, 128)
_SHADES_OF_LATENESS = 16


@declare("note drum(int key, ratio length=1/4)", foldable=True)
@declare(
    "note drum(string word, ratio length=1/4)",
    "A drum, by its word or its General MIDI key.",
    'drum("bd") + drum(38, 1/8)',
    'drum("bd", 1/4) + drum("sd", 1/8)',
    foldable=True,
)
def drum(name: str | int, length: Fraction = QUARTER) -> Phrase:
    key = drum_key(name) if isinstance(name, str) else name
    if not 0 <= key <= 127:
        raise ProgramError(f"a drum's key is 0 to 127, not {key}")
    return Phrase.note(Drum(key), length)


@declare(
    "A struct(A music, signal rhythm)",
    "Strikes whatever is sounding at each x, t or 1 of the rhythm.",
    "C4w.struct(`x ~ x x`)",
    "C4q + Rq + C4q + C4q",
)
def struct(music: Music, rhythm: Pattern) -> Music:
    return in_place(music, lambda pattern: struck(pattern, rhythm))


@declare(
    "A mask(A music, signal gate)",
    "Keeps the notes that start during an x, t or 1 of the gate.",
    "(C4q * 4).mask(`t f`)",
    "C4q + C4q + Rh",
)
def mask(music: Music, gate: Pattern) -> Music:
    def masked(pattern: Pattern) -> Pattern:
        kept = pattern.keeping(lambda step: gate.value_at(step.onset))
        return kept.lasting(common_bars([pattern.bars, gate.bars]))

    return in_place(music, masked)


@declare(
    "P euclid(P music, signal pulses, signal steps, signal rotation=0)",
    "Spreads pulses evenly over the steps of the phrase or bar, as (3,8) does in a pattern.",
    "C4w.euclid(3, 4)",
    "C4q + C4q + C4q + Rq",
    foldable=True,
)
def euclid(music: Music, pulses: Pattern, steps: Pattern, rotation: Pattern = _NO_ROTATION) -> Music:
    arguments = pulses, steps, rotation
    require_fitting(*([each.value for each in argument.written] for argument in arguments))
    return with_arguments(music, arguments, euclidean)


@declare(
    "A ply(A music, signal times)",
    "Strikes each note so many times in its own length.",
    "(C4q + D4q).ply(2)",
    "C4e + C4e + D4e + D4e",
    foldable=True,
)
def ply(music: Music, times: Pattern) -> Music:
    require_each(times, timing.strokes)
    return multiplied(in_place(music, lambda pattern: timing.plied(pattern, times)), times)


@declare(
    "P swing(P music, signal amount=1/3, ratio step=1/8)",
    "Makes each second step late by a part of a step; 1/3 gives triplets.",
    "(C4e + D4e).swing(1/2)",
    "C4e. + D4s",
    foldable=True,
)
def swing(music: Music, amount: Pattern = _TRIPLET_FEEL, step: Fraction = _EIGHTH) -> Music:
    def share(number: float) -> Fraction:
        if not -1 < number < 1:
            raise ProgramError(f"swing is above -1 and below 1, not {float(number):g}")
        return timing.exact(number)

    def on_phrase(phrase: Phrase, by: Fraction) -> Phrase:
        return as_one_bar(phrase, lambda pattern: timing.swung(pattern, by, step / phrase.length))

    if step <= 0:
        raise ProgramError(f"the step to swing must be longer than 0, not {step}")
    in_bars = step / setting().meter.bar_length
    amounts = [with_values(amount, share)]
    return with_arguments(music, amounts, lambda pattern, by: timing.swung(pattern, by, in_bars), on_phrase)


@declare(
    "P humanize(P music, ratio bars=1/128, int velocity=10)",
    "Makes each note late by up to a part of a bar, and softer or louder by up to so much.",
    "`hh*8`.humanize()",
    foldable=True,
)
def humanize(music: Music, most: Fraction = _A_LITTLE, spread: int = 10) -> Music:
    if not 0 <= most <= ONE:
        raise ProgramError(f"humanize moves notes by 0 to 1 bars, not {most}")
    if not 0 <= spread <= 127:
        raise ProgramError(f"humanize changes velocity by 0 to 127, not {spread}")

    def lateness(onset: Fraction) -> Fraction:
        return Fraction(int(setting().random_for(onset, "timing") * _SHADES_OF_LATENESS), _SHADES_OF_LATENESS)

    def uneven(step: Fragment) -> Fragment:
        change = round((2 * setting().random_for(step.onset, "velocity") - 1) * spread)
        velocity = min(max(step.controls.get("velocity", USUAL_VELOCITY) + change, 1), 127)
        return step._replace(controls={**step.controls, "velocity": velocity})

    varied = in_place(music, lambda pattern: pattern.retimed(pattern.map(uneven).query)) if spread else music
    if isinstance(varied, Pattern):
        return timing.delayed(varied, most, lambda step: lateness(step.onset))
    origin, bar_length = setting().origin, setting().meter.bar_length

    def late(event: Event) -> Event:
        """Never so late that it falls off the end."""
        room = min(most * bar_length, varied.length - event.start) if event.length else 0
        return event._replace(start=event.start + room * lateness(origin + event.start / bar_length))

    return varied.map(late)

"""Moving music in time."""

import math

from quicktions import Fraction

from lang.errors import ProgramError
from lang.library.table import declare
from lang.music import timing
from lang.music.alike import AnyMusic, as_one_bar, bars_in, multiplied, stretched, with_arguments
from lang.music.event import Event
from lang.music.pattern import ONE, Music, Pattern, common_bars
from lang.music.phrase import ZERO, Phrase
from lang.music.setting import setting
from lang.music.signals import with_values
from lang.music.steps import bar_by_bar

_ONE_PLACE = Pattern.constant(1)


@declare(
    "A fast(A music, signal factor)",
    "So many times as fast. A phrase gets shorter; a pattern comes round more often.",
    "(C4q + D4q).fast(2)",
    "C4e + D4e",
    foldable=True,
)
def fast(music: Music, factor: Pattern) -> Music:
    speeds = with_values(factor, timing.speed)
    changed = with_arguments(
        music, [speeds], timing.fast, lambda phrase, by: stretched(phrase, by and 1 / by)
    )
    return multiplied(changed, speeds)


@declare(
    "A slow(A music, signal factor)",
    "So many times as slow.",
    "(C4q + D4q).slow(2)",
    "C4h + D4h",
    foldable=True,
)
def slow(music: Music, factor: Pattern) -> Music:
    speeds = with_values(factor, timing.speed)
    return multiplied(with_arguments(music, [speeds], timing.slow, stretched), speeds, power=-1)


@declare(
    "A reverse(A music)",
    "Backwards: a phrase as a whole, a pattern bar by bar.",
    "(C4q + D4e + E4e).reverse()",
    "E4e + D4e + C4q",
)
def reverse(music: AnyMusic) -> AnyMusic:
    if isinstance(music, Pattern):
        return timing.mirrored(music)

    def mirrored(event: Event) -> Event:
        """A message, which has no length, still has to come before the notes that it is for."""
        start = max(ZERO, music.length - event.start - event.length)
        return event._replace(start=start) if event.length else event

    return music.map(mirrored)


@declare(
    "A palindrome(A music)", "Forwards, then backwards.", "(C4q + D4q).palindrome()", "C4q + D4q + D4q + C4q"
)
def palindrome(music: Music) -> Music:
    if isinstance(music, Phrase):
        return music + reverse(music)
    turns = music, timing.mirrored(music)
    return music.retimed(bar_by_bar(lambda bar: turns[int(bar) % 2]), common_bars([music.bars, Fraction(2)]))


@declare(
    "A late(A music, signal bars)",
    "Later by a part of a bar, or by bars. What leaves the end of a phrase comes in at its start.",
    "(C4q + D4q + E4h).late(1/2)",
    "E4h + C4q + D4q",
)
def late(music: Music, bars: Pattern) -> Music:
    def wrapped(phrase: Phrase, by: Fraction) -> Phrase:
        return as_one_bar(phrase, lambda pattern: pattern.shifted(by / bars_in(phrase)))

    return with_arguments(music, [with_values(bars, timing.exact)], Pattern.shifted, wrapped)


@declare(
    "A early(A music, signal bars)",
    "Earlier by a part of a bar, or by bars. What leaves the start of a phrase comes in at its end.",
    "(C4q + D4q + E4h).early(1/4)",
    "D4q + E4h + C4q",
)
def early(music: Music, bars: Pattern) -> Music:
    return late(music, with_values(bars, lambda by: -by))


@declare(
    "A rotate(A music, signal places=1)",
    "Keeps the rhythm, and moves the notes so many places to the left within the phrase or bar.",
    "(C4h + D4q + E4q).rotate(1)",
    "D4h + E4q + C4q",
)
def rotate(music: Music, places: Pattern = _ONE_PLACE) -> Music:
    def whole(number: float) -> int:
        if number % 1:
            raise ProgramError(f"notes move by a whole number of places, not {float(number):g}")
        return int(number)

    return with_arguments(music, [with_values(places, whole)], timing.rotated)


@declare(
    "A slice(A music, ratio from, ratio to)",
    "The notes that start between two times, in bars from 0. A pattern plays that part over and over.",
    "(C4q + D4q + E4q + F4q).slice(1/4, 3/4)",
    "D4q + E4q",
    foldable=True,
)
def time_slice(music: Music, start: Fraction, stop: Fraction) -> Music:
    if not 0 <= start <= stop:
        raise ProgramError(f"a slice starts at 0 or later and runs forwards, not from {start} to {stop}")
    if isinstance(music, Pattern):
        round_bars = music.bars or ONE
        return timing.excerpt(music, start, stop, round_bars * math.ceil(stop / round_bars))
    begin, end = (time * setting().meter.bar_length for time in (start, stop))
    events = [
        event._replace(start=event.start - begin, length=min(event.length, end - event.start))
        for event in music.between(begin, end)
    ]
    return Phrase(events, end - begin)


@declare(
    "A linger(A music, signal share)",
    "Fills the phrase, or each bar, with its own beginning.",
    "(C4q + D4q + E4h).linger(1/2)",
    "C4q + D4q + C4q + D4q",
    foldable=True,
)
def linger(music: Music, share: Pattern) -> Music:
    def part(number: float) -> Fraction:
        if not 0 < number <= 1:
            raise ProgramError(f"linger takes a share above 0 and up to 1, not {float(number):g}")
        return timing.exact(number)

    return with_arguments(music, [with_values(share, part)], timing.lingering)


@declare(
    "phrase fit(phrase music, ratio length)",
    "Stretches or squeezes it to a length, in whole notes.",
    "(C4q + D4q).fit(1/4)",
    "C4e + D4e",
    foldable=True,
)
def fit(music: Phrase, length: Fraction) -> Phrase:
    room = Phrase.note(None, length)
    if not length:
        return Phrase(event._replace(start=ZERO, length=ZERO) for event in music.events)
    return stretched(music, length / music.length) if music.length else music & room

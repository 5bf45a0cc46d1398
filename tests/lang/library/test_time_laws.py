from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang.library import arrangement, rhythm, time, variation
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from tests.patterns import literals, onsets, pattern_of, times

law = settings(max_examples=60, derandomize=True, deadline=None)
ratios = st.builds(Fraction, st.integers(1, 6), st.integers(1, 6))
notes = st.builds(Phrase.note, st.none() | st.builds(Pitch, st.integers(48, 72)), ratios)
phrases = st.recursive(
    notes,
    lambda parts: st.builds(Phrase.__add__, parts, parts) | st.builds(Phrase.__and__, parts, parts),
    max_leaves=6,
)
patterns = literals.map(pattern_of)
music = phrases | patterns

THIRD, STEPS = Pattern.constant(Fraction(1, 3)), pattern_of("<1 2> 3 0")
CHANGES = [
    time.reverse,
    time.palindrome,
    rhythm.swing,
    rhythm.humanize,
    variation.degrade,
    lambda pattern: time.fast(pattern, STEPS),
    lambda pattern: time.rotate(pattern, STEPS),
    lambda pattern: time.linger(pattern, THIRD),
    lambda pattern: time.time_slice(pattern, Fraction(1, 3), Fraction(3, 2)),
    lambda pattern: rhythm.ply(pattern, STEPS),
    lambda pattern: rhythm.struct(pattern, STEPS),
    lambda pattern: rhythm.mask(pattern, STEPS),
    lambda pattern: variation.every(pattern, 2, time.reverse),
    lambda pattern: variation.sometimes(pattern, time.reverse),
    lambda pattern: variation.off(pattern, THIRD, time.reverse),
    lambda pattern: arrangement.joined(pattern.lasting(Fraction(2, 3)), pattern),
]


def heard(music):
    return music if isinstance(music, Phrase) else onsets(music, 0, 3)


@law
@given(music)
def test_reversing_twice_changes_nothing(music):
    assert heard(time.reverse(time.reverse(music))) == heard(music)


@law
@given(music, ratios.map(Pattern.constant))
def test_slow_undoes_fast_and_early_undoes_late(music, amount):
    assert heard(time.slow(time.fast(music, amount), amount)) == heard(music)
    assert heard(time.early(time.late(music, amount), amount)) == heard(music)


@law
@given(music, ratios)
def test_fast_is_slow_by_the_inverse(music, factor):
    faster, slower = (
        time.fast(music, Pattern.constant(factor)),
        time.slow(music, Pattern.constant(1 / factor)),
    )
    assert heard(faster) == heard(slower)


@law
@given(phrases, phrases, ratios)
def test_lengths_of_phrases(a, b, factor):
    assert (a + b).length == a.length + b.length
    assert arrangement.stack(a, b).length == max(a.length, b.length)
    assert time.fast(a, Pattern.constant(factor)).length == a.length / factor
    assert time.fit(a, factor).length == factor
    assert rhythm.swing(a).length == rhythm.humanize(a).length == variation.degrade(a).length == a.length
    assert rhythm.swing(a).count == rhythm.humanize(a).count == a.count


@law
@given(patterns, patterns)
def test_a_sum_of_patterns_is_the_bars_of_one_and_then_of_the_other(a, b):
    a, b = a.lasting(Fraction(2)), b.lasting(Fraction(1))
    joined = arrangement.joined(a, b)
    assert (joined.bars, arrangement.stack(a, b).bars) == (3, 2)
    assert onsets(joined, 0, 3) == onsets(a, 0, 2) + onsets(b.shifted(Fraction(2)), 2, 3)


@settings(law, max_examples=300)
@given(patterns, st.sampled_from(CHANGES), times, times, times)
def test_a_span_holds_the_same_whole_or_in_parts(pattern, change, a, b, c):
    changed, (begin, middle, end) = change(pattern), sorted((a, b, c))
    assert onsets(changed, begin, end) == sorted(
        onsets(changed, begin, middle) + onsets(changed, middle, end)
    )

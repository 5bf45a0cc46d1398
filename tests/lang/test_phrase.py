from hypothesis import given
from hypothesis import strategies as st
from quicktions import Fraction

from lang.music.phrase import Phrase
from lang.music.pitch import Pitch

lengths = st.builds(Fraction, st.integers(1, 7), st.sampled_from([2, 3, 4, 8, 12]))
notes = st.builds(Phrase.note, st.none() | st.builds(Pitch, st.integers(30, 90)), lengths)
phrases = st.recursive(
    notes,
    lambda parts: st.builds(Phrase.__add__, parts, parts) | st.builds(Phrase.__and__, parts, parts),
    max_leaves=6,
)


@given(phrases, phrases, phrases)
def test_joining_obeys_its_laws(a, b, c):
    assert (a + b) + c == a + (b + c)
    assert a & b == b & a
    assert a + Phrase() == a == Phrase() + a
    assert a * 3 == a + a + a
    assert ((a + b).length, (a & b).length) == (a.length + b.length, max(a.length, b.length))


@given(phrases, lengths)
def test_windows_miss_nothing_and_double_nothing(phrase, cut):
    assert phrase.between(Fraction(0), cut) + phrase.between(cut, phrase.length + cut) == phrase.events


def test_a_phrase_built_from_either_end_keeps_its_order():
    phrase = Phrase()
    for number in range(20_000):
        note = Phrase.note(Pitch(number))
        phrase = phrase + note if number % 2 else note + phrase
    assert [event.sound.number for event in phrase.events[9_998:10_002]] == [2, 0, 1, 3]

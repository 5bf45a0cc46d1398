"""Patterns of numbers for tests, and strategies that make them up."""

from hypothesis import strategies as st
from quicktions import Fraction

from lang.music.mini.builder import build
from lang.music.mini.parser import parse
from lang.source import Position, Source


def pattern_of(text):
    return build(parse(text, Position(Source("test", text), 0)), lambda word: word.number, {})


def onsets(pattern, begin, end):
    """(onset, release, value) of what starts in the span, sorted."""
    found = pattern.query(Fraction(begin), Fraction(end)) if begin < end else []
    return sorted((each.onset, each.release, each.value) for each in found if each.onset == each.begin)


def _around(inner):
    steps = st.lists(inner, min_size=1, max_size=3)
    forms = [("[", " ", "]"), ("[", ",", "]"), ("[", "|", "]"), ("<", " ", ">"), ("{", " ", "}%3")]
    signs = ["*2", "/3", "*<1 1.5>", "@2", "!2", "?", "(3,8)", "(<2 -1>,5,1)"]
    groups = st.builds(
        lambda form, parts: form[0] + form[1].join(parts) + form[2], st.sampled_from(forms), steps
    )
    return groups | st.builds("[{}{} 7]".format, inner, st.sampled_from(signs))


literals = st.recursive(st.sampled_from(["1", "2", "3", "~", "[0 .. 2]"]), _around, max_leaves=6)
times = st.builds(Fraction, st.integers(-12, 36), st.sampled_from([7, 8, 12]))

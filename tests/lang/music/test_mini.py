"""The mini-notation. The expected times agree with Strudel 1.2.2."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang.errors import ProgramError
from lang.music.mini.builder import build
from lang.music.mini.parser import parse
from lang.music.mini.size import density_of
from lang.source import Position, Source
from tests.patterns import literals, onsets, pattern_of, times
from tests.programs import MemoryHost, error_of, run


def steps(text, first=0, bars=1):
    """Each as value@onset+length."""
    found = onsets(pattern_of(text), first, first + bars)
    return " ".join(f"{value}@{onset - first}+{release - onset}" for onset, release, value in found)


@pytest.mark.parametrize(
    ("text", "bars", "expected"),
    [
        ("1 ~ - 2", 1, "1@0+1/4 2@3/4+1/4"),
        ("1 [2 3]", 1, "1@0+1/2 2@1/2+1/4 3@3/4+1/4"),
        ("1, 2 3", 1, "2@0+1/2 1@0+1 3@1/2+1/2"),
        ("<1 <2 3>>", 4, "1@0+1 2@1+1 1@2+1 3@3+1"),
        ("<1@2 2>", 3, "1@0+2 2@2+1"),
        ("<1 2, 3>", 2, "1@0+1 3@0+1 2@1+1 3@1+1"),
        ("<<1 2>!2 3>", 5, "1@0+1 1@1+1 3@2+1 2@3+1 2@4+1"),
        ("{1 2 3}%2", 2, "1@0+1/2 2@1/2+1/2 3@1+1/2 1@3/2+1/2"),
        ("{1, 2 3}", 2, "1@0+1 2@0+1 1@1+1 3@1+1"),
        ("{1 2 3}%<1 2>", 2, "1@0+1 3@1+1/2 1@3/2+1/2"),
        ("1*1.5", 2, "1@0+2/3 1@2/3+2/3 1@4/3+2/3"),
        ("1*[2 4]", 1, "1@0+1/2 1@1/2+1/4 1@3/4+1/4"),
        ("1/2 2", 3, "1@0+1 2@1/2+1/2 2@3/2+1/2 1@2+1 2@5/2+1/2"),
        ("1*0 2/0 3*~", 1, ""),
        ("1@1.5 2", 1, "1@0+3/5 2@3/5+2/5"),
        ("1!2@3 2", 1, "1@0+2/5 1@2/5+2/5 2@4/5+1/5"),
        ("1(3,8)", 1, "1@0+1/8 1@3/8+1/8 1@3/4+1/8"),
        ("1(3,8,1)", 1, "1@1/8+1/8 1@1/2+1/8 1@7/8+1/8"),
        ("1(3,8,-1)", 1, "1@1/4+1/8 1@5/8+1/8 1@7/8+1/8"),
        ("1(-3,5)", 1, "1@1/5+1/5 1@3/5+1/5"),
        ("1(<1 2>,<2 4>)", 2, "1@0+1/2 1@1+1/4 1@3/2+1/4"),
        ("[1 2](3,4)", 1, "1@0+1/4 1@1/4+1/4 2@1/2+1/4"),
        ("0 .. <1 -1>", 2, "0@0+1/2 1@1/2+1/2 0@1+1/2 -1@3/2+1/2"),
    ],
)
def test_what_a_pattern_plays(text, bars, expected):
    assert steps(text, bars=bars) == expected


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("1 _ _ 2", "1@3 2"),
        ("1 ! ! 2", "1 1 1 2"),
        ("1 2 . 3 . 4 5 6", "[1 2] 3 [4 5 6]"),
        ("0..3 7", "[0 1 2 3] 7"),
        ("3 .. 1", "3 2 1"),
        (" 1 * 2\n\t[ 2 , 3 ]\r\n", "1*2 [2,3]"),
        ("1:3 2:<1 ~>", "1 <2 ~>"),
        ("1?0 2?1", "1 ~"),
        ("1 | 1", "1"),
        ("1(3,8,11)", "1(3,8)"),
        ("1(<3 5>*2,8)", "1(<3 5>,8)"),
        ("^1 2", "1 2"),
    ],
)
def test_two_ways_to_write_one_pattern(text, same):
    assert steps(text, bars=4) == steps(same, bars=4) != ""


def test_a_far_bar_is_reached_without_the_bars_before_it():
    assert steps("<1 2 3>*2 4(1,2)", first=3 * 10**15) == "1@0+1/4 2@1/4+1/4 4@1/2+1/4"


def test_chance_follows_its_odds_and_the_seed():
    assert 700 < len(onsets(pattern_of("1*100?0.2"), 0, 10)) < 900
    assert {value for _, _, value in onsets(pattern_of("1|2|3"), 0, 40)} == {1, 2, 3}
    takes = [run("loop a = `[c4|d4]*8 hh*8?`", bars=2, seed=seed).notes for seed in (1, 1, 2)]
    assert takes[0] == takes[1] != takes[2]


def test_two_question_marks_do_not_drop_the_same_steps():
    found = onsets(pattern_of("1*32?, 2*32?"), 0, 1)
    assert [onset for onset, _, value in found if value == 1] != [
        onset for onset, _, value in found if value == 2
    ]


def test_words_are_pitches_drums_and_degrees():
    program = "key D minor; play `c4 Eb3 f#4 cs4 ef4 c c-1 bd cb cb4 open_triangle 0 2 -1`"
    assert run(program).pitches == [60, 51, 66, 61, 63, 48, 0, 36, 56, 59, 81, 62, 65, 60]


def test_a_sample_outranks_a_drum_and_its_number_wraps_round():
    class Host(MemoryHost):
        def find_samples(self, folder):
            return {"bd": ("a.wav", "b.wav")}

    sounds = run('samples "kit"; play `bd bd:1 bd:2 bd:-1`', host=Host()).sounds
    assert [each.event.sound.path for _, each in sounds] == ["a.wav", "b.wav", "a.wav", "b.wav"]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("bd snair", 4, "not a pitch, drum or sample; did you mean 'snare'"),
        ("c4 [e4 g4", 4, "never closed"),
        ("c4 [", 4, "never closed"),
        ("c4 e4]", 6, "closes nothing"),
        ("[c4 e4>", 7, "']' should come here"),
        ("c4, ", 5, "a step should come here"),
        ("", 1, "a step should come here"),
        ("c4*", 4, "a number should follow '*'"),
        ("c4*e4", 4, "a number is wanted here"),
        ("c4*<2 -1>", 7, "0 or more"),
        ("c4@-1", 4, "0 or more"),
        ("c4?2", 4, "0 to 1"),
        ("c4(9,8)", 3, "9 pulses do not fit"),
        ("c4(3,<8 0>)", 3, "1 to 10,000 steps"),
        ("c4(1.5,8)", 3, "whole numbers"),
        ("c4(3)", 5, "(pulses,steps)"),
        ("c4 $", 4, "cannot stand here"),
        ("<c4|e4>", 4, "put the choice in"),
        ("c4 .. 3", 1, "a number is wanted here"),
        ("0 0.5", 3, "whole number"),
        ("<Cm7 F7>", 2, ".chords()"),
        ("[[c4*9999]*9999]*9999", 11, "too many steps"),
        ("c4/0.00001", 3, "too many steps"),
        ("c4!99999999999", 3, "too many steps"),
        ("{c4}%99999", 1, "too many steps"),
        ("c4*[1*9999]*[1*9999]*9", 21, "too many steps"),
        ("c4" + "*[1,1]" * 14, 81, "too many steps"),
        pytest.param("{1,1}%" * 60 + "1", 277, "too many steps", id="nested polymeters"),
        ("0 .. 99999999", 3, "too long"),
        pytest.param("c4*" + "9" * 5000, 4, "too long", id="digits"),
        pytest.param("[" * 100_000, 202, "nested too deeply", id="open brackets"),
        pytest.param("[" * 100_000 + "c4" + "]" * 100_000, 1, "too long", id="brackets"),
        pytest.param("c4" + "*1" * 20_000, 403, "nested too deeply", id="signs"),
    ],
)
def test_an_error_points_into_the_backticks(text, column, message):
    error = error_of(f"at 99 {{ loop a = `{text}` }}")
    assert message in error.message
    assert error.at.column == len("at 99 { loop a = `") + column


def test_a_long_pattern_is_fine_if_each_bar_is():
    assert steps("<1*16!1000 2>", first=1000) == "2@0+1"
    assert steps("[1*99999]/99999") == "1@0+1"


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text("12 0.-~[]<>{}(),|*/!@_?:%", max_size=14))
def test_any_text_is_a_pattern_or_a_placed_error(text):
    try:
        root = parse(text, Position(Source("test", text), 0))
        pattern = build(root, lambda word: word.number or 0, {})
    except ProgramError as error:
        assert 0 <= error.at.offset <= len(text)
    else:
        assert all(0 <= each.begin < each.end <= 1 for each in pattern.query(Fraction(0), Fraction(1)))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(literals, times, times, times)
def test_a_span_holds_the_same_whole_or_in_parts(text, a, b, c):
    pattern, (begin, middle, end) = pattern_of(text), sorted((a, b, c))
    assert onsets(pattern, begin, end) == sorted(
        onsets(pattern, begin, middle) + onsets(pattern, middle, end)
    )


@settings(max_examples=100, derandomize=True, deadline=None)
@given(literals, st.integers(0, 9))
def test_the_size_check_is_never_far_below_the_truth(text, bar):
    density = density_of(parse(text, Position(Source("test", text), 0)))
    assert len(onsets(pattern_of(text), bar, bar + 1)) <= 4 * density + len(text)

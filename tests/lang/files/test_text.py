import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lang.errors import ProgramError
from lang.files.text import decoded, tidied
from lang.languages import LANGUAGES
from tests.programs import run

CLEAN = 'print("café – €5")\nplay C4q\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF8 * 2, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_every_way_of_saving_reads_alike(mark, encoding, line_end):
    assert decoded(mark + CLEAN.replace("\n", line_end).encode(encoding), "a") == CLEAN


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"", ""),
        ('"\a\u2028"'.encode(), '"\a\u2028"'),
        (b"play C4q\r\n\x1a", "play C4q\n"),
        ("F♯4 // caf".encode() + b"\xe9", "F♯4 // café"),
        ("“CAFÉ”".encode("cp1252"), "“CAFÉ”"),
        ('ﬂoat x = "ﬂ"'.encode(), 'float x = "ﬂ"'),
        ('cafe\u0301 = "e\u0301"'.encode(), 'café = "e\u0301"'),
        ("F♯\ufe0e4 ≤ G𝄫4\u2028pl\u00aday".encode(), "F♯4 <= G♭♭4\nplay"),
    ],
)
def test_odd_files(data, text):
    assert decoded(data, "a") == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"MThd\0\0\0\6", "it is a MIDI file"),
        (b"RIFF\x24\0\0\0WAVEfmt ", "it is WAV audio"),
        (b"{\\rtf1 play C4q}", "it is rich text"),
        (b"PK\3\4", "word processor"),
        (bytes(range(256)), "binary file"),
        (codecs.BOM_UTF8 + b"a\nb\xff", "marked as UTF-8, but line 2"),
        ("a\nb".encode("utf-16")[:-1], "marked as UTF-16"),
    ],
)
def test_what_is_not_text_is_refused_by_name_and_cause(data, cause):
    with pytest.raises(ProgramError, match=f"^song.stretto .*{cause}"):
        decoded(data, "song.stretto")


@pytest.mark.parametrize(
    ("language", "typed", "plain"),
    [
        ("stretto", "F♯4\u00a0+ B♭3 − 2 × 3", "F#4 + Bb3 - 2 * 3"),
        ("stretto", "`e♭3 ∼`", "`eb3 ~`"),
        ("stretto", "ｐｌａｙ\u3000（x）\r\ny\rz", "play (x) \ny\nz"),
        ("stretto", '"B♭ “blues”\u00a0–" ♭', '"B♭ “blues”\u00a0–" b'),
        ("stretto", "“it’s in B♭” ♭ „so“", '"it’s in B♭" b "so"'),
        ("stretto", '“mixed♭" + "ends♭”', '"mixed♭" + "ends♭"'),
        ("stretto", r'"a\"♭" ♭', r'"a\"♭" b'),
        ("stretto", '/* 7" */ F♯4 + "♯"', '/* 7" */ F#4 + "♯"'),
        ("stretto", '"http://♭" ♭', '"http://♭" b'),
        ("cflat", "(F♯ 0 q) (B♭ 0 q) (B♮ 0 q)", "(F+ 0 q) (B- 0 q) (B. 0 q)"),
        ("cflat", '(: " :) ‘♭’ \'"\' B♭ "♭"', "(: \" :) '♭' '\"' B- \"♭\""),
        ("ecatz", "b♭4 f♯4", "b@4 f#4"),
        ("beats", "<-- it’s --> ‘io’ ‘it’s – ok’ '“'", "<-- it's --> 'io' 'it’s – ok' '“'"),
        ("midilc", "B♭4q", "Bb4q"),
        ("cmajor", "$F♯4", "$F#4"),
    ],
)
def test_look_alikes_are_made_plain_outside_strings(language, typed, plain):
    assert tidied(typed, language) == plain


def test_a_pasted_program_runs():
    result = run("print(“B♭\u00a0major”)\r\nplay\u00a0B♭3q + F♯4q")
    assert (result.lines, result.pitches) == (["B♭\u00a0major"], [58, 66])


@settings(derandomize=True, deadline=None)
@given(st.text("\"'“”‘’`\\/*(:)<->\r\n♭a\u200b"), st.sampled_from(list(LANGUAGES)))
def test_tidying_keeps_offsets(text, language):
    assert len(tidied(text, language)) == len(text)


@settings(derandomize=True, deadline=None)
@given(st.sampled_from([b"", codecs.BOM_UTF16_LE, codecs.BOM_UTF32_BE, "♯".encode()]), st.binary())
def test_any_bytes_are_text_or_refused(start, data):
    try:
        text = decoded(start + data, "a")
    except ProgramError as error:
        assert error.message.startswith("a is ")
    else:
        assert b"\r" not in text.encode()

import re
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from scheduler.files import sheet
from scheduler.files.errors import FileError
from scheduler.files.sheet.rhythm import values_of
from scheduler.files.sheet.spelling import spelled
from scheduler.measure import Signature
from tests.scheduler.files.takes import no_warning, note, take

SEMITONES = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11), strict=True))
SVG = "{http://www.w3.org/2000/svg}"


def score(played, warn=no_warning, title="title"):
    return ElementTree.fromstring(sheet.sheet_bytes(played, ".musicxml", title, warn))


def texts(root, path):
    return [element.text for element in root.iterfind(path)]


def within(signature):
    return {"signatures": [(Fraction(0), signature)]}


def sounded(root):
    """(start, length, pitch) of a MusicXML score's notes, with tied ones joined."""
    notes = []
    for part in root.iterfind("part"):
        divisions, now, start, tied = int(part.findtext(".//divisions")), 0, 0, defaultdict(list)
        for element in part.iterfind("measure/*"):
            length = Fraction(int(element.findtext("duration", "0")), divisions)
            if element.find("chord") is None:
                start, now = now, now + (-length if element.tag == "backup" else length)
            if (pitch := element.find("pitch")) is not None:
                key = SEMITONES[pitch.findtext("step")] + int(pitch.findtext("alter", "0"))
                key += 12 * int(pitch.findtext("octave")) + 12
                ties, voice = {tie.get("type") for tie in element.iterfind("tie")}, element.findtext("voice")
                began = tied[voice, key].pop() if "stop" in ties else start
                if "start" in ties:
                    tied[voice, key].append(began)
                else:
                    notes.append((began, start + length - began, key))
    return sorted(notes)


@pytest.mark.parametrize(
    ("meter", "points", "rests", "expected"),
    [
        ((4, 4), "", "", "4"),
        ((4, 4), "3", "", "3 1"),
        ((4, 4), "1", "1", "1 1 2"),
        ((4, 4), "3/2 3", "", "3/2 1/2 1 1"),  # the middle of the bar shows
        ((4, 4), "1/2 3/2 2", "", "1/2 1 1/2 2"),
        ((4, 4), "1/3 2/3 1", "", "1/2:3 1/2:3 1/2:3 1 2"),
        ((4, 4), "2/3 4/3 2", "", "1:3 1:3 1:3 2"),
        ((4, 4), "4/5 8/5 12/5 16/5", "", "1:5 1:5 1:5 1:5 1:5"),
        ((3, 4), "3/2", "", "1 1/2 1/2 1"),
        ((3, 4), "3/2 2", "", "3/2 1/2 1"),
        ((3, 4), "3/4 3/2 9/4", "", "1:4 1:4 1:4 1:4"),
        ((6, 8), "3/2", "", "3/2 3/2"),
        ((6, 8), "1 2", "", "1 1/2 1/2 1"),
        ((5, 4), "", "", "3 2"),
        ((7, 8), "", "", "2 3/2"),
    ],
)
def test_rhythm(meter, points, rests, expected):
    # The padding is for quicktions, which damages memory when it parses a lone digit.
    points, rests = ([Fraction(f" {time}") for time in times.split()] for times in (points, rests))
    values = values_of(points, set(rests), Signature(*meter))
    assert (
        " ".join(f"{v.written}:{v.tuplet.actual}" if v.tuplet else str(v.written) for v in values) == expected
    )


@pytest.mark.parametrize(
    ("pitch", "letter", "signature", "expected"),
    [
        (66, "", Signature(), ("F", 1, 4)),
        (70, "", Signature(), ("B", -1, 4)),
        (66, "G", Signature(), ("G", -1, 4)),
        (60, "B", Signature(), ("B", 1, 3)),
        (60, "F", Signature(), ("C", 0, 4)),
        (68, "", Signature(is_minor=True), ("G", 1, 4)),
        (61, "", Signature(sharps=-1, is_minor=True), ("C", 1, 4)),
        (61, "", Signature(sharps=-4), ("D", -1, 4)),
        (65, "", Signature(sharps=6), ("E", 1, 4)),
        (59, "", Signature(sharps=-6), ("C", -1, 4)),
    ],
)
def test_spelling(pitch, letter, signature, expected):
    assert spelled(note(0, 1, pitch, letter=letter), signature) == expected


def test_accidentals_hold_for_a_bar():
    pitches = [66, 65, 65, 66, 65]
    root = score(take(*(note(beat, 1, p) for beat, p in enumerate(pitches)), **within(Signature(sharps=1))))
    shown = [each.findtext("accidental") for each in root.iterfind(".//note[pitch]")]
    assert shown == [None, "natural", None, "sharp", "natural"]


def test_staves_clefs_key_and_meter():
    root = score(
        take(
            note(0, 1, 36, track="drums", is_drum=True),
            note(0, 1, 72, track="a <b> & c\x1b"),
            note(0, 1, 45, track="bass"),
            note(0, 1, 40, track="piano"),
            note(0, 1, 80, track="piano"),
            **within(Signature(3, 4, -2)),
        ),
        title="<&>",
    )
    assert [name.strip() for name in texts(root, ".//part-name")] == ["a <b> & c", "bass", "piano", "drums"]
    assert texts(root, ".//clef/sign") == ["G", "F", "G", "F", "percussion"]
    assert (texts(root, ".//fifths"), texts(root, ".//beats")) == (["-2", "-2", "-2", "0"], ["3"] * 4)
    assert (root.findtext("movement-title"), len(root.findall(".//unpitched"))) == ("<&>", 1)


def test_played_music_is_rounded_with_a_warning():
    warnings = []
    played = take(note("7/480", "9/10", 60), note("473/480", "7/15", 62), note("731/480", "1/100", 64))
    assert sounded(score(played, warnings.append)) == [(0, 1, 60), (1, 0.5, 62), (1.5, 0.5, 64)]
    assert len(warnings) == 1


SIGNATURES = st.sampled_from(
    [(4, 4), (3, 4), (6, 8), (7, 8), (5, 4), (2, 2), (12, 8), (1, 4), (5, 16), (11, 4)]
)


@st.composite
def written_notes(draw):
    """Up to three lines, in any one kind of tuplet."""
    parts = draw(st.sampled_from([1, 2, 3, 4, 6, 8, 12]))
    notes = []
    for low in draw(st.sets(st.sampled_from([40, 60, 75]), min_size=1)):
        now = Fraction(0)
        for steps, pitch in draw(st.lists(st.tuples(st.integers(1, 14), st.integers(-2, 11)), max_size=6)):
            notes += [note(now, Fraction(steps, parts), low + pitch)] if pitch >= 0 else []
            now += Fraction(steps, parts)
    return notes


@settings(derandomize=True, deadline=None, max_examples=40, phases=[Phase.generate])
@given(written_notes(), SIGNATURES)
def test_written_music_is_kept_exactly(notes, meter):
    assert sounded(score(take(*notes, **within(Signature(*meter))))) == sorted(each[:3] for each in notes)


TIMES = st.builds(Fraction, st.integers(1, 40), st.sampled_from([1, 3, 5, 7, 8, 11, 13, 32, 97]))


@settings(derandomize=True, deadline=None, max_examples=40, phases=[Phase.generate])
@given(st.lists(st.builds(note, TIMES, TIMES, st.integers(0, 127)), max_size=10), SIGNATURES)
def test_any_rhythm_keeps_its_pitches(notes, meter):
    found = sounded(score(take(*notes, **within(Signature(*meter))), warn=lambda _: None))
    assert {pitch for _, _, pitch in found} == {each.pitch for each in notes}


def test_long_music_has_many_pages():
    played = take(
        *(note(Fraction(n, 2), "1/2", 60 + n % 12, track=name) for n in range(200) for name in "abc")
    )
    picture = ElementTree.fromstring(sheet.sheet_bytes(played, ".svg", "a <b>", no_warning))
    pages = picture.findall(f"{SVG}svg")
    assert len(pages) > 1 and "a <b>" in texts(picture, f".//{SVG}tspan")
    assert len(picture.findall(f".//{SVG}g[@class='notehead']")) == 600
    book = sheet.sheet_bytes(played, ".PDF", '#panic("a")', no_warning)
    assert book.startswith(b"%PDF") and int(re.search(rb"/Count (\d+)", book)[1]) == len(pages)


def test_any_thread_can_engrave():
    job = take(note(0, 1, 60)), ".svg", "", no_warning
    here = sheet.sheet_bytes(*job)
    with ThreadPoolExecutor() as threads:
        assert threads.submit(sheet.sheet_bytes, *job).result().count(b"<use") == here.count(b"<use") > 0


def test_an_empty_take_is_one_bar_of_rest():
    assert [rest.get("measure") for rest in score(take()).iterfind(".//rest")] == ["yes"]


def test_a_missing_extra_names_the_command(monkeypatch):
    monkeypatch.setattr(sheet, "find_spec", lambda name: name != "verovio")
    with pytest.raises(FileError, match=r"stretto\[sheet\].*pip install verovio$"):
        sheet.sheet_bytes(take(), ".svg", "", no_warning)


@pytest.mark.parametrize(
    ("notes", "limit"),
    [
        ([note(0, 1, 60)] * 20_001, "20,000 notes"),
        ([note(10**9, 1, 60)], "10,000 bars"),
        ([note(0, 30_000, 60 + n) for n in range(8)], "counting a tied one"),
    ],
)
def test_limits(notes, limit):
    with pytest.raises(FileError, match=limit):
        sheet.sheet_bytes(take(*notes), ".pdf", "", no_warning)

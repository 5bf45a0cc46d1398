import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang import limits
from lang.core.commands import Marking
from lang.errors import ProgramError
from lang.files.song import Song
from lang.files.to_source import source_for
from lang.music.event import Drum, Event, Message
from lang.music.key import Key
from lang.music.meter import Meter, Tempo
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from tests.programs import run


def event(start, length, sound, voice="bass", **controls):
    sound = Pitch(sound) if isinstance(sound, int | float) else sound
    return Event(Fraction(start), Fraction(length), sound, {"voice": voice, **controls})


def song(events, markings=(), length=0):
    length = max([Fraction(length), *(each.start + each.length for each in events)])
    return Song(
        Phrase(events, length), markings=tuple(Marking(Fraction(at), change) for at, change in markings)
    )


def described(start, each):
    sound = round(each.sound.number, 5) if isinstance(each.sound, Pitch) else each.sound
    if isinstance(sound, Message):
        sound = sound.kind, [float(value) for value in sound.data]
    controls = {"velocity": 100, **each.controls}
    numbers = {name: value if isinstance(value, str) else float(value) for name, value in controls.items()}
    return (
        start,
        each.length,
        repr(float(sound) if isinstance(sound, int) else sound),
        sorted(numbers.items()),
    )


def assert_renders_the_same(piece):
    played = run(source_for(piece)).sounds
    assert sorted(described(start / 4, each.event) for start, each in played) == sorted(
        described(each.start, each) for each in piece.music.events
    )


def test_a_line_for_each_bar():
    events = [event(0, "1/2", 48, velocity=80), event("1/2", "1/4", 50, velocity=80), event(3, "3/4", 43)]
    markings = [(0, Tempo(96)), (0, Meter(3, 4)), (0, Key(Pitch(62, "D"), "minor")), (1, Tempo(66.5))]
    assert source_for(song(events, markings)) == (
        "meter 3/4\ntempo 96\nkey D minor\n\n"
        "phrase bass_notes\n"
        "bass_notes += (C3h + D3q).velocity(80)  // 1\n"
        "bass_notes += rest(9/4)  // 2-4\n"
        "bass_notes += G2h.  // 5\n\n"
        'play bass_notes.voice("bass")\n\n'
        "at 2:2 { tempo 66.5 }\n"
    )


def test_tempo_and_meter_change_where_they_did():
    markings = [
        ("1/3", Tempo(90)),
        ("1/2", Meter(6, 8)),
        ("9/8", Tempo(60)),
        ("7/4", Meter(2, 2)),
        (9, Tempo(50)),
    ]
    bars = run(source_for(song([event(0, "11/4", 60)], markings))).bars
    first_reached = [{tempo: offset for offset, tempo in reversed(bar.tempos)} for bar in bars[:3]]
    assert first_reached == [{120: 0, 90: Fraction(1, 3)}, {90: 0, 60: Fraction(1, 8)}, {60: 0}]
    assert [str(bar.meter) for bar in bars[:3]] == ["4/4", "6/8", "2/2"]
    assert len(bars) <= 4


def test_any_track_name_stays_text():
    names = [
        "piano",
        "Piano",
        "play",
        "C4",
        "1st",
        "",
        'a" } print("x',
        "ピアノ",
        "a\\",
        "½",
        "a + b",
        "B♭ “x”",
        "İ²",
    ]
    assert_renders_the_same(song([event(0, 1, 60, voice=name) for name in names]))


def test_silence_is_a_program():
    assert run(source_for(song([], length=2))).notes == []


def test_a_crowded_bar_is_wrapped():
    piece = song([event(Fraction(n, 48), "1/50", 40 + n, velocity=n + 1) for n in range(48)])
    assert max(map(len, source_for(piece).splitlines())) <= 110
    assert_renders_the_same(piece)


def test_what_could_not_be_read_again_is_refused(monkeypatch):
    with pytest.raises(ProgramError, match="1,000,000 bars"):
        source_for(song([event(10**9, 1, 60)]))
    monkeypatch.setattr(limits, "SOURCE_CHARACTERS", 1000)
    with pytest.raises(ProgramError, match="1,000 characters"):
        source_for(song([event(bar, 1, 60) for bar in range(100)]))


def times(least):
    return st.builds(Fraction, st.integers(least, 40), st.sampled_from([4, 8, 12, 20, 1920]))


VOICES = st.sampled_from("ab")
NOTES = st.builds(
    event,
    times(0),
    times(1),
    st.integers(0, 127) | st.sampled_from([60.5, Drum(36), Drum(3)]),
    voice=VOICES,
    velocity=st.sampled_from([1, 100]),
    channel=st.sampled_from([1, 16]),
    program=st.sampled_from([0, 127]),
)
MESSAGES = st.builds(
    event,
    times(0),
    st.just(0),
    st.sampled_from([Message("cc", (64, 127)), Message("bend", (-0.25,)), Message("program", (3,))]),
    voice=VOICES,
)
METERS = st.lists(st.tuples(times(0), st.sampled_from([Meter(3, 4), Meter(7, 8)])), max_size=3)


@settings(derandomize=True, deadline=None, max_examples=50, phases=[Phase.generate])
@given(st.lists(NOTES | MESSAGES, max_size=12), METERS)
def test_the_source_renders_the_same_events(events, meters):
    assert_renders_the_same(song(events, sorted(meters, key=lambda meter: meter[0]), length=11))

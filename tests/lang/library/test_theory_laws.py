"""Laws of the pitch functions, and that music is shown as source for itself."""

from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang.core.commands import Shown
from lang.library import chance, chords, parts, pitches, scales
from lang.live.performance import Performance
from lang.music import voicing
from lang.music.event import Drum, Event, Message, Sample
from lang.music.harmony import CHORD_NAMES, chord_named
from lang.music.key import Key
from lang.music.notation import source_of
from lang.music.pattern import Pattern
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.rows import row_form
from lang.music.scales import SCALES
from lang.music.setting import Setting
from tests.programs import MemoryHost, read

quickly = settings(max_examples=40, derandomize=True, deadline=None, database=None)

times = st.builds(Fraction, st.integers(0, 12), st.sampled_from([4, 8, 12]))
lengths = times.filter(bool)
keyboard = st.builds(Pitch, st.integers(0, 127))
any_pitch = (
    st.builds(Pitch, st.integers(0, 127), st.sampled_from(["", *"CDEFGAB"]))
    | st.floats(-5, 130).map(Pitch.of)
    | st.integers(20, 9000).map(Pitch.from_hertz)
)
drums = st.builds(Drum, st.integers(35, 81))
controls = st.fixed_dictionaries(
    {},
    optional={
        "velocity": st.integers(1, 127),
        "pan": st.floats(-1, 1),
        "cutoff": st.floats(20, 20000),
        "legato": st.floats(0.1, 2),
        "filter": st.sampled_from(["low", "notch"]),
        "program": st.integers(0, 127),
        "channel": st.integers(1, 16),
        "voice": st.text('ab "\\\n`“', min_size=1, max_size=4),
    },
)
TAKES = ("vox.wav", "vox2.wav")
samples = st.builds(
    lambda n, pitch: Sample("vox", TAKES[n], pitch, n), st.integers(0, 1), st.integers(40, 80)
)
messages = st.builds(Message, st.just("cc"), st.tuples(st.integers(0, 127), st.integers(0, 127))) | st.builds(
    Message, st.just("bend"), st.tuples(st.floats(-1, 1))
)
keys = st.builds(Key, keyboard, st.sampled_from(list(SCALES)))


def phrases(sounds=keyboard | drums, note_lengths=lengths, controls=controls):
    events = st.builds(Event, times, note_lengths, sounds, controls)
    return st.builds(Phrase, st.lists(events, max_size=6), times)


def value_of(source):
    change = read(f'samples "kit"; [{source}]', host=MemoryHost(samples={"./kit": {"vox": TAKES}}))
    change.shows_values = True
    outcome = change.applied_to(Performance(change.host, Setting()).start_of(1).history)
    assert outcome.error is None, source
    return next(command.value[0] for command in outcome.commands if isinstance(command, Shown))


@quickly
@given(phrases(any_pitch | drums | samples, times), phrases(messages, st.just(Fraction(0)), st.just({})))
def test_shown_music_is_source_for_itself(notes, settings):
    music = notes & settings
    assert value_of(source_of(music)) == music


@quickly
@given(phrases(), st.integers(-30, 30), st.integers(-30, 30), keyboard)
def test_transpositions_add_up_and_inversion_undoes_itself(music, first, second, axis):
    assert pitches.transpose(pitches.transpose(music, first), second) == pitches.transpose(
        music, first + second
    )
    assert pitches.invert(pitches.invert(music, axis), axis) == music


@quickly
@given(phrases(drums), st.integers(-9, 9))
def test_drums_keep_their_keys(music, amount):
    for change in (pitches.transpose, pitches.octave, scales.step):
        assert change(music, amount) == music
    for change in (pitches.invert, pitches.retrograde, scales.snap, chords.arpeggio, chords.voice_lead):
        assert change(music) == music


@quickly
@given(st.lists(st.builds(Phrase.note, keyboard, lengths)).map(Phrase.sequence))
def test_retrograde_undoes_itself_and_shuffling_loses_nothing(melody):
    assert pitches.retrograde(pitches.retrograde(melody)) == melody
    shuffled = chance.shuffle_music(melody)
    assert sorted(parts.pitches(shuffled)) == sorted(parts.pitches(melody))
    assert [event[:2] for event in shuffled.events] == [event[:2] for event in melody.events]


@quickly
@given(phrases(note_lengths=times))
def test_music_taken_apart_can_be_put_together(music):
    assert Phrase.sequence(parts.moments(music)) == music
    assert Phrase.placed([(parts.start(note), note) for note in parts.notes(music)], music.length) == music
    assert parts.mapped(music, lambda note: note) == music


@quickly
@given(keys, st.integers(-40, 40), any_pitch)
def test_degrees_and_snapping(key, degree, pitch):
    assert key.degree_of(key.pitch(degree)) == (degree, 0)
    distances = [abs(key.pitch(each).number - pitch.number) for each in range(-140, 140)]
    assert abs(key.nearest(pitch).number - pitch.number) <= min(distances) + 1e-9


@quickly
@given(st.permutations(range(12)))
def test_row_forms(row):
    assert row_form(row_form(row, "I"), "I") == row_form(row_form(row, "R"), "R") == row
    assert row_form(row, "RI3") == row_form(row, "I3")[::-1]
    assert sorted(row_form(row, "I3")) == list(range(12))


@quickly
@given(st.sampled_from(CHORD_NAMES), st.integers(-6, 6), keyboard)
def test_voicings_keep_the_chord(name, turns, centre):
    chord = chord_named(name, Key())
    close = voicing.centred(chord, centre)
    for voiced in (close, voicing.inverted(chord, turns), voicing.dropped(chord, 2)):
        assert {pitch.number % 12 for pitch in voiced} == {pitch.number % 12 for pitch in chord}
        assert voiced == sorted(voiced)
    assert close[-1].number - close[0].number < 12
    assert abs(sum(pitch.number - centre.number for pitch in close)) <= 6


def test_led_voices_move_no_more_than_a_fourth_between_any_triads():
    names = [name for name in CHORD_NAMES if name.rstrip("m#b") in set("ABCDEFG")]
    voiced = [voicing.centred(chord_named(name, Key()), Pitch(64)) for name in names]
    moves = [abs(a.number - b.number) for x in voiced for y in voiced for a, b in zip(x, y, strict=True)]
    assert max(moves) <= 5


PATTERNS = [
    'chords(`<C [F G7]>`).slow(3/2).arp("updown", 1/8)',
    "chords(`<Am7 Dm9>`).voice_lead().arp(`0 [1 3] <2 5>`)",
    "`0 1 [2,4] 3@2`.slow(3/2).shuffle()",
    "`0 1 [2,4] 3@2`.slow(5/4).retrograde()",
    "`0 2 4`.step(`<0 [1,3]> 2`).harmonize()",
    "`c4 e4`.slow(3).map(n => note(n.pitch, 1/2) * 4)",
]


@quickly
@given(st.sampled_from(PATTERNS), times, lengths, lengths)
def test_a_span_is_the_same_whole_or_in_parts(source, begin, first, second):
    pattern: Pattern = value_of(source)
    middle, end = begin + first, begin + first + second
    assert pattern.phrase(begin, middle) + pattern.phrase(middle, end) == pattern.phrase(begin, end)

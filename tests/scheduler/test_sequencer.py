"""The order and time of messages, on the virtual clock."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from scheduler.backlog import Backlog
from scheduler.clocks import VirtualClock
from scheduler.measure import Control, Signature
from scheduler.messages import BarLine, NoteOff, NoteOn
from scheduler.protocol import Enqueue, Panic, Replace, Rewind
from tests.scheduler.playing import Tape, bar, note

HALF = Fraction(1, 2)


def playing(*measures, seconds=0.0):
    tape = Tape()
    clock = VirtualClock(tape)
    clock.ask(Enqueue(measures))
    clock.pass_time(seconds)
    return clock, tape


ORDERS = {
    "an off comes before the next on of its pitch": (
        [bar(1, note(0, 1), note(1, 1)), bar(2)],
        [(0, 60), (1, -60), (1, 60), (2, -60)],
    ),
    "also across the bar line": (
        [bar(1, note(3, 1)), bar(2, note(0, 1))],
        [(3, 60), (4, -60), (4, 60), (5, -60)],
    ),
    "a long note rings through bars": ([bar(1, note(0, 7)), bar(2)], [(0, 60), (7, -60)]),
    "a note of no length is not sent": ([bar(1, note(0, 0)), bar(2)], []),
    "a cut releases its own loop alone": (
        [bar(1, note(0, 7), note(0, 7, 64, track="b")), bar(2, note(0, 1, 62), cuts=[(Fraction(0), "a")])],
        [(0, 60), (0, 64), (4, -60), (4, 62), (5, -62), (7, -64)],
    ),
    "a hush releases what was played once, too": (
        [bar(1, note(0, 7, is_looped=False), cuts=[(HALF, None)]), bar(2)],
        [(0, 60), (HALF, -60)],
    ),
    "a late bar repeats the loops and nothing else": (
        [bar(1, note(1, 1), note(2, 1, 64, is_looped=False))],
        [(1, 60), (2, -60), (2, 64), (3, -64), (5, 60), (6, -60)],
    ),
    "a bar that was late in the take is late in the replay": (
        [bar(1, note(1, 1)), bar(2, note(0, 1, 70), repeats_last=True)],
        [(1, 60), (2, -60), (5, 60), (6, -60)],
    ),
}


@pytest.mark.parametrize(("measures", "expected"), ORDERS.values(), ids=ORDERS)
def test_order(measures, expected):
    assert playing(*measures, seconds=4)[1].keys == expected


def test_a_control_comes_before_the_note_at_its_instant():
    _, tape = playing(bar(1, note(0, 1), Control(Fraction(0), "cc", (1, 2))), seconds=0.1)
    assert [type(message) for _, message in tape.of(NoteOn | Control)] == [Control, NoteOn]


@pytest.mark.parametrize(("cut", "expected"), [("a", [(64, 0), (0,)]), (None, [(64, 0), (0,)]), ("b", [])])
def test_a_cut_lets_go_of_the_pedal_and_the_wheel(cut, expected):
    held = [Control(Fraction(0), *each, "a", is_looped=True) for each in [("cc", (64, 127)), ("bend", (1,))]]
    _, tape = playing(bar(1, *held, cuts=[(HALF, cut)]), seconds=1)
    assert [control.data for _, control in tape.of(Control)[2:]] == expected


def test_a_late_bar_is_reported_once_and_its_measure_is_refused():
    clock, tape = playing(bar(1, note(0, 1)), seconds=2.5)
    report = clock.ask(Enqueue([bar(2, note(3, 1, 70)), bar(3, note(0, 1, 72))]))
    assert (report.late_bars, report.is_standing_in) == ([2], True)
    clock.pass_time(2)
    assert not clock.ask(Enqueue()).late_bars
    assert [pitch for _, pitch in tape.keys if pitch > 0] == [60, 60, 72]


def test_an_hour_of_triplets_does_not_drift():
    thirds = [note(Fraction(n, 3), Fraction(1, 3)) for n in range(0, 12, 5)]
    clock, tape = playing(*(bar(n + 1, *thirds, tempo=133.0) for n in range(2000)))
    for _ in range(3600):
        clock.pass_time(1.0007)
    assert len(tape.onsets) > 5900
    assert all(abs(time.seconds - float(time.quarters) * 60 / 133) < 1e-9 for time, _ in tape.sent)


def test_a_tempo_change_moves_the_end_of_a_sounding_note():
    tempos = [(Fraction(0), 120.0), (Fraction(1), 60.0)]
    _, tape = playing(bar(1, note(0, 2), note(1, 2, 64), tempos=tempos), seconds=3)
    assert [time.seconds for time, _ in tape.of(NoteOn | NoteOff)] == [0, 0.5, 1.5, 2.5]


def test_a_bar_is_as_long_as_its_own_meter():
    _, tape = playing(bar(1, signature=Signature(7, 8)), bar(2, signature=Signature(3, 4)), bar(3), seconds=4)
    assert [time.quarters for time, _ in tape.of(BarLine)] == [0, 3.5, 6.5]


REPLACEMENTS = [
    # number, offset, accepted, what sounds; it is asked for just after beat 2 of bar 1
    (2, 0, True, [60, 60, 60, 60, 70, 70, 70, 70]),
    (1, 2, True, [60, 60, 70, 70, 70, 70, 70, 70]),
    (1, 1, False, [60] * 8),
    (1, 0, False, [60] * 8),
]


@pytest.mark.parametrize(("number", "offset", "accepted", "expected"), REPLACEMENTS)
def test_replace(number, offset, accepted, expected):
    def beats(number, pitch):
        return bar(number, *(note(beat, 1, pitch) for beat in range(4)))

    clock, tape = playing(beats(1, 60), beats(2, 60), seconds=0.6)
    assert clock.ask(Replace(beats(number, 70), Fraction(offset))).accepted == accepted
    clock.pass_time(3.3)
    assert [pitch for _, pitch in tape.keys if pitch > 0] == expected


@pytest.mark.parametrize("request_", [Panic(), Rewind(5)])
def test_panic_and_rewind_release_each_note_once(request_):
    clock, tape = playing(bar(1, note(0, 3)), seconds=0.1)
    assert clock.ask(request_).sounding == 0
    clock.pass_time(1.8)
    assert [pitch for _, pitch in tape.keys] == [60, -60]


lengths = st.fractions(Fraction(1, 12), 6, max_denominator=12).map(Fraction)
offsets = st.integers(0, 47).map(lambda twelfths: Fraction(twelfths, 12))
contents = st.tuples(
    st.lists(st.builds(note, offsets, lengths, st.integers(60, 62), track=st.sampled_from("ab")), max_size=6),
    st.dictionaries(offsets, st.floats(60, 400), max_size=3),
    st.lists(st.tuples(offsets, st.sampled_from(["a", "b", None])), max_size=1),
)
pieces = st.lists(contents, min_size=1, max_size=4).map(
    lambda bars: [
        bar(number, *notes, tempos=sorted({Fraction(0): 120.0, **tempos}.items()), cuts=cuts)
        for number, (notes, tempos, cuts) in enumerate([*bars, ([], {}, [])], 1)
    ]
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(pieces, st.lists(st.sampled_from([0.0, 0.125, 0.25, 0.5, 0.013, 3.0]), max_size=20))
def test_however_time_passes_each_note_starts_once_and_ends_once(measures, steps):
    clock, tape = playing(*measures)
    for seconds in [*steps, 30]:
        clock.pass_time(seconds)
    written = [(4 * (each.number - 1) + n.start, n.pitch) for each in measures for n in each.events]
    assert sorted(key for key in tape.keys if key[1] > 0) == sorted(written)
    assert sorted(m.id for _, m in tape.of(NoteOn)) == sorted(m.id for _, m in tape.of(NoteOff))
    assert tape.keys == sorted(tape.keys, key=lambda key: (key[0], key[1] > 0))
    assert [time.seconds for time, _ in tape.sent] == sorted(time.seconds for time, _ in tape.sent)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(pieces, st.floats(0.01, 6))
def test_a_clock_that_takes_over_is_in_phase(measures, seconds):
    first, whole = playing()
    backlog = Backlog()
    backlog.note(Enqueue(measures[:-1]), first.ask(Enqueue(measures[:-1])))
    first.pass_time(seconds)
    backlog.note(Enqueue(), first.ask(Enqueue()))
    second, rest = playing(seconds=seconds)
    for request in backlog.requests():
        second.ask(request)

    def later(clock, tape):
        clock.pass_time(10)
        return [(time, message.note) for time, message in tape.of(NoteOn) if time.seconds >= seconds]

    assert later(second, rest) == later(first, whole)

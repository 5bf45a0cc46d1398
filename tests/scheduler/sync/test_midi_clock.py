"""Sending and following MIDI clock, on the virtual clock."""

import random

import pytest
from quicktions import Fraction

from scheduler.clocks import VirtualClock
from scheduler.measure import Wiring
from scheduler.messages import NoteOff, NoteOn, Sync
from scheduler.protocol import Enqueue, Resume, Rewind
from scheduler.sync.follower import Follower
from scheduler.tempo_map import TempoMap
from tests.scheduler.playing import Tape, bar, note, port

SENDING, FOLLOWING = Wiring(clocks=(port(),)), Wiring(leader="drums")


def clock_of(measures, first_bar=1):
    tape = Tape()
    clock = VirtualClock(tape)
    clock.ask(Rewind(first_bar))
    clock.ask(Enqueue(measures))
    return clock, tape


def transport(tape):
    return [(time.quarters, message.data.hex()) for time, message in tape.of(Sync) if message.data != b"\xf8"]


def pulses(tape):
    return [time for time, message in tape.of(Sync) if message.data == b"\xf8"]


def test_start_then_24_pulses_a_quarter_through_a_tempo_change():
    tempos = [(Fraction(0), 120.0), (Fraction(1), 60.0)]
    clock, tape = clock_of([bar(1, tempos=tempos, wiring=SENDING)])
    clock.pass_time(1.49)
    assert transport(tape) == [(0, "fa")]
    assert tape.of(Sync)[0][0].seconds <= -0.001
    expected = [n / 48 for n in range(24)] + [0.5 + n / 24 for n in range(24)]
    assert [time.seconds for time in pulses(tape)] == pytest.approx(expected)


def test_switched_on_and_off_it_gives_the_song_position_and_whole_bars():
    clock, tape = clock_of([bar(n, wiring=SENDING if n in (10, 11) else Wiring()) for n in range(1, 14)])
    clock.pass_time(25)
    assert transport(tape) == [(36, "f21001"), (36, "fb"), (44, "fc")]
    assert [time.quarters for time in pulses(tape)] == [36 + Fraction(n, 24) for n in range(8 * 24)]


def test_a_start_at_a_later_bar_continues_from_there_and_rewinding_stops():
    clock, tape = clock_of([bar(3, wiring=SENDING)], first_bar=3)
    clock.pass_time(1)
    clock.ask(Rewind())
    assert [data for _, data in transport(tape)] == ["f22000", "fb", "fc"]


def test_a_clock_that_takes_over_starts_the_device_at_the_next_bar_line():
    clock, tape = clock_of([])
    clock.pass_time(1)
    clock.ask(Resume([bar(n, wiring=SENDING) for n in (1, 2)], Fraction(0), TempoMap()))
    clock.pass_time(1.5)
    assert transport(tape) == [(4, "f21000"), (4, "fb")] and pulses(tape)[0].seconds == 2


class Drums:
    """A drum machine whose pulses come unevenly. `beats` holds when its beats truly fell."""

    def __init__(self, jitter=0.0):
        self.clock, self.tape = clock_of(
            [bar(n, *(note(beat, 0.5) for beat in range(4)), wiring=FOLLOWING) for n in range(1, 40)]
        )
        self.time, self.beats, self._jitter, self._chance = 1.0, [], jitter, random.Random(1)

    def say(self, text):
        self.clock.receive("drums", bytes.fromhex(text))

    def play(self, beats, tempo):
        for pulse in range(24 * beats):
            self.beats += [self.time] * (pulse % 24 == 0)
            self.clock.pass_time(self.time + self._chance.uniform(-1, 1) * self._jitter - self.clock.now())
            self.say("f8")
            self.time += 60 / tempo / 24

    @property
    def errors(self):
        return [abs(heard - beat) for heard, beat in zip(self.tape.onsets, self.beats, strict=True)]


def test_nothing_plays_until_the_leader_does():
    drums = Drums()
    drums.clock.pass_time(1)
    assert drums.tape.onsets == []
    drums.say("fa")
    drums.play(8, 97)
    assert max(drums.errors) < 0.002 and max(drums.errors[2:]) < 0.0002


def test_under_jitter_it_is_steadier_than_the_pulses_and_does_not_wander():
    drums = Drums(jitter=0.002)
    drums.say("fa")
    drums.play(128, 131)
    assert max(drums.errors[8:]) < 0.001
    followed = drums.clock.ask(Enqueue()).followed
    assert len(followed) < 10 and followed[-1].quarters_per_minute == pytest.approx(131, abs=0.1)


@pytest.mark.parametrize("tempo", [60, 100, 121, 140, 200])
def test_it_takes_a_new_tempo_within_two_beats_and_loses_no_beat(tempo):
    drums = Drums(jitter=0.0005)
    drums.say("fa")
    drums.play(8, 120)
    drums.play(16, tempo)
    assert max(drums.errors[10:]) < 0.006 and max(drums.errors[13:]) < 0.001
    assert drums.clock.ask(Enqueue()).followed[-1].quarters_per_minute == pytest.approx(tempo, rel=0.004)


def test_stop_holds_at_the_bar_line_and_continue_joins_at_the_leaders_next():
    drums = Drums()
    drums.say("fa")
    drums.play(6, 120)
    drums.say("fc")
    drums.play(7, 120)
    assert len(drums.tape.of(NoteOn)) == len(drums.tape.of(NoteOff)) == 8
    drums.say("f20400")  # Its second beat.
    drums.say("fb")
    drums.play(5, 120)
    assert drums.tape.onsets[8:] == pytest.approx(drums.beats[-2:], abs=0.001)
    assert [quarters for quarters, pitch in drums.tape.keys if pitch > 0] == list(range(10))


def test_a_start_out_of_step_puts_the_bar_lines_right():
    drums = Drums()
    drums.play(6, 120)
    drums.say("fa")
    drums.play(8, 120)
    assert drums.tape.onsets[8:] == pytest.approx(drums.beats[10:], abs=0.001)


def test_when_the_pulses_cease_the_music_goes_on_at_their_tempo():
    drums = Drums()
    drums.say("fa")
    drums.play(4, 150)
    for _ in range(200):
        drums.clock.pass_time(0.02)
    assert drums.tape.onsets[12] == pytest.approx(1 + 12 * 0.4, abs=0.001)


@pytest.mark.parametrize("times", [[0.0] * 50, [n * 9.0 for n in range(5)], [1.0, 0.9, 0.8, 0.7, 0.6]])
def test_senseless_pulses_give_a_playable_tempo(times):
    follower = Follower()
    for time in times:
        follower.take(time, b"\xf8")
    assert 9.9 < follower.map.quarters_per_minute < 1001

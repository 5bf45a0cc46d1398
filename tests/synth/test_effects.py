import numpy as np
import pytest

from synth.events import Silence, Tempo
from tests.synth.listening import RATE, level, mono, note, part, stereo


@pytest.mark.parametrize("room", [0.5, 2, 6])
def test_the_reverb_dies_away_in_the_time_asked(room):
    chord = [
        event
        for pitch in range(55, 72)
        for event in note("sine", pitch, 0, 0.05, reverb=1, room=room, release=0)
    ]
    tail = stereo(chord)[int(0.15 * RATE) :]
    remaining = 10 * np.log10(np.cumsum((tail**2).sum(axis=1)[::-1])[::-1] + 1e-20)
    start, end = (np.argmax(remaining < remaining[0] - fall) for fall in (5, 35))
    assert 2 * (end - start) / RATE == pytest.approx(room, rel=0.12)


def test_the_reverb_is_wide_and_dense():
    tail = part(stereo(note("kit", 38, reverb=1, room=3)), 0.5, 0.8)
    assert abs(np.corrcoef(tail.T)[0, 1]) < 0.3
    assert abs(tail).max() < 7 * tail.std()


@pytest.mark.parametrize(
    ("tempo", "time", "frames"), [(120, 1 / 8, 12000), (90, 3 / 16, 24000), (137, 1 / 12, 7007)]
)
def test_echoes_follow_the_tempo_to_the_sample(tempo, time, frames):
    hit = note("sine", 69, 0, 0.02, release=0, delay=0.8, delay_time=time, delay_feedback=0.5)
    sound = mono([(0, Tempo(tempo)), *hit])
    match = np.correlate(sound[: 4 * frames], sound[:2000], "valid")
    for repeat, expected in (1, 0.8), (2, 0.4), (3, 0.2):
        start = repeat * frames - 2000
        assert start + np.argmax(match[start : start + 4000]) == repeat * frames
        assert match[repeat * frames] / match[0] == pytest.approx(expected, rel=0.02)


def test_a_send_belongs_to_its_note():
    wet = note("sine", 60, 0, 0.05, delay=0.5)
    with_dry_note = mono(wet + note("sine", 80, 0, 0.05))
    assert level(part(with_dry_note, 0.3, 1) - part(mono(wet), 0.3, 1)) < -80


def test_silence_ends_tails_for_good_and_later_notes_play():
    effects = {"reverb": 1, "room": 20, "delay": 1, "delay_feedback": 0.9}
    later = note("sine", 69, 1, 0.5, reverb=0.001, room=0.1, delay=0.001, delay_time=1 / 2)
    sound = mono([*note("saw", 50, length=0.9, **effects), (0.5, Silence()), *later])
    assert level(part(sound, 0.55, 1)) < -75
    assert level(part(sound, 1, 1.5) - part(mono(later), 1, 1.5)) < -80


def test_chorus_widens_a_mono_sound():
    plain, wide = (stereo(note("saw", chorus=amount)) for amount in (0, 1))
    assert np.array_equal(plain[:, 0], plain[:, 1])
    assert np.corrcoef(wide.T)[0, 1] < 0.8
    assert level(wide[:RATE]) == pytest.approx(level(plain[:RATE]), abs=2)


def test_crush_leaves_few_levels():
    sound = part(mono(note("sine", 81, crush=4)), 0.5, 0.6) * 32
    assert abs(sound - sound.round()).max() < 0.05
    assert 4 < len(np.unique(sound.round())) <= 16


@pytest.mark.parametrize(("key", "track", "dip"), [(36, "b", -14), (38, "b", 0), (36, "a", 0)])
def test_a_loop_ducks_under_another_loops_kick(key, track, dip):
    sound = mono(note("sine", duck=0.8) + note("kit", key, 0.3, track=track, gain=0, duck=0.8))
    before = level(part(sound, 0.1, 0.3))
    assert level(part(sound, 0.32, 0.345)) - before == pytest.approx(dip, abs=1)
    assert level(part(sound, 0.6, 0.9)) == pytest.approx(before, abs=0.1)

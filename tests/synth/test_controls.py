import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.catalog import CONTROLS, INSTRUMENTS, TRACK_CONTROLS
from synth.engine import Engine
from synth.events import Silence, Tempo, TrackControl
from synth.kernels.layout import POLYPHONY
from synth.library import Library
from synth.player import Player
from tests.synth.listening import (
    RATE,
    brightness,
    cents_off,
    click,
    decibels,
    hertz,
    level,
    level_at,
    mono,
    note,
    part,
    stereo,
)


@pytest.mark.parametrize("instrument", ["saw", "piano", "kit"])
@pytest.mark.parametrize("frames", [1, 37, 63, 64, 8191, 20001])
def test_onsets_are_exact_to_the_sample(instrument, frames):
    first, moved = (mono(note(instrument, 60, at / RATE, reverb=0)) for at in (0, frames))
    assert not moved[:frames].any()
    assert moved[frames : frames + 3].any()
    assert abs(moved[frames : frames + 2000] - first[:2000]).max() < 0.02 * abs(first).max()


def response(frequency, **controls):
    pitch = 69 + 12 * math.log2(frequency / 440)
    filtered, plain = (
        level(part(mono(note("sine", pitch, gain=0.1, **c)), 0.3, 0.9)) for c in (controls, {})
    )
    return filtered - plain


@pytest.mark.parametrize(
    ("mode", "frequency", "expected"),
    [
        *[("low", 50, 0), ("low", 500, -3), ("low", 2000, -24), ("low", 4000, -36.5)],
        *[("high", 4000, 0), ("high", 500, -3), ("high", 125, -24), ("high", 62.5, -36)],
        *[("band", 500, -1.5), ("band", 4000, -16.7), ("band", 62.5, -16.6), ("notch", 5000, 0)],
    ],
)
def test_the_filter_falls_twelve_decibels_an_octave(mode, frequency, expected):
    assert response(frequency, cutoff=500, filter=mode) == pytest.approx(expected, abs=0.5)


def test_resonance_peaks_and_a_notch_cuts_at_the_cutoff():
    assert response(3000, cutoff=3000, resonance=1) == pytest.approx(28, abs=1)
    assert response(3000, cutoff=3000, filter="notch") < -50


def test_the_filter_envelope_is_in_octaves():
    assert response(2000, cutoff=500, filter_envelope=2, filter_sustain=1) == pytest.approx(-3, abs=0.3)
    sound = mono(note("saw", 45, cutoff=200, filter_envelope=4, filter_decay=0.8))
    assert brightness(part(sound, 0, 0.1)) > 2 * brightness(part(sound, 0.8, 0.9))


@pytest.mark.parametrize(
    ("at", "expected"), [(0.1, 0.5), (0.198, 0.99), (0.3, 0.589), (0.9, 0.5), (1.2, 0.0158)]
)
def test_the_envelope(at, expected):
    shaped = mono(note("sine", 105, attack=0.2, decay=0.4, sustain=0.5, release=0.4))
    full = abs(part(mono(note("sine", 105)), 0.5, 0.6)).max()
    assert abs(part(shaped, at - 0.001, at + 0.001)).max() / full == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("controls", "left", "right"),
    [({"pan": -1}, 2**0.5, 0), ({"pan": 1}, 0, 2**0.5), ({"gain": 0.5}, 0.5, 0.5), ({"accent": 1}, 1.5, 1.5)],
)
def test_gain_and_pan(controls, left, right):
    ratio = stereo(note("sine", **controls))[:RATE].std(axis=0) / stereo(note("sine"))[:RATE].std(axis=0)
    assert ratio == pytest.approx([left, right], abs=0.01)


def test_drive_adds_harmonics():
    sound = part(mono(note("sine", drive=0.6)), 0.1, 0.9)
    assert level_at(sound, 1320) > level_at(sound, 440) - 15


def test_glide_comes_from_the_note_before():
    sound = mono(note("sine", 60, length=0.1) + note("sine", 72, 0.5, glide=0.4))
    assert cents_off(part(sound, 0.68, 0.72), hertz(66)) == pytest.approx(0, abs=15)
    assert abs(cents_off(part(sound, 0.95, 1.4), hertz(72))) < 1


def test_a_bend_moves_its_own_track_now_and_later():
    events = note("sine", 60) + note("sine", 84, 0.5) + note("sine", 72, track="b")
    sound = part(mono([*events, (0.2, TrackControl("a", "bend", 1.5))]), 0.55, 1)
    for pitch in 61.5, 85.5, 72:
        assert abs(cents_off(sound, hertz(pitch))) < 1


def test_the_pedal_holds_notes_until_it_lifts():
    pedal = [(0, TrackControl("a", "pedal", 1)), (1, TrackControl("a", "pedal", 0))]
    sound = mono(pedal + note("sine", length=0.1), 1.5)
    assert level(part(sound, 0.9, 1)) > -30
    assert level(part(sound, 1.3, 1.5)) < -90


@pytest.mark.parametrize(
    "events",
    [
        note("sine", 45, length=0.303, attack=0, release=0),
        note("sub", 33, length=0.11) + note("sub", 33, 0.11, 0.11),
        [*note("sine", 45, reverb=1, delay=1), (0.503, Silence())],
        [*note("sine", 45), (0.303, TrackControl("a", "gain", 0)), (0.5, TrackControl("a", "gain", 3))],
        [*note("sine", 45), (0.303, TrackControl("a", "pan", 1)), (0.5, TrackControl("a", "bend", 12))],
        [*note("sine", 45, cutoff=3000), (0.303, TrackControl("a", "cutoff", 100))],
        [*note("sine", 45), (0.303, TrackControl("a", "chorus", 1)), (0.6, TrackControl("a", "chorus", 0))],
        [*note("sine", 45, delay=1), (0.703, Tempo(171))],
        note("sine", 45, duck=1) + note("kit", 36, 0.303, track="b", gain=0),
    ],
    ids=["ends", "repeat", "silence", "gain", "pan and bend", "cutoff", "chorus", "tempo", "duck"],
)
def test_changes_make_no_clicks(events):
    assert click(mono(events)) < -45


def test_the_click_meter_hears_a_cut():
    sound = mono(note("sine", 45))
    sound[round(0.302 * RATE) :] = 0
    assert click(sound) > -30


def test_the_oldest_note_is_stolen_without_a_click_and_no_sooner_than_need_be():
    def crowd(count):
        others = [event for _ in range(count) for event in note("sine", 30, 0.302, gain=0)]
        return mono(note("sine", 45) + others)

    assert level(part(crowd(POLYPHONY - 1), 0.8, 0.9)) > -30
    assert level(part(crowd(POLYPHONY), 0.8, 0.9)) < -70
    assert click(crowd(POLYPHONY)) < -50


def test_a_lowered_limit_brings_the_count_of_notes_down():
    engine = Engine(RATE)
    player = Player(engine, Library(RATE, print))
    for limit, expected in (POLYPHONY, 100), (40, 40):
        engine.state["polyphony"] = limit
        for _ in range(100):
            player.play(0, note("supersaw")[0][1])
        engine.render(np.zeros((64, 2), np.float32))
        assert engine.state["notes"] == expected


def test_a_flood_of_notes_ends_with_the_newest_sounding():
    flood = [event for n in range(3000) for event in note("supersaw", 30, length=0.2, gain=0, release=0)]
    sound = mono(flood + note("sine", 69, 0.001, 0.2))
    assert level_at(part(sound, 0.02, 0.2), 440) > -30


def test_the_limiter_holds_a_blast_down_without_distorting_it():
    sound = mono([event for _ in range(100) for event in note("sine", gain=4)])
    assert 0.8 < abs(sound).max() <= 0.891
    assert level_at(part(sound, 0.2, 0.9), 1320) < -50


WILD = st.floats() | st.floats(0, 1) | st.sampled_from([1e300, -1, "band", "nonsense"])


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from([*INSTRUMENTS, "unknown"]),
    st.floats() | st.floats(0, 127),
    st.dictionaries(st.sampled_from([*CONTROLS, "unknown"]), WILD, max_size=15),
    st.builds(TrackControl, st.just("a"), st.sampled_from(list(TRACK_CONTROLS)), st.floats()),
    st.builds(Tempo, st.floats()),
)
def test_wild_values_neither_blast_nor_silence_the_rest(instrument, pitch, controls, knob, tempo):
    events = [*note(instrument, pitch, length=0.1, **controls), (0.05, knob), (0.05, tempo), (0.2, Silence())]
    sound = stereo(events + note("sine", 69, 0.8, 0.2, track="b"))
    assert abs(sound).max() <= 0.891
    assert decibels(abs(part(sound, 0.85, 1)).max()) == pytest.approx(-20.3, abs=1)

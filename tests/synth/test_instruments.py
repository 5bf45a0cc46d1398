import numpy as np
import pytest

from synth.catalog import CONTROLS, INSTRUMENTS
from synth.drums import KIT, synthesise
from synth.instruments import DEFAULTS, PATCHES, nearest_instrument
from tests.synth.listening import (
    RATE,
    brightness,
    cents_off,
    decibels,
    hertz,
    level,
    level_at,
    loudness,
    mono,
    note,
    part,
    spectrum,
    stereo,
)

MELODIC = [name for name in INSTRUMENTS if name != "kit"]


def test_the_catalog_and_the_patches_agree():
    assert set(PATCHES) == set(INSTRUMENTS)
    for settings in DEFAULTS, *(patch.settings for patch in PATCHES.values()):
        for name, value in settings.items():
            assert CONTROLS[name].low <= value <= CONTROLS[name].high


@pytest.mark.parametrize("instrument", MELODIC)
@pytest.mark.parametrize("pitch", [40, 69.37, 93])
def test_tuning_is_within_a_cent(instrument, pitch):
    spread = {"detune": 0} if instrument in ("supersaw", "pad") else {}
    sound = mono(note(instrument, pitch, reverb=0, release=0, **spread))
    assert abs(cents_off(part(sound, 0.1, 1), hertz(pitch))) < 1


@pytest.mark.parametrize("rate", [22050, 44100, 96000])
def test_tuning_holds_at_any_rate(rate):
    assert abs(cents_off(mono(note("saw", reverb=0.01, room=0.1), rate=rate)[:rate], 440, rate)) < 1


@pytest.mark.parametrize("instrument", ["saw", "square", "triangle"])
@pytest.mark.parametrize("pitch", [84, 96, 103])
def test_aliases_lie_50_decibels_under_the_fundamental(instrument, pitch):
    # A notch far below the note leaves the oscillator unfiltered.
    sound = part(mono(note(instrument, pitch, cutoff=20, filter="notch")), 0.3, 0.9)
    frequencies, amplitudes = spectrum(sound)
    harmonic = frequencies / hertz(pitch)
    between = abs(harmonic - harmonic.round()) * hertz(pitch) > 20
    assert decibels(amplitudes[between].max() / amplitudes.max()) < -50


@pytest.mark.parametrize(
    ("instrument", "controls", "harmonics"),
    [
        ("saw", {}, {2: 1 / 2, 3: 1 / 3, 30: 1 / 30}),
        ("square", {}, {2: 0, 3: 1 / 3, 5: 1 / 5}),
        ("square", {"width": 0.25}, {2: 0.707, 4: 0}),
        ("triangle", {}, {2: 0, 3: 1 / 9, 5: 1 / 25}),
        ("sine", {}, {2: 0, 3: 0}),
    ],
)
def test_waves_have_their_harmonics(instrument, controls, harmonics):
    sound = part(mono(note(instrument, 57, cutoff=20000, **controls)), 0.1, 0.9)
    for number, expected in harmonics.items():
        measured = 10 ** ((level_at(sound, 220 * number) - level_at(sound, 220)) / 20)
        assert measured == pytest.approx(expected, rel=0.03, abs=1e-3)


def test_loudness_is_matched():
    levels = [loudness(stereo(note(name, 60, release=0))) for name in MELODIC]
    levels.append(loudness(stereo([event for at in (0, 0.25) for event in note("kit", 38, at)])))
    assert max(levels) - min(levels) < 3


@pytest.mark.parametrize("instrument", [name for name in INSTRUMENTS if name != "sine"])
def test_a_harder_note_is_louder_and_brighter(instrument):
    pitch = 38 if instrument == "kit" else 57
    soft, hard = (mono(note(instrument, pitch, velocity=v, release=0), 1)[: RATE // 2] for v in (40, 127))
    assert level(hard) > level(soft) + 10
    assert brightness(hard) > brightness(soft) * 1.05


@pytest.mark.parametrize("instrument", INSTRUMENTS)
def test_there_is_no_dc_even_with_drive(instrument):
    sound = mono(note(instrument, 45, length=2, drive=0.8, width=0.1, release=0))
    middle = part(sound, 0.6, 1.9)
    assert abs(np.average(middle, weights=np.hanning(len(middle)))) < 1e-3


def test_piano_strings_are_stiff_and_low_ones_ring_longer():
    low, high = (mono(note("piano", pitch, length=2, reverb=0)) for pitch in (45, 88))
    frequencies, amplitudes = spectrum(part(low, 0, 1))
    twelfth = frequencies[np.argmax(amplitudes * (abs(frequencies - 1320) < 50))]
    assert 1324 < twelfth < 1345
    low_fall, high_fall = (level(part(sound, 0, 0.2)) - level(part(sound, 1.5, 1.7)) for sound in (low, high))
    assert 5 < low_fall < high_fall - 8


@pytest.mark.parametrize(
    ("program", "expected"),
    [(0, "piano"), (4, "epiano"), (14, "bell"), (19, "organ"), (25, "pluck"), (52, "pad"), (81, "saw")],
)
def test_a_program_picks_the_nearest_instrument(program, expected):
    assert np.array_equal(mono(note("", length=0.1, program=program)), mono(note(expected, length=0.1)))


def test_every_program_has_an_instrument():
    assert {nearest_instrument(program) for program in range(128)} == set(MELODIC)


def test_every_percussion_key_has_a_sound_of_its_own():
    assert sorted(KIT) == list(range(35, 82))
    sounds = [synthesise(key, RATE) for key in KIT]
    assert len({sound.tobytes() for sound in sounds}) == len(KIT)
    for sound in sounds:
        assert 0.15 < abs(sound).max() <= 1
        assert abs(sound[-50:]).max() < 1e-3


def test_the_kit_runs_from_dark_to_bright():
    kick, low_tom, high_tom, snare, hat = (
        np.average(frequencies, weights=amplitudes**2)
        for frequencies, amplitudes in (
            spectrum(mono(note("kit", key))[:4000]) for key in (36, 41, 50, 38, 42)
        )
    )
    assert kick < low_tom < high_tom < snare < 7000 < hat


@pytest.mark.parametrize("instrument", ["", "saw"])
def test_a_drum_note_plays_the_kit(instrument):
    assert np.array_equal(mono(note(instrument, 38, drum=True)), mono(note("kit", 38)))


def test_a_drum_outlasts_its_note_but_a_closed_hat_chokes_an_open_one():
    ringing = mono(note("kit", 46, length=0.01), 1)
    choked = mono(note("kit", 46, length=0.01) + note("kit", 42, 0.1), 1)
    assert level(part(ringing, 0.25, 0.35)) > -60
    assert level(part(choked, 0.25, 0.35)) < -90


def test_acid_slides_between_overlapping_notes_only():
    def pitch_at_change(length):
        sound = mono(note("acid", 69, length=length) + note("acid", 73, 0.5))
        assert abs(cents_off(part(sound, 0.8, 1.4), hertz(73))) < 1
        assert level_at(part(sound, 0.6, 0.9), 440) < -80
        return cents_off(part(sound, 0.51, 0.55), hertz(73))

    assert -300 < pitch_at_change(1) < -100
    assert abs(pitch_at_change(0.45)) < 20

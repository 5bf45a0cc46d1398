import os
import sys

import numpy as np
import pytest
import soundfile

from synth.events import Preload, Silence, TrackControl
from synth.offline import AudioFile
from synth.sample_folders import find_samples
from synth.soundfonts import SYSTEM_FONTS
from tests.synth.listening import RATE, cents_off, click, hertz, level, mono, note, part, stereo


def tone(path, frequency=440, rate=RATE, channels=1, subtype=None):
    wave = 0.3 * np.sin(2 * np.pi * frequency * np.arange(rate) / rate)
    soundfile.write(path, np.tile(wave[:, None], channels), rate, subtype)
    return str(path)


def test_a_folder_becomes_words(tmp_path):
    for name in (
        "bd/10.wav",
        "bd/2.WAV",
        "bd/._2.wav",
        "bd/read me.txt",
        "Big Clap.Flac",
        "empty/a.txt",
        ".x/a.ogg",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert find_samples(tmp_path) == {
        "bd": (str(tmp_path / "bd/2.WAV"), str(tmp_path / "bd/10.wav")),
        "big_clap": (str(tmp_path / "Big Clap.Flac"),),
    }


@pytest.mark.parametrize(
    ("name", "rate", "channels", "subtype"),
    [
        ("a.wav", 8000, 1, "PCM_U8"),
        ("é ♪.wav", 44100, 2, "PCM_16"),
        ("a.wav", 96000, 6, "FLOAT"),
        ("a.flac", 48000, 2, "PCM_24"),
        ("a.ogg", 22050, 1, "VORBIS"),
    ],
)
@pytest.mark.parametrize("pitch", [60, 67])
def test_any_file_plays_in_tune_and_as_loud(tmp_path, name, rate, channels, subtype, pitch):
    path = tone(tmp_path / name, 440, rate, channels, subtype)
    sound = part(mono(note("", pitch, length=0.01, sample=path), 1), 0.1, 0.6)
    assert abs(cents_off(sound, hertz(pitch + 9))) < 1
    assert level(sound) == pytest.approx(-19.8, abs=0.5)


def test_a_sample_starts_on_its_frame_and_keeps_its_sides(tmp_path):
    impulses = np.zeros((1000, 2))
    impulses[0, 0] = impulses[5, 1] = 0.5
    soundfile.write(tmp_path / "a.wav", impulses, RATE)
    sound = stereo(note("", 60, 12345 / RATE, sample=str(tmp_path / "a.wav")))
    assert np.argwhere(abs(sound) > 0.01).tolist() == [[12345, 0], [12350, 1]]


@pytest.mark.parametrize(
    ("controls", "seconds"),
    [
        ({"start": 0.253, "end": 0.753}, 0.5),
        ({"start": 0.753, "end": 0.503}, 0.25),
        ({"tune": 12}, 0.5),
        ({"release": 0}, 0.1),
    ],
)
def test_a_part_of_a_sample_has_its_length_and_no_clicks(tmp_path, controls, seconds):
    sound = mono(note("", 60, length=0.1, sample=tone(tmp_path / "a.wav", 100), **controls))
    assert np.flatnonzero(abs(sound) > 0.01)[-1] / RATE == pytest.approx(seconds, abs=0.005)
    assert click(sound) < -40


@pytest.mark.parametrize("content", [None, b"", b"RIFF but no more", b"\xff" * 999])
def test_a_bad_file_is_reported_once_and_the_rest_plays(tmp_path, content):
    path, warnings = tmp_path / "bad.wav", []
    if content is not None:
        path.write_bytes(content)
    bad = note("", 60, sample=str(path)) + note("", 62, 0.1, sample=str(path))
    assert np.array_equal(mono(bad + note("saw"), warn=warnings.append)[:RATE], mono(note("saw"))[:RATE])
    assert len(warnings) == 1
    assert str(path) in warnings[0]


@pytest.mark.parametrize("values", [[], [np.nan, np.inf, -1e30] * 100])
def test_an_empty_or_poisoned_file_harms_nothing(tmp_path, values):
    soundfile.write(tmp_path / "a.wav", np.array(values), RATE, "FLOAT")
    sound = mono(note("", 61, sample=str(tmp_path / "a.wav"), cutoff=900) + note("sine", length=2))
    assert abs(cents_off(part(sound, 1, 2), 440)) < 1


def test_preloading_again_picks_up_a_changed_file(tmp_path):
    file, path = AudioFile(tmp_path / "out.wav"), tmp_path / "a.wav"
    for at, frequency, channels in (0, 440, 1), (1, 500, 2):
        file.send(at, Preload((tone(path, frequency, channels=channels),)))
        file.send(*note("", 60, at, sample=str(path))[0])
    file.close(2)
    sound = soundfile.read(tmp_path / "out.wav")[0][:, 0]
    assert abs(cents_off(part(sound, 0, 1), 440)) < 1
    assert abs(cents_off(part(sound, 1, 2), 500)) < 1


@pytest.fixture
def font():
    pytest.importorskip("fluidsynth", exc_type=ImportError)
    path = next(filter(os.path.isfile, ["/usr/share/sounds/sf2/TimGM6mb.sf2", *SYSTEM_FONTS]), None)
    return {"soundfont": path or pytest.skip("needs a SoundFont (Debian: timgm6mb-soundfont)"), "program": 16}


def test_a_soundfont_plays_its_presets_on_time_and_ends(font):
    organ, piano = (mono(note("soundfont", 69, 0.5, **font | {"program": n}), 4) for n in (16, 0))
    assert abs(np.flatnonzero(organ)[0] - RATE / 2) < 192
    assert abs(cents_off(part(piano, 0.5, 1.5), 440)) < 10
    assert -35 < level(part(organ, 0.6, 1.4)) < -15
    assert abs(np.corrcoef(organ[:RATE], piano[:RATE])[0, 1]) < 0.9
    assert level(part(organ, 3.5, 4)) < -90


@pytest.mark.parametrize(("pitch", "bend"), [(69.3, 0), (69, 0.3)])
def test_a_soundfont_plays_between_the_keys(font, pitch, bend):
    plain = cents_off(mono(note("soundfont", **font))[:RATE], 440)
    sharp = mono([(0, TrackControl("a", "bend", bend)), *note("soundfont", pitch, **font)])
    assert cents_off(sharp[:RATE], 440) - plain == pytest.approx(30, abs=2)


def test_soundfont_tracks_have_their_own_effects_and_fall_silent(font):
    wet, dry = (
        note("soundfont", 60, 0, 0.1, delay=1, **font),
        note("soundfont", 38, 0, 0.1, track="b", drum=True, **font),
    )
    both = mono(wet + dry, 2)[: 2 * RATE]
    assert level(part(both, 1.1, 1.3)) > -60
    assert level(both - mono(wet, 2)[: 2 * RATE] - mono(dry, 2)[: 2 * RATE]) < -80
    assert level(part(mono([*note("soundfont", length=2, **font), (0.5, Silence())]), 0.55, 2)) < -80


@pytest.mark.parametrize("cause", ["missing", "not a SoundFont", "cut short", "need FluidSynth"])
def test_a_soundfont_that_cannot_play_says_why_and_has_a_stand_in(font, tmp_path, monkeypatch, capfd, cause):
    path, warnings = tmp_path / "a.sf2", []
    if cause == "need FluidSynth":
        monkeypatch.setitem(sys.modules, "fluidsynth", None)
    elif cause != "missing":
        path.write_bytes(b"RIFF\xff\xff\0\0sfbk" if cause == "cut short" else b"Dear diary, today")
    sound = mono(note("soundfont", soundfont=str(path), program=16), warn=warnings.append)
    assert np.array_equal(sound, mono(note("organ")))
    assert len(warnings) == 1
    assert cause in warnings[0]
    assert capfd.readouterr().err == ""

import errno
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
import soundfile

from synth.catalog import INSTRUMENTS
from synth.kernels.layout import TRACKS
from synth.offline import AudioFile
from tests.synth.listening import RATE, level, mono, note, part, stereo, write

BAND = [
    event
    for n, name in enumerate(INSTRUMENTS)
    for event in note(
        name, 50 + n, n * 0.13, 0.4, track=f"t{n % 3}", reverb=0.3, delay=0.2, chorus=0.5, gain=4, release=0.2
    )
]


@pytest.mark.parametrize("format", ["wav", "flac"])
def test_the_same_events_give_the_same_bytes(tmp_path, format):
    for name in "first", "second":
        write(tmp_path / name, BAND, format=format)
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert soundfile.info(tmp_path / "first").format == format.upper()
    assert level(soundfile.read(tmp_path / "first")[0]) > -40


@pytest.mark.parametrize("seconds", [0, 0.5, 3])
def test_nothing_gives_a_valid_silent_file(seconds):
    sound = stereo([], seconds)
    assert seconds <= len(sound) / RATE < seconds + 0.01
    assert not sound.any()


def test_tails_are_kept_to_their_end_even_across_a_gap():
    sound = mono(note("sine", length=0.1, delay=1, delay_time=1, delay_feedback=0.1))
    assert level(part(sound, 4, 4.1)) > -50
    assert level(sound[-2000:]) < -90


def test_a_note_that_is_never_ended_ends_with_the_file():
    assert 1 < len(mono(note("saw")[:1], 1)) / RATE < 2


@pytest.mark.parametrize(
    "events", [BAND, [e for n in range(TRACKS + 3) for e in note("sine", 80, n * 0.02, 0.01, track=f"t{n}")]]
)
def test_stems_add_up_to_the_mix(tmp_path, events):
    mix = stereo(events, stem_path=lambda track: tmp_path / f"{track}.wav")
    stems = {path.stem: soundfile.read(path)[0] for path in tmp_path.iterdir()}
    assert set(stems) == {event.track for _, event in events[::2]}
    assert abs(sum(stems.values()) - mix).max() < 1e-4
    assert all(level(stem) > -60 for stem in stems.values())
    assert np.array_equal(mix, stereo(events))


def test_memory_does_not_grow_with_the_length(tmp_path):
    file = AudioFile(tmp_path / "long.flac", "flac")
    tracemalloc.start()
    try:
        for second in range(60):
            for timed in note("saw", at=second, length=0.5):
                file.send(*timed)
        file.close(120)
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("format", ["wav", "flac"])
def test_a_full_disk_is_an_os_error(format):
    with pytest.raises(OSError) as raised:
        write("/dev/full", BAND, format=format)
    assert raised.value.errno == errno.ENOSPC


def test_a_missing_folder_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError):
        AudioFile(tmp_path / "nowhere" / "a.wav")


def test_a_new_process_finds_the_kernels_compiled_and_light_modules_stay_light():
    stereo([])
    script = """
import sys, synth.catalog, synth.devices, synth.live, synth.sample_folders
print("numpy" in sys.modules)
from synth.kernels.cache import load_callback
print(load_callback().cache_hits)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "1"]

import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.files.midi import MIDI_FILE_BYTES, read_midi
from lang.music.event import Drum, Message
from lang.music.meter import Meter, Tempo

# There are 96 (hex 60) ticks to the quarter note.
C = "00 90 3c 40  60 80 3c 40"  # C4 for a quarter
D = "00 90 3e 40  60 80 3e 40"  # D4 for a quarter
END = "00 ff 2f 00"
C_THEN_D = [(0, 1, 60), (1, 1, 62)]


def track(*events, miscount=0):
    body = bytes.fromhex(" ".join(events))
    return b"MTrk" + struct.pack(">I", len(body) + miscount) + body


def file(*tracks, format=1, division=96, count=None):
    return b"MThd" + struct.pack(">IHHH", 6, format, count or len(tracks), division) + b"".join(tracks)


def named(name):
    return f"00 ff 03 {len(name):02x} {name.hex()}"


def read(data):
    warnings = []
    return read_midi(data, "song.mid", warnings.append), [warning.message for warning in warnings]


def notes(phrase):
    return [
        (start * 4, length * 4, sound.key if isinstance(sound, Drum) else sound.number)
        for start, length, sound, _ in phrase.events
        if not isinstance(sound, Message)
    ]


CLEAN = file(track(C, D, END))
RMID = b"RIFF\0\0\0\0RMIDdata" + struct.pack("<I", len(CLEAN)) + CLEAN + b"LIST\4\0\0\0INFO"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        RMID,
        file(track(C, D, END), format=0),
        file(track(C, END), track(D, END), format=2),
        file(track("00 90 3c 40  60 3c 00  00 3e 40  60 3e 00", END)),  # running status, offs as silent ons
        file(track("80 80 80 00 90 3c 40  80 60 80 3c 40", D, END)),  # padded deltas
        file(track(C, "00 f0 02 7e f7  00 f7 01 f8  00 ff 05 02 6c 61", D, END)),  # sysex, escape, lyric
        file(track(C, D, END), division=0xE808),  # 24 frames of 8 ticks: 96 ticks are half a second
        b"MThd\0\0\0\x08\0\1\0\1\0\x60\0\0" + track(C, D, END),  # a longer header
    ],
)
def test_sound_files_read_without_a_word(data):
    song, warnings = read(data)
    assert (notes(song.music), song.music.length, warnings) == (C_THEN_D, Fraction(1, 2), [])


@pytest.mark.parametrize(
    ("data", "flaw"),
    [
        (file(b"XFIH\0\0\0\2ab", track(C, D, END), count=1), "not a track"),
        (file(track("00 90 3c 40  60 3c 00  00 ff 01 00  00 3e 40  60 3e 00", END)), "running status"),
        (file(track("00 90 3c 40  60 3c 00  00 f0 01 f7  00 3e 40  60 3e 00", END)), "running status"),
        *[
            (file(track(C, f"00 {stray}", D, END)), "system message")
            for stray in ("f1 01", "f2 01 02", "f3 01", "f4", "f5", "f6", "f8", "f9", "fa", "fd", "fe")
        ],
        (CLEAN + b"\0", "length is wrong"),
        (CLEAN[:-1], "cut short"),
        (file(track(C, END, miscount=1), track("60", D[2:], END)), "length is wrong"),
        (file(track(C, END, miscount=-9), track("60", D[2:], END)), "length is wrong"),
        (file(track(C, D, END), count=3), "counts 3 tracks"),
        (file(track(C, END), track("60", D[2:], END), count=1), "it has 2"),
        (file(track(C, D)), "no end mark"),
        (file(track(C, D, END), format=7), "format"),
        (b"\0" * 128 + CLEAN, "before its MIDI header"),
        (file(track("00 ff 59 02 14 05", C, D, END)), "key signature"),  # twenty sharps
        (file(track("00 ff 58 04 00 02 18 08", C, D, END)), "time signature"),  # 0/4
        (file(track("00 ff 51 03 00 00 00", C, D, END)), "tempo"),
        (file(track("00 b0 07 ff", C, D, END)), "above 127"),
        (file(track("00 3c", C, D, END)), "no status"),
        (file(track("00 80 30 00", C, D, END)), "never began"),
        (file(track(C, "00 90 3e 40  60 ff 2f 00")), "never ends"),
        (file(track(named(b"Fl\xf6te"), C, D, END)), "not UTF-8"),
    ],
)
def test_flaws_are_put_up_with_and_warned_of(data, flaw):
    song, warnings = read(data)
    assert notes(song.music) == C_THEN_D
    assert any(warning.startswith("song.mid: ") and flaw in warning for warning in warnings)
    assert len(set(warnings)) == len(warnings)


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ("00 90 3c 40  60 3c 40  00 3c 00  60 3c 00", [(0, 1, 60), (1, 1, 60)]),  # the on before the off
        ("00 90 3c 40  60 3c 40  60 3c 00  60 3c 00", [(0, 2, 60), (1, 2, 60)]),  # overlapping
        (
            "00 90 3c 40  60 3c 40  60 3c 00  60 3c 40  60 3c 00",
            [(0, 1, 60), (1, 1, 60), (3, 1, 60)],
        ),  # off lost
        ("00 99 24 40  60 24 40  60 b9 07 40", [(0, 0.25, 36), (1, 0.25, 36)]),  # drums with no offs
        ("00 90 3c 40  00 3c 00", [(0, Fraction(1, 96), 60)]),  # no length
    ],
)
def test_pairing(events, expected):
    assert notes(read(file(track(events, END)))[0].music) == expected


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a MIDI file: it is empty"),
        (b"play C4q", "does not begin with 'MThd'"),
        (b"<!DOCTYPE html>", "a web page"),
        (b"RIFF\0\0\0\0WAVE", "WAV audio"),
        (b"PK\3\4" + CLEAN, "zip archive"),
        (CLEAN[:10], "ends inside its MIDI header"),
        (CLEAN[:14], "no tracks"),
        (file(track(END), division=0), "no length"),
        (file(track(END), division=0xE700), "no length"),
        (file(*[track()] * 70_000, count=1), "too many tracks"),
        (CLEAN.ljust(MIDI_FILE_BYTES + 1), "the limit for a MIDI file is 20,000,000 bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(data, cause):
    with pytest.raises(ProgramError, match=f"^song.mid .*{cause}"):
        read(data)


def test_too_many_events_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "NOTES_IN_A_VALUE", 5000)
    with pytest.raises(ProgramError, match="too many notes"):
        read(file(track("00 c0 01" + " 00 01" * 10_000, END)))


def test_closing_silence_counts():
    song, _ = read(file(track(C, "82 20 ff 2f 00"), track(D, END)))  # the end comes 288 ticks later
    assert [phrase.length for phrase in (song.music, *song.tracks)] == [1, 1, 1]


def test_markings():
    conductor = track(
        "00 ff 51 03 07 62 1f",  # 483,871 microseconds
        "00 ff 58 04 06 03 24 08",  # 6/8
        "00 ff 59 02 fd 01",  # three flats, minor
        "60 ff 51 03 07 62 1f",  # the same tempo again
        "60 ff 51 03 0f 42 40",  # a second to the quarter
        END,
    )
    tempo, meter, key, slower = read(file(conductor, track(C, END)))[0].markings
    assert [tempo, meter, slower] == [(0, Tempo(124)), (0, Meter(6, 8)), (0.5, Tempo(60))]
    assert str(key.change) == "C minor"


@pytest.mark.parametrize("is_minor", [0, 1])
@pytest.mark.parametrize("sharps", range(-7, 8))
def test_every_key_signature(sharps, is_minor):
    [(_, key)] = read(file(track(f"00 ff 59 02 {sharps & 0xFF:02x} {is_minor:02x}", END)))[0].markings
    assert (key.sharps, key.is_minor) == (sharps, is_minor)


def test_smpte_time_keeps_its_seconds_under_any_tempo():
    song, _ = read(file(track("00 ff 51 03 0f 42 40", C, "00 ff 51 03 07 a1 20", D, END), division=0xE808))
    assert (notes(song.music), song.markings) == ([(0, 0.5, 60), (0.5, 0.5, 62)], ((0, Tempo(60)),))


def test_messages_go_to_the_voice_that_plays_their_channel():
    steering = track("00 c0 28  00 b0 40 7f  00 e0 00 60  00 d0 05  00 a0 3c 06  60 c0 29", END)
    song, _ = read(file(steering, track(named(b"violin"), C, D, END)))
    [violin] = song.tracks
    messages = [event for event in violin.events if isinstance(event.sound, Message)]
    assert [tuple(event.sound) for event in messages] == [
        ("program", (40,)),
        ("cc", (64, 127)),
        ("bend", (0.5,)),
        ("pressure", (5,)),
        ("key_pressure", (60, 6)),
        ("program", (41,)),
    ]
    assert all((event.length, event.controls) == (0, {"voice": "violin", "channel": 1}) for event in messages)
    assert [event.controls for event in violin.events if event.length] == [
        {"velocity": 64, "voice": "violin", "channel": 1, "program": program} for program in (40, 41)
    ]


def test_format_0_has_a_voice_for_each_channel():
    song, _ = read(file(track(C, "00 99 24 40  60 24 00", END), format=0))
    assert song.track_names == ("channel 1", "channel 10")
    assert song.tracks[1].events[0].sound == Drum(36)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ([b"a", b"a", b"a 2", b""], ("a", "a 2", "a 2 2", "track 4")),
        ([b" bass\0\0", b"\x1b[2Jx\ny"], ("bass", "[2Jx y")),
        (["Flöte".encode(), "Violão".encode("cp1252"), "été".encode("utf-16")], ("Flöte", "Violão", "été")),
        (
            ["ピアノ".encode("cp932"), "主旋律".encode("cp932"), "Гитара".encode("cp1251")],
            ("ピアノ", "主旋律", "Гитара"),
        ),
    ],
)
def test_track_names(names, expected):
    assert read(file(*(track(named(name), C, END) for name in names)))[0].track_names == expected


RICH = file(
    track("00 ff 51 03 07 a1 20  00 ff 58 04 03 02 18 08  00 ff 59 02 01 00", END),
    track(named(b"a"), "00 c0 05  00 f0 01 f7  00 e0 00 40", C, "00 99 24 40", D, END),
)


@st.composite
def damaged_files(draw):
    data = bytearray(draw(st.sampled_from([RICH, RMID, RICH[:9] + b"\2\0\2\xe3\x50" + RICH[14:]])))
    for _ in range(draw(st.integers(1, 6))):
        place = draw(st.integers(0, len(data)))
        data[place : place + draw(st.integers(0, 3))] = draw(st.binary(max_size=3))
    return bytes(data)


@settings(derandomize=True, deadline=None, max_examples=400)
@given(damaged_files() | st.binary().map(lambda body: file(track(body.hex()))))
def test_any_bytes_are_music_or_refused(data):
    try:
        song, _ = read(data)
    except ProgramError as error:
        assert error.message.startswith("song.mid ")
    else:
        assert all(
            length > 0 and start + length <= song.music.length * 4 for start, length, _ in notes(song.music)
        )
        assert len(set(song.track_names)) == len(song.tracks)

import io

import mido
import pytest
import symusic
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang.files.midi import read_midi
from lang.music.event import Drum
from lang.music.meter import Meter, Tempo
from scheduler.files.channels import PROGRAMS
from scheduler.files.midi import midi_bytes
from scheduler.measure import Control, Destination, Signature
from synth.catalog import INSTRUMENTS
from tests.programs import run
from tests.scheduler.files.takes import no_warning, note, take

ZERO = Fraction(0)


def written(played, warn=no_warning):
    return mido.MidiFile(file=io.BytesIO(midi_bytes(played, warn)), charset="utf-8")


def sent(played, warn=no_warning):
    """The channel messages as a player sends them, in hex."""
    return [message.hex() for message in written(played, warn) if not message.is_meta]


def heard(played, warn=no_warning):
    """The pitch and program of each note, by the state of its channel."""
    bends, programs, notes = [0] * 16, [0] * 16, []
    for message in written(played, warn):
        if message.type == "pitchwheel":
            bends[message.channel] = message.pitch / 4096
        elif message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type == "note_on":
            notes.append((message.note + bends[message.channel], programs[message.channel]))
    return notes


def on(channel):
    return Destination("midi", "port", channel)


def test_an_empty_take_is_a_valid_file():
    assert (written(take()).type, sent(take())) == (1, [])


def test_tracks_are_named_and_have_their_own_channels():
    played = take(note(0, 1, 60, track="flûte"), note(0, 1, 36, track="kit", is_drum=True), note(0, 1, 60))
    assert [track.name for track in written(played).tracks] == ["", "flûte", "kit", "play"]
    assert sent(played)[:3] == ["90 3C 64", "99 24 64", "91 3C 64"]


def test_a_stated_channel_is_kept_and_left_alone_by_others():
    played = take(note(0, 1, 60, track="a"), note(0, 1, 36, track="b", destination=on(1), is_drum=True))
    assert sent(played)[:2] == ["91 3C 64", "90 24 64"]


def test_tempo_meter_key_and_closing_rests():
    played = take(
        note(0, 1, 60),
        tempos=[(ZERO, 124.0), (Fraction(3), 66.6)],
        signatures=[(ZERO, Signature(6, 8, -3, True)), (Fraction(3), Signature(6, 8, 8))],
        length=Fraction(6),
    )
    assert [meta.key for meta in written(played).tracks[0] if meta.type == "key_signature"] == ["Cm", "Ab"]
    song = read_midi(midi_bytes(played, no_warning), "a", no_warning)
    markings = [marking for marking in song.markings if isinstance(marking.change, Tempo | Meter)]
    assert markings == [(0, Meter(6, 8)), (0, Tempo(124)), (0.75, Tempo(66.6))]
    assert song.music.length == 1.5


@pytest.mark.parametrize(
    ("kind", "data", "messages"),
    [
        ("cc", (74, 300.0), ["B2 4A 7F"]),
        ("program", (5,), ["C2 05"]),
        ("bend", (-1,), ["E2 00 00"]),
        ("bend", (1,), ["E2 7F 7F"]),
        ("pressure", (9,), ["D2 09"]),
        ("key_pressure", (60, 9), ["A2 3C 09"]),
        ("nrpn", (129, 16383), ["B2 63 01", "B2 62 01", "B2 06 7F", "B2 26 7F"]),
        ("sysex", (0x7E, 1), ["F0 7E 01 F7"]),
    ],
)
def test_controls(kind, data, messages):
    assert sent(take(controls=[Control(ZERO, kind, data, destination=on(3))])) == messages


def test_at_one_instant_offs_come_before_controls_and_controls_before_ons():
    played = take(note(0, 1, 60), note(1, 1, 60), controls=[Control(Fraction(1), "cc", (64, 0))])
    assert sent(played) == ["90 3C 64", "80 3C 40", "B0 40 00", "90 3C 64", "80 3C 40"]


def test_a_doubled_pitch_takes_a_spare_channel_with_the_same_controllers():
    played = take(note(0, 4, 60), note(1, 1, 60), controls=[Control(ZERO, "cc", (7, 90))])
    assert sent(played) == ["B0 07 5A", "B1 07 5A", "90 3C 64", "91 3C 64", "81 3C 40", "80 3C 40"]


def test_programs_come_from_the_note_then_the_track_then_the_instrument():
    pad = Destination("synth", "pad")
    notes = [note(0, 1, 60, destination=pad), note(1, 1, 60, destination=pad)]
    notes.append(note(2, 1, 60, destination=pad, controls={"program": 40}))
    played = take(*notes, controls=[Control(Fraction(1), "program", (7,), destination=pad)])
    assert heard(played) == [(60, 89), (60, 7), (60, 40)]


def test_every_instrument_has_a_program():
    assert set(INSTRUMENTS) - {"kit"} <= set(PROGRAMS)


def test_tracks_that_share_a_channel_keep_their_programs():
    notes = [
        note(beat, 1, 40 + n, track=str(n), controls={"program": n}) for beat in (0, 1) for n in range(20)
    ]
    warnings = []
    assert heard(take(*notes), warnings.append) == [(40 + n, n) for n in range(20)] * 2
    assert len(warnings) == 1


def test_pitches_between_the_keys_are_in_tune():
    pitches = [60, 63.75, 67.125]
    played = take(*(note(0, 1, pitch) for pitch in pitches), note(1, 1, 59.5), note(2, 1, 60))
    assert [pitch for pitch, _ in heard(played)] == [*pitches, 59.5, 60]


def test_tunings_that_one_stated_channel_cannot_hold_are_warned_of():
    warnings = []
    written(take(note(0, 1, 60, destination=on(1)), note(0, 1, 64.25, destination=on(1))), warnings.append)
    assert len(warnings) == 1 and "out of tune" in warnings[0]


def test_what_midi_cannot_hold_is_left_out_with_one_warning():
    warnings = []
    played = take(note(0, 1, -1), note(0, 1, 127.5), note(0, 1, 60, sample="amen"), note(0, 1, 127))
    assert heard(played, warnings.append) == [(127, 0)]
    assert warnings == [
        "a MIDI file cannot hold samples (1 left out) or pitches beyond 0 to 127 (2 left out)"
    ]


def test_a_tempo_too_slow_to_store_is_warned_of():
    warnings = []
    assert written(take(tempos=[(ZERO, 1.0)]), warnings.append).tracks[0][0].tempo == 0xFFFFFF
    assert len(warnings) == 1


def imported(played):
    events = read_midi(midi_bytes(played, no_warning), "a", no_warning).music.events
    return sorted(
        (start * 4, length * 4, sound.key if isinstance(sound, Drum) else sound.number, controls["velocity"])
        for start, length, sound, controls in events
        if length
    )


@pytest.mark.parametrize("program", ["play `bd*4`", "at 1:2 { play C4q }", 'print(ratio("5"))'])
def test_reading_a_lone_digit_does_not_spoil_later_exports(program):
    """quicktions, given a text of one character, writes over the zero byte that all of Python shares."""
    run(program)
    assert imported(take(note(0, 1, 60))) == [(0, 1, 60, 100)]


def test_a_silence_longer_than_one_delta():
    assert imported(take(note(2_000_000, 1, 60))) == [(2_000_000, 1, 60, 100)]


def test_times_too_fine_for_any_division_are_rounded_and_the_common_ones_kept():
    triplets = [note(Fraction(n, 3), "1/3", 60) for n in range(6)]
    *exact, (start, length, _, _) = imported(take(*triplets, note(2 + Fraction(1, 99_991), "1/999983", 62)))
    assert exact == [each[:4] for each in triplets]
    assert abs(start - 2) < 1e-4 and 0 < length < 1e-4


def times(least):
    return st.builds(Fraction, st.integers(least, 24), st.sampled_from([1, 2, 3, 4, 5, 7, 8, 9, 16]))


NOTES = st.lists(
    st.builds(
        note,
        times(0),
        times(1),
        st.sampled_from([0, 60, 61, 127]),
        velocity=st.integers(1, 127),
        track=st.sampled_from("abc"),
        is_drum=st.booleans(),
        destination=st.sampled_from([Destination(), on(1), on(16)]),
    ),
    max_size=25,
)


@settings(derandomize=True, deadline=None)
@given(NOTES)
def test_import_of_an_export_is_the_identity(notes):
    assert imported(take(*notes)) == sorted(each[:4] for each in notes)


@settings(derandomize=True, deadline=None)
@given(NOTES)
def test_symusic_reads_back_the_same_notes(notes):
    score = symusic.Score.from_midi(midi_bytes(take(*notes), no_warning))
    found = [
        (
            Fraction(each.time, score.tpq),
            Fraction(each.duration, score.tpq),
            each.pitch,
            each.velocity,
            track.name,
        )
        for track in score.tracks
        for each in track.notes
    ]
    assert sorted(found) == sorted(each[:5] for each in notes)

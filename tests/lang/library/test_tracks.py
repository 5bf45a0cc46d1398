from tests.programs import error_of, run


def test_voice_and_channel():
    sounds = run('play C5h.voice("flute").channel(2) & `c3`.voice("cello").bars(1)').sounds
    assert [(each.track, each.event.controls.get("channel")) for _, each in sounds] == [
        ("flute", 2),
        ("cello", None),
    ]


def test_a_channel_is_1_to_16():
    assert "1 to 16" in error_of("play C4q.channel(17)").message

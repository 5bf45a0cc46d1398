import threading

import pytest

from tests.stage import Stage, notes_of, take_of

FIRST = 'print("once")\nriff = C4w\nloop a = riff\nloop b = G4w\n'


@pytest.fixture
def stage(folder):
    (folder / "set.stretto").write_text(FIRST)
    return Stage("--watch", "set.stretto").wait(1)


def save(stage, folder, text):
    """As editors do that write another file and rename it."""
    (folder / "draft").write_text(text)
    (folder / "draft").replace(folder / "set.stretto")
    stage.console.tick()
    stage.console.tick()
    for thread in threading.enumerate():
        if thread.name == "watch":
            thread.join()
    stage.wait(2)


def test_only_what_changed_runs_and_all_on_one_bar_line(stage, folder):
    save(stage, folder, FIRST.replace("C4w", "D4w").replace("G4w", "A4w") + "// a remark\n")
    heard = stage.finish()
    assert heard == [(0, 4, 60), (0, 4, 67), (4, 4, 62), (4, 4, 69)] == notes_of(take_of(stage.script))
    assert stage.printed == "once\n"
    assert "at 2 {\n    riff = D4w\n    loop b = A4w\n}" in stage.script


def test_a_renamed_loop_does_not_play_twice(stage, folder):
    save(stage, folder, FIRST.replace("loop b", "loop c"))
    assert list(stage.console.instrument.conductor.playing.loops) == ["a", "c"]


def test_a_save_with_an_error_changes_nothing_and_is_made_up_for(stage, folder):
    edited = FIRST.replace("C4w", "D4w")
    save(stage, folder, edited + "play rif\n")
    assert stage.errors[0].startswith("set.stretto:5:6: error")
    save(stage, folder, edited)
    assert [pitch for _, _, pitch in stage.finish()] == [60, 67, 60, 67, 62, 67]


def test_taking_out_a_mute_brings_the_loop_back(stage, folder):
    save(stage, folder, FIRST + "mute a, b")
    save(stage, folder, FIRST + "mute a")
    assert [pitch for _, _, pitch in stage.finish()] == [60, 67, 67]

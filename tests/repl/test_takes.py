"""What is heard at the prompt, and that the saved take is the same."""

import threading
import time

import pytest

from tests.stage import Stage, notes_of, take_of


def replays_alike(stage):
    heard = stage.finish()
    assert notes_of(take_of(stage.script)) == heard
    return heard


def test_a_take_is_a_readable_script_without_its_failures():
    stage = Stage("--seed", "7").type("riff = C4w", "loop a on saw = riff").wait(3)
    stage.type("rif = rif + 1", "1 + 1", "riff = D4w // up", "print(1/0)", "def f() {\n  return 1\n}").wait(2)
    assert stage.script == (
        "// stretto session 1\nseed 7\n\n"
        "at 1 { riff = C4w }\n"
        "at 1 { loop a on saw = riff }\n"
        "at 3 {\n    riff = D4w // up\n}\n"
        "at 3 {\n    def f() {\n      return 1\n    }\n}\n"
        "at 4 { end }\n"
    )
    assert len(stage.errors) == 2
    assert replays_alike(stage) == [(0, 4, 60), (4, 4, 60), (8, 4, 62)]


def test_bare_music_plays_at_once_only_while_no_loop_runs():
    stage = Stage().type("C4q").wait(2.5).type("// so\nD4q").wait(0.25).type("E4q", "loop a = G4w").wait(2)
    stage.type("F4q")
    assert stage.values == ["C4q : note", "D4q : note", "E4q : note", "F4q : note"]
    assert replays_alike(stage) == [(0, 1, 60), (5.0625, 1, 62), (8, 1, 64), (8, 4, 67)]


def test_a_bare_expression_that_draws_on_chance_is_part_of_the_take():
    stage = Stage().type("choose([1, 2, 3])", "play sequence(shuffle([C4q, D4q, E4q, F4q, G4q]))").wait(4)
    assert len(replays_alike(stage)) == 5


def test_music_played_at_once_just_before_a_bar_line_makes_no_late_bar():
    stage = Stage().type("C4q").wait(3.9, step=0.05).type("D4h")
    stage.clock.pass_time(0.2)
    assert "late" not in stage.wait(2).script


def test_showing_a_pattern_uses_up_no_chance():
    stage = Stage().type("loop a = C2w", "`c4`.every(1, p => p + random(1, 12))", "play C4q + random(1, 60)")
    assert len(replays_alike(stage.wait(1))) == 2


def test_undo_and_redo_land_on_bar_lines_and_are_recorded():
    stage = Stage().type("loop a = C4w").wait(1).type("tempo 240; loop a = D4w", "print(1)").wait(1.5)
    stage.type(":undo").wait(1).type(":redo").wait(2).type(":redo")
    assert stage.errors == ["error: there is nothing to redo"]
    assert [pitch for _, _, pitch in replays_alike(stage)] == [60, 62, 60, 62]
    assert [tempo for _, tempo in stage.take.tempos] == [120, 240, 120, 240]


def test_undo_takes_back_a_declaration_with_its_type():
    stage = Stage().type("x = 1", ":undo", "x", 'x = "a"', "print(x); play C4q").wait(1)
    assert (len(stage.errors), stage.printed) == (1, "a\n")
    assert replays_alike(stage) == [(0, 1, 60)]


def test_the_take_goes_on_after_a_typed_end_and_a_failed_block():
    stage = (
        Stage()
        .type("n = 0; loop a = C4w", "at 2 { print(1/n) }", "at 9 { play G4w }")
        .wait(3)
        .type("end")
        .wait(4)
    )
    stage.type("loop a = D4w").wait(2)
    assert [pitch for _, _, pitch in replays_alike(stage)] == [60, 60, 62]


def test_a_late_bar_repeats_the_last_and_the_take_says_so():
    stage = Stage().type("loop a = C4w + pass").wait(1)
    stage.clock.pass_time(8)
    stage.wait(4)
    assert "at 4 { bar_was_late() }\nat 5 { bar_was_late() }" in stage.script
    assert [pitch for _, _, pitch in replays_alike(stage)] == [60, 61, 62, 62, 62, 65, 66]


def test_a_pass_that_ran_out_of_time_does_so_in_the_replay():
    slow = "loop a { n = 0; while (n < 20000000) { n++ }; return G4w }"
    stage = Stage().type("loop a = C4w + pass").wait(1).type(slow).wait(4)
    assert 'loop_timed_out("a", 1)' in stage.script
    assert [pitch for _, _, pitch in replays_alike(stage)] == [60, 61, 62]
    assert len(stage.errors) == 1


def test_loops_play_on_through_a_runaway_statement_which_changes_nothing():
    stage = Stage().type("x = 0; loop a = C4w + x + pass")
    worker = threading.Thread(target=stage.type, args=("x = 12; while (true) { }",))
    worker.start()
    stage.wait(9)
    while worker.is_alive():
        stage.console.interrupt()
        time.sleep(0.01)
    assert "interrupted" in stage.errors[0]
    assert [pitch for _, _, pitch in replays_alike(stage)] == [60, 61, 62, 63, 64]


def test_panic_is_silent_at_once_and_can_be_undone():
    stage = Stage().type("loop a = C4q").wait(0.75).type(":panic").wait(2).type(":undo").wait(2)
    assert [note.start for note in stage.take.notes][:3] == [0, 1, 8]


def test_a_block_for_a_bar_that_has_passed_is_refused():
    stage = Stage().type("loop a = C4w").wait(5).type("x = 1; at 2 { }", "x")
    assert "bar 2 has passed" in stage.errors[0]
    assert "'x' is not defined" in stage.errors[1]


def test_saving_waits_for_what_has_been_asked_for():
    assert len(take_of(Stage().type("play C4w * 5").script).notes) == 5


class TestSave:
    def test_it_overwrites_only_its_own_file_unless_told(self, folder):
        (folder / "other.stretto").write_text("precious")
        stage = Stage().type("x = 1", ":save other", ':save "my set"', "y = 2", ":save")
        assert len(stage.errors) == 1
        assert (folder / "other.stretto").read_text() == "precious"
        assert "y = 2" in (folder / "my set.stretto").read_text()
        (folder / "my set.stretto").write_text("edited by hand")
        stage.type(":save", ":save! other.stretto")
        assert len(stage.errors) == 2
        assert "y = 2" in (folder / "other.stretto").read_text()

    def test_it_renders_where_the_name_asks(self, folder):
        Stage().type("play C4q", ":save take.mid")
        assert (folder / "take.mid").read_bytes().startswith(b"MThd")

    def test_a_missing_folder_is_an_error(self, folder):
        assert Stage().type(":save no/take").errors == [
            "error: cannot write no/take.stretto: there is no folder called no"
        ]


class TestReplay:
    @pytest.fixture
    def saved(self, folder):
        stage = (
            Stage("--seed", "3")
            .type("loop a = choose([C4w, D4w, E4w])")
            .wait(3)
            .type("loop a = G4w + pass")
            .wait(4)
        )
        stage.type("hush", ":save take").wait(2)
        return [note.pitch for note in stage.take.notes]

    def test_it_plays_the_same_notes_and_shows_its_statements(self, saved):
        stage = Stage().type(":replay take.stretto").wait(12)
        assert [note.pitch for note in stage.take.notes] == saved
        assert "    [3] loop a = G4w + pass" in stage.told

    def test_it_starts_at_a_bar(self, saved):
        stage = Stage().type(":replay take.stretto 4").wait(12)
        assert [note.pitch for note in stage.take.notes] == saved[3:] == [70]

    def test_a_statement_takes_it_over_and_a_typo_does_not(self, saved):
        stage = (
            Stage()
            .type(":replay take.stretto")
            .wait(1)
            .type("lop", "1 + 1")
            .wait(4)
            .type("loop b = C2w")
            .wait(6)
        )
        pitches = [pitch for _, _, pitch in replays_alike(stage)]
        assert pitches == [*saved[:3], 36, 70, 36, 71, 36, 72]

    def test_loading_counts_bars_from_where_it_lands(self, saved):
        stage = Stage().type("play C2w * 2").wait(3).type(":load take.stretto").wait(14)
        assert [(start, pitch) for start, _, pitch in replays_alike(stage)][2:] == list(
            zip([8, 12, 16, 20], saved, strict=True)
        )

    def test_a_newer_format_is_refused_by_name(self, folder):
        (folder / "new.stretto").write_text("// stretto session 2\n")
        assert "sessions of version 1" in Stage().type(":replay new.stretto").errors[0]


def test_edit_gives_the_definition_that_stands():
    stage = Stage().type(
        "riff = (C4q + D4q)", "loop a {\n  return riff\n}", "riff = E4q", ":undo", ":edit riff"
    )
    assert stage.console.take_prefill() == "riff = (C4q + D4q)"
    assert stage.type(":edit a").console.take_prefill() == "loop a {\n  return riff\n}"
    assert "did you mean 'riff'" in stage.type(":edit rif").errors[0]


def test_commands_are_checked():
    errors = Stage().type(":sav x", ":load", ":undo 3", ":lang cobol").errors
    assert ["did you mean 'save'" in errors[0], ":load FILE" in errors[1], len(errors)] == [True, True, 4]


def test_loops_lists_their_states():
    stage = (
        Stage()
        .type("loop a on saw = C4w; loop b = C4w; mute b")
        .wait(1)
        .type("loop c = C4w", "stop a", ":loops")
    )
    assert [line.split() for line in stage.told[-1].splitlines()] == [
        ["a", "saw", "stopping"],
        ["b", "default", "muted"],
        ["c", "default", "queued"],
    ]

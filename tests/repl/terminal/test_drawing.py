"""What the panel draws, on the virtual clock."""

import pytest
from prompt_toolkit.formatted_text import fragment_list_to_text, fragment_list_width
from quicktions import Fraction

from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from repl.terminal.memory import SavedHistory
from repl.terminal.panel import panel_lines, status_line
from repl.terminal.roll import one_line_roll, piano_roll
from repl.terminal.snapshot import Observer
from repl.terminal.tapping import Taps
from tests.stage import Stage


def test_a_loop_is_queued_until_each_change_is_heard():
    stage, observer = Stage(), Observer()

    def states(seconds, *inputs):
        stage.type(*inputs).wait(seconds)
        return {row.name: (row.target, row.state) for row in observer.look(stage.console.instrument).loops}

    assert states(0.5, "loop a on saw = C4w") == {"a": ("saw", "playing")}
    assert states(0.5, "loop b on kit = `bd`") == {"a": ("saw", "playing"), "b": ("kit", "queued")}
    assert states(1.5) == {"a": ("saw", "playing"), "b": ("kit", "playing")}
    assert states(0, "loop a on pad = D4w", "mute b") == {"a": ("saw", "queued"), "b": ("kit", "queued")}
    assert states(2) == {"a": ("pad", "playing"), "b": ("kit", "muted")}
    assert states(0, "stop a")["a"] == ("pad", "stopping")
    assert states(2) == {"b": ("kit", "muted")}


def test_nothing_asks_for_a_redraw_while_the_prompt_is_idle():
    stage, observer = Stage().type("tempo 90; key D minor"), Observer()
    (snapshot,) = {observer.look(stage.wait(0.05).console.instrument) for _ in range(40)}
    assert (snapshot.tempo, snapshot.key) == (90, "D minor")


@pytest.mark.parametrize("width", [30, 44, 80, 200])
def test_no_line_is_wider_than_the_screen(width):
    stage = Stage().type('loop 太鼓太鼓太鼓太鼓 on midi("a very long name for a port", 16) = C4w').wait(1.9)
    snapshot = Observer().look(stage.console.instrument)
    lines = [*panel_lines(snapshot, width, 10), status_line(snapshot, width, ["running"], names_loops=True)]
    assert max(map(fragment_list_width, lines)) == width


def test_a_loops_roll_rises_with_its_pitches():
    stage = Stage().type("loop a = C4q + D4q + E4q + F4q").wait(0.5)
    (row,) = Observer().look(stage.console.instrument).loops
    assert one_line_roll(row.strokes, 8) == "⣀⡀⠤⠄⠒⠂⠉⠁"


@pytest.mark.parametrize("length", [Fraction(0), Fraction(1, 1000), Fraction(1, 3), Fraction(10**6)])
def test_any_phrase_makes_a_roll_that_fits(length):
    music = Phrase.sequence(Phrase.note(Pitch(20 + step % 90), length) for step in range(5000))
    lines = fragment_list_to_text(piano_roll(music, 80)).splitlines()
    assert 1 <= len(lines) <= 12
    assert all(len(line) <= 80 and "▊" in line for line in lines)


@pytest.mark.parametrize(
    ("times", "tempo"),
    [
        ([0, 0.5], None),
        ([0, 0.5, 1], 120),
        ([0, 0.52, 0.97, 1.5], 120),
        ([0, 0.5, 1, 9, 10, 11], 60),
        ([0, 0.03, 0.06, 0.09], None),
    ],
)
def test_tap_tempo(times, tempo):
    taps = Taps()
    for time in times:
        taps.tap(time)
    assert taps.tempo == tempo


def test_a_damaged_history_loses_only_its_damaged_lines(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    SavedHistory().store_string("loop a {\n  return C4 // é\n}")
    with (tmp_path / "stretto" / "history").open("ab") as file:
        file.write(b'"cut sho\n\xff\xfe\n[1]\n')
    SavedHistory().store_string("hush")
    assert list(SavedHistory().load_history_strings()) == ["hush", "loop a {\n  return C4 // é\n}"]

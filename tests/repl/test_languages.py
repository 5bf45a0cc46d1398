"""Other files and languages at the prompt, and in the saved take."""

import numpy as np
import pytest
import soundfile

from repl.main import main
from tests.stage import Stage, notes_of, take_of

TYPED = {
    "cflat": ["_DEFAULT_BEATS_ 4;", "note n = (D 0 q);", "n.setOct(1); (: | “ } :)", "play(n)"],
    "beats": ["import io;", "#alias Swar Note", "Swar N = (14, 1);", "io.play[N];"],
    "midilc": ["Note n;", "up(x) { return x .+ 12; }", "n = up(D);", "play(n as Sequence);"],
    "ecatz": ["Note[] row = [d4];", "row[0] = row[0]>>;", 'write(row, 120, "row.mid");'],
    "cmajor": ["phrase p;", "p = p + ($D5, (1, 4));", "play(p);"],
}


@pytest.mark.parametrize("language", TYPED)
def test_a_dialect_plays_into_the_running_take_and_replays(language, folder):
    stage = Stage().type("loop a = C3w").wait(1).type(f":lang {language}", "nonsense(1);", *TYPED[language])
    stage.type(":lang stretto").wait(2)
    assert len(stage.errors) == 1
    assert stage.finish() == [(0, 4, 48), (4, 1, 74), (4, 4, 48)] == notes_of(take_of(stage.script))
    assert f"lang {language} {{\n        | {TYPED[language][0]}\n" in stage.script


def test_undo_reaches_a_dialects_shared_arrays(folder):
    stage = Stage("--lang", "ecatz").type(
        "int[] xs = [1]; int[] ys = xs;", "xs[0] = 2;", "xs[0] = 3; xs[9] = 0;"
    )
    stage.type("print(ys[0]);", ":undo", "print(ys[0]);")
    assert stage.printed == "2\n1\n"


def test_a_take_outlives_the_files_that_it_imported(folder):
    (folder / "sets").mkdir()
    files = {
        "sets/set.stretto": b'import "../song.mid" as song\nimport "tune.ecatz" as tune\nplay song.music + tune.music',
        "sets/tune.ecatz": 'include "parts.ecatz";\r\nwrite(row, 90, "é.mid");'.encode("utf-16"),
        "sets/parts.ecatz": b"Note[] row = [e4];",
        "song.stretto": b"play D4q",
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    assert main(["render", "song.stretto", "-o", "song.mid"]) == 0
    stage = Stage("sets/set.stretto").wait(3)
    (folder / "sets/parts.ecatz").write_text("Note[] row = [g4];")
    stage.type('import "sets/tune.ecatz" as tune', "play tune.music").wait(2)
    for name in [*files, "song.mid"]:
        (folder / name).unlink()
    assert [pitch for _, _, pitch in stage.finish()] == [62, 64, 67]
    assert notes_of(take_of(stage.script)) == notes_of(stage.take)
    assert "| Note[] row = [e4];" in stage.script


def test_a_take_finds_its_samples_from_any_folder_and_opens_without_them(folder, monkeypatch):
    (folder / "kit/vox").mkdir(parents=True)
    for name in ("a.wav", "b.FLAC"):
        soundfile.write(folder / "kit/vox" / name, np.zeros(100), 22050)
    stage = Stage().type("play `vox`", 'samples "kit"', "play `vox:1 vox`").wait(3)
    assert len(stage.errors) == 1
    monkeypatch.chdir(folder / "kit")
    paths = [str(folder.resolve() / "kit/vox" / name) for name in ("b.FLAC", "a.wav")]
    assert [note.sample for note in take_of(stage.script).notes] == paths
    (folder / "kit/vox").rename(folder / "gone")
    assert len(take_of(stage.script).notes) == 2


def test_the_users_rig_is_loaded_at_the_start(folder, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(folder))
    (folder / "stretto").mkdir()
    (folder / "stretto/rig.stretto").write_text('instrument mono = midi("Mono", 3)')
    stage = Stage().type("play C4q on mono").wait(1)
    (folder / "stretto/rig.stretto").unlink()
    assert take_of(stage.script).notes[0].destination[:3] == ("midi", "Mono", 3)


def test_loading_a_piece_plays_it(folder):
    (folder / "My Piece.M").write_text("main() { play(E as Sequence); }")
    assert Stage().type(":load My Piece.M").wait(1).finish() == [(0, 1, 64)]

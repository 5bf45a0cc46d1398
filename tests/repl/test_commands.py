"""The command line, with no devices."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import mido
import pytest
import soundfile

from repl.main import main
from tests.stage import csv_notes


@pytest.fixture
def stretto(folder, capfd):
    def command(*words, text=None, name="a.stretto"):
        if text is not None:
            (folder / name).write_text(text, encoding="utf-8")
        status = main(words)
        return status, *capfd.readouterr()

    return command


def test_render_writes_notes_and_prints_to_stdout(stretto):
    text = 'print("é")\nplay note(G3, 1/12) + Rq + hz(450.0).velocity(64)\nat 2 { print(2) }'
    assert stretto("render", "a.stretto", "-o", "a.CSV", text=text) == (0, "é\n2\n", "")
    header, *rows = Path("a.CSV").read_text().splitlines()
    assert header == "start,length,pitch,velocity,track"
    assert [[float(cell) for cell in row.split(",")[:4]] for row in rows] == [
        [0, 0.333333, 55, 100],
        [1.333333, 1, 69.389058, 64],
    ]


def test_bars_keeps_what_starts_in_them_at_full_length(stretto):
    assert (
        stretto("--seed", "1", "render", "--bars=1", "a.stretto", "-o", "a.csv", text="loop a = C4h. + D4w")[
            0
        ]
        == 0
    )
    assert csv_notes("a.csv") == [(0, 3, 60), (3, 4, 62)]


def test_stopping_a_loop_releases_its_note(stretto):
    stretto(
        "render", "a.stretto", "-o", "a.csv", text="loop a = note(C4, 3)\nplay note(E4, 2)\nat 2 { stop a }"
    )
    assert csv_notes("a.csv") == [(0, 4, 60), (0, 8, 64)]


def test_the_seed_option_outranks_the_programs(stretto):
    printed = [
        stretto("render", "a.stretto", "-o", "a.csv", *seed, text="seed 3; print(random())")[1]
        for seed in ([], ["--seed", "3"], ["--seed", "4"])
    ]
    assert printed[0] == printed[1] != printed[2]


def test_a_midi_file_comes_back_as_source_with_the_same_notes(stretto):
    stretto(
        "render",
        "a.stretto",
        "-o",
        "a.mid",
        text="tempo 90; meter 3/4; play `c4 [e4 g4 b4], bd*2`.cc(64, 127) * 2",
    )
    assert sum(message.type == "note_on" for message in mido.MidiFile("a.mid")) == 12
    assert stretto("render", "a.mid", "-o", "b.stretto")[0] == 0
    for name in ("a.stretto", "b.stretto"):
        stretto("render", name, "-o", f"{name}.csv")
    assert csv_notes("a.stretto.csv") == csv_notes("b.stretto.csv")


@pytest.mark.parametrize(
    ("name", "text", "written"),
    [
        ("a.stretto", "play C4t", "a.wav"),
        ("Ünï code.M", "main() { play(C as Sequence); }", "Ünï code.mid"),
        ("a.ecatz", 'write([c4], 90, "tune.midi");', "tune.midi"),
    ],
)
def test_with_no_output_named_each_language_has_its_own(stretto, folder, name, text, written):
    assert stretto("render", name, text=text, name=name)[0] == 0
    assert {path.name for path in folder.iterdir()} == {name, written}


def test_sound_has_the_musics_length_and_stems_add_up(stretto):
    text = "loop a on saw = C4q\nloop b on kit = `bd`\nat 2 { end }"
    stretto("render", "a.stretto", "-o", "a.flac", "--stems", "--rate", "44100", text=text)
    (mix, rate), a, b = (soundfile.read(name) for name in ("a.flac", "a-a.flac", "a-b.flac"))
    assert (rate, len(mix) >= 2 * rate) == (44100, True)
    assert abs(mix - a[0] - b[0]).max() < 0.1 * abs(mix).max()


@pytest.mark.parametrize("ending", [".mid", ".wav", ".csv", ".musicxml"])
def test_silence_gives_a_file_and_a_warning(stretto, ending):
    status, _, said = stretto("render", "a.stretto", "-o", f"a{ending}", text="x = 1")
    assert (status, "warning: a.stretto plays nothing" in said, os.path.getsize(f"a{ending}") > 0) == (
        0,
        True,
        True,
    )


def test_a_covered_failure_is_a_warning(stretto):
    status, _, said = stretto(
        "render", "a.stretto", "-o", "a.csv", "--bars", "2", text="loop a = [C4w][pass]"
    )
    assert (status, said.split(": ")[:2], len(csv_notes("a.csv"))) == (0, ["a.stretto:1:16", "warning"], 2)


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("render a.stretto -o old.csv", "loop a = C4q", "a.stretto:1:1: error: this music never ends"),
        (
            "render a.stretto -o old.csv",
            "play C4q\nat 2 { x = 0; print(1/x) }",
            "a.stretto:2:22: error: this divides",
        ),
        (
            "render a.stretto -o old.csv --bars 2",
            "i = 1\nloop a = [C4q][i]",
            "a.stretto:2:16: error: index 1",
        ),
        ("render a.stretto -o a.wav", "play C4q\nat 99999 { end }", "too long to render as sound"),
        ("render a.stretto -o no/a.csv", "", "cannot write no/a.csv: there is no folder called no"),
        ("render a.stretto -o a.mp3", "", "the name must end in .mid"),
        ("render a.stretto -o a.stretto", "", "it is the file being rendered"),
        ("render a.streto", "", "no file called a.streto; did you mean 'a.stretto'?"),
        ("render old.csv", "", "cannot tell the language of old.csv"),
        ("render .", "", "cannot read .: is a directory"),
        ("play a.stretto", "play C4q\nat 9 { play rif }", "a.stretto:2:13: error"),
    ],
)
def test_faults_are_plain_and_leave_old_files_whole(stretto, folder, words, text, expected):
    (folder / "old.csv").write_text("precious")
    status, _, said = stretto(*words.split(), text=text)
    assert (status, expected in said) == (1, True), said
    assert sorted(os.listdir()) == ["a.stretto", "old.csv"]
    assert (folder / "old.csv").read_text() == "precious"


def test_a_full_disk_leaves_the_old_file_whole(stretto, folder, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (folder / "a.mid").write_text("precious")
    monkeypatch.setattr(os, "fsync", fail)
    status, _, said = stretto("render", "a.stretto", "-o", "a.mid", text="play C4q")
    assert (status, said) == (1, "error: cannot write a.mid: no space left on device\n")
    assert (sorted(os.listdir()), (folder / "a.mid").read_text()) == (["a.mid", "a.stretto"], "precious")


def test_check_reports_each_file_and_runs_nothing(stretto, folder):
    (folder / "w.ecatz").write_text('print(1); write([c4], 90, "x.mid"); while (true) { }')
    (folder / "b.stretto").write_text('import "w.ecatz" as w\nat 9 { play 3 }')
    status, printed, said = stretto("check", "a.stretto", "w.ecatz", "b.stretto", text="x = y")
    assert (status, printed, [line.split(": ")[0] for line in said.splitlines()[::3]]) == (
        1,
        "",
        ["a.stretto:1:5", "b.stretto:2:13"],
    )
    assert not (folder / "x.mid").exists()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("../out.mid", "only inside the working directory"),
        ("link/out.mid", "only inside the working directory"),
        (".git/out.mid", "hidden files"),
        ("notes.txt", "may write only music"),
        ("thesis.pdf", "is not music"),
        ("Makefile", "is not music"),
    ],
)
def test_a_program_cannot_harm_other_files(stretto, folder, tmp_path_factory, name, expected):
    (folder / "link").symlink_to(tmp_path_factory.mktemp("elsewhere"))
    for own in ("notes.txt", "thesis.pdf", "Makefile"):
        (folder / own).write_text("%PDF-1.7 precious")
    status, _, said = stretto("render", "a.ecatz", text=f'write([c4], 90, "{name}");', name="a.ecatz")
    assert (status, said.startswith("a.ecatz:1:1: error"), expected in said) == (1, True, True), said


@pytest.mark.parametrize("ending", [".mid", ".wav", ".csv", ".musicxml", ".svg", ".pdf"])
def test_a_program_can_overwrite_what_it_wrote(stretto, ending):
    assert stretto("render", "a.ecatz", text=f'write([c4], 90, "x{ending}");' * 2, name="a.ecatz")[0] == 0


def test_piped_input_is_evaluated_line_by_line(folder):
    lines = [
        "riff = C4t",
        "  .transpose(2)",
        "print(rif)",
        "def f() {",
        "  return riff",
        "}",
        "f()",
        ":save take",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "repl"],
        input=("\ufeff" + "\r\n".join(lines)).encode(),
        capture_output=True,
        timeout=100,
    )
    assert (done.returncode, done.stdout) == (0, b"D4t : note\n")
    assert b"<stdin>:3:7: error: 'rif' is not defined" in done.stderr
    assert b"Traceback" not in done.stderr
    assert main(["render", "take.stretto", "-o", "take.csv"]) == 0
    assert csv_notes("take.csv") == [(0, 0.125, 62)]

"""Runs every set in sessions/ and every example in the docs."""

import re
from pathlib import Path

import pytest

from lang.languages import LANGUAGES
from repl.main import main
from tests.stage import csv_notes

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SETS = sorted((ROOT / "sessions").iterdir())


@pytest.mark.parametrize("path", SETS, ids=lambda path: path.name)
def test_a_set_plays_to_its_end_without_complaint(path, folder, capfd):
    assert main(["render", str(path), "-o", "notes.csv"]) == 0
    assert capfd.readouterr().err == ""
    assert len(csv_notes("notes.csv")) > 50


@pytest.mark.parametrize(
    ("language", "text"),
    [
        pytest.param(language, text, id=f"{page.name}-{number}")
        for page in PAGES
        for number, (language, text) in enumerate(BLOCK.findall(page.read_text(encoding="utf-8")))
        if language not in ("text", "sh")
    ],
)
def test_an_example_runs(language, text, folder, capfd):
    assert language in LANGUAGES
    (folder / "sessions").symlink_to(ROOT / "sessions")
    (folder / "drums").mkdir()
    (folder / "drums/thud.wav").touch()
    (folder / "example").write_text(text, encoding="utf-8")
    status = main(["render", "example", "--lang", language, "--bars", "40", "-o", "notes.csv"])
    said = [line for line in capfd.readouterr().err.splitlines() if "plays nothing" not in line]
    assert (status, said) == (0, [])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\(([^)#:]+)[)#]", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []

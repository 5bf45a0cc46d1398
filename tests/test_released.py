"""Saved sessions must replay note for note in every later release. Add to tests/released/; never change it."""

from pathlib import Path

import pytest

from repl.main import main

RELEASED = sorted((Path(__file__).parent / "released").glob("*.stretto"))


@pytest.mark.parametrize("session", RELEASED, ids=lambda path: path.name)
def test_a_released_session_keeps_its_notes(session, folder):
    assert main(["render", str(session), "-o", "notes.csv"]) == 0
    assert Path("notes.csv").read_text().splitlines() == session.with_suffix(".csv").read_text().splitlines()

from pathlib import Path

import pytest

from synth.catalog import INSTRUMENTS
from tests.programs import MemoryHost, run

SESSIONS = Path(__file__).parents[3] / "sessions"


@pytest.mark.parametrize(("name", "bars", "tracks"), [("techno", 48, 10), ("late-tram", 33, 6)])
def test_a_set_plays_to_its_end(name, bars, tracks):
    text = (SESSIONS / f"{name}.stretto").read_text(encoding="utf-8")
    sounds = run(text, host=MemoryHost(instruments=tuple(INSTRUMENTS))).sounds
    assert max(start for start, _ in sounds) // 4 + 1 == bars
    assert len({each.track for _, each in sounds}) == tracks

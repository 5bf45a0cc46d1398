"""Two engines under Ableton Link. Run as a module, this is the part inside the network namespace."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from scheduler.measure import LINK, Wiring
from scheduler.protocol import Enqueue, Replace
from tests.scheduler.devices import Engine
from tests.scheduler.playing import bar
from tests.scheduler.sync import namespace


@pytest.mark.realtime
def test_two_engines_share_tempo_and_bar_lines():
    pytest.importorskip("aalink")
    if not namespace.is_allowed():
        pytest.skip("needs to make a network namespace")
    command = namespace.in_own_network(sys.executable, "-m", "tests.scheduler.sync.test_link")
    result = subprocess.run(
        command, cwd=Path(__file__).parents[3], capture_output=True, text=True, timeout=150
    )
    assert result.returncode == 0, result.stderr


def _bars(tempo, first=1):
    return [bar(number, tempo=tempo) for number in range(first, 400)]


def _agree(first, second, tempo):
    one, other = first.ask(), second.ask()
    if not (first.followed and second.followed):
        return False
    apart = one.tempo_map.seconds_at(one.bar_start) - other.tempo_map.seconds_at(other.bar_start)
    tempos = {engine.followed[-1].quarters_per_minute for engine in (first, second)}
    return tempos == {tempo} and abs(math.remainder(apart, 240 / tempo)) < 0.005


def _play_together():
    assert namespace.is_inside()
    with Engine(wiring=Wiring(leader=LINK)) as first:
        first.ask(Enqueue(_bars(300.0)))
        first.until(lambda: first.followed)
        with Engine(wiring=Wiring(leader=LINK)) as second:
            second.ask(Enqueue(_bars(97.0)))
            first.until(lambda: _agree(first, second, 300) and first.has_said("Link: 1 peer"))
            faster = _bars(400.0, second.ask().bar + 2)
            assert second.ask(Replace(faster[0], 0, faster[1:])).accepted
            first.until(lambda: _agree(first, second, 400))


if __name__ == "__main__":
    _play_together()

from contextlib import closing
from queue import Empty, SimpleQueue

import pytest

from repl.ticker import TICK_SECONDS, Ticker


def test_a_rest_lasts_until_it_is_woken():
    ticks = SimpleQueue()
    with closing(Ticker(lambda: ticks.put("tick") or 3600)) as ticker:
        assert ticks.get(timeout=10)
        with pytest.raises(Empty):
            ticks.get(timeout=4 * TICK_SECONDS)
        ticker.wake()
        assert ticks.get(timeout=10)

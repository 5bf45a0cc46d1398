"""Hours of random performing on the virtual clock."""

import gc
import random
import sys
from hashlib import sha256

from lang import limits
from scheduler.messages import BarLine, NoteOff, NoteOn, TempoChange
from tests.collector import no_collector_callbacks
from tests.performer import Performer
from tests.stage import Stage, take_of

STATEMENTS = 10_000


class Digest:
    """An output that remembers nothing but a hash, and what is sounding."""

    def __init__(self):
        self.hash, self.sounding, self.notes, self.bars, self.seconds = sha256(), set(), 0, 0, 0

    def send(self, time, message):
        if isinstance(message, BarLine):
            assert message.number == self.bars + 1
            self.bars = message.number
        elif isinstance(message, TempoChange):
            self.hash.update(repr((time.quarters, message)).encode())
        elif isinstance(message, NoteOn | NoteOff):
            self.sounding ^= {message.id}
            self.notes, self.seconds = self.notes + isinstance(message, NoteOn), time.seconds
            note = message.note
            facts = (
                type(message),
                time.quarters,
                note.pitch,
                note.velocity,
                note.track,
            )
            self.hash.update(repr((*facts, note.destination, note.controls)).encode())


@no_collector_callbacks()
def test_ten_thousand_statements_miss_no_bar_hang_no_note_and_replay_alike(monkeypatch):
    monkeypatch.setattr(limits, "LIVE_PASS_SECONDS", 0.03)
    chance, live = random.Random(8), Digest()
    performer, stage = Performer(chance), Stage(output=live)
    blocks, errors = [], 0
    for count in range(STATEMENTS):
        stage.type(performer.statement()).wait(chance.choice([0, 0, 0.3, 1, 3]), step=1)
        errors += len(stage.errors)
        assert not any("itself failed" in error for error in stage.errors)
        stage.told, stage.values, stage.printed = [], [], ""
        if count in (STATEMENTS // 2, STATEMENTS - 1):
            gc.collect()
            blocks.append(sys.getallocatedblocks())
    stage.type("end").wait(30)

    assert live.seconds > 2 * 3600
    assert live.notes > 20_000
    assert errors > 500
    assert not live.sounding
    script = stage.script
    assert "bar_was_late" not in script
    assert "loop_timed_out" in script
    # Only the take's own record may grow: a few small objects for each statement.
    assert blocks[1] - blocks[0] < 12 * STATEMENTS // 2

    replayed = Digest()
    take_of(script, replayed)
    assert (replayed.notes, replayed.hash.digest()) == (live.notes, live.hash.digest())

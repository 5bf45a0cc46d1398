"""What goes down a cable, and when."""

import math

from scheduler.midi.cues import Move, Press, Release, Zone
from scheduler.midi.outbox import BYTE_SECONDS, Outbox

ZONE = Zone()


class Cable:
    def __init__(self, *cues):
        self.now, self.sent = 0.0, []
        self.outbox = Outbox(lambda data: self.sent.append((self.now, data)))
        for cue in cues:
            self.outbox.put(*cue)

    def run(self):
        while (due := min(self.outbox.next_deadline, self.outbox.next_step)) < math.inf:
            self.now = max(self.now, due)
            self.outbox.send_due(self.now)
        return self.sent


def test_sweeps_fit_the_cable_and_never_delay_a_note():
    sweeps = [(n / 128, Move(ZONE, "cc", (knob, n), True)) for n in range(128) for knob in range(1, 31)]
    notes = [(n / 16, Press(n, ZONE, 40 + n)) for n in range(16)]
    sent, free = Cable(*sweeps, *notes).run(), 0.0
    for time, data in sent:
        assert time >= free - 1e-9, "the cable is still busy"
        free = time + len(data) * BYTE_SECONDS
    assert [time for time, data in sent if data[0] == 0x90] == [time for time, _ in notes]
    for knob in range(1, 31):
        values = [data[2] for _, data in sent if data[:2] == bytes((0xB0, knob))]
        assert len(values) > 25 and values == sorted(values) and values[-1] == 127


def test_a_step_that_waits_does_not_undo_a_later_setting():
    cable = Cable((0, Move(ZONE, "cc", (1, 5), True)), (0.001, Move(ZONE, "cc", (1, 9))))
    assert [data.hex() for _, data in cable.run()] == ["b00109"]


def test_after_an_overload_late_ons_are_dropped_but_never_offs_and_the_phase_is_kept():
    cable = Cable(
        (0, Press(1, ZONE, 60)),
        (0.2, Release(1)),
        (0.2, Press(2, ZONE, 62)),
        (0.3, Release(2)),
        (1, Press(3, ZONE, 64)),
    )
    cable.outbox.send_due(0)
    cable.now = 0.9
    assert [(time, data.hex()) for time, data in cable.run()] == [
        (0, "903c64"),
        (0.9, "803c00"),
        (1, "904064"),
    ]
    assert cable.outbox.dropped == 1


def test_a_pulse_goes_ahead_of_a_chord():
    assert Cable((1, Press(1, ZONE, 60)), (1, b"\xf8")).run()[0] == (1, b"\xf8")


def test_silence_forgets_notes_but_not_clock_and_finishing_stops_the_device():
    cable = Cable((0, b"\xfa"), (1, Press(1, ZONE, 60)), (1, b"\xf8"))
    cable.outbox.silence(0)
    cable.run()
    cable.outbox.finish(2)
    assert [data.hex() for _, data in cable.sent] == ["fa", "f8", "fc"]

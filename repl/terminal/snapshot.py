"""What the panel and the status bar show, rounded so that it differs only when the screen would."""

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from lang.live.bar import Bar
    from lang.live.world import World
    from repl.conductor import Conductor
    from repl.instrument import Instrument
    from repl.terminal.roll import Stroke

LEVEL_STEPS = 8
_DECIBELS_A_STEP = 6
_PLAYHEAD_STEPS = 16


class LoopRow(NamedTuple):
    name: str
    target: str
    state: str
    """queued, playing, muted, failed or stopping."""
    strokes: tuple["Stroke", ...] = ()
    """In the bar being heard, which is 1 long."""


class Snapshot(NamedTuple):
    is_ready: bool = False
    tempo: float = 120
    beats: int = 4
    unit: int = 4
    key: str = "C major"
    bar: int = 0
    """0 until the clock starts."""
    beat: int = 1
    playhead: float = 0
    loops: tuple[LoopRow, ...] = ()
    level: int | None = None
    """None while the synth has no device."""
    load_percent: int = 0
    late: int = 0
    dropped: int = 0

    @property
    def bar_length(self) -> float:
        return self.beats / self.unit


class Observer:
    """For the thread that ticks, as it takes the conductor's lock."""

    def __init__(self) -> None:
        self._occasion: Hashable = None
        self._heard: Bar | None = None
        self._world: World | None = None
        self._rows: tuple[LoopRow, ...] = ()
        self._due: dict[str, int] = {}
        """The bar in which a loop's last change lands."""
        self._late_bars: set[int] = set()

    def look(self, instrument: "Instrument") -> Snapshot:
        conductor = instrument.conductor
        report, (bar, beat) = conductor.report, conductor.position()
        # The conductor begins a bar a little before it is heard.
        if conductor.playing is None or conductor.playing.number <= bar or self._heard is None:
            self._heard = conductor.playing
        heard = self._heard
        occasion = (id(instrument), len(instrument.entries), conductor.last_landing, id(heard))
        if occasion != self._occasion or self._world is None:
            self._occasion, self._world = occasion, self._catch_up(conductor)
        if report.is_standing_in:
            self._late_bars.add(report.bar)
        world = self._world
        setting = heard or world.setting
        audio = report.audio if report.audio and report.audio.device else None
        steps = math.floor((beat - 1) / setting.meter.beats * _PLAYHEAD_STEPS) if self._rows else 0
        return Snapshot(
            is_ready=True,
            tempo=round((report.tempo_map if heard else world.tempo).quarters_per_minute, 1),
            beats=setting.meter.beats,
            unit=setting.meter.unit,
            key=str(setting.key),
            bar=bar if heard else 0,
            beat=int(beat),
            playhead=min(steps, _PLAYHEAD_STEPS - 1) / _PLAYHEAD_STEPS,
            loops=self._rows,
            level=_level_steps(audio.level) if audio else None,
            load_percent=round(audio.load * 100) if audio and audio.voices else 0,
            late=len(self._late_bars) + (audio.underruns if audio else 0),
            dropped=report.dropped + (audio.late_notes if audio else 0),
        )

    def _catch_up(self, conductor: "Conductor") -> "World":
        """Gives the world as it will stand once all changes have landed."""
        with conductor.lock:
            world, landing = conductor.standing().history.present, conductor.last_landing.bar
            has_loops = conductor.has_started and world.loops
            coming = conductor.performance.bar(max(landing, conductor.report.bar + 1)) if has_loops else None
        self._due = {
            name: self._due.get(name, 0) if _version(name, world) == _version(name, self._world) else landing
            for name in world.loops
        }
        self._rows = self._loop_rows(world, coming)
        return world

    def _loop_rows(self, world: "World", coming: "Bar | None") -> tuple[LoopRow, ...]:
        from repl.terminal.roll import strokes_by_loop

        heard, rows = self._heard, {}
        if heard:
            strokes, earlier = strokes_by_loop(heard), {row.name: row.strokes for row in self._rows}
            for name, (target, state) in heard.loops.items():
                # A muted loop goes on showing what it last played.
                notes = earlier.get(name, ()) if state == "muted" else tuple(strokes.get(name, ()))
                if name not in world.loops:
                    state = "stopping"
                elif self._due[name] > heard.number:
                    state = "queued"
                rows[name] = LoopRow(name, str(target), state, notes)
        targets = {name: str(status.target) for name, status in coming.loops.items()} if coming else {}
        new = [LoopRow(name, targets.get(name, ""), "queued") for name in world.loops if name not in rows]
        return (*rows.values(), *new)


def _version(name: str, world: "World | None") -> Hashable:
    return (world.loops[name].at, world.is_audible(name)) if world and name in world.loops else None


def _level_steps(peak: float) -> int:
    if not 0 < peak < math.inf:
        return 0
    return min(LEVEL_STEPS, max(0, math.ceil(LEVEL_STEPS + 20 * math.log10(peak) / _DECIBELS_A_STEP)))

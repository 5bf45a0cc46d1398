"""Runs a program through the scheduler with no clock to wait for, into a file."""

import math
import os
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.live.bar import Bar
from repl.disk import replacing, write_file
from repl.formats import AUDIO_ENDINGS, bytes_of, ending_of
from repl.measures import measure_of
from repl.programs import Program
from scheduler.measure import Note
from scheduler.messages import Output
from scheduler.sequencer import Sequencer
from scheduler.take import Take


@dataclass
class Rendering:
    program: Program
    warn: Callable[[ProgramError], None]
    print: Callable[[str], object] = len
    bars: int | None = None
    default_port: str | None = None
    rate: int = 48000
    stems: bool = False
    show_progress: Callable[[int, int], None] = lambda done, total: None
    note_count: int = 0
    exit_status: int = 0

    def write(self, path: str) -> None:
        if ending_of(path) in AUDIO_ENDINGS:
            self._write_sound(path)
        else:
            write_file(path, bytes_of(self.take(), path, self._warn_of))

    def take(self) -> Take:
        take = Take()
        take.length = max(self.play_into(take)[0], take.length)
        return take

    def play_into(self, output: Output, longest_seconds: float = math.inf) -> tuple[Fraction, float]:
        """Gives where the music ends, in quarter notes and in seconds."""
        sequencer = Sequencer(output)
        for bar, bars_to_go in self.each_bar():
            measure = measure_of(bar, self.default_port)
            sequencer.enqueue([measure])
            sequencer.play_bar()
            notes = sum(isinstance(event, Note) for event in sequencer.measure.events)
            self.note_count += notes
            _require_moderate(self.note_count, notes * bars_to_go if bar.loops and bar.number > 8 else 0)
            if (
                sequencer.time_of(sequencer.bar_end + bars_to_go * measure.signature.bar_length).seconds
                > longest_seconds
            ):
                raise ProgramError(
                    f"this is too long to render as sound; the limit is {limits.SOUND_HOURS} hours"
                )
            self.show_progress(bar.number, bar.number + bars_to_go)
        sequencer.ring_out()
        is_cut_short = bar.quiet_from is None or bars_to_go
        end = sequencer.bar_end if is_cut_short else sequencer.bar_start + 4 * (bar.quiet_from or 0)
        return end, sequencer.time_of(end).seconds

    def each_bar(self) -> Iterator[tuple[Bar, int]]:
        """With how many more are known to follow."""
        performance = self.program.performance()
        for number in range(1, (self.bars or limits.BARS) + 1):
            bar = performance.bar(number)
            self._report(bar)
            is_endless = performance.is_endless(bar)
            if is_endless and self.bars is None:
                loop = next(iter(performance.start_of(number + 1).history.present.loops.values()))
                raise ProgramError(
                    "this music never ends; give it an 'end', or render some of it with --bars N", loop.at
                )
            last = (
                self.bars
                if self.bars and is_endless
                else min(performance.last_known_bar(number), self.bars or math.inf)
            )
            yield bar, int(last) - number
            if performance.is_over(bar) or number == self.bars:
                return
            performance.forget_before(number)
        raise ProgramError(f"this music is too long; the limit is {limits.BARS:,} bars")

    def _report(self, bar: Bar) -> None:
        self.print(bar.printed)
        self.exit_status = bar.exit_status or self.exit_status
        for problem in bar.problems:
            if self.program.is_fatal(problem):
                raise problem.error
            self.warn(problem.error)

    def _write_sound(self, path: str) -> None:
        from scheduler.outputs.synthesizer import SynthOutput
        from synth.kernels.cache import is_compiled
        from synth.offline import AudioFile

        if not is_compiled():
            self._warn_of("the synth is being compiled for this machine, which happens once")
        with ExitStack() as drafts:
            taken: set[str] = set()

            def stem_path(track: str) -> Path:
                name = re.sub(r"\W+", "-", track).strip("-")[:60] or "track"
                while name.casefold() in taken:
                    name += "-"
                taken.add(name.casefold())
                return drafts.enter_context(replacing(f"-{name}".join(os.path.splitext(path))))

            draft = drafts.enter_context(replacing(path))
            kind = "flac" if ending_of(path) == ".flac" else "wav"
            sound = AudioFile(draft, kind, self.rate, stem_path if self.stems else None, self._warn_of)  # type: ignore[arg-type]
            sound.close(self.play_into(SynthOutput(sound), limits.SOUND_HOURS * 3600)[1])

    def _warn_of(self, message: str) -> None:
        self.warn(ProgramError(message))


def _require_moderate(so_far: int, foreseen: int) -> None:
    # What is foreseen is a guess from one bar, so only a great excess is refused early.
    if so_far > limits.NOTES_IN_A_RENDER or foreseen > 1.25 * limits.NOTES_IN_A_RENDER:
        raise ProgramError(f"this has too many notes to render; the limit is {limits.NOTES_IN_A_RENDER:,}")

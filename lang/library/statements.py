"""What the statements play, tempo, meter, key, seed and hush do."""

from quicktions import Fraction

from lang.core.commands import MARKS_THE_TAKE, PLAYS, Hush, LateBar, Play, TimedOut
from lang.core.playing import perform
from lang.core.runtime import evaluation, issue
from lang.errors import ProgramError
from lang.library.table import declare
from lang.music.key import Key
from lang.music.meter import Meter, Tempo
from lang.music.pattern import Music, as_phrase
from lang.music.target import Target


@declare("void <play>(P music, target on)", effect=PLAYS)
def play(music: Music, target: Target) -> None:
    perform(Play(target.shaped(as_phrase(music)), target))


@declare("void <tempo>(float quarters_per_minute, ratio bars=0)", effect="set the tempo")
def set_tempo(quarters_per_minute: float, bars: Fraction | int = 0) -> None:
    if bars < 0:
        raise ProgramError(f"a change of tempo cannot take {bars} bars")
    issue(Tempo(quarters_per_minute, bars * evaluation().setting.meter.bar_length))


@declare("void <meter>(meter)", effect="set the meter")
def set_meter(meter: Meter) -> None:
    evaluation().setting.meter = meter


@declare("void <key>(key)", effect="set the key")
def set_key(key: Key) -> None:
    evaluation().setting.key = key


@declare("void <seed>(int seed)", effect="set the seed")
def set_seed(seed: int) -> None:
    setting = evaluation().setting
    setting.seed, setting.draws = setting.seed if setting.seed_is_imposed else seed, 0


@declare("void <hush>(bool)", effect="stop the music")
def hush(ends_piece: bool) -> None:
    issue(Hush(ends_piece))


@declare(
    "void bar_was_late()",
    "In a saved session: this bar was not ready in time, so the loops played their last bar again.",
    "at 2 { bar_was_late() }",
    effect=MARKS_THE_TAKE,
)
def bar_was_late() -> None:
    issue(LateBar())


@declare(
    "void loop_timed_out(string loop, int pass)",
    "In a saved session: this pass of the loop ran out of time, so its last good version played.",
    'at 2 { loop_timed_out("lead", 1) }',
    effect=MARKS_THE_TAKE,
)
def loop_timed_out(loop: str, pass_number: int) -> None:
    issue(TimedOut(loop, pass_number))

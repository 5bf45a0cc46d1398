"""What an imported program plays, as one phrase."""

from collections.abc import Callable
from dataclasses import replace

from lang.core.commands import Cue, LoopDefinition, Play
from lang.core.runtime import evaluation
from lang.live.archive import Silenced
from lang.live.change import Change
from lang.live.moment import Moment
from lang.live.performance import Performance
from lang.live.plays import merged_plays
from lang.music.phrase import Phrase
from lang.music.setting import Setting


def run_imported(main: Callable[[], None], whole: Change) -> Phrase:
    """Runs it for its definitions, and keeps its commands, files, key and meter from the importer."""
    outer = evaluation()
    setting = Setting(seed=outer.setting.seed, seed_is_imposed=outer.setting.seed_is_imposed)
    inner = replace(outer, host=Silenced(outer.host), setting=replace(setting), commands=[])
    with inner.active():
        main()
        plays = [each.music for each in merged_plays(inner.commands) if isinstance(each, Play)]
    if any(isinstance(command, Cue | LoopDefinition) for command in inner.commands):
        return _performed(replace(whole, host=inner.host), setting)
    return Phrase.stack(plays)


def _performed(whole: Change, setting: Setting) -> Phrase:
    """Up to its end; where it has none, through the bar in which its last statement lands."""
    performance = Performance(whole.host, setting)
    performance.add(Moment(), whole)
    music = Phrase()
    number = 0
    while True:
        number += 1
        bar = performance.bar(number)
        for problem in bar.problems:
            raise problem.error
        length = bar.meter.bar_length if bar.quiet_from is None else bar.quiet_from
        music += Phrase((each.event._replace(start=each.offset) for each in bar.sounds), length)
        if performance.is_over(bar) or performance.is_endless(bar):
            return music
        performance.forget_before(number)

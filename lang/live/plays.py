"""Music that is played once."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from quicktions import Fraction

from lang.core.commands import Command, Hush, Marking, Play
from lang.music.phrase import ZERO, Phrase
from lang.music.playable import require_playable
from lang.music.target import Target


class Playing(NamedTuple):
    start: Fraction
    """In whole notes from the start of the performance."""
    play: Play

    @property
    def end(self) -> Fraction:
        return self.start + self.play.music.length

    def markings_between(self, begin: Fraction, end: Fraction) -> list[Marking]:
        markings = self.play.markings
        first, last = (bisect_left(markings, time - self.start, key=itemgetter(0)) for time in (begin, end))
        return [Marking(self.start + start, change) for start, change in markings[first:last]]


def queued(play: Play, now: Fraction, playing: Iterable[Playing]) -> Playing:
    ahead = [other.end for other in playing if _place(other.play.target) == _place(play.target)]
    return Playing(now if play.together else max([now, *ahead]), play)


def merged_plays(commands: Sequence[Command]) -> list[Command]:
    """The commands with each target's plays made one, so that a bar's cost does not grow with their number."""
    others: list[Command] = []
    groups: dict[object, list[Play]] = {}
    for command in commands:
        if isinstance(command, Play):
            groups.setdefault((_place(command.target), command.together), []).append(command)
        else:
            others.append(command)
            if isinstance(command, Hush):
                groups.clear()
    return others + [_joined(plays) for plays in groups.values()]


def _place(target: Target) -> tuple[object, ...]:
    return target.kind, target.name, target.channel, target.options


def _joined(plays: list[Play]) -> Play:
    parts, markings, length = [], [], ZERO
    for play in plays:
        start = ZERO if play.together else length
        parts.append((start, play.music))
        markings += [Marking(start + marking.start, marking.change) for marking in play.markings]
        length = max(length, start + play.music.length)
    music = Phrase.placed(parts, length)
    require_playable(music)
    return plays[0]._replace(music=music, markings=tuple(sorted(markings, key=itemgetter(0))))

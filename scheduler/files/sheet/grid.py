"""Puts notes on times that notation can show. Written music stays exact; played music is rounded."""

from collections import defaultdict
from math import floor, lcm

from quicktions import Fraction

from scheduler.files.sheet.bars import Bar, index_at
from scheduler.measure import Note

# A grid is a number of equal parts of a quarter note.
_WRITTEN_GRIDS = {*range(1, 15), 16, 24, 32}
_LARGEST_TUPLET = 15
_PLAYED_GRIDS = {1: 0.0, 2: 0.01, 4: 0.025, 3: 0.035, 6: 0.055, 8: 0.06}
"""With the error, in quarter notes, that each is worth avoiding."""


def on_grid(notes: list[Note], bars: list[Bar]) -> list[Note]:
    is_played = 10 * sum(note.start.denominator not in _WRITTEN_GRIDS for note in notes) > len(notes)
    onsets: dict[Fraction, set[Fraction]] = defaultdict(set)
    for note in notes:
        quarter = _quarter_at(note.start, bars)
        onsets[quarter].add(note.start - quarter)
    grids = {quarter: _grid_for(offsets, is_played) for quarter, offsets in onsets.items()}

    def snapped(time: Fraction, grid: int, lean: Fraction) -> Fraction:
        quarter = _quarter_at(time, bars)
        steps = floor((time - quarter) * grid + lean)
        return min(quarter + Fraction(steps, grid), bars[index_at(bars, time)].end)

    def release(time: Fraction, note: Note) -> Fraction:
        quarter = _quarter_at(time, bars)
        grid, own = grids.get(quarter, 1), (time - quarter).denominator
        is_meant = own in _WRITTEN_GRIDS and odd_part(own) in (1, 3, odd_part(note.start.denominator))
        if is_meant and not is_played and odd_part(lcm(grid, own)) <= _LARGEST_TUPLET:
            grids[quarter] = lcm(grid, own)
            return time
        # Notes are let go a little early, so the end leans towards the next step.
        return snapped(time, max(grid, 2), Fraction(3, 4))

    moved = []
    for note in notes:
        start = snapped(note.start, grids[_quarter_at(note.start, bars)], Fraction(1, 2))
        if start == bars[-1].end:
            start = snapped(note.start, grids[_quarter_at(note.start, bars)], Fraction(0))
        end = release(note.start + note.length, note)
        if end <= start:
            end = snapped(start, max(2, grids.get(_quarter_at(start, bars), 1)), Fraction(1))
        moved.append(note._replace(start=start, length=end - start))
    return moved


def odd_part(number: int) -> int:
    return number // (number & -number)


def _quarter_at(time: Fraction, bars: list[Bar]) -> Fraction:
    """Where its quarter note begins, counting from the bar line."""
    bar_start = bars[index_at(bars, time)].start
    return bar_start + floor(time - bar_start)


def _grid_for(offsets: set[Fraction], is_played: bool) -> int:
    denominators = {offset.denominator for offset in offsets}
    if not is_played and denominators <= _WRITTEN_GRIDS and odd_part(lcm(*denominators)) <= _LARGEST_TUPLET:
        return lcm(*denominators)

    def cost(grid: int) -> float:
        steps = [float(offset) * grid for offset in offsets]
        return _PLAYED_GRIDS[grid] + max(abs(step - round(step)) for step in steps) / grid

    return min(_PLAYED_GRIDS, key=cost)

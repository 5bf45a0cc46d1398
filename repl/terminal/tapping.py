"""Tap tempo."""

_LEAST_TAPS = 3
_TAPS_COUNTED = 8
_LONGEST_GAP_SECONDS = 2.0
_SHORTEST_GAP_SECONDS = 0.1
"""Anything faster is a key that is held down."""


class Taps:
    def __init__(self) -> None:
        self._times: list[float] = []

    def tap(self, now: float) -> None:
        if self._times and not _SHORTEST_GAP_SECONDS <= now - self._times[-1] <= self.patience:
            self._times = []
        self._times = [*self._times, now][-_TAPS_COUNTED:]

    @property
    def tempo(self) -> int | None:
        if len(self._times) < _LEAST_TAPS:
            return None
        return round(60 * (len(self._times) - 1) / (self._times[-1] - self._times[0]))

    @property
    def patience(self) -> float:
        """The seconds after which the tapping is taken to be over: two beats."""
        return min(_LONGEST_GAP_SECONDS, 2 * 60 / self.tempo) if self.tempo else _LONGEST_GAP_SECONDS

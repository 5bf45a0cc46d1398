"""A progress bar for long renders, shown only on a terminal."""

import sys
import time

_WIDTH = 30
_REDRAW_SECONDS = 0.2


class ProgressBar:
    def __init__(self) -> None:
        self._drawn_at = time.monotonic()
        self._is_wanted, self._is_showing = sys.stderr.isatty(), False

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *error: object) -> None:
        if self._is_showing:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def show(self, done: int, total: int) -> None:
        if self._is_wanted and time.monotonic() - self._drawn_at > _REDRAW_SECONDS:
            self._drawn_at, self._is_showing = time.monotonic(), True
            filled = "#" * (_WIDTH * done // total)
            # The cursor goes back to the margin, so that a message replaces the bar.
            print(f"\x1b[K[{filled:<{_WIDTH}}] bar {done} of {total}\r", end="", file=sys.stderr, flush=True)

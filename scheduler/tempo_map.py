"""Where musical time meets seconds."""

from typing import NamedTuple

from quicktions import Fraction


class TempoMap(NamedTuple):
    """The stretch of steady tempo now in force. Every deadline is reckoned from its origin, so none drifts."""

    origin_quarters: Fraction = Fraction(0)
    origin_seconds: float = 0.0
    quarters_per_minute: float = 120.0

    def seconds_at(self, quarters: Fraction) -> float:
        return self.origin_seconds + float(quarters - self.origin_quarters) * 60 / self.quarters_per_minute

    def quarters_at(self, seconds: float) -> float:
        return float(self.origin_quarters) + (seconds - self.origin_seconds) * self.quarters_per_minute / 60

    def changed(self, quarters: Fraction, quarters_per_minute: float) -> "TempoMap":
        return TempoMap(quarters, self.seconds_at(quarters), quarters_per_minute)

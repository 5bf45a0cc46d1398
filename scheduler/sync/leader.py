"""What is known of a clock that we follow."""

from scheduler.tempo_map import TempoMap


class Leader:
    def __init__(self) -> None:
        self.map: TempoMap | None = None
        """Its own count of quarter notes against our seconds; None until that is known."""
        self.is_stopped = False
        self.knows_bars = False
        """Its count starts from a bar line."""

    def propose(self, quarters_per_minute: float, is_first: bool) -> None:
        """Hears of the tempo that our music asks for."""

    def set_bar_length(self, quarters: float) -> None:
        return

"""The limits on music that is to be performed."""

from lang import limits
from lang.errors import ProgramError
from lang.music.phrase import Phrase
from lang.music.setting import setting


def require_playable(music: Phrase) -> None:
    bar_length = setting().meter.bar_length
    events = music.events
    crowded = zip(events, events[limits.NOTES_IN_A_BAR :], strict=False)
    if any(later.start - earlier.start < bar_length for earlier, later in crowded):
        raise ProgramError(f"this has too many notes in one bar; the limit is {limits.NOTES_IN_A_BAR:,}")
    if music.length > bar_length * limits.BARS:
        raise ProgramError(f"this music is too long; the limit is {limits.BARS:,} bars")

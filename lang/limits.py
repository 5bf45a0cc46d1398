"""How big things may get. docs/limits.md lists these for users."""

from lang.errors import ProgramError

SOURCE_CHARACTERS = 4_000_000
NESTING = 200
CALL_DEPTH = 10_000
NOTES_IN_A_VALUE = 2_000_000
NOTES_IN_A_BAR = 10_000
PASSES_IN_A_BAR = 1_024
ARRAY_ITEMS = 2_000_000
STRING_CHARACTERS = 10_000_000
NUMBER_BITS = 1_000
BARS = 1_000_000
NOTES_IN_A_RENDER = 2_000_000
SOUND_HOURS = 6
IMPORT_DEPTH = 32
UNDO_STEPS = 200
MEMORY_BYTES = 1_200_000_000

CHECK_SECONDS = 60.0
STATEMENT_SECONDS = 20.0
CUE_SECONDS = 5.0
LIVE_PASS_SECONDS = 0.25
OFFLINE_PASS_SECONDS = 2.0


def require_within(amount: int, limit: int, things: str) -> None:
    if amount > limit:
        count = f"{amount:,}" if amount < 10**18 else "far too many"
        raise ProgramError(f"this would make {count} {things}; the limit is {limit:,}")

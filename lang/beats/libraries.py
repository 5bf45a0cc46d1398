"""The libraries that come with the language. Importing this module completes the table."""

from lang.beats import derived, io_library, numbers, std_library  # noqa: F401
from lang.beats.table import TABLE

LIBRARIES = {
    library: tuple(
        name.removeprefix(f"{library}.") for name in TABLE.names() if name.startswith(f"{library}.")
    )
    for library in ("io", "std")
}
"""The names of their functions."""

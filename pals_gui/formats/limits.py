"""The most that a file may hold. docs/files.md states the same numbers."""

from pals_gui.errors import InputError

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ELEMENTS = 250_000
"""Of edges, and of vertices."""
MOST_COLUMNS = 5_000
MOST_VALUES = 10_000_000
"""Of cells in a table, or attributes in a graph once its defaults apply."""
MOST_DEPTH = 64


def require_within(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"The file has more than {most:,} {what}, which is the limit. "
            "Export only the part of the network that you need."
        )


def require_elements(count: int, what: str) -> None:
    require_within(count, MOST_ELEMENTS, what)


def require_depth(depth: int) -> None:
    require_within(depth, MOST_DEPTH, "levels of nesting")

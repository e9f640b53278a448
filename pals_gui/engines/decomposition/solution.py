"""What a decomposition gives: the answer, and what it found on the way."""

from dataclasses import dataclass

from pals_gui.engines.structure import Floats


@dataclass(frozen=True, eq=False)
class Solution:
    outcomes: Floats
    """(Q, R)"""
    cuts: tuple[tuple[int, ...], ...] = ()
    """The vertices of each cut, or the two on which each piece hangs."""
    pieces: int = 0
    """How many pieces were solved on their own."""
    branchings: int = 0
    """How many times a graph was factored on an edge."""
    errors: tuple[float, float] | None = None
    """From methods that subtract: the estimated absolute rounding error of Q and of R."""

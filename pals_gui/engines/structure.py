"""What every engine is asked: a graph of numbered vertices, its poles, and which vertices can fail."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Structure:
    """The *elements* are the edges and then the failing vertices; p and q come in that order.

    An engine gives the probability of each *outcome*. With no `states` there are two: the poles are apart (0)
    or all joined (1). Otherwise there is one for each state.
    """

    vertex_count: int
    ends: Ints
    """A row of two vertices for each edge. Loops and parallel edges are allowed."""
    poles: tuple[int, ...]
    """Two or more, all different."""
    failing: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    states: tuple[tuple[int, ...], ...] = ()
    """Every partition of the poles, in any order; each gives the lowest pole number in every pole's group."""

    @property
    def edge_count(self) -> int:
        return len(self.ends)

    @property
    def element_count(self) -> int:
        return len(self.ends) + len(self.failing)

    @property
    def outcome_count(self) -> int:
        return len(self.states) or 2

    @property
    def all_terminal(self) -> bool:
        return len(self.poles) == self.vertex_count and not self.states

    @cached_property
    def key(self) -> tuple[object, ...]:
        """Equal for equal structures."""
        return (self.vertex_count, self.ends.tobytes(), self.poles, self.failing.tobytes(), self.states)

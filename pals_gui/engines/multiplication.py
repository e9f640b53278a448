"""The state vector of two four-poles that are joined, from their own vectors."""

from functools import cache
from itertools import product

import numpy as np

from pals_gui.engines.structure import Floats, Ints

State = tuple[int, ...]

# The joint's vertices that are the poles of the first four-pole, of the second, and of the whole.
_WIRING = {
    "cascade": ((0, 1, 4, 5), (4, 5, 2, 3), (0, 1, 2, 3)),
    "parallel": ((0, 1, 2, 3), (0, 1, 2, 3), (0, 1, 2, 3)),
}


def shared_poles(connection: str) -> tuple[list[int], list[int]]:
    """The places of the shared poles in the first four-pole, and in the second."""
    first, second, _ = _WIRING[connection]
    return [at for at in range(4) if first[at] in second], [at for at in range(4) if second[at] in first]


@cache
def product_table(states: tuple[State, ...], connection: str) -> Ints:
    """The state of the whole for each state of the first four-pole (rows) and of the second (columns)."""
    *sides, outer = _WIRING[connection]
    table = []
    for pair in product(states, repeat=2):
        group = list(range(6))
        for state, vertices in zip(pair, sides, strict=True):
            for vertex, lowest in zip(vertices, state, strict=True):
                group = [group[vertices[lowest]] if label == group[vertex] else label for label in group]
        labels = [group[vertex] for vertex in outer]
        table.append(states.index(tuple(map(labels.index, labels))))
    return np.array(table, np.int32).reshape(len(states), len(states))


def multiply(first: Floats, second: Floats, table: Ints, times: int = 1) -> Floats:
    """`first` joined to `times` copies of `second`. Joining is associative, so squaring serves."""

    def joined(one: Floats, other: Floats) -> Floats:
        vector = np.bincount(table.ravel(), np.outer(one, other).ravel(), len(table))
        return np.asarray(vector / vector.sum())  # or each squaring would double the rounding error

    while times:
        if times & 1:
            first = joined(first, second)
        second = joined(second, second)
        times >>= 1
    return first

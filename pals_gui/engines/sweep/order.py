"""Choose the order of a piece's edges. The cost of the sweep is exponential in the frontier, so this matters most.

The search goes on only while it has cost less than a share of the sweep that it could still shorten. Its effort is
counted in operations and not in seconds, so that the same input always gives the same plan.
"""

from collections.abc import Iterator

import numpy as np

from pals_gui.engines.control import Control
from pals_gui.engines.structure import Ints, Structure
from pals_gui.engines.sweep import order_search
from pals_gui.engines.sweep.components import adjacency
from pals_gui.engines.sweep.reduction import Shape
from pals_gui.engines.sweep.schedule import Schedule, schedule

_GROWTH = 3.5
"""How the number of states grows with each vertex on the frontier."""


def vertex_order(structure: Structure, control: Control) -> Ints:
    """An order of the vertices in which few placed ones have an unplaced neighbour at any time."""
    start, neighbours, _ = adjacency(structure.vertex_count, structure.ends)
    count = structure.vertex_count
    price = _GROWTH ** np.minimum(np.arange(count + 2), 300)
    keys = np.random.default_rng(0).integers(1 << 62, size=count)
    order = order_search.beam_search(start, neighbours, structure.poles[0], 1, price, keys, 3.0)
    return order_search.beam_search(start, neighbours, int(order[-1]), 4, price, keys, 3.0)


def edge_order(ends: Ints, order: Ints) -> Ints:
    position = np.empty(len(order), np.int64)
    position[order] = np.arange(len(order))
    early, late = np.sort(position[ends], axis=1).T
    last = np.zeros(len(order), np.int64)
    np.maximum.at(last, early, late)
    return np.lexsort((early, last[early] != late, late)).astype(np.int32)


def best_schedule(shape: Shape, control: Control) -> Schedule:
    structure = shape.structure
    if structure.vertex_count <= 5:
        return schedule(shape, np.arange(structure.edge_count, dtype=np.int32))
    return schedule(shape, edge_order(structure.ends, vertex_order(structure, control)))

"""A structure laid out for kernels that search one realisation of it.

A realisation is an array `up` with a 1 for each element that works, and a last 1 that stands for every vertex
that cannot fail. To find its outcome, add up `pole_weight` over each connected group, add up the groups'
`group_code`, and look the sum up in `outcome_of_code`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.components import neighbour_lists
from pals_gui.engines.structure import Ints, Structure

Realisations = NDArray[np.uint8]
Flags = NDArray[np.bool_]


class Adjacency(NamedTuple):
    starts: Ints
    """Vertex v has the places starts[v] up to starts[v + 1] in the next two arrays. Loops are left out."""
    neighbours: Ints
    edges: Ints
    ends: Ints
    failing: Ints
    element_of: Ints
    """Each vertex's place in a realisation."""
    poles: Ints
    pole_weight: Ints
    """For each vertex: a pole's own bit when there are states, otherwise 1 for every pole."""
    group_code: Ints
    """The last entry is for the group of all poles."""
    outcome_of_code: Ints


def adjacency(structure: Structure) -> Adjacency:
    ends = np.array(structure.ends, np.int32).reshape(-1, 2)
    element_of = np.full(structure.vertex_count, structure.element_count)
    element_of[structure.failing] = np.arange(structure.edge_count, structure.element_count)

    count = len(structure.poles)
    pole_weight = np.zeros(structure.vertex_count)
    if structure.states:
        # A state's code is the number whose digits, in base `count`, are the state's entries.
        digits = count ** np.arange(count)
        pole_weight[list(structure.poles)] = 1 << np.arange(count)
        groups = [[pole for pole in range(count) if mask >> pole & 1] for mask in range(1 << count)]
        group_code = [min(group, default=0) * digits[group].sum() for group in groups]
        outcome_of_code = np.zeros(count**count)
        outcome_of_code[np.array(structure.states) @ digits] = np.arange(len(structure.states))
    else:
        pole_weight[list(structure.poles)] = 1
        group_code = [0] * count + [1]
        outcome_of_code = np.arange(2.0)

    links = (*neighbour_lists(structure.vertex_count, ends), ends)
    poles = (structure.poles, pole_weight, group_code, outcome_of_code)
    return Adjacency(*(np.array(each, np.int32) for each in (*links, structure.failing, element_of, *poles)))

"""Rare failures: Q ~ k·h^f, from one maximum flow.

The minimum cuts are the closed sets of the residual graph (Picard and Queyranne, 1980), so an element lies in
one exactly when it carries flow from one of that graph's strongly connected components to another.
"""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from pals_gui.engines.control import Control
from pals_gui.engines.dominant.counting import count_closed_sets
from pals_gui.engines.max_flow import exact_flow, flow_network
from pals_gui.engines.structure import Structure


class MinimumCuts(NamedTuple):
    capacity: Decimal
    """Infinite when no failures can part the poles, and 0 when they are apart already."""
    number: int
    number_is_exact: bool
    """Otherwise `number` is a lower bound."""
    elements: list[int]
    """The union of the cuts."""


def minimum_cuts(
    structure: Structure, capacities: Sequence[Decimal], tolerance: Decimal, control: Control
) -> MinimumCuts:
    """An element of capacity 0 is absent, and one of infinite capacity cannot be cut.

    Cuts tie when their capacities agree to the relative `tolerance`, which may be 0.
    """
    control.progress(0.1, "Finding a maximum flow")
    network = flow_network(structure, capacities, control)
    tails, heads, capacity = network.tails, network.heads, network.capacity
    flow = exact_flow(network, control.part(0.1, 0.6))
    value = network.in_given_units(flow[0])
    if value.is_infinite() or value == 0:
        return MinimumCuts(value, int(value == 0), True, [])

    control.check()
    negligible = int(flow[0] * tolerance)
    is_open = capacity - flow > negligible
    residual = network.matrix(np.ones(is_open.sum()), is_open)
    component = connected_components(residual, connection="strong")[1]
    crossing = (flow > negligible) & (component[tails] != component[heads])
    in_a_cut = set(zip(tails[crossing].tolist(), heads[crossing].tolist(), strict=True))
    dominant = sorted(
        {
            element
            for element, tail, head in network.arcs
            if (tail, head) in in_a_cut and capacities[element] and capacities[element].is_finite()
        }
    )

    control.check()
    implied = _implications(
        np.column_stack((component[tails[is_open]], component[heads[is_open]])).tolist(),
        on_paths={*component[tails[crossing]].tolist(), *component[heads[crossing]].tolist()},
        settled={int(component[heads[0]]), int(component[network.sink])},
        control=control,
    )
    number, is_exact = count_closed_sets(implied, control.part(0.7, 1.0))
    return MinimumCuts(value, number, is_exact, dominant)


def _implications(
    arcs: list[list[int]], on_paths: set[int], settled: set[int], control: Control
) -> dict[int, set[int]]:
    """For each component that a cut may put on either side: those that follow it to the source's side.

    The side of a component off the flow's paths changes no cut, so it only passes implications on.
    """
    after: dict[int, set[int]] = defaultdict(set)
    before: dict[int, set[int]] = defaultdict(set)
    for tail, head in arcs:
        if tail != head and tail not in settled and head not in settled:
            after[tail].add(head)
            before[head].add(tail)
    for idle in (after.keys() | before.keys()) - on_paths:
        control.check()
        heads, tails = after.pop(idle, set()), before.pop(idle, set())
        for neighbours, table, beyond in ((tails, after, heads), (heads, before, tails)):
            for neighbour in neighbours:
                table[neighbour].remove(idle)
                table[neighbour] |= beyond
    return {component: after[component] for component in on_paths - settled}

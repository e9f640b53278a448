"""Rare failures: Q ~ k·h^f, from one maximum flow.

The minimum cuts are the closed sets of the residual graph (Picard and Queyranne, 1980), so an element lies in
one exactly when it carries flow from one of that graph's strongly connected components to another.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, maximum_flow

from pals_gui.engines.control import Control
from pals_gui.engines.dominant.counting import count_closed_sets
from pals_gui.engines.structure import Ints, Structure

# scipy's flows are 32-bit integers, and a residual can be twice a capacity.
_FLOW_BITS = 29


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
    places = max((-int(each.as_tuple().exponent) for each in capacities if each.is_finite()), default=0)
    whole = [int(each.scaleb(places)) if each.is_finite() else None for each in capacities]
    unbounded = sum(filter(None, whole)) + 1

    # A failing vertex is an arc from its entry, which keeps its number, to its exit.
    exit_of = list(range(structure.vertex_count))
    for node, vertex in enumerate(structure.failing.tolist(), structure.vertex_count):
        exit_of[vertex] = node
    start, sink = structure.poles[0], exit_of[structure.poles[1]]
    source = structure.vertex_count + len(structure.failing)
    arcs = list(_arcs(structure, exit_of))
    capacity_of: dict[tuple[int, int], int] = {(source, start): unbounded, (start, source): 0}
    for element, tail, head in arcs:
        control.check()
        own = whole[element]
        capacity_of[tail, head] = capacity_of.get((tail, head), 0) + (unbounded if own is None else own)
        capacity_of.setdefault((head, tail), 0)

    tails, heads = np.array(list(capacity_of), np.int32).T
    capacity = np.array(list(capacity_of.values()), object)
    flow = _exact_flow(tails, heads, capacity, source, sink, control.part(0.1, 0.6))
    value = flow[0]
    if value == unbounded:
        return MinimumCuts(Decimal("Infinity"), 0, True, [])
    if value == 0:
        return MinimumCuts(Decimal(0), 1, True, [])

    control.check()
    negligible = int(value * tolerance)
    is_open = capacity - flow > negligible
    residual = csr_array((np.ones(is_open.sum()), (tails[is_open], heads[is_open])), (source + 1, source + 1))
    component = connected_components(residual, connection="strong")[1]
    crossing = (flow > negligible) & (component[tails] != component[heads])
    in_a_cut = set(zip(tails[crossing].tolist(), heads[crossing].tolist(), strict=True))
    dominant = sorted(
        {element for element, tail, head in arcs if whole[element] and (tail, head) in in_a_cut}
    )

    control.check()
    implied = _implications(
        np.column_stack((component[tails[is_open]], component[heads[is_open]])).tolist(),
        on_paths={*component[tails[crossing]].tolist(), *component[heads[crossing]].tolist()},
        settled={int(component[start]), int(component[sink])},
        control=control,
    )
    number, is_exact = count_closed_sets(implied, control.part(0.7, 1.0))
    return MinimumCuts(Decimal(value).scaleb(-places), number, is_exact, dominant)


def _arcs(structure: Structure, exit_of: list[int]) -> Iterator[tuple[int, int, int]]:
    """(element, tail, head)"""
    for edge, (one, other) in enumerate(structure.ends.tolist()):
        if one != other:
            yield edge, exit_of[one], other
            yield edge, exit_of[other], one
    for element, vertex in enumerate(structure.failing.tolist(), structure.edge_count):
        yield element, vertex, exit_of[vertex]


def _exact_flow(
    tails: Ints, heads: Ints, capacity: NDArray[np.object_], source: int, sink: int, control: Control
) -> NDArray[np.object_]:
    """The net flow on each arc, for integers of any size: each round solves for the leading bits of the rest.

    Every arc's reverse is listed too. The first arc is the only one that leaves the source, the last node.
    """
    flow = np.zeros(len(capacity), object)
    most_left = capacity[0]
    bits = most_left.bit_length()
    while True:
        control.progress(1 - most_left.bit_length() / bits, "Finding a maximum flow")
        shift = max(0, most_left.bit_length() - _FLOW_BITS)
        leading = (np.minimum(capacity - flow, np.array(most_left, object)) >> shift).astype(np.int32)
        graph = csr_array((leading, (tails, heads)), (source + 1, source + 1))
        flow += maximum_flow(graph, source, sink).flow[tails, heads].astype(object) << shift
        if shift == 0:
            return flow
        most_left = len(capacity) << shift  # some cut has only the dropped bits left on each arc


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

"""Short paths that join some vertices of one realisation."""

import numpy as np

from pals_gui.engines.adjacency import Adjacency, Flags, Realisations
from pals_gui.engines.kernel import lean_kernel
from pals_gui.engines.structure import Ints


@lean_kernel
def mark_links(graph: Adjacency, up: Realisations, terminals: Ints, links: Flags, work: Ints) -> int:
    """Mark the elements of short paths that join the terminals as far as possible. Count their groups."""
    queue, parent, entry, is_wanted = work[0], work[1], work[2], work[3]
    unseen = np.int32(-2)
    for vertex in range(len(queue)):
        parent[vertex], is_wanted[vertex] = unseen, 0
    for element in range(len(links)):
        links[element] = False
    missing, groups, size = 0, 0, 0
    for terminal in terminals:
        if up[graph.element_of[terminal]] and not is_wanted[terminal]:
            is_wanted[terminal] = 1
            missing += 1
    for root in terminals:
        if not is_wanted[root] or parent[root] != unseen:
            continue
        groups += 1
        missing -= 1
        parent[root], queue[size] = -1, root
        done, size = size, size + 1
        while done < size and missing:
            vertex = queue[done]
            done += 1
            for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
                other, edge = graph.neighbours[place], graph.edges[place]
                if parent[other] == unseen and up[edge] and up[graph.element_of[other]]:
                    parent[other], entry[other], queue[size] = vertex, edge, other
                    size += 1
                    missing -= is_wanted[other]
    for at in range(size - 1, -1, -1):
        vertex = queue[at]
        if is_wanted[vertex]:
            if graph.element_of[vertex] < len(links):
                links[graph.element_of[vertex]] = True
            if parent[vertex] >= 0:
                links[entry[vertex]], is_wanted[parent[vertex]] = True, 1
    return groups

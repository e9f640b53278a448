"""Two linear-time searches of one realisation, from which the cut sets are built."""

import numpy as np

from pals_gui.engines.adjacency import Adjacency, Flags, Realisations
from pals_gui.engines.kernel import lean_kernel
from pals_gui.engines.structure import Ints

WORK_ROWS = 8
"""`work` has this many rows, with a place for each vertex."""


@lean_kernel
def mark_fatal(graph: Adjacency, up: Realisations, success: Flags, fatal: Flags, work: Ints) -> bool:
    """Whether the event holds. If so, mark each working element whose failure would end it.

    This is Tarjan's search for bridges and cut vertices, which also weighs the poles that each one cuts off.
    """
    rank, low, cursor, parent, entry = work[0], work[1], work[2], work[3], work[4]
    below, cut_off, code_cut_off = work[5], work[6], work[7]
    for vertex in range(len(rank)):
        rank[vertex] = 0
    for element in range(len(fatal)):
        fatal[element] = False
    visited, code = 0, 0
    for root in graph.poles:
        if rank[root]:
            continue
        vertex, arriving = root, True
        parent[root], entry[root] = -1, -1
        while vertex >= 0:
            if arriving:
                visited += 1
                rank[vertex], low[vertex], cursor[vertex] = visited, visited, graph.starts[vertex]
                below[vertex], cut_off[vertex], code_cut_off[vertex] = graph.pole_weight[vertex], 0, 0
                arriving = False
            place = cursor[vertex]
            if place < graph.starts[vertex + 1] and up[graph.element_of[vertex]]:
                cursor[vertex] += 1
                other, edge = graph.neighbours[place], graph.edges[place]
                if edge != entry[vertex] and up[edge] and up[graph.element_of[other]]:
                    if rank[other]:
                        low[vertex] = min(low[vertex], rank[other])
                    else:
                        parent[other], entry[other] = vertex, edge
                        vertex, arriving = other, True
                continue
            above = parent[vertex]
            if above >= 0:
                below[above] += below[vertex]
                low[above] = min(low[above], low[vertex])
                if low[vertex] >= rank[above]:
                    cut_off[above] += below[vertex]
                    code_cut_off[above] += graph.group_code[below[vertex]]
            cursor[vertex] = root  # it has served its turn, and now names the vertex's group
            vertex = above
        code += graph.group_code[below[root]]
    if not success[graph.outcome_of_code[code]]:
        return False

    for vertex in range(len(rank)):
        if not rank[vertex]:
            continue
        group, own = below[cursor[vertex]], graph.pole_weight[vertex]
        others = code - graph.group_code[group]
        if entry[vertex] >= 0 and low[vertex] == rank[vertex]:
            parts = graph.group_code[below[vertex]] + graph.group_code[group - below[vertex]]
            fatal[entry[vertex]] = not success[graph.outcome_of_code[others + parts]]
        if graph.element_of[vertex] < len(fatal):
            parts = (
                code_cut_off[vertex] + graph.group_code[own] + graph.group_code[group - own - cut_off[vertex]]
            )
            fatal[graph.element_of[vertex]] = not success[graph.outcome_of_code[others + parts]]
    return True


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

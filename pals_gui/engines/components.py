"""Neighbour lists and biconnected components."""

import numpy as np

from pals_gui.engines.kernel import kernel
from pals_gui.engines.structure import Ints


@kernel
def neighbour_lists(vertex_count: int, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """(start, neighbour, edge): the entries of vertex v lie at start[v]:start[v + 1]. Loops are left out."""
    start = np.zeros(vertex_count + 2, np.int32)
    for edge in range(len(ends)):
        if ends[edge, 0] != ends[edge, 1]:
            start[ends[edge, 0] + 2] += 1
            start[ends[edge, 1] + 2] += 1
    for vertex in range(vertex_count):
        start[vertex + 2] += start[vertex + 1]
    neighbours = np.zeros(start[-1], np.int32)
    edges = np.zeros(start[-1], np.int32)
    for edge in range(len(ends)):
        if ends[edge, 0] != ends[edge, 1]:
            for side in range(2):
                vertex = ends[edge, side]
                neighbours[start[vertex + 1]] = ends[edge, 1 - side]
                edges[start[vertex + 1]] = edge
                start[vertex + 1] += 1
    return start[:-1], neighbours, edges


@kernel
def components_between_poles(
    start: Ints, neighbours: Ints, edges: Ints, poles: Ints, component: Ints, tops: Ints
) -> tuple[int, int]:
    """Number the biconnected components that lie on a path between two poles (Hopcroft and Tarjan).

    Fills `component` for their edges, and `tops` with the vertex by which each hangs towards the first pole.
    Returns how many there are, and into how many groups the poles fall when every edge works.
    """
    vertex_count = len(start) - 1
    seen_at = np.zeros(vertex_count, np.int32)
    lowest = np.zeros(vertex_count, np.int32)
    poles_below = np.zeros(vertex_count, np.int32)
    scanned = np.zeros(vertex_count, np.int32)
    entered_by = np.zeros(vertex_count, np.int32)  # the tree edge's place in `open_edges`
    path = np.zeros(vertex_count, np.int32)
    open_edges = np.zeros(len(edges) + 1, np.int32)
    for pole in poles:
        poles_below[pole] = 1
    clock = count = groups = open_count = 0
    for root in poles:
        if seen_at[root]:
            continue
        groups += 1
        clock += 1
        seen_at[root] = lowest[root] = clock
        path[0], depth = root, 0
        while depth >= 0:
            vertex = path[depth]
            at = start[vertex] + scanned[vertex]
            if at < start[vertex + 1]:
                scanned[vertex] += 1
                other = neighbours[at]
                if not seen_at[other]:
                    clock += 1
                    seen_at[other] = lowest[other] = clock
                    entered_by[other] = open_count
                    depth += 1
                    path[depth] = other
                elif seen_at[other] > seen_at[vertex] or edges[at] == open_edges[entered_by[vertex]]:
                    continue
                lowest[vertex] = min(lowest[vertex], seen_at[other])
                open_edges[open_count] = edges[at]
                open_count += 1
                continue
            depth -= 1
            if depth < 0:
                break
            parent = path[depth]
            lowest[parent] = min(lowest[parent], lowest[vertex])
            poles_below[parent] += poles_below[vertex]
            if lowest[vertex] >= seen_at[parent]:
                if poles_below[vertex]:
                    for place in range(entered_by[vertex], open_count):
                        component[open_edges[place]] = count
                    tops[count] = parent
                    count += 1
                open_count = entered_by[vertex]
    return count, groups

"""Find pieces that hang on two vertices and replace each by one edge, in a graph that changes as it goes.

An edge is known by its element number e, and its halves 2e and 2e + 1 sit in the linked lists of its two
ends. A folded piece is recorded as rows (element, a, b) in its own numbering, where 0 and 1 are its ends; b
is −1 for a failing vertex. The piece then becomes the next element.
"""

from typing import NamedTuple

import numpy as np

from pals_gui.engines.kernel import inlined, kernel, lean_kernel
from pals_gui.engines.structure import Ints

NONE = -1
_WIDEST_RIM = 8
# Columns of Graph.vertices, Graph.halves, Graph.pieces and places in Graph.counts.
FIRST_HALF, DEGREE, FIXED, ELEMENT, _NUMBER, _QUEUED = range(6)
END, _NEXT, _PREVIOUS, COMPONENT = range(4)
ROWS_END, PIECE_SOURCE, PIECE_TARGET = range(3)
PIECES, ROWS, _FIRST_PIECE, _WAITING = range(4)


class Graph(NamedTuple):
    vertices: Ints
    """FIXED marks a vertex that may not lie inside a piece. ELEMENT is its element if it can fail."""
    halves: Ints
    """END is NONE for an edge that is not in the graph."""
    rows: Ints
    pieces: Ints
    counts: Ints
    waiting: Ints
    """Vertices around which something changed."""
    group: Ints
    """The vertices of the piece at hand: its two ends and then its inside."""


def empty_graph(vertex_count: int, edge_count: int, first_piece: int) -> Graph:
    vertices = np.zeros((vertex_count, 6), np.int32)
    vertices[:, [FIRST_HALF, ELEMENT, _NUMBER]] = NONE
    return Graph(
        vertices,
        halves=np.full((2 * (first_piece + edge_count), 4), NONE, np.int32),
        rows=np.empty((first_piece + edge_count, 3), np.int32),
        pieces=np.empty((edge_count, 3), np.int32),
        counts=np.array([0, 0, first_piece, 0], np.int32),
        waiting=np.empty(vertex_count, np.int32),
        group=np.empty(vertex_count + 2, np.int32),
    )


def revisit_all(graph: Graph) -> None:
    """Make the next local search start from every vertex, and not only from those near a change."""
    seeds = np.flatnonzero(graph.vertices[:, FIXED] == 0)
    graph.waiting[: len(seeds)], graph.counts[_WAITING] = seeds, len(seeds)
    graph.vertices[seeds, _QUEUED] = 1


@inlined
def _record(graph: Graph, element: int, a: int, b: int) -> None:
    row = graph.rows[graph.counts[ROWS]]
    row[0], row[1], row[2] = element, a, b
    graph.counts[ROWS] += 1


@inlined
def _close_piece(graph: Graph, source: int, target: int) -> int:
    piece = graph.pieces[graph.counts[PIECES]]
    piece[ROWS_END], piece[PIECE_SOURCE], piece[PIECE_TARGET] = graph.counts[ROWS], source, target
    graph.counts[PIECES] += 1
    return int(graph.counts[_FIRST_PIECE] + graph.counts[PIECES] - 1)


@inlined
def _unlink(graph: Graph, edge: int) -> None:
    halves = graph.halves
    for half in range(2 * edge, 2 * edge + 2):
        vertex, before, after = halves[half, END], halves[half, _PREVIOUS], halves[half, _NEXT]
        if before == NONE:
            graph.vertices[vertex, FIRST_HALF] = after
        else:
            halves[before, _NEXT] = after
        if after != NONE:
            halves[after, _PREVIOUS] = before
        graph.vertices[vertex, DEGREE] -= 1
        halves[half, END] = NONE


@inlined
def _link(graph: Graph, edge: int, source: int, target: int, component: int) -> None:
    """Add an edge, folding it at once with a parallel one."""
    vertices, halves = graph.vertices, graph.halves
    if vertices[source, DEGREE] > vertices[target, DEGREE]:
        source, target = target, source
    twin = vertices[source, FIRST_HALF]
    while twin != NONE and halves[twin ^ 1, END] != target:
        twin = halves[twin, _NEXT]
    if twin != NONE:
        _unlink(graph, twin // 2)
        for parallel in (twin // 2, edge):
            _record(graph, parallel, 0, 1)
        edge = _close_piece(graph, source, target)
    for half, vertex in ((2 * edge, source), (2 * edge + 1, target)):
        first = vertices[vertex, FIRST_HALF]
        halves[half, END], halves[half, COMPONENT] = vertex, component
        halves[half, _NEXT], halves[half, _PREVIOUS] = first, NONE
        if first != NONE:
            halves[first, _PREVIOUS] = half
        vertices[vertex, FIRST_HALF] = half
        vertices[vertex, DEGREE] += 1
        if not vertices[vertex, _QUEUED] and not vertices[vertex, FIXED]:
            vertices[vertex, _QUEUED] = 1
            graph.waiting[graph.counts[_WAITING]] = vertex
            graph.counts[_WAITING] += 1


@inlined
def _fold_group(graph: Graph, size: int) -> None:
    vertices, halves, group = graph.vertices, graph.halves, graph.group
    component = halves[vertices[group[2], FIRST_HALF], COMPONENT]
    for number in range(size):
        vertices[group[number], _NUMBER] = number
    for number in range(2, size):
        while vertices[group[number], FIRST_HALF] != NONE:
            half = vertices[group[number], FIRST_HALF]
            _record(graph, half // 2, number, vertices[halves[half ^ 1, END], _NUMBER])
            _unlink(graph, half // 2)
    for number in range(size):
        vertices[group[number], _NUMBER] = NONE
        if number >= 2 and vertices[group[number], ELEMENT] != NONE:
            _record(graph, vertices[group[number], ELEMENT], number, NONE)
    source, target = group[0], group[1]
    _link(graph, _close_piece(graph, source, target), source, target, component)


@inlined
def _grow_group(graph: Graph, seed: int, most_inside: int, rim: Ints) -> int:
    """Absorb the rim vertex that widens the rim least until two are left. Returns the size, or 0."""
    vertices, halves, group = graph.vertices, graph.halves, graph.group
    rim[0], rim_size, size, chosen = seed, 1, 2, 0
    vertices[seed, _NUMBER] = 0
    while chosen != NONE:
        group[size] = rim[chosen]
        rim_size -= 1
        rim[chosen] = rim[rim_size]
        half = vertices[group[size], FIRST_HALF]
        size += 1
        while half != NONE:
            other = halves[half ^ 1, END]
            if vertices[other, _NUMBER] == NONE:
                vertices[other, _NUMBER] = 0
                rim[rim_size] = other
                rim_size += 1
            half = halves[half, _NEXT]
        # A step takes one vertex off the rim, so only so many more can be added to it.
        chosen, too_many = NONE, most_inside - (size - 2) - (rim_size - 2) + 1
        for place in range(rim_size if rim_size > 2 else 0):
            if vertices[rim[place], FIXED] or vertices[rim[place], DEGREE] > _WIDEST_RIM:
                continue
            added, half = 0, vertices[rim[place], FIRST_HALF]
            while half != NONE:
                added += vertices[halves[half ^ 1, END], _NUMBER] == NONE
                half = halves[half, _NEXT]
            if added < too_many:
                chosen, too_many = place, added
    for place in range(2, size):
        vertices[group[place], _NUMBER] = NONE
    for place in range(rim_size):
        vertices[rim[place], _NUMBER] = NONE
    group[0], group[1] = rim[0], rim[1]
    return size if rim_size == 2 else 0


@lean_kernel
def add_edges(graph: Graph, ends: Ints, component: Ints) -> None:
    for edge in range(len(ends)):
        if component[edge] != NONE:
            _link(graph, edge, ends[edge, 0], ends[edge, 1], component[edge])


@kernel
def fold_small_pieces(graph: Graph, most_inside: int) -> None:
    """Fold all series pairs, and the pieces of up to `most_inside` inner vertices that a search finds."""
    vertices = graph.vertices
    rim = np.zeros(_WIDEST_RIM * (most_inside + 1), np.int32)
    deferred = np.zeros(len(vertices), np.int32)
    is_deferred = np.zeros(len(vertices), np.int32)
    deferred_count = 0
    while graph.counts[_WAITING] or deferred_count:
        if graph.counts[_WAITING]:
            graph.counts[_WAITING] -= 1
            seed = graph.waiting[graph.counts[_WAITING]]
            vertices[seed, _QUEUED] = 0
            if vertices[seed, DEGREE] != 2:  # series pairs go first, so that larger pieces hold none
                if not is_deferred[seed]:
                    deferred[deferred_count], is_deferred[seed] = seed, 1
                    deferred_count += 1
                continue
        else:
            deferred_count -= 1
            seed = deferred[deferred_count]
            is_deferred[seed] = 0
        if 2 <= vertices[seed, DEGREE] <= most_inside + 1:
            size = _grow_group(graph, seed, most_inside, rim)
            if size:
                _fold_group(graph, size)


@kernel
def find_pieces(graph: Graph, sources: Ints, found: Ints) -> None:
    """For each source, the smallest piece with that end, as a row (inner vertices, other end, inner vertex).

    The other end is a cut vertex of the graph without the source, so each source costs one depth-first
    search.
    """
    vertices, halves = graph.vertices, graph.halves
    seen_at, lowest, size, fixed, cursor, parent, visited = np.zeros((7, len(vertices)), np.int32)
    for row in range(len(sources)):
        source, first_half = sources[row], vertices[sources[row], FIRST_HALF]
        found[row, 0] = len(vertices)
        clock = 0
        while first_half != NONE:
            root = vertex = halves[first_half ^ 1, END]
            first_half = halves[first_half, _NEXT]
            began, above = clock, NONE
            if seen_at[root]:
                continue
            while vertex != NONE:
                if not seen_at[vertex]:
                    visited[clock] = vertex
                    clock += 1
                    seen_at[vertex] = lowest[vertex] = clock
                    size[vertex], fixed[vertex] = 1, vertices[vertex, FIXED]
                    cursor[vertex], parent[vertex] = vertices[vertex, FIRST_HALF], above
                if cursor[vertex] != NONE:
                    other = halves[cursor[vertex] ^ 1, END]
                    cursor[vertex] = halves[cursor[vertex], _NEXT]
                    if seen_at[other]:
                        lowest[vertex] = min(lowest[vertex], seen_at[other])
                    elif other != source:
                        above, vertex = vertex, other
                    continue
                child, vertex = vertex, parent[vertex]
                if vertex != NONE:
                    lowest[vertex] = min(lowest[vertex], lowest[child])
                    size[vertex] += size[child]
                    fixed[vertex] += fixed[child]
            for place in range(began + 1, clock):
                child, cut = visited[place], parent[visited[place]]
                rest = size[root] - size[child] - 1
                if lowest[child] < seen_at[cut] or rest == 0:
                    continue
                if fixed[child] == 0 and size[child] < found[row, 0]:
                    found[row, 0], found[row, 1], found[row, 2] = size[child], cut, child
                if (
                    fixed[root] == fixed[child] + vertices[cut, FIXED]
                    and cut != root
                    and rest < found[row, 0]
                ):
                    found[row, 0], found[row, 1], found[row, 2] = rest, cut, root
        for place in range(clock):
            seen_at[visited[place]] = 0


@lean_kernel
def fold_piece(graph: Graph, source: int, target: int, inner: int) -> None:
    """Fold the piece between two ends that holds `inner`, unless an earlier fold took one of the three."""
    vertices, halves, group = graph.vertices, graph.halves, graph.group
    if not (vertices[source, DEGREE] and vertices[target, DEGREE] and vertices[inner, DEGREE]):
        return
    group[0], group[1], group[2] = source, target, inner
    vertices[source, _NUMBER] = vertices[target, _NUMBER] = vertices[inner, _NUMBER] = 0
    done, size = 2, 3
    while done < size:
        half = vertices[group[done], FIRST_HALF]
        done += 1
        while half != NONE:
            other = halves[half ^ 1, END]
            if vertices[other, _NUMBER] == NONE:
                vertices[other, _NUMBER] = 0
                group[size] = other
                size += 1
            half = halves[half, _NEXT]
    _fold_group(graph, size)

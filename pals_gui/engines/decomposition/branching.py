"""Factoring's compiled search: a graph that is edited in place, and a stack of branches still to take.

The graph is a linked list of half-edges at each vertex; edge e has the halves 2e and 2e + 1. An edge never
changes. It is only added or removed, and the *trail* records both, so going back to a branch is undoing the
trail down to a mark. A step therefore costs what it changes, and no depth of branching needs recursion.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.control import Control
from pals_gui.engines.kernel import inlined, lean_kernel
from pals_gui.engines.structure import Floats, Ints

EVERY_VERTEX = -1
"""In the place of a second pole."""
_NONE = -1
_FAILS, _WORKS = 0, 1
_START, _CONTRACT, _DELETE = range(3)
_WORK_PER_CALL = 100_000
_FEW_VERTICES = 7

_HALF = np.dtype([(name, np.int32) for name in ("end", "next", "previous")], align=True)
_VERTEX = np.dtype([(name, np.int64) for name in ("first", "degree", "group", "seen", "place")])
_BRANCH = np.dtype(
    [(name, np.int64) for name in ("action", "row", "half", "mark", "vertices", "anchor", "pole")]
    + [("weight", np.float64), ("share", np.float64)]
)
_COUNTS = np.dtype([(name, np.int64) for name in ("trail", "branches", "suspects", "searches", "branchings")])
Records = NDArray[np.void]


class _Search(NamedTuple):
    halves: Records
    chances: Floats
    """(q, p) of each edge."""
    vertices: Records
    trail: Ints
    """e for an added edge, ~e for a removed one. An edge's number is the place at which it was added."""
    suspects: Ints
    """Vertices that lost an edge, and may now be reducible. Once empty, it serves as the search's queue."""
    branches: Records
    """Each has its probability (`weight`), its `share` of the progress bar, the number of `vertices` left,
    and the poles: `anchor` stays put, while `pole` swallows its neighbours or is `EVERY_VERTEX`."""
    counts: Records
    sums: Floats
    """For each row and outcome: the sum so far, and the excess of Kahan's compensated summation."""
    subsets: Floats
    """Room for the direct answer's two tables."""


def factor(
    vertex_count: int, ends: Ints, poles: tuple[int, int], p: Floats, q: Floats, control: Control
) -> tuple[Floats, int]:
    """(Q, R) for each row of p and q, and the number of branchings."""
    rows, edge_count = p.shape
    # A contraction moves the edges of the end that has fewer, so no half-edge moves more than log2 times.
    room = 2 * (vertex_count + edge_count * (1 + 2 * (2 * edge_count).bit_length()))
    search = _Search(
        np.empty(2 * room, _HALF),
        np.empty((room, 2)),
        np.zeros(vertex_count, _VERTEX),
        np.empty(room, np.int32),
        np.empty(2 * room, np.int32),
        np.zeros(rows + edge_count + 1, _BRANCH),
        np.zeros(1, _COUNTS),
        np.zeros((rows, 2, 2)),
        np.empty((2, 1 << _FEW_VERTICES)),
    )
    search.branches[:rows] = (_START, 0, 0, 0, vertex_count, *poles, 1.0, 1 / rows)
    search.branches["row"][:rows] = np.arange(rows)
    search.vertices["first"] = _NONE
    search.counts["branches"] = rows
    arrays = tuple(search)  # numba tells the type of a plain tuple far sooner
    given = np.array(ends, np.int32, order="C"), np.array(p, order="C"), np.array(q, order="C")
    pending = rows
    while pending:
        control.progress(1 - search.branches["share"][:pending].sum(), "Factoring")
        pending = _advance(arrays, *given)
    return search.sums[:, :, 0], int(search.counts["branchings"][0])


@lean_kernel
def _advance(arrays: tuple[np.ndarray, ...], ends: Ints, p: Floats, q: Floats) -> int:
    """Take branches for some milliseconds. Gives the number that still wait."""
    search = _Search(*arrays)
    counts, work = search.counts[0], 0
    while counts["branches"] and work < _WORK_PER_CALL:
        counts["branches"] -= 1
        branch = search.branches[counts["branches"]]
        _undo(search, branch["mark"])
        if branch["action"] == _START:
            _load(search, branch, ends, p, q)
            work += len(ends)
        elif branch["action"] == _CONTRACT:
            _contract(search, branch)
        else:
            _remove(search, branch["half"])
        _reduce(search, branch)
        work += branch["vertices"]
        if branch["anchor"] == branch["pole"] or branch["vertices"] == 1:
            _count(search, branch["row"], _WORKS, branch["weight"])
        elif branch["weight"] > 0:
            half, reached = _pivot(search, branch)
            if half == _NONE:
                _count(search, branch["row"], _FAILS, branch["weight"])
            elif reached > _FEW_VERTICES or not _answer_directly(search, branch, reached):
                _fork(search, branch, half)
    return int(counts["branches"])


@inlined
def _load(search: _Search, branch: np.void, ends: Ints, p: Floats, q: Floats) -> None:
    """Build a row's graph, with the edges that cannot fail contracted and those that cannot work left out."""
    row, vertices = branch["row"], search.vertices
    for vertex in range(len(vertices)):
        vertices[vertex]["group"] = vertex
    for edge in range(len(ends)):
        one, other = _group(vertices, ends[edge, 0]), _group(vertices, ends[edge, 1])
        if q[row, edge] == 0 and one != other:
            vertices[one]["group"] = other
            branch["vertices"] -= 1
    for edge in range(len(ends)):
        one, other = _group(vertices, ends[edge, 0]), _group(vertices, ends[edge, 1])
        if p[row, edge] > 0 and one != other:
            _add(search, one, other, p[row, edge], q[row, edge])
    for vertex in range(len(vertices)):
        _suspect(search, vertex)
    branch["anchor"] = _group(vertices, branch["anchor"])
    if branch["pole"] != EVERY_VERTEX:
        branch["pole"] = _group(vertices, branch["pole"])


@inlined
def _group(vertices: Records, vertex: int) -> int:
    while vertices[vertex]["group"] != vertex:
        vertices[vertex]["group"] = vertices[vertices[vertex]["group"]]["group"]
        vertex = vertices[vertex]["group"]
    return vertex


@inlined
def _contract(search: _Search, branch: np.void) -> None:
    gone, kept = search.halves[branch["half"]]["end"], search.halves[branch["half"] ^ 1]["end"]
    if search.vertices[gone]["degree"] > search.vertices[kept]["degree"]:
        gone, kept = kept, gone
    for _ in range(search.vertices[gone]["degree"]):
        far, p, q = _take(search, search.vertices[gone]["first"])
        if far != kept:
            _add(search, kept, far, p, q)
    _retire(branch, gone, kept)


@inlined
def _retire(branch: np.void, gone: int, heir: int) -> None:
    branch["vertices"] -= 1
    if branch["anchor"] == gone:
        branch["anchor"] = heir
    if branch["pole"] == gone:
        branch["pole"] = heir


@inlined
def _reduce(search: _Search, branch: np.void) -> None:
    """Fold away the vertices of degree 1 and 2. Parallel edges are folded as they are added."""
    counts, all_terminal = search.counts[0], branch["pole"] == EVERY_VERTEX
    while counts["suspects"]:
        counts["suspects"] -= 1
        vertex = search.suspects[counts["suspects"]]
        degree, half = search.vertices[vertex]["degree"], search.vertices[vertex]["first"]
        is_pole = vertex == branch["anchor"] or vertex == branch["pole"]
        if not 0 < degree <= 2 or (is_pole and not all_terminal):
            continue
        near, p1, q1 = _take(search, half)
        lost, kept = q1, p1  # the chances that the vertex is cut off, and that it is not
        if degree == 2:
            far, p2, q2 = _take(search, search.vertices[vertex]["first"])
            lost, kept = q1 * q2, p1 + q1 * p2
            if not all_terminal:
                _add(search, near, far, p1 * p2, q1 + p1 * q2)
            elif kept > 0:
                _add(search, near, far, p1 * (p2 / kept), (p1 * q2 + q1 * p2) / kept)
        if all_terminal:
            _count(search, branch["row"], _FAILS, branch["weight"] * lost)
            branch["weight"] *= kept
        _retire(branch, vertex, near)


@inlined
def _pivot(search: _Search, branch: np.void) -> tuple[int, int]:
    """The half-edge to factor on, or _NONE if the poles are apart, and how many vertices are in the queue.

    It is the last that a breadth-first search from the anchor meets, at the other pole if there is one. So
    the graph is eaten from its far end, where reductions follow soonest, and dead ends are never entered.
    """
    counts, vertices, queue = search.counts[0], search.vertices, search.suspects
    counts["searches"] += 1
    vertices[branch["anchor"]]["seen"] = counts["searches"]
    queue[0] = branch["anchor"]
    done, reached, pivot = 0, 1, _NONE
    while done < reached < branch["vertices"]:
        half = vertices[queue[done]]["first"]
        done += 1
        while half != _NONE:
            far = search.halves[half ^ 1]["end"]
            if far == branch["pole"]:
                pivot = half
            elif vertices[far]["seen"] != counts["searches"]:
                vertices[far]["seen"] = counts["searches"]
                queue[reached] = far
                reached += 1
                if reached == branch["vertices"]:
                    pivot = half
            half = search.halves[half]["next"]
    if branch["pole"] != EVERY_VERTEX:
        vertices[branch["pole"]]["seen"] = counts["searches"]
        queue[reached] = branch["pole"]
        reached += 1
    return pivot, reached


@inlined
def _answer_directly(search: _Search, branch: np.void, count: int) -> bool:
    """Solve the graph on the queue's vertices at once, unless that would lose digits.

    The anchor's component in a vertex set S is some T, so 1 = Σ R(T)·(the edges from T to S − T all fail).
    Dividing by w(S), the product of q inside S, gives 1/w(S) = Σ R(T)/w(T) · 1/w(S − T). Sets are bit masks.
    R(T) comes by subtraction, but its factor in Q is at most Q, so Q keeps its relative precision.
    """
    vertices, inverse, scaled = search.vertices, search.subsets[0], search.subsets[1]
    for place in range(count):
        vertices[search.suspects[place]]["place"] = place
    inverse[0] = 1.0
    for place in range(count):
        for lower in range(place):
            scaled[lower] = 1.0  # for now, 1/q of the edge to that vertex
        half = vertices[search.suspects[place]]["first"]
        while half != _NONE:
            far = vertices[search.halves[half ^ 1]["end"]]
            if far["seen"] == search.counts[0]["searches"]:
                scaled[far["place"]] = 1 / search.chances[half >> 1, _FAILS]
            half = search.halves[half]["next"]
        top = 1 << place
        inverse[top] = 1.0
        for lower in range(place):
            for rest in range(1 << lower):
                inverse[top | 1 << lower | rest] = inverse[top | rest] * scaled[lower]
        for rest in range(top):
            inverse[top | rest] *= inverse[rest]
    everything, fails = (1 << count) - 1, 0.0
    # The anchor is bit 0, and a second pole is the highest bit.
    for whole in range(1, everything if branch["pole"] == EVERY_VERTEX else 1 << count - 1, 2):
        left, part = inverse[whole], whole
        while part > 1:
            part = (part - 2) & whole  # the next smaller subset that holds the anchor
            left -= scaled[part] * inverse[whole ^ part]
        scaled[whole] = left
        fails += left * inverse[everything ^ whole]
    fails /= inverse[everything]
    if not (inverse[everything] < 1e290 and fails < 0.9):
        return False
    _count(search, branch["row"], _FAILS, branch["weight"] * fails)
    _count(search, branch["row"], _WORKS, branch["weight"] * (1 - fails))
    return True


@inlined
def _fork(search: _Search, branch: np.void, half: int) -> None:
    """Put the two sides of R = p·R(G/e) + q·R(G − e) in this branch's place on the stack."""
    counts = search.counts[0]
    branch["half"], branch["mark"] = half, counts["trail"]
    branch["share"] /= 2
    search.branches[counts["branches"] + 1] = branch
    twin = search.branches[counts["branches"] + 1]
    branch["action"], twin["action"] = _DELETE, _CONTRACT
    branch["weight"] *= search.chances[half >> 1, _FAILS]
    twin["weight"] *= search.chances[half >> 1, _WORKS]
    counts["branches"] += 2
    counts["branchings"] += 1


@inlined
def _count(search: _Search, row: int, outcome: int, weight: float) -> None:
    before = search.sums[row, outcome, 0]
    term = weight - search.sums[row, outcome, 1]
    search.sums[row, outcome, 0] = before + term
    search.sums[row, outcome, 1] = (before + term - before) - term


@inlined
def _add(search: _Search, one: int, other: int, p: float, q: float) -> None:
    """Add an edge, which absorbs the edge that already joins these vertices."""
    if search.vertices[one]["degree"] > search.vertices[other]["degree"]:
        one, other = other, one
    half = search.vertices[one]["first"]
    while half != _NONE and search.halves[half ^ 1]["end"] != other:
        half = search.halves[half]["next"]
    if half != _NONE:
        _, twin_p, twin_q = _take(search, half)
        p, q = p + q * twin_p, q * twin_q
    edge = search.counts[0]["trail"]
    search.chances[edge, _WORKS], search.chances[edge, _FAILS] = p, q
    for half, end in ((2 * edge, np.int64(one)), (2 * edge + 1, np.int64(other))):
        new = search.halves[half]
        new["end"], new["previous"], new["next"] = end, _NONE, search.vertices[end]["first"]
        _link(search, half)
    _record(search, edge)


@inlined
def _take(search: _Search, half: int) -> tuple[int, float, float]:
    """Remove an edge, and give its far end, p and q."""
    _remove(search, half)
    return (
        search.halves[half ^ 1]["end"],
        search.chances[half >> 1, _WORKS],
        search.chances[half >> 1, _FAILS],
    )


@inlined
def _remove(search: _Search, half: int) -> None:
    for side in range(2):
        _unlink(search, half ^ side)
        _suspect(search, search.halves[half ^ side]["end"])
    _record(search, ~(half >> 1))


@inlined
def _suspect(search: _Search, vertex: int) -> None:
    if search.vertices[vertex]["degree"] <= 2:
        search.suspects[search.counts[0]["suspects"]] = vertex
        search.counts[0]["suspects"] += 1


@inlined
def _record(search: _Search, change: int) -> None:
    search.trail[search.counts[0]["trail"]] = change
    search.counts[0]["trail"] += 1


@inlined
def _undo(search: _Search, mark: int) -> None:
    for at in range(search.counts[0]["trail"] - 1, mark - 1, -1):
        change = search.trail[at]
        for side in range(2):
            if change >= 0:
                _unlink(search, 2 * change + side)
            else:
                _link(search, 2 * ~change + side)
    search.counts[0]["trail"] = mark


@inlined
def _link(search: _Search, half: int) -> None:
    """An unlinked half-edge still points at its old neighbours, so it finds its own way back."""
    _splice(search, half, half, half, 1)


@inlined
def _unlink(search: _Search, half: int) -> None:
    _splice(search, half, search.halves[half]["next"], search.halves[half]["previous"], -1)


@inlined
def _splice(search: _Search, half: int, forward: int, backward: int, gain: int) -> None:
    """Aim the two pointers that surround a half-edge."""
    this = search.halves[half]
    search.vertices[this["end"]]["degree"] += gain
    if this["previous"] == _NONE:
        search.vertices[this["end"]]["first"] = forward
    else:
        search.halves[this["previous"]]["next"] = forward
    if this["next"] != _NONE:
        search.halves[this["next"]]["previous"] = backward

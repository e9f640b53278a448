"""Find a cut of at most three vertices that roughly halves a graph.

Once two vertices are removed, one depth-first search rates every third, so trying all triples costs
vertices² × edges. Hubs and the vertices in the middle of the numbering go first and a good cut ends the
search, so on a long graph that is numbered along its length it costs only a few passes.
"""

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.components import neighbour_lists
from pals_gui.engines.control import Control
from pals_gui.engines.kernel import kernel
from pals_gui.engines.structure import Ints

_NONE = -1
_BRANCH = 1 << 24
"""A vertex weighs 1, and this much more for each edge past two: factoring gets paths for nothing."""
_GOOD_SHARE = 0.35
_VISITS_PER_CALL = 2_000_000
Longs = NDArray[np.int64]


def halving(count: int, ends: Ints, least_gain: int, control: Control) -> NDArray[np.int8] | None:
    """The side of each vertex, -1 or 1, and 0 for those of the cut.

    None unless some cut parts more than `least_gain` edges past two a vertex from the heaviest component.
    """
    start, neighbours, _ = neighbour_lists(count, ends)
    degree = np.diff(start).astype(np.int64)
    weight = 1 + _BRANCH * np.maximum(degree - 2, 0)
    likeliest = np.argsort(np.abs(np.arange(count) - count // 2) / (1 + degree**2), kind="stable")
    # Two blanks come first, so that cuts of one and two vertices are tried too.
    candidates = np.concatenate([[_NONE, _NONE], likeliest])
    best = np.array([_BRANCH * least_gain, _NONE, _NONE, _NONE])
    pairs = len(candidates) * (len(candidates) - 1) // 2
    batch = 1 + _VISITS_PER_CALL // (count + len(neighbours))
    for first in range(0, pairs, batch):
        control.progress(0, "Looking for a cut")
        if _try_pairs(start, neighbours, weight, candidates, first, min(first + batch, pairs), best):
            break
    cut = best[1:][best[1:] != _NONE]
    if len(cut) == 0:
        return None
    component = np.full(count, _NONE, np.int32)
    _label_components(start, neighbours, cut, component)
    return _balanced_sides(component, weight)


def _balanced_sides(component: Ints, weight: Longs) -> NDArray[np.int8]:
    """Each component, heaviest first, goes to the lighter side. Component 0 is the cut."""
    totals = np.bincount(component, weight)
    sides, tilt = np.zeros(len(totals), np.int8), 0.0
    for label in 1 + np.argsort(-totals[1:], kind="stable"):
        sides[label] = -1 if tilt > 0 else 1
        tilt += sides[label] * totals[label]
    return sides[component]


@kernel
def _try_pairs(
    start: Ints, neighbours: Ints, weight: Longs, candidates: Longs, first: int, stop: int, best: Longs
) -> bool:
    """Improve `best`, a gain and three vertices, with these of the pairs (1, 0), (2, 0), (2, 1), (3, 0)…

    A cut's gain is the weight that lies neither in it nor in the heaviest component that it leaves.
    Says whether the best cut is good enough to end the search.
    """
    count = len(weight)
    seen_at, lowest, cursor, parent, root_of, below, parted, heaviest = np.zeros((8, count), np.int64)
    for pair in range(first, stop):
        high = int((1 + np.sqrt(1 + 8 * pair)) / 2)
        one, other = candidates[high], candidates[pair - high * (high - 1) // 2]
        for vertex in range(count):
            seen_at[vertex] = parted[vertex] = heaviest[vertex] = 0
        clock = total = runner_up = 0
        top = _NONE  # the root of the heaviest component
        for root in range(count):
            if seen_at[root] or root in (one, other):
                continue
            vertex, above = root, _NONE
            while vertex != _NONE:
                if not seen_at[vertex]:
                    clock += 1
                    seen_at[vertex] = lowest[vertex] = clock
                    cursor[vertex], parent[vertex] = start[vertex], above
                    root_of[vertex], below[vertex] = root, weight[vertex]
                if cursor[vertex] < start[vertex + 1]:
                    far = neighbours[cursor[vertex]]
                    cursor[vertex] += 1
                    if seen_at[far]:
                        lowest[vertex] = min(lowest[vertex], seen_at[far])
                    elif far not in (one, other):
                        above, vertex = vertex, far
                    continue
                child, vertex = vertex, parent[vertex]
                if vertex != _NONE:
                    lowest[vertex] = min(lowest[vertex], lowest[child])
                    below[vertex] += below[child]
                    if lowest[child] >= seen_at[vertex]:  # the child's subtree hangs on this vertex alone
                        parted[vertex] += below[child]
                        heaviest[vertex] = max(heaviest[vertex], below[child])
            total += below[root]
            if top == _NONE or below[root] > below[top]:
                top, runner_up = root, 0 if top == _NONE else below[top]
            else:
                runner_up = max(runner_up, below[root])
        if top != _NONE and total - below[top] > best[0]:
            best[0], best[1], best[2], best[3] = total - below[top], one, other, _NONE
        for third in range(count):
            if seen_at[third] and root_of[third] == top:
                rest = below[top] - weight[third] - parted[third]
                gain = total - weight[third] - max(rest, heaviest[third], runner_up)
                if gain > best[0]:
                    best[0], best[1], best[2], best[3] = gain, one, other, third
        if best[0] > _GOOD_SHARE * total and max(best[1], best[3]) != _NONE:
            return True
    return False


@kernel
def _label_components(start: Ints, neighbours: Ints, cut: Longs, component: Ints) -> None:
    """0 for the cut, and 1, 2, … for the components that it leaves."""
    for vertex in cut:
        component[vertex] = 0
    stack, label = np.zeros(len(component), np.int64), 0
    for root in range(len(component)):
        if component[root] == _NONE:
            label += 1
            component[root], stack[0], size = label, root, 1
            while size:
                size -= 1
                vertex = stack[size]
                for at in range(start[vertex], start[vertex + 1]):
                    if component[neighbours[at]] == _NONE:
                        component[neighbours[at]], stack[size] = label, neighbours[at]
                        size += 1

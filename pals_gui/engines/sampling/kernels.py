"""Draw, judge and perturb realisations, one to a row. Each row has its own seed, so batching changes nothing.

An element is *bad* when its entry equals `bad`: 0 if failure is the rare side, and 1 if success is.
`work` has three rows of a place for each vertex and one more: the marks of a search, and two queues.
"""

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.adjacency import Adjacency, Flags, Realisations
from pals_gui.engines.kernel import inlined, lean_kernel
from pals_gui.engines.structure import Floats, Ints

Seeds = NDArray[np.uint64]
Work = NDArray[np.int64]

_SET_ASIDE = 2
"""In a realisation: a working edge that searches must not use for now."""


@inlined
def _uniform(seed: np.uint64, place: int) -> float:
    """The SplitMix64 generator's output at this place, in [0, 1)."""
    bits = seed + np.uint64(place) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inlined
def _fresh_mark(work: Work) -> int:
    """This and the next number are on no vertex yet."""
    work[0, -1] += 2
    return int(work[0, -1])


@inlined
def _degree(graph: Adjacency, vertex: int) -> int:
    return int(graph.starts[vertex + 1] - graph.starts[vertex])


@lean_kernel
def _outcome(graph: Adjacency, up: Realisations, work: Work) -> int:
    marks, queue, mark = work[0], work[1], _fresh_mark(work)
    all_poles = len(graph.group_code) - 1
    code = 0
    for pole in graph.poles:
        if marks[pole] == mark:
            continue
        marks[pole], queue[0] = mark, pole
        weight, done, size = graph.pole_weight[pole], 0, 1 if up[graph.element_of[pole]] else 0
        while done < size and weight != all_poles:
            vertex = queue[done]
            done += 1
            for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
                other = graph.neighbours[place]
                if (marks[other] != mark) & up[graph.edges[place]] & up[graph.element_of[other]]:
                    marks[other], queue[size] = mark, other
                    size += 1
                    weight += graph.pole_weight[other]
        code += graph.group_code[weight]
        if weight == all_poles or len(graph.outcome_of_code) == 2:
            break
    return int(graph.outcome_of_code[code])


@lean_kernel
def _may_part_poles(graph: Adjacency, up: Realisations, one: int, other: int, work: Work) -> bool:
    """False if joining the two vertices cannot change the outcome. It searches the smaller group."""
    marks, mark = work[0], _fresh_mark(work)
    marks[one], work[1, 0] = mark, one
    marks[other], work[2, 0] = mark + 1, other
    side, done, size, weight = 0, 0, 1, graph.pole_weight[one]
    far_done, far_size, far_weight, lead = 0, 1, graph.pole_weight[other], 0
    while done < size:
        # The side that will have scanned fewer edges goes next, so that a leaf never waits for a hub.
        vertex, far_vertex = work[1 + side, done], work[2 - side, far_done]
        if lead + _degree(graph, vertex) > _degree(graph, far_vertex):
            side, done, size, far_done, far_size = 1 - side, far_done, far_size, done, size
            vertex, weight, far_weight, lead = far_vertex, far_weight, weight, -lead
        done += 1
        lead += _degree(graph, vertex)
        for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
            reached = graph.neighbours[place]
            if (
                up[graph.edges[place]] == 1
                and up[graph.element_of[reached]]
                and marks[reached] != mark + side
            ):
                if marks[reached] >= mark:
                    return False
                marks[reached], work[1 + side, size] = mark + side, reached
                size += 1
                weight += graph.pole_weight[reached]
    return bool(0 < weight < len(graph.group_code) - 1)


@lean_kernel
def _may_matter(graph: Adjacency, up: Realisations, element: int, work: Work) -> bool:
    was, matters = up[element], False
    if element < len(graph.ends):
        one, other = graph.ends[element, 0], graph.ends[element, 1]
        if one != other and up[graph.element_of[one]] and up[graph.element_of[other]]:
            up[element] = 0
            matters = _may_part_poles(graph, up, one, other, work)
    else:
        # A vertex that is no pole fails by losing its edges one after another.
        vertex = graph.failing[element - len(graph.ends)]
        up[element] = 1
        matters = graph.pole_weight[vertex] > 0
        for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
            if not matters and up[graph.edges[place]] and up[graph.element_of[graph.neighbours[place]]]:
                up[graph.edges[place]] = _SET_ASIDE
                matters = _may_part_poles(graph, up, vertex, graph.neighbours[place], work)
        for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
            up[graph.edges[place]] = up[graph.edges[place]] > 0
    up[element] = was
    return matters


@lean_kernel
def thin(rows: Realisations, seeds: Seeds, staying: Floats, bad: int) -> None:
    """Each bad element stays so with its own chance."""
    for row in range(len(rows)):
        for element in range(len(staying)):
            stays = (rows[row, element] == bad) & (_uniform(seeds[row], element) < staying[element])
            rows[row, element] = bad if stays else 1 - bad


@lean_kernel
def judge(rows: Realisations, outcomes: Ints, graph: Adjacency, work: Work) -> None:
    for row in range(len(rows)):
        outcomes[row] = _outcome(graph, rows[row], work)


@lean_kernel
def shake(
    rows: Realisations,
    seeds: Seeds,
    graph: Adjacency,
    work: Work,
    order: Ints,
    chance: Floats,
    bad: int,
    inside: Flags,
) -> None:
    """A Gibbs sweep: redraw each element in turn, unless that would leave the outcomes that are `inside`."""
    # With two outcomes, a failure that parts any poles ends a success.
    is_decisive = bad == 1 and len(inside) == 2
    for row in range(len(rows)):
        up = rows[row]
        for element in order:
            if _uniform(seeds[row], element) < chance[element]:
                up[element] = bad
            elif up[element] == bad:
                up[element] = 1 - bad
                if _may_matter(graph, up, element, work) and (
                    is_decisive or not inside[_outcome(graph, up, work)]
                ):
                    up[element] = bad


@lean_kernel
def add_up_bad_sets(
    rows: Realisations, totals: Floats, starts: Ints, members: Ints, values: Floats, bad: int
) -> None:
    """For each row, the sum of the values of the sets that are wholly bad in it."""
    for row in range(len(rows)):
        totals[row] = 0.0
        for at in range(len(values)):
            place = starts[at]
            while place < starts[at + 1] and rows[row, members[place]] == bad:
                place += 1
            if place == starts[at + 1]:
                totals[row] += values[at]

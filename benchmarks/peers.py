"""PALS beside Graphillion and RePyability: `python -m benchmarks.peers [WORD …]`, for the cases named so.

Our time is a first solve through the public API, with reduction and order search, once kernels are loaded. A
peer's is its solve alone, in the better of two edge orders: its own, and the best of a dozen of our searches,
which it gets for free. A peer has 30 s, or 15 times our time if that is longer, so even a timeout says
something.
"""

import math
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable

import networkx as nx
import numpy as np

from benchmarks.harness import GIGABYTE, Outcome, best_time, in_child, print_table
from benchmarks.peer_cases import Case, P, cases

_MEMORY = 8 * GIGABYTE
_START_UP = 10
"""Seconds allowed to a child for its imports."""
Timed = tuple[float, float]
"""(R, seconds)"""


def _timed(solve: Callable[[], float]) -> Timed:
    answers = []
    seconds = best_time(lambda: answers.append(solve()), repeats=3)
    return answers[0], seconds


def with_pals(case: Case) -> tuple[float, float, float]:
    """(R, seconds, seconds of start-up)"""
    began = time.perf_counter()
    import pals_gui
    from pals_gui.engines.sweep.planning import cache

    pals_gui.analyze(pals_gui.from_networkx(nx.grid_2d_graph(8, 8), p=P), poles="all")
    start_up = time.perf_counter() - began
    network = pals_gui.from_networkx(nx.MultiGraph(case.edges), p=P)

    def solve() -> float:
        cache.clear()
        result = pals_gui.analyze(network, poles=case.poles or "all")
        assert result.exact
        return result.reliability

    return *_timed(solve), start_up


def with_graphillion(case: Case, ordered: bool) -> Timed:
    from graphillion import GraphSet, Universe

    copies = Counter(tuple(sorted(edge)) for edge in case.edges)  # it takes no parallel edges
    Universe.set_universe(list(copies), traversal="as-is" if ordered else "greedy")
    probabilities = {edge: 1 - (1 - P) ** count for edge, count in copies.items()}
    terminals = list(case.poles or {vertex for edge in copies for vertex in edge})
    return _timed(lambda: GraphSet.reliability(probabilities, terminals))


def with_repyability(case: Case, ordered: bool) -> Timed:
    from repyability import network

    network.MAX_STATES = math.inf
    if ordered:
        network._link_order = lambda links, *_: list(links)
    links = {f"e{number}": (*edge, 1 - P) for number, edge in enumerate(case.edges)}
    unsolved = [network.Network(links, *case.poles) for _ in range(3)]
    return _timed(lambda: float(unsolved.pop().sf()))


def well_ordered(case: Case) -> Case:
    from pals_gui.engines.control import Control
    from pals_gui.engines.structure import Structure
    from pals_gui.engines.sweep.order import best_schedule
    from pals_gui.engines.sweep.reduction import Shape

    ends, schedules = np.array(case.edges), []
    for seed in range(12):
        names = np.random.default_rng(seed).permutation(ends.max() + 1).astype(np.int32)
        poles = tuple(names[list(case.poles)].tolist() if case.poles else names.tolist())
        schedules.append(best_schedule(Shape(Structure(len(names), names[ends], poles)), Control()))
    best = min(schedules, key=lambda schedule: schedule.cost)
    return case._replace(edges=[case.edges[edge] for edge in best.elements])


def best_of_peer(solver: Callable[[Case, bool], Timed], case: Case, seconds: float) -> Outcome:
    ordered = in_child(solver, case, True, seconds=seconds + _START_UP, memory=_MEMORY)
    allowed = seconds if ordered.failure else 3 * ordered.value[1]
    own = in_child(solver, case, False, seconds=min(seconds, allowed) + _START_UP, memory=_MEMORY)
    return min(ordered, own, key=lambda outcome: math.inf if outcome.failure else outcome.value[1])


def _cells(outcome: Outcome | None, seconds: float = 0) -> tuple[object, object]:
    if outcome is None:
        return "–", "–"
    if outcome.failure:
        return f"> {seconds:.0f}" if outcome.failure == "time" else outcome.failure[:24], "–"
    return outcome.value[1], outcome.peak_memory >> 20


def main(words: list[str]) -> None:
    rows, ratios, start_ups, worst_lag = [], [], [], -math.inf
    for case in (case for case in cases() if all(word in case.name for word in words)):
        ours = in_child(with_pals, case, seconds=300, memory=_MEMORY)
        if ours.failure:
            raise SystemExit(f"{case.name}: PALS failed: {ours.failure}")
        reliability, seconds, start_up = ours.value
        start_ups.append(start_up)
        ordered, allowed = well_ordered(case), max(30, 15 * seconds)
        graphillion = best_of_peer(with_graphillion, ordered, allowed)
        repyability = best_of_peer(with_repyability, ordered, allowed) if case.poles else None
        finished = [peer.value for peer in (graphillion, repyability) if peer and not peer.failure]
        if not all(math.isclose(answer, reliability, rel_tol=1e-9) for answer, _ in finished):
            raise SystemExit(f"{case.name}: PALS gives {reliability}, but the peers give {finished}")
        faster = min((peer_seconds for _, peer_seconds in finished), default=None)
        if faster is not None:
            worst_lag = max(worst_lag, seconds - faster)
            ratios += [faster / seconds] * (faster >= 1)
        peers = (*_cells(graphillion, allowed), *_cells(repyability, allowed))
        rows.append(
            (case.name, f"{reliability:.13g}", *_cells(ours), *peers, faster / seconds if faster else "–")
        )
        print(*rows[-1], sep="\t", file=sys.stderr)
    headers = (
        "Case",
        "R",
        "PALS s",
        "MB",
        "Graphillion s",
        "MB",
        "RePyability s",
        "MB",
        "Faster peer ÷ PALS",
    )
    print_table(headers, rows)
    print(f"Start-up (imports and cached kernels): {statistics.median(start_ups):.2f} s")
    print(f"Our worst time less the faster peer's: {1000 * worst_lag:+.1f} ms")
    if ratios:
        print(
            f"Where the faster peer finishes in a second or more ({len(ratios)} cases): "
            f"at least {min(ratios):.0f} times faster, "
            f"{statistics.geometric_mean(ratios):.0f} in the geometric mean"
        )


if __name__ == "__main__":
    main(sys.argv[1:])

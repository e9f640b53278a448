"""What networks too wide for an exact answer get within a time limit: `python -m benchmarks.beyond_exact`."""

import time

import networkx as nx

import pals_gui
from benchmarks.harness import in_child, print_table
from benchmarks.peer_cases import far_apart, topology

_SECONDS = 10


def solve(name: str, q: float) -> tuple[object, ...]:
    graph = nx.grid_2d_graph(30, 30) if name == "grid 30×30" else topology(name)
    poles = (1365, 3708) if name == "backbone/europe" else far_apart(graph)
    for method in ("bounds", "monte-carlo"):  # load the kernels
        small = pals_gui.from_networkx(nx.grid_2d_graph(8, 8), q=q)
        pals_gui.analyze(small, poles="all", method=method, time_limit=0.5)
    network = pals_gui.from_networkx(graph, q=q)
    began = time.perf_counter()
    result = pals_gui.analyze(network, poles=poles, time_limit=_SECONDS)
    widths = (
        (span[1] - span[0]) / result.unreliability if span else "–"
        for span in (result.bounds, result.interval)
    )
    return result.method, f"{result.unreliability:.9g}", *widths, time.perf_counter() - began


def main() -> None:
    rows = []
    for name, q in (
        ("backbone/europe", 0.01),
        ("caida/2024-08/7018", 0.01),
        ("grid 30×30", 0.1),
        ("grid 30×30", 1e-6),
    ):
        outcome = in_child(solve, name, q, seconds=10 * _SECONDS)
        rows.append((name, q, *(outcome.value or [outcome.failure]), outcome.peak_memory >> 20))
    headers = (
        "Network",
        "q",
        "Method",
        "Q",
        "Bounds' width ÷ Q",
        "95% interval's width ÷ Q",
        "Seconds",
        "MB",
    )
    print_table(headers, rows, f"Two poles, method auto, time limit {_SECONDS} s")


if __name__ == "__main__":
    main()

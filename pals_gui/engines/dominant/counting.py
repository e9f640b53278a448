"""Count the closed sets of an acyclic graph without listing them, by summing out one node at a time.

The problem is #P-complete (Provan and Ball, 1983). The cost here is exponential only in the treewidth.
"""

import heapq
from graphlib import TopologicalSorter
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.control import Control

MOST_NEIGHBOURS = 17
# After this many table entries, a few seconds' worth, only small tables are made.
_MOST_ENTRIES = 20_000_000
_FEW_NEIGHBOURS = 7


class _Table(NamedTuple):
    """The number of ways for each choice of `nodes`: an axis for each, in rising order, where 1 is inside."""

    nodes: tuple[int, ...]
    ways: NDArray[np.object_]


class _Tables:
    """A product of tables. Its sum over every choice of the nodes that are left is the count."""

    def __init__(self, implied: dict[int, set[int]]) -> None:
        self.constant = 1
        self.neighbours: dict[int, set[int]] = {node: set() for node in implied}
        self._holding: dict[int, dict[int, _Table]] = {node: {} for node in implied}
        self._keys = count()
        allowed = np.array([[1, 1], [0, 1]], object)
        for tail, heads in implied.items():
            for head in heads:
                self._add(_Table((tail, head), allowed) if tail < head else _Table((head, tail), allowed.T))

    def sum_out(self, node: int) -> None:
        nodes = sorted({node, *self.neighbours[node]})
        product = np.ones([2 if each == node else 1 for each in nodes], object)
        for table in sorted(self._take(node), key=lambda table: len(table.nodes)):
            product = product * table.ways.reshape([2 if each in table.nodes else 1 for each in nodes])
        rest = tuple(each for each in nodes if each != node)
        ways = np.asarray(product.sum(axis=nodes.index(node)), object)
        self._add(_Table(rest, np.broadcast_to(ways, [2] * len(rest))))

    def fix(self, node: int, inside: bool) -> None:
        """Leave out the sets that put the node on the other side."""
        for table in self._take(node):
            ways = np.asarray(table.ways.take(int(inside), axis=table.nodes.index(node)), object)
            self._add(_Table(tuple(each for each in table.nodes if each != node), ways))

    def _add(self, table: _Table) -> None:
        if not table.nodes:
            self.constant *= table.ways.item()
        key = next(self._keys)
        for node in table.nodes:
            self._holding[node][key] = table
            self.neighbours[node].update(other for other in table.nodes if other != node)

    def _take(self, node: int) -> list[_Table]:
        taken = self._holding.pop(node)
        for other in self.neighbours.pop(node):
            self.neighbours[other].remove(node)
        for key, table in taken.items():
            for other in table.nodes:
                if other != node:
                    del self._holding[other][key]
        return list(taken.values())


def count_closed_sets(implied: dict[int, set[int]], control: Control) -> tuple[int, bool]:
    """How many sets hold, with each node, all that it implies; and False if that is only a lower bound."""
    # Every beginning of this order is closed, so nodes can be fixed as the middle one has them.
    order = list(TopologicalSorter(implied).static_order())
    middle = set(order[: len(order) // 2])
    control.check()
    tables = _Tables(implied)
    neighbours = tables.neighbours
    queue = sorted((len(others), node) for node, others in neighbours.items())
    entries, is_exact = 0, True
    while neighbours:
        degree, node = heapq.heappop(queue)
        if node not in neighbours or degree != len(neighbours[node]):
            continue
        control.progress(1 - len(neighbours) / len(order), "Counting the minimum cuts")
        if degree <= (MOST_NEIGHBOURS if entries < _MOST_ENTRIES else _FEW_NEIGHBOURS):
            touched = neighbours[node]
            tables.sum_out(node)
            entries += 2 << degree
        else:
            busiest = max(neighbours[node], key=lambda other: len(neighbours[other]))
            touched = neighbours[busiest]
            tables.fix(busiest, busiest in middle)
            is_exact = False
        for other in touched:
            heapq.heappush(queue, (len(neighbours[other]), other))
    return max(tables.constant, len(order) + 1), is_exact

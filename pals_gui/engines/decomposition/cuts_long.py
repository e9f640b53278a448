"""3-Cuts Long: all-terminal reliability of an extended network, folded along a chain of cuts.

The chain is found once: it is the places in a narrow vertex order where at most three placed vertices still
have a neighbour ahead. Each short piece between two cuts is factored for every pair of left and right
partitions. All that lies behind a cut is then just five values, so the cost is linear in the length.
A stretch in which the order finds no cut is handed to 3-Cuts.

Source: Perminov and Migov, Calculation of the reliability of extended tri-connected networks, 2024.
"""

import numpy as np

from pals_gui.engines.control import Control
from pals_gui.engines.decomposition.cut_formula import Cut, Side
from pals_gui.engines.decomposition.cuts import FEW_CYCLES, halve
from pals_gui.engines.decomposition.pieces import Graph, Piece, solve_by_cuts
from pals_gui.engines.decomposition.solution import Solution
from pals_gui.engines.structure import Floats, Structure

_MOST_CUT_VERTICES = 3


def solve(structure: Structure, p: Floats, q: Floats, control: Control) -> Solution:
    return solve_by_cuts("3-Cuts Long", _fold, structure, p, q, control)


def _fold(graph: Graph, control: Control) -> Side:
    chain = _chain(graph)
    behind = None
    for number, piece in enumerate(chain):
        step = control.part(number / len(chain), (number + 1) / len(chain))
        side = halve(graph, piece, step)
        behind = side if behind is None else graph.joined(behind, side, piece.cuts[0])
    assert behind is not None
    return behind


def _chain(graph: Graph) -> list[Piece]:
    """The pieces in order. Place k lies just before vertex k, and an edge goes with its later end."""
    early, late = np.sort(graph.ends, axis=1).T
    count = int(late.max()) + 1
    last_neighbour = np.arange(count)
    np.maximum.at(last_neighbour, early, late)
    places = np.arange(count + 1)
    widths = places - np.sort(last_neighbour).searchsorted(places)
    by_late = np.argsort(late, kind="stable")
    edges_before = late[by_late].searchsorted(places)
    cycles_before = (edges_before - places + 1).tolist()
    most_cycles = min(FEW_CYCLES, max(1, cycles_before[count] - 1))

    narrow = np.flatnonzero((widths <= _MOST_CUT_VERTICES) & (widths < places)).tolist()
    pieces, first, cycles = [], 0, 0
    left: Cut = ()
    for at, place in enumerate(narrow):
        # A piece ends at the last narrow place that keeps it small.
        if place == count or cycles_before[narrow[at + 1]] - cycles > most_cycles:
            right = tuple(v for v in (*left, *range(first, place)) if last_neighbour[v] >= place)
            edges = by_late[edges_before[first] : edges_before[place]]
            pieces.append(Piece(edges, tuple(filter(None, (left, right)))))
            left, first, cycles = right, place, cycles_before[place]
    return pieces

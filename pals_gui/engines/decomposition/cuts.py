"""3-Cuts: all-terminal reliability by halving the graph, again and again, at cuts of up to three vertices.

Each side is needed with its cut merged in each of five ways, which makes the paper's ten graphs. They differ
only by those merges, so here they are halved at the same cuts and solved together: a long graph costs
n·log n and not n^3.3. A piece that is small, or has no cut worth using, is solved by factoring.

Source: Perminov and Migov, Calculation of the reliability of extended tri-connected networks, 2024.
"""

import math

from pals_gui.engines.control import Control
from pals_gui.engines.decomposition.cut_formula import Cut, Side, partition_counts
from pals_gui.engines.decomposition.cut_search import halving
from pals_gui.engines.decomposition.pieces import Graph, Piece, solve_by_cuts
from pals_gui.engines.decomposition.solution import Solution
from pals_gui.engines.structure import Floats, Structure

FEW_CYCLES = 12
"""Factoring a piece with no more independent cycles takes less time than cutting it."""
_LEAST_GAIN = 2
"""A cut that takes less off a piece does not pay for solving the rest up to five times."""
_MOST_MERGES = 5**5


def solve(structure: Structure, p: Floats, q: Floats, control: Control) -> Solution:
    return solve_by_cuts(
        "3-Cuts", lambda graph, step: halve(graph, graph.whole, step), structure, p, q, control
    )


def halve(graph: Graph, piece: Piece, control: Control) -> Side:
    halves = _halves(graph, piece, control)
    if halves is None:
        return graph.factored(piece, control)
    one, other = halves
    share = len(one.edges) / len(piece.edges)
    solved = halve(graph, one, control.part(0, share)), halve(graph, other, control.part(share, 1))
    return graph.joined(*solved, one.cuts[-1])


def _halves(graph: Graph, piece: Piece, control: Control) -> tuple[Piece, Piece] | None:
    """Two pieces whose last cut is the one between them."""
    vertices, ends = graph.drawing(piece)
    is_small = len(piece.edges) - len(vertices) + 1 <= FEW_CYCLES
    if is_small and piece.cuts:
        return None
    # A whole graph is cut even if it is small: its cuts are what the user asked to see.
    sides = halving(len(vertices), ends, 0 if is_small else _LEAST_GAIN, control)
    if sides is None:
        return None

    def goes_right(old: Cut) -> bool:
        return bool(sides[vertices.searchsorted(old)].sum() > 0)

    cut = tuple(vertices[sides == 0].tolist())
    on_right = sides[ends[: len(piece.edges)]].sum(axis=1) > 0
    left = Piece(piece.edges[~on_right], (*(old for old in piece.cuts if not goes_right(old)), cut))
    right = Piece(piece.edges[on_right], (*filter(goes_right, piece.cuts), cut))
    if max(math.prod(partition_counts(half.cuts)) for half in (left, right)) > _MOST_MERGES:
        return None
    return left, right

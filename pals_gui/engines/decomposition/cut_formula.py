"""The all-terminal reliability of a graph from its two sides, A and B, which share one to three vertices.

Let a(Φ) be the reliability of A with the shared vertices merged as the partition Φ says, and b(Φ) that of B.
Then R is a bilinear form, R = a·M·b. It gives b(all merged) when a is all ones, so with ā = 1 − a it follows
that Q = ā(all merged) + b̄(all merged) − ā·M·b̄, which spares Q the subtraction from 1.

M has negative entries, so digits can still cancel. To learn how many do, every value is carried in several
*lanes*: the first as it is, and the others shaken in their last digits after every step.
"""

from typing import NamedTuple

import numpy as np

from pals_gui.engines.structure import Floats

Cut = tuple[int, ...]
_LANES = 8
_SHAKE = 4e-15
"""Well above the rounding of one step, so that the spread of the lanes covers the true error."""

MERGES = {
    1: np.zeros((1, 0), bool),
    2: np.array([[0], [1]], bool),
    3: np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], bool),
}
"""For a cut of each size: a row for each partition, marking which of the pairs 12, 13 and 23 it merges."""

_FORMS = {
    1: np.array([[1.0]]),
    2: np.array([[-1.0, 1], [1, 0]]),
    3: np.array(
        [
            [1, -1, -1, -1, 2],  # 1|2|3
            [-1, -1, 1, 1, 0],  # 12|3
            [-1, 1, -1, 1, 0],  # 13|2
            [-1, 1, 1, -1, 0],  # 1|23
            [2, 0, 0, 0, 0],  # 123
        ]
    )
    / 2,
}


class Side(NamedTuple):
    """A solved part of the graph."""

    cuts: tuple[Cut, ...]
    """Where it meets the rest."""
    values: Floats
    """The axes are the lane, (Q, R), and then the partition of each cut."""


def join(one: Side, other: Side, cut: Cut, noise: np.random.Generator) -> Side:
    """Two sides that meet at this cut become one, which keeps their other cuts."""
    (a_cuts, a), (b_cuts, b) = _by_cut(one, cut), _by_cut(other, cut)
    b, form = b.swapaxes(2, 3), _FORMS[len(cut)]
    joined = a @ form @ b
    joined[:, 0] = a[:, 0, :, -1:] + b[:, 0, -1:] - joined[:, 0]
    joined += rounding(abs(a[0]) @ abs(form) @ abs(b[0]) + abs(joined[0]), noise)
    cuts = a_cuts + b_cuts
    return Side(cuts, joined.reshape(-1, 2, *partition_counts(cuts)))


def rounding(sizes: Floats, noise: np.random.Generator) -> Floats:
    """For each lane, a made-up rounding error of sums whose terms have these total sizes."""
    shake = noise.uniform(-_SHAKE, _SHAKE, (_LANES, *sizes.shape))
    shake[0] = 0
    return shake * sizes


def partition_counts(cuts: tuple[Cut, ...]) -> list[int]:
    return [len(MERGES[len(cut)]) for cut in cuts]


def _by_cut(side: Side, cut: Cut) -> tuple[tuple[Cut, ...], Floats]:
    """The side's other cuts, and its values with their partitions on one axis and this cut's on the last."""
    at = side.cuts.index(cut)
    axes = [axis for axis in range(side.values.ndim) if axis != 2 + at]
    values = side.values.transpose(*axes, 2 + at)
    return side.cuts[:at] + side.cuts[at + 1 :], values.reshape(len(values), 2, -1, values.shape[-1])

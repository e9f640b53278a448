"""A piece's elements as a sequence of steps on numbered slots, and the number of states that this will take."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pals_gui.engines.kernel import kernel
from pals_gui.engines.structure import Floats, Ints
from pals_gui.engines.sweep.forward import APART
from pals_gui.engines.sweep.reduction import Shape

# Columns of a step. The first three come in pairs, for an edge's two ends; a failing vertex has no second slot.
SLOT, ENTERS_AS_POLE, LEAVES, MAY_FINISH, _DECIDES, _WIDTH, _POLES_SEEN, _COLUMNS = 0, 2, 4, 6, 7, 8, 9, 10
NO_SLOT = -1
# Columns of a vertex's role. Both of the last two are 0 for "no".
_MARKED, _PINNED, _ELEMENT = range(3)


@dataclass(frozen=True, eq=False)
class Schedule:
    shape: Shape
    elements: Ints
    """The shape's element that each step decides."""
    steps: Ints
    slot_count: int
    widths: Ints
    """Before each step: how many vertices have elements both done and to do."""
    poles_seen: Ints

    @property
    def sink_count(self) -> int:
        return APART + self.shape.structure.outcome_count

    @cached_property
    def predicted(self) -> Floats:
        """Roughly how many states each level has."""
        widths = np.minimum(self.widths, 200).astype(np.float64)
        partitions = np.maximum(1.0, 4.0**widths / (1.8 * (widths + 1) ** 1.5))
        structure = self.shape.structure
        if not (structure.all_terminal or self.shape.spanning):
            partitions *= (1 + widths / 3) ** np.minimum(self.poles_seen, 6)
        return partitions * (1 + 0.5 * len(structure.failing) / structure.vertex_count) ** widths

    @cached_property
    def cost(self) -> float:
        return float(self.predicted.sum())


def pinned_poles(shape: Shape) -> tuple[int, ...]:
    """The poles that keep the first slots to the end, because the outcome is their partition."""
    return shape.structure.poles if shape.spanning or shape.structure.states else ()


def schedule(shape: Shape, edge_order: Ints) -> Schedule:
    structure = shape.structure
    role = np.zeros((structure.vertex_count, 3), np.int32)
    role[:, _MARKED] = shape.spanning
    role[list(structure.poles), _MARKED] = 1
    role[list(pinned_poles(shape)), _PINNED] = np.arange(1, len(pinned_poles(shape)) + 1)
    role[structure.failing, _ELEMENT] = np.arange(structure.edge_count, structure.element_count)
    steps = np.zeros((structure.element_count, _COLUMNS), np.int32)
    slot_count = _assign_slots(structure.ends, edge_order, role, steps)
    if shape.spanning or structure.all_terminal:
        # Even when all are joined, a later piece can lose a vertex inside it, so only the end decides.
        steps[:, MAY_FINISH] = 0
        steps[-1, LEAVES + 1] &= shape.spanning
    return Schedule(shape, steps[:, _DECIDES], steps, slot_count, steps[:, _WIDTH], steps[:, _POLES_SEEN])


@kernel
def _assign_slots(ends: Ints, edge_order: Ints, role: Ints, steps: Ints) -> int:
    """A vertex takes the lowest free slot at its first edge, where it may fail, and frees it after its last."""
    edges_left, slot, entered = np.zeros((3, len(role)), np.int32)
    taken = np.zeros(len(role) + 1, np.int32)
    for edge in edge_order:
        edges_left[ends[edge, 0]] += 1
        edges_left[ends[edge, 1]] += 1
    at = width = poles_seen = poles_to_come = slot_count = 0
    for vertex in range(len(role)):
        if role[vertex, _PINNED]:
            slot[vertex] = role[vertex, _PINNED] - 1
            taken[slot[vertex]] = 1
            slot_count += 1
            if role[vertex, _ELEMENT] and not edges_left[vertex]:
                steps[at, SLOT], steps[at, SLOT + 1], steps[at, _DECIDES] = (
                    slot[vertex],
                    NO_SLOT,
                    role[vertex, _ELEMENT],
                )
                at += 1
        else:
            poles_to_come += role[vertex, _MARKED]
    for edge in edge_order:
        fresh = 0
        for side in range(2):
            vertex = ends[edge, side]
            if entered[vertex]:
                continue
            entered[vertex] = 1
            fresh |= 1 << side
            if not role[vertex, _PINNED]:
                while taken[slot[vertex]]:
                    slot[vertex] += 1
                taken[slot[vertex]] = 1
                slot_count = max(slot_count, slot[vertex] + 1)
                poles_to_come -= role[vertex, _MARKED]
            if role[vertex, _ELEMENT]:
                steps[at, SLOT], steps[at, SLOT + 1], steps[at, _DECIDES] = (
                    slot[vertex],
                    NO_SLOT,
                    role[vertex, _ELEMENT],
                )
                steps[at, _WIDTH], steps[at, _POLES_SEEN] = width, poles_seen
                at += 1
        steps[at, _DECIDES], steps[at, _WIDTH], steps[at, _POLES_SEEN] = edge, width, poles_seen
        steps[at, MAY_FINISH] = poles_to_come == 0
        for side in range(2):
            vertex = ends[edge, side]
            steps[at, SLOT + side] = slot[vertex]
            if fresh >> side & 1:
                steps[at, ENTERS_AS_POLE + side] = role[vertex, _MARKED]
                width += 1
                poles_seen += role[vertex, _MARKED]
            edges_left[vertex] -= 1
            if edges_left[vertex] == 0:
                width -= 1
                if not role[vertex, _PINNED]:
                    steps[at, LEAVES + side], taken[slot[vertex]] = 1, 0
        at += 1
    return slot_count

"""Compile a schedule, level by level, into the two children of every state."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.control import Control
from pals_gui.engines.sweep import transition
from pals_gui.engines.sweep.forward import APART, LOST, UNDECIDED
from pals_gui.engines.sweep.schedule import Schedule
from pals_gui.engines.sweep.transition import DONE, LEVEL, SIDE, TABLE_BITS, Children

_WORDS_PER_CALL = 1 << 20
_LONGEST_SEGMENT = 1 << 21


class Segment(NamedTuple):
    """Some consecutive levels of one shape."""

    first_level: int
    sizes: NDArray[np.int64]
    """The live states before each level, and after the last."""
    children: Children
    """A row for each state of each level: where it goes if the element fails, and if it works."""


def step_memory(schedule: Schedule, size: float) -> float:
    """Bytes for a step from this many states: two levels of states and their mass, a table, the children."""
    words = len(transition.first_state(schedule.slot_count, _lanes(schedule)))
    return size * (3 * 8 * words + 3 * 8 + 6 * 4 + 8)


def _lanes(schedule: Schedule) -> transition.Lanes:
    return transition.lanes_for(schedule.slot_count, has_marks=not schedule.shape.joins_all)


class Frontier:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._lanes = _lanes(schedule)
        structure = schedule.shape.structure
        first_state = transition.first_state(
            schedule.slot_count, self._lanes, len(structure.poles) if structure.states else 0
        )
        self._states = np.array([[first_state]] * 2, np.uint64)
        self._words = len(first_state)
        self._sizes = np.ones(len(schedule.steps) + 1, np.int64)
        self._cursor = np.zeros(5, np.int64)
        self._scratch = np.empty((self._words + transition.SCRATCH_ROWS, transition.BATCH), np.uint64)
        self._room = 0
        self._compiled = 0

        self._outcomes = structure.states or ((0, 1), (0, 0))
        all_joined = APART + self._outcomes.index((0,) * len(self._outcomes[0]))
        shape, mark = schedule.shape, self._lanes[3]
        cut_off = LOST if shape.spanning else APART
        self._sinks = (
            np.uint64(schedule.sink_count),
            np.uint64(all_joined),
            np.uint64(cut_off),
            mark,
        )

    @property
    def level(self) -> int:
        return int(self._cursor[LEVEL])

    @property
    def size(self) -> int:
        """The live states now."""
        return int(self._sizes[self.level])

    @property
    def finished(self) -> bool:
        return self.level == len(self._schedule.steps)

    def advance(self, control: Control, most_states: int = 1 << 62) -> Segment:
        """Compile at least one level, and stop before one that has more than `most_states` states."""
        first_level = self.level
        self._make_room()
        length = max(self.size, min(max(self._compiled, int(self._schedule.cost), 64), _LONGEST_SEGMENT))
        children = np.empty((length, 2), np.uint32)
        most_states = max(self.size, min(most_states, self._room))
        filled = 0
        while self.level == first_level or self._cursor[DONE]:
            control.check()
            filled += transition.advance(
                *(self._schedule.steps, self._lanes, self._sinks, self._sizes, self._cursor),
                *(self._states, self._table, children[filled:], self._scratch),
                *(_WORDS_PER_CALL // self._words, most_states),
            )
        children.resize((filled, 2), refcheck=False)
        self._compiled += filled
        if self.finished and self.size:
            self._renumber(children, self._final_outcomes(), 0)
        return Segment(first_level, self._sizes[first_level : self.level + 1].copy(), children)

    def keep_only(self, kept: NDArray[np.intp], segment: Segment) -> None:
        """Give up all but these live states, which `segment` has just made: their mass becomes undecided."""
        states = self._states[self._cursor[SIDE]]
        states[: len(kept)] = states.take(kept, axis=0)
        numbers = np.full(self.size, UNDECIDED, np.uint32)
        numbers[kept] = np.arange(
            self._schedule.sink_count, self._schedule.sink_count + len(kept), dtype=np.uint32
        )
        self._renumber(segment.children, numbers, len(kept))
        segment.sizes[-1] = len(kept)
        self._cursor[TABLE_BITS] = 0  # the table must be made anew

    def _renumber(self, children: Children, numbers: Children, new_size: int) -> None:
        last_level = children[len(children) - self._sizes[self.level - 1] :]
        last_level[:] = np.concatenate([np.arange(self._schedule.sink_count, dtype=np.uint32), numbers]).take(
            last_level
        )
        self._sizes[self.level] = new_size

    def _final_outcomes(self) -> Children:
        """Only the pinned poles are left, and their partition is the outcome."""
        pinned = len(self._schedule.shape.pinned)
        if not pinned:  # all-terminal, and no block was ever cut off
            return np.full(self.size, self._sinks[1], np.uint32)
        sink_of = {state: APART + number for number, state in enumerate(self._outcomes)}
        states = self._states[self._cursor[SIDE], : self.size].tolist()
        return np.array(
            [sink_of[transition.partition(state, self._lanes, pinned)] for state in states], np.uint32
        )

    def _make_room(self) -> None:
        if self.size <= self._room and self._room:
            return
        live = self._states[self._cursor[SIDE], : self.size].copy()
        expected = min(self._schedule.predicted.max(), (1 << 18) / self._words)
        self._room = int(max(expected, 1.5 * self.size, min(4 * self.size, 1 << 18)))
        self._cursor[TABLE_BITS] = 0
        del self._states  # before the larger one is made
        self._states = np.empty((2, 2 * self._room + 1, self._words), np.uint64)
        self._states[self._cursor[SIDE], : self.size] = live
        self._table = np.empty(1 << max(3, (3 * self._room).bit_length()), np.uint32)

"""A state, and what one step does to it.

A state is the partition of the frontier, packed into 64-bit words with one *lane* for each slot. Lanes have 5
bits, so that 12 slots fit in one word, or more bits for a frontier of over 15. A lane holds the lowest slot
of its block, so equal partitions are equal words. Its top bit marks a block that holds a pole, and all ones
below that mean a failed vertex. A free slot is a block of its own. With slots 0 and 2 joined to a pole, 1 and
4 joined, 3 failed and 5 free:

    slot       5      4      3      2      1      0
    lane   0 0101 0 0001 0 1111 1 0000 0 0001 1 0000

When every vertex is a pole no block needs a mark, and lanes are one bit shorter.

Steps work on a batch of states, one word at a time and without branches, so that the loops use vector
instructions and serve any number of words. Most steps leave one child equal to its parent. Then the states
keep their numbers and their places in the hash table, and only the other child is worked out and looked up.
"""

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.kernel import inlined, lean_kernel
from pals_gui.engines.structure import Ints
from pals_gui.engines.sweep.schedule import (
    EDGE,
    ENTERS_AS_POLE,
    KIND,
    LEAVES,
    MAY_FINISH,
    NEITHER,
    SLOT,
    UNCHANGED,
    VERTEX,
)

Words = NDArray[np.uint64]
Children = NDArray[np.uint32]
Lanes = tuple[np.uint64, np.uint64, np.uint64, np.uint64, np.uint64]
"""(bits in a lane, the lowest bit of every lane, the failed label, the mark, the lanes' numbers reversed)"""
Sinks = tuple[np.uint64, np.uint64, np.uint64, np.uint64]
"""(how many, the one for all joined, the one for a block cut off, the least label of a block that can be)"""

BATCH = 256
SCRATCH_ROWS = 6
# Places in the cursor, which lets `advance` go on from where it stopped.
LEVEL, DONE, FOUND, SIDE, TABLE_BITS = range(5)

_ZERO, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)
_LIVE = _ALL
_LOW_HALF = np.uint64(2**32 - 1)
"""Masking a label with this changes nothing, but lets AVX2 multiply it in fewer steps."""
_MIX, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


def lanes_for(slot_count: int, has_marks: bool) -> Lanes:
    label_bits = max(4, slot_count.bit_length())
    bits = label_bits + has_marks
    places = range(64 // bits)
    lowest = sum(1 << bits * place for place in places)
    numbers = sum(number << bits * place for place, number in enumerate(reversed(places)))
    failed, mark = (1 << label_bits) - 1, has_marks << label_bits
    return np.uint64(bits), np.uint64(lowest), np.uint64(failed), np.uint64(mark), np.uint64(numbers)


def first_state(slot_count: int, lanes: Lanes, marked: int = 0) -> list[int]:
    """Every slot on its own, and the first few marked. Spare lanes look failed, so that they join nothing."""
    bits, _, failed, mark, _ = map(int, lanes)
    labels = [slot + mark * (slot < marked) for slot in range(slot_count)]
    labels += [failed] * (-slot_count % (64 // bits))
    words = (labels[first : first + 64 // bits] for first in range(0, slot_count, 64 // bits))
    return [sum(label << bits * place for place, label in enumerate(word)) for word in words]


def partition(state: list[int], lanes: Lanes, slots: int) -> tuple[int, ...]:
    """The lowest slot in the block of each of the first slots. A failed one stands alone."""
    bits, _, failed, _, _ = map(int, lanes)
    labels = (state[slot // (64 // bits)] >> bits * (slot % (64 // bits)) & failed for slot in range(slots))
    return tuple(slot if label == failed else label for slot, label in enumerate(labels))


@inlined
def _locate(slot: int, lanes: Lanes) -> tuple[np.uint64, np.uint64]:
    """The word that holds a slot, and the shift of its lane."""
    per_word = np.uint64(64) // lanes[0]
    return np.uint64(slot) // per_word, np.uint64(slot) % per_word * lanes[0]


@inlined
def _lanes_equal(word: np.uint64, label: np.uint64, lanes: Lanes) -> np.uint64:
    """1 in every lane that holds the label."""
    bits, lowest = lanes[0], lanes[1]
    differs, tops = word ^ ((label & _LOW_HALF) * lowest), lowest << (bits - _ONE)
    # Adding all ones below a lane's top bit carries into it exactly where the lane is not zero.
    return (~(((differs & ~tops) + ~tops) | differs) & tops) >> (bits - _ONE)


@inlined
def _read(batch: Words, count: int, slot: int, lanes: Lanes, labels: Words) -> None:
    word, shift = _locate(slot, lanes)
    words, whole_lane = batch[word], lanes[2] | lanes[3]
    for i in range(count):
        labels[i] = (words[i] >> shift) & whole_lane


@inlined
def _write(batch: Words, count: int, slot: int, lanes: Lanes, cleared: np.uint64, value: np.uint64) -> None:
    word, shift = _locate(slot, lanes)
    words = batch[word]
    for i in range(count):
        words[i] = (words[i] & ~(cleared << shift)) | (value << shift)


@inlined
def _relabel(batch: Words, count: int, lanes: Lanes, old: Words, new: Words) -> None:
    for word in range(len(batch)):
        words = batch[word]
        for i in range(count):
            words[i] ^= _lanes_equal(words[i], old[i], lanes) * ((old[i] ^ new[i]) & _LOW_HALF)


@inlined
def _merge(
    batch: Words, count: int, step: Ints, lanes: Lanes, fates: Words, joined: np.uint64, spare: Words
) -> None:
    """Join the blocks of an edge's ends. One marked block, with no pole to come, means all are joined."""
    first, second, merged, strays = spare[0], spare[1], spare[2], spare[3]
    bits, lowest, failed, mark, _ = lanes
    _read(batch, count, step[SLOT], lanes, first)
    _read(batch, count, step[SLOT + 1], lanes, second)
    for i in range(count):
        a, b = first[i], second[i]
        works = max(a & failed, b & failed) != failed
        merged[i] = min(a & failed, b & failed) | ((a | b) & mark) if works else a
        second[i] = b if works else a
        strays[i] = _ZERO if works else _ONE
    _relabel(batch, count, lanes, first, merged)
    _relabel(batch, count, lanes, second, merged)
    if step[MAY_FINISH]:
        for word in range(len(batch)):
            words = batch[word]
            for i in range(count):
                strays[i] |= (words[i] >> (bits - _ONE)) & lowest & ~_lanes_equal(words[i], merged[i], lanes)
        for i in range(count):
            fates[i] = joined if strays[i] == _ZERO else _LIVE


@inlined
def _forget(
    batch: Words,
    count: int,
    slot: int,
    lanes: Lanes,
    fates: Words,
    cut_off: tuple[np.uint64, np.uint64],
    spare: Words,
) -> None:
    """Free a slot. Its block takes the name of its lowest other slot; a block with none is closed.

    `cut_off` is the fate of a closed block that holds a pole, and the least label of such a block.
    """
    labels, heirs = spare[0], spare[1]
    bits, _, failed, mark, numbers = lanes
    per_word = np.uint64(64) // bits
    own_word, own_shift = _locate(slot, lanes)
    _read(batch, count, slot, lanes, labels)
    for i in range(count):
        heirs[i] = failed
    for word in range(len(batch) - 1, -1, -1):
        words, others = batch[word], ~(_ONE << own_shift) if np.uint64(word) == own_word else _ALL
        for i in range(count):
            members = _lanes_equal(words[i], labels[i], lanes) & others
            # The lowest set bit, as a factor, shifts its lane's number to the top lane of `numbers`.
            lane = (((members & (~members + _ONE)) * numbers) >> ((per_word - _ONE) * bits)) & failed
            heirs[i] = np.uint64(word) * per_word + lane if members != _ZERO else heirs[i]
    for i in range(count):
        label, heir = labels[i], heirs[i]
        is_cut_off = (heir == failed) & (label >= cut_off[1]) & (fates[i] == _LIVE)
        fates[i] = cut_off[0] if is_cut_off else fates[i]
        heirs[i] = label if label == failed else heir | (label & mark)
    _relabel(batch, count, lanes, labels, heirs)
    _write(batch, count, slot, lanes, mark + failed, np.uint64(slot))


@inlined
def _hash(batch: Words, count: int, table_bits: int, places: Words) -> None:
    for i in range(count):
        places[i] = _ZERO
    for word in range(len(batch)):
        words = batch[word]
        for i in range(count):
            mixed = places[i] ^ words[i]
            places[i] = (mixed ^ (mixed >> _HALF)) * _MIX
    for i in range(count):
        places[i] = places[i] >> np.uint64(64 - table_bits)


@inlined
def _find_at_first_place(
    batch: Words, stride: np.uint64, count: int, work: Words, table: Children, rows: Words
) -> np.uint64:
    """Most states are known and lie where they hash to. Lists the live ones that do not, and counts them."""
    fates, places, waiting, missed, numbers, entries = work[0], work[1], work[2], work[3], work[4], work[5]
    for i in range(count):
        places[i] &= _ZERO - np.uint64(fates[i] == _LIVE)  # the others all read one cached place
    for i in range(count):
        entries[i] = table[places[i]]
    for i in range(count):
        numbers[i] = entries[i] - np.uint64(entries[i] != _ZERO)
        missed[i] = np.uint64(entries[i] == _ZERO)
    for word in range(stride):
        for i in range(count):
            missed[i] |= rows[numbers[i] * stride + word] ^ batch[word, i]
    for i in range(count):
        missed[i] = np.uint64(fates[i] == _LIVE) & np.uint64(missed[i] != _ZERO)
    left = _ZERO
    for i in range(count):
        waiting[left] = i
        left += missed[i]
    return left


@inlined
def _number(
    batch: Words, words: int, count: int, work: Words, table: Children, rows: Words, found: int
) -> int:
    """Look each live state up, adding a new one, and note its entry: its number plus 1. Returns the total.

    The work is split into short loops with no branch on the data, whose reads do not wait for each other and
    so overlap their cache misses. A state that meets another's entry tries the next place in a later round.
    """
    places, waiting, met, notes, entries = work[1], work[2], work[3], work[4], work[5]
    stride, last_place, total = np.uint64(words), np.uint64(len(table) - 1), np.uint64(found)
    left = _find_at_first_place(batch, stride, count, work, table, rows)
    while left:
        count = int(np.int64(left))
        for turn in range(count):
            place = places[waiting[turn]]
            entry = np.uint64(table[place])
            is_new = np.uint64(entry == _ZERO)
            notes[turn] = total
            total += is_new
            table[place] = met[turn] = entry | (total & (_ZERO - is_new))
        for turn in range(count):
            # Every state is written to the next free row, and only a new one is not written over.
            for word in range(stride):
                rows[notes[turn] * stride + word] = batch[word, waiting[turn]]
        for turn in range(count):
            i, difference = waiting[turn], _ZERO
            for word in range(stride):
                difference |= rows[(met[turn] - _ONE) * stride + word] ^ batch[word, i]
            notes[turn], entries[i], places[i] = difference, met[turn], (places[i] + _ONE) & last_place
        left = _ZERO
        for turn in range(count):
            waiting[left] = waiting[turn]
            left += np.uint64(notes[turn] != _ZERO)
    return int(np.int64(total))


@inlined
def _load(batch: Words, count: int, states: Words) -> None:
    for word in range(len(batch)):
        for i in range(count):
            batch[word, i] = states[i, word]


@inlined
def _prepare_table(
    table: Children, cursor: NDArray[np.int64], states: Words, size: int, keep: bool, scratch: Words
) -> None:
    """Make room for twice `size` states, the most that a step gives. With `keep`, enter `states`."""
    if keep and 1 << cursor[TABLE_BITS] >= 5 * size // 2 + 2:
        return
    bits = 3
    while 1 << bits < 3 * size:
        bits += 1
    cursor[TABLE_BITS] = bits
    for place in range(1 << bits):
        table[place] = 0
    batch, places, last_place = scratch[: states.shape[1]], scratch[-1], np.uint64((1 << bits) - 1)
    for first in range(0, size if keep else 0, BATCH):
        count = min(BATCH, size - first)
        _load(batch, count, states[first:])
        _hash(batch, count, bits, places)
        for i in range(count):
            place = places[i]
            while table[place]:
                place = (place + _ONE) & last_place
            table[place] = first + i + 1


@inlined
def _apply(
    batch: Words, count: int, step: Ints, works: int, lanes: Lanes, sinks: Sinks, fates: Words, spare: Words
) -> None:
    failed, mark = lanes[2], lanes[3]
    for i in range(count):
        fates[i] = _LIVE
    for side in range(2):
        if step[ENTERS_AS_POLE + side]:
            _write(batch, count, step[SLOT + side], lanes, _ZERO, mark)
    if step[KIND] == EDGE and works:
        _merge(batch, count, step, lanes, fates, sinks[1], spare)
    if step[KIND] == VERTEX:
        _write(batch, count, step[SLOT], lanes, _ZERO, failed)
    for side in range(2):
        if step[LEAVES + side]:
            _forget(batch, count, step[SLOT + side], lanes, fates, (sinks[2], sinks[3]), spare)


@inlined
def _spot_unchanged(
    batch: Words, count: int, parents: Words, first: np.uint64, fates: Words, changes: Words
) -> None:
    """A child that equals its parent keeps its number, and needs no look-up."""
    for i in range(count):
        changes[i] = ~fates[i]
    for word in range(len(batch)):
        for i in range(count):
            changes[i] |= batch[word, i] ^ parents[i, word]
    for i in range(count):
        fates[i] = fates[i] if changes[i] else first + np.uint64(i)


@lean_kernel
def advance(
    steps: Ints,
    lanes: Lanes,
    sinks: Sinks,
    sizes: NDArray[np.int64],
    cursor: NDArray[np.int64],
    states: Words,
    table: Children,
    children: Children,
    scratch: Words,
    quota: int,
    most_states: int,
) -> int:
    """Find the children of about `quota` states, level after level, and return the rows of `children` filled.

    Live children are numbered after the sinks. The level's `sizes[level]` states lie in
    `states[cursor[SIDE]]`. It stops early before a level that has more than `most_states` states or would not
    fit.
    """
    words = states.shape[2]
    batch, work = scratch[:words], scratch[words:]
    fates, entries = work[0], work[5]
    # Both children are written as one little-endian word, since a strided store takes no vectors.
    filled, pairs = 0, children.reshape(children.size).view(np.uint64)
    while cursor[LEVEL] < len(steps) and filled < quota:
        level, done, side = cursor[LEVEL], cursor[DONE], cursor[SIDE]
        step, size = steps[level], sizes[level]
        in_place = step[UNCHANGED] != NEITHER
        if done == 0:
            if size > most_states or filled + size > len(children):
                break
            _prepare_table(table, cursor, states[side], size, in_place, scratch)
            cursor[FOUND] = size if in_place else 0
        count, rows = min(BATCH, size - done), pairs[filled:]
        for i in range(count):
            rows[i] = _ZERO
        used, found = (
            table[: 1 << cursor[TABLE_BITS]],
            states[side if in_place else 1 - side].reshape(states[0].size),
        )
        for works in range(2):
            if works == step[UNCHANGED]:
                for i in range(count):
                    rows[i] |= (sinks[0] + np.uint64(done + i)) << np.uint64(32 * works)
                continue
            _load(batch, count, states[side, done:])
            _apply(batch, count, step, works, lanes, sinks, fates, work[1:])
            if in_place:
                _spot_unchanged(batch, count, states[side, done:], sinks[0] + np.uint64(done), fates, work[1])
            _hash(batch, count, cursor[TABLE_BITS], work[1])
            # A constant lets the compiler unroll the loops over words for the usual widths.
            if words == 1:
                cursor[FOUND] = _number(batch, 1, count, work, used, found, cursor[FOUND])
            elif words == 2:
                cursor[FOUND] = _number(batch, 2, count, work, used, found, cursor[FOUND])
            else:
                cursor[FOUND] = _number(batch, words, count, work, used, found, cursor[FOUND])
            for i in range(count):
                entry, fate = entries[i] + sinks[0] - _ONE, fates[i]
                rows[i] |= (entry if fate == _LIVE else fate) << np.uint64(32 * works)
        filled += count
        cursor[DONE] += count
        if cursor[DONE] == size:
            sizes[level + 1] = cursor[FOUND]
            cursor[LEVEL], cursor[DONE], cursor[SIDE] = level + 1, 0, side if in_place else 1 - side
    return filled

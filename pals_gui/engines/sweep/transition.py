"""A state, and what one step does to it.

A state is the partition of the frontier, packed into 64-bit words with one *lane* for each slot: 8 bits, or more
for a frontier of over 120. A lane holds the lowest slot of its block, so equal partitions are equal words. Its top
bit marks a block that holds a pole, and all ones below that mean a failed vertex. A free slot is a block of its
own. With slots 0 and 2 joined to a pole, 1 and 4 joined, and 3 failed:

    slot    7   6   5   4   3   2   1   0
    lane   07  06  05  01  7F  80  01  80

Steps work on a batch of states, one word at a time and without branches, so that the loops use vector instructions
and serve any number of words.
"""

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.kernel import inlined, lean_kernel
from pals_gui.engines.structure import Ints
from pals_gui.engines.sweep.schedule import ENTERS_AS_POLE, LEAVES, MAY_FINISH, NO_SLOT, SLOT

Words = NDArray[np.uint64]
Children = NDArray[np.uint32]
Lanes = tuple[np.uint64, np.uint64, np.uint64, np.uint64]

BATCH = 256
# Places in the cursor, which lets `advance` go on from where it stopped.
LEVEL, DONE, FOUND = range(3)

_ZERO, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)
_LIVE = _ALL
_MIX, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
_CACHED_TABLE = 1 << 16


def lanes_for(slot_count: int) -> Lanes:
    """(bits in a lane, the lowest bit of every lane, one lane's mark, the lanes' numbers in reverse)"""
    bits = next(bits for bits in (8, 16, 32) if slot_count <= 2 ** (bits - 1) - 8)
    places = range(64 // bits)
    lowest = sum(1 << bits * place for place in places)
    numbers = sum(number << bits * place for place, number in enumerate(reversed(places)))
    return np.uint64(bits), np.uint64(lowest), np.uint64(1 << bits - 1), np.uint64(numbers)


@inlined
def _locate(slot: int, lanes: Lanes) -> tuple[np.uint64, np.uint64]:
    """The word that holds a slot, and the shift of its lane."""
    offset = np.uint64(slot) * lanes[0]
    return offset >> np.uint64(6), offset & np.uint64(63)


@inlined
def _lanes_equal(word: np.uint64, label: np.uint64, lanes: Lanes) -> np.uint64:
    """1 in every lane that holds the label."""
    bits, lowest, mark, _ = lanes
    differs, marks = word ^ (label * lowest), mark * lowest
    # Adding all ones below the mark carries into the mark exactly where a lane is not zero.
    return (~(((differs & ~marks) + ~marks) | differs) & marks) >> (bits - _ONE)


@inlined
def _read(batch: Words, count: int, slot: int, lanes: Lanes, labels: Words) -> None:
    word, shift = _locate(slot, lanes)
    words, whole_lane = batch[word], lanes[2] + lanes[2] - _ONE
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
            words[i] ^= _lanes_equal(words[i], old[i], lanes) * (old[i] ^ new[i])


@inlined
def _merge(
    batch: Words, count: int, step: Ints, lanes: Lanes, fates: Words, joined: int, spare: Words
) -> None:
    """Join the blocks of an edge's ends. If that leaves one marked block and no pole is to come, all are joined."""
    first, second, merged, strays = spare[0], spare[1], spare[2], spare[3]
    bits, lowest, mark, _ = lanes
    failed = mark - _ONE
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
            fates[i] = np.uint64(joined) if strays[i] == _ZERO else _LIVE


@inlined
def _forget(
    batch: Words, count: int, slot: int, lanes: Lanes, fates: Words, cut_off: int, spare: Words
) -> None:
    """Free a slot. Its block takes the name of its lowest other slot; a marked block with none is cut off."""
    labels, heirs = spare[0], spare[1]
    bits, _, mark, numbers = lanes
    failed, per_word = mark - _ONE, np.uint64(64) // bits
    own_word, own_shift = _locate(slot, lanes)
    _read(batch, count, slot, lanes, labels)
    for i in range(count):
        heirs[i] = failed
    for word in range(len(batch) - 1, -1, -1):
        words, others = batch[word], ~(_ONE << own_shift) if np.uint64(word) == own_word else _ALL
        for i in range(count):
            members = _lanes_equal(words[i], labels[i], lanes) & others
            # The lowest set bit, as a factor, shifts its lane's number to the top of `numbers`.
            lane = ((members & (~members + _ONE)) * numbers) >> (np.uint64(64) - bits)
            heirs[i] = np.uint64(word) * per_word + lane if members != _ZERO else heirs[i]
    for i in range(count):
        label, heir = labels[i], heirs[i]
        is_cut_off = (heir == failed) & (label >= mark) & (fates[i] == _LIVE)
        fates[i] = np.uint64(cut_off) if is_cut_off else fates[i]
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
            mixed = (places[i] ^ words[i]) * _MIX
            places[i] = mixed ^ (mixed >> _HALF)
    for i in range(count):
        places[i] = (places[i] * _MIX) >> np.uint64(64 - table_bits)


@inlined
def _number(
    batch: Words,
    count: int,
    fates: Words,
    places: Words,
    table: Children,
    states: Words,
    found: int,
    sinks: int,
) -> int:
    """Look each live state up, adding it if it is new, and make its number its fate. Returns the states found."""
    last_place, words = np.uint64(len(table) - 1), len(batch)
    for i in range(count):
        if fates[i] != _LIVE:
            continue
        place = places[i]
        while True:
            entry = np.uint64(table[place])
            if entry == _ZERO:
                for word in range(words):
                    states[np.uint64(found), word] = batch[word, i]
                found += 1
                table[place] = entry = np.uint64(found)
                break
            difference = _ZERO
            for word in range(words):
                difference |= states[entry - _ONE, word] ^ batch[word, i]
            if difference == _ZERO:
                break
            place = (place + _ONE) & last_place
        fates[i] = entry + np.uint64(sinks - 1)
    return found


@inlined
def _table_bits(state_count: int) -> int:
    """The table has room for twice the states of a level, which is the most that the next can have."""
    bits = 3
    while 1 << bits < 3 * state_count:
        bits += 1
    return bits


@lean_kernel
def advance(
    steps: Ints,
    lanes: Lanes,
    sinks: tuple[int, int, int],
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

    `sinks` is (how many, the one for a block cut off, the one for all joined); live children are numbered after
    them. Level k's `sizes[k]` states lie in `states[k % 2]`. It stops early before a level that has more than
    `most_states` states or would not fit.
    """
    sink_count, cut_off, joined = sinks
    words, mark = states.shape[2], lanes[2]
    batch, fates, spare = scratch[:words], scratch[words], scratch[words + 1 :]
    filled = 0
    while cursor[LEVEL] < len(steps) and filled < quota:
        level, done = cursor[LEVEL], cursor[DONE]
        step, size, bits = steps[level], sizes[level], _table_bits(sizes[level])
        if done == 0:
            if size > most_states or filled + size > len(children):
                break
            for place in range(1 << bits):
                table[place] = 0
        count = min(BATCH, size - done)
        parents = states[level & 1, done:]
        for works in range(2):
            for word in range(words):
                for i in range(count):
                    batch[word, i] = parents[i, word]
            for i in range(count):
                fates[i] = _LIVE
            for side in range(2):
                if step[ENTERS_AS_POLE + side]:
                    _write(batch, count, step[SLOT + side], lanes, _ZERO, mark)
            if step[SLOT + 1] != NO_SLOT and works:
                _merge(batch, count, step, lanes, fates, joined, spare)
            if step[SLOT + 1] == NO_SLOT and not works:
                _write(batch, count, step[SLOT], lanes, _ZERO, mark - _ONE)
            for side in range(2):
                if step[LEAVES + side]:
                    _forget(batch, count, step[SLOT + side], lanes, fates, cut_off, spare)
            places, found = spare[0], states[1 - (level & 1)]
            _hash(batch, count, bits, places)
            if 1 << bits > _CACHED_TABLE:
                # Independent reads overlap their cache misses, so the look-ups below find their data at hand.
                for i in range(count):
                    spare[1, i] = table[places[i]]
            cursor[FOUND] = _number(
                batch, count, fates, places, table[: 1 << bits], found, cursor[FOUND], sink_count
            )
            rows = children[filled:]
            for i in range(count):
                rows[i, works] = fates[i]
        filled += count
        cursor[DONE] += count
        if cursor[DONE] == size:
            sizes[level + 1] = cursor[FOUND]
            cursor[LEVEL], cursor[DONE], cursor[FOUND] = level + 1, 0, 0
    return filled

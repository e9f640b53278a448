"""Kernels that look for a vertex order with a narrow frontier.

After some vertices are placed, the *frontier* is those of them that still have an unplaced neighbour. An
order costs the sum of `price[width]` over its steps, where the price grows as the number of states does.
"""

import numpy as np
from numpy.typing import NDArray

from pals_gui.engines.kernel import inlined, kernel
from pals_gui.engines.structure import Floats, Ints

_WINDOW = 16
"""How far one move may shift a vertex."""
_MOST_WORK = 20_000_000
"""Edge visits, after which a search ends breadth first: so wide a network has no good order."""
_ONE = np.uint64(1)


@inlined
def _has(bits: NDArray[np.uint64], vertex: int) -> bool:
    return bool((bits[vertex >> 6] >> np.uint64(vertex & 63)) & _ONE)


@inlined
def _offer(
    scores: Floats, offers: NDArray[np.int64], count: int, score: float, offer: tuple[int, int, int]
) -> int:
    """Keep the best offers (key, parent, vertex) in order, one for each key. Returns how many."""
    if count == len(scores) and score >= scores[count - 1]:
        return count
    place = 0
    while place < count and offers[place, 0] != offer[0]:
        place += 1
    if place < count and scores[place] <= score:
        return count
    if place == count:
        count = min(count + 1, len(scores))
        place = count - 1
    while place > 0 and scores[place - 1] > score:
        scores[place] = scores[place - 1]
        for column in range(3):
            offers[place, column] = offers[place - 1, column]
        place -= 1
    scores[place] = score
    offers[place, 0], offers[place, 1], offers[place, 2] = offer
    return count


@inlined
def _finish_breadth_first(start: Ints, neighbours: Ints, order: Ints, length: int, is_placed: Ints) -> None:
    for place in range(length):
        is_placed[order[place]] = 1
    stray = 0
    for place in range(len(order)):
        if place == length:
            while is_placed[stray]:
                stray += 1
            order[length], is_placed[stray] = stray, 1
            length += 1
        for at in range(start[order[place]], start[order[place] + 1]):
            if not is_placed[neighbours[at]]:
                order[length], is_placed[neighbours[at]] = neighbours[at], 1
                length += 1


@kernel
def farthest_from(start: Ints, neighbours: Ints, vertex: int) -> int:
    order, is_placed = np.zeros((2, len(start) - 1), np.int32)
    order[0] = vertex
    _finish_breadth_first(start, neighbours, order, 1, is_placed)
    return int(order[-1])


@kernel
def beam_search(
    start: Ints,
    neighbours: Ints,
    prefix: Ints,
    beam: int,
    price: Floats,
    outlook: Floats,
    keys: NDArray[np.int64],
) -> Ints:
    """Grow `beam` orders at once from the vertices in `prefix`, keeping the cheapest after each step.

    `outlook[n]` is the penalty for having n unplaced neighbours. `keys` are random numbers: their XOR tells
    sets of placed vertices apart, and they break ties.
    """
    count = len(start) - 1
    placed = np.zeros((2, beam, (count + 63) // 64), np.uint64)
    frontier = np.zeros((2, beam, count, 2), np.int32)  # a vertex and how many unplaced neighbours it has
    width, key = np.zeros((2, 2, beam), np.int64)
    cost = np.zeros((2, beam))
    history = np.zeros((count, beam, 2), np.int32)
    touches, closes, near = np.zeros((3, count), np.int32)
    scores, offers = np.zeros(beam), np.zeros((beam, 3), np.int64)
    alive, work, step = 1, 0, 0
    while step < count and work < _MOST_WORK:
        now, then, offered = step & 1, 1 - (step & 1), 0
        for parent in range(alive):
            done, near_count = placed[now, parent], 0
            for place in range(width[now, parent]):
                vertex = frontier[now, parent, place, 0]
                work += start[vertex + 1] - start[vertex]
                for at in range(start[vertex], start[vertex + 1]):
                    other = neighbours[at]
                    if not _has(done, other):
                        if touches[other] == 0:
                            near[near_count] = other
                            near_count += 1
                        touches[other] += 1
                        closes[other] += frontier[now, parent, place, 1] == 1
            if near_count == 0:  # the start, or the next connected component
                near[0], near_count = (prefix[0] + step) % count, 1
                while _has(done, near[0]):
                    near[0] = (near[0] + 1) % count
                    work += 1
            for place in range(1 if step < len(prefix) else near_count):
                vertex = prefix[step] if step < len(prefix) else near[place]
                stays = start[vertex + 1] - start[vertex] > touches[vertex]
                new_width, new_near = width[now, parent] + stays - closes[vertex], near_count - 1
                score = cost[now, parent] + price[new_width]
                if offered == beam and score >= scores[beam - 1]:
                    continue
                for at in range(start[vertex], start[vertex + 1]):
                    new_near += touches[neighbours[at]] == 0 and not _has(done, neighbours[at])
                # Few unplaced neighbours now promise a narrow frontier soon.
                score += 3 * price[new_width] * outlook[new_near] / outlook[new_width]
                score *= 1 + 1e-15 * (keys[vertex] & 0xFFFF)
                offer = (key[now, parent] ^ keys[vertex], parent, int(np.int64(vertex)))
                offered = _offer(scores, offers, offered, score, offer)
            for place in range(near_count):
                touches[near[place]] = closes[near[place]] = 0
        alive = offered
        for child in range(alive):
            parent, vertex = offers[child, 1], offers[child, 2]
            history[step, child, 0], history[step, child, 1] = parent, vertex
            for word in range(placed.shape[2]):
                placed[then, child, word] = placed[now, parent, word]
            placed[then, child, vertex >> 6] |= _ONE << np.uint64(vertex & 63)
            unplaced = size = 0
            for at in range(start[vertex], start[vertex + 1]):
                touches[neighbours[at]] += 1
                unplaced += not _has(placed[then, child], neighbours[at])
            for place in range(width[now, parent]):
                other = frontier[now, parent, place, 0]
                frontier[then, child, size, 0] = other
                frontier[then, child, size, 1] = frontier[now, parent, place, 1] - touches[other]
                size += frontier[then, child, size, 1] > 0
            frontier[then, child, size, 0], frontier[then, child, size, 1] = vertex, unplaced
            for at in range(start[vertex], start[vertex + 1]):
                touches[neighbours[at]] = 0
            width[then, child], key[then, child] = size + (unplaced > 0), offers[child, 0]
            cost[then, child] = cost[now, parent] + price[width[then, child]]
        step += 1
    order, child = np.zeros(count, np.int32), 0
    for earlier in range(step - 1, -1, -1):
        child, order[earlier] = history[earlier, child, 0], history[earlier, child, 1]
    _finish_breadth_first(start, neighbours, order, step, touches)
    return order


@kernel
def frontier_widths(start: Ints, neighbours: Ints, order: Ints) -> Ints:
    """The width after 0, 1, … and all of the vertices are placed."""
    position = np.zeros(len(order), np.int32)
    for place in range(len(order)):
        position[order[place]] = place
    widths = np.zeros(len(order) + 1, np.int32)
    for vertex in range(len(order)):
        last = position[vertex]
        for at in range(start[vertex], start[vertex + 1]):
            last = max(last, position[neighbours[at]])
        widths[position[vertex] + 1] += 1
        widths[last + 1] -= 1
    for place in range(len(order)):
        widths[place + 1] += widths[place]
    return widths


@kernel
def polish(start: Ints, neighbours: Ints, order: Ints, widths: Ints, price: Floats, draws: Floats) -> None:
    """Lift out each vertex in turn and put it back nearby where it costs least. Updates `widths` too.

    `draws` holds a uniform random number for each move. It breaks ties, which lets the order drift across
    plateaus.
    """
    count = len(order)
    position = np.zeros(count, np.int32)
    for place in range(count):
        position[order[place]] = place
    without, holding = np.zeros((2, 2 * _WINDOW + 2), np.int32)
    weight = np.zeros(2 * _WINDOW + 2)
    for move in range(len(draws)):
        vertex = move % count
        old = position[vertex]
        low, high = max(0, old - _WINDOW), min(count - 1, old + _WINDOW)
        span = high - low + 1
        # Index i stands for the first low + i of the other vertices. First: what adding this one does to its
        # width.
        for i in range(span + 1):
            holding[i] = 0
        holding[0], last_neighbour = 1, 0
        for at in range(start[vertex], start[vertex + 1]):
            other = neighbours[at]
            last = position[other]
            last_neighbour = max(last_neighbour, last + (last < old))
            for further in range(start[other], start[other + 1]):
                if neighbours[further] != vertex:
                    last = max(last, position[neighbours[further]])
            holding[min(max(last + (last < old) - low, 0), span)] -= 1
        holding[min(max(last_neighbour - low, 0), span)] -= 1
        added = 0
        for i in range(span):
            added += holding[i]
            without[i] = widths[low + i] if low + i <= old else widths[low + i + 1] - added
            holding[i] = without[i] + added
        least = weight[0] = 0.0
        for i in range(1, span):
            weight[i] = weight[i - 1] + price[without[i]] - price[holding[i - 1]]
            least = min(least, weight[i])
        ties = 0
        for i in range(span):
            ties += weight[i] == least
        chosen, skipped = -1, int(draws[move] * ties)
        while skipped >= 0:
            chosen += 1
            skipped -= weight[chosen] == least
        new = low + chosen
        for place in range(old, new):
            order[place], widths[place + 1] = order[place + 1], without[place + 1 - low]
            position[order[place]] = place
        for place in range(old, new, -1):
            order[place], widths[place] = order[place - 1], holding[place - 1 - low]
            position[order[place]] = place
        order[new], position[vertex] = vertex, new

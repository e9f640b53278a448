"""Weighted samples of a rare event, by splitting and by importance sampling on the cuts that splitting finds.

*Splitting* (Botev, L'Ecuyer, Rubino, Simard and Tuffin, 2013) lowers each element's chance of being bad from
1 to its true value r through levels r^γ, and at each level clones and shakes the realisations that are still
in the event. Elements that a realisation cannot spare are kept bad at the price of a weight, which allows
long steps. Splitting needs to know nothing about the network, but it is noisy.

Each realisation in the event holds a *witness*: a minimal cut if the event is a failure, or a minimal path if
it is a success. The part of the event that holds a witness from an earlier round is sampled with that witness
forced (Karp and Luby, 1985), where weights are bounded. Splitting then answers only for the rest. So each
round is unbiased, whichever witnesses are known, and the noise vanishes when a few of them decide the answer.
"""

from collections.abc import Iterator
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np

from pals_gui.engines.adjacency import Flags, Realisations
from pals_gui.engines.sampling import kernels
from pals_gui.engines.sampling.sampler import Sampler
from pals_gui.engines.structure import Floats, Ints, Structure

_LEAST_EVENNESS, _MOST_EVENNESS = 0.3, 0.5
_LEAST_POPULATION = 128
_GROWTH = 1.04
_FORCED_FOR_EACH_SPLIT = 3
_MOST_WITNESSES, _MOST_MEMBERS = 4000, 100_000
_LEARNT_AT_A_LEVEL = 24
_SMALLEST = 1e-280


class Event(NamedTuple):
    """A set of outcomes that more bad elements can never leave."""

    inside: Flags
    bad: int
    chance: Floats
    """Of each element's being bad."""


class Round(NamedTuple):
    """The weights of the rows in any part of the event add up to an estimate of its probability."""

    rows: Realisations
    outcomes: Ints
    weights: Floats
    population: int
    by_splitting_alone: float
    """The event's probability."""


def covering_event(structure: Structure, wanted: Flags, p: Floats, q: Floats, seen: Floats) -> Event:
    """The wanted outcomes with all finer states or with all coarser ones, whichever was seen less."""
    states = np.array(structure.states or ((0, 1), (0, 0)))
    refines = (states[:, states] == states[:, np.newaxis]).all(axis=2).T
    failure = Event(refines[:, wanted].any(axis=1), 0, np.array(q, np.float64))
    success = Event(refines[wanted].any(axis=0), 1, np.array(p, np.float64))
    return min(failure, success, key=lambda event: seen[event.inside].sum())


class _Witnesses:
    def __init__(self, sampler: Sampler, event: Event, spread: float) -> None:
        self._sampler, self._event, self._spread = sampler, event, spread
        self._chance_of: dict[tuple[int, ...], float] = {}
        self._tabulate()

    def learn(self, rows: Realisations) -> None:
        """Reduce the rows, which are used up, to their witnesses. Unlikely elements are dropped first."""
        inside, bad, chance = self._event
        order = np.argsort(chance, kind="stable").astype(np.int32)
        self._sampler.shake(rows, order, np.floor(chance), bad, inside)
        for is_member in (rows[:, :-1] == bad) & (chance < 1):
            members = np.flatnonzero(is_member)
            if (together := float(chance[members].prod())) > _SMALLEST:
                self._chance_of[tuple(members.tolist())] = together

    def settle(self) -> None:
        """Put the most probable of the witnesses learnt so far to use."""
        best = sorted(self._chance_of, key=self._chance_of.__getitem__, reverse=True)[:_MOST_WITNESSES]
        kept = zip(best, accumulate(map(len, best)), strict=True)
        self._chance_of = {each: self._chance_of[each] for each, total in kept if total <= _MOST_MEMBERS}
        self._tabulate()

    def _tabulate(self) -> None:
        self._starts = np.array([0, *accumulate(map(len, self._chance_of))], np.int32)
        self._members = np.fromiter(chain.from_iterable(self._chance_of), np.int32)
        chances = np.array(list(self._chance_of.values()), np.float64)
        self._shares = (1 - self._spread) * chances / chances.sum() + self._spread / max(len(chances), 1)
        self._boosts = self._shares / chances

    def boost(self, rows: Realisations) -> Floats:
        """How many times likelier `draw` makes each row than it really is: 0 if it holds no witness."""
        totals = np.empty(len(rows))
        tables = (self._starts, self._members, self._boosts)
        self._sampler.run(kernels.add_up_bad_sets, (rows, totals), *tables, self._event.bad)
        return totals

    def draw(self, count: int) -> Realisations:
        _, bad, chance = self._event
        rows = self._sampler.draw(count if len(self._shares) else 0, chance, bad)
        if len(rows):
            stops = np.cumsum([0, *self._sampler.random.multinomial(count, self._shares)])
            for at in np.flatnonzero(np.diff(stops)):
                rows[stops[at] : stops[at + 1], self._members[self._starts[at] : self._starts[at + 1]]] = bad
        return rows


class RareSampler:
    """`spread` is the share of forced samples that go evenly to all witnesses, however improbable."""

    def __init__(self, sampler: Sampler, event: Event, spread: float = 0.0) -> None:
        self._sampler, self._event, self._spread = sampler, event, spread
        self._witnesses = _Witnesses(sampler, event, spread)
        self._order = np.arange(len(event.chance), dtype=np.int32)
        self._levels = [0.0]

    def is_possible(self) -> bool:
        return bool(self._event.inside[self._sampler.judge(self._worst(1))[0]])

    def choose_levels(self) -> float | None:
        """A trial run on a possible event. It gives a rough probability, or None if that underflows."""
        population = min(_LEAST_POPULATION, self._sampler.most_rows)
        rows, probability = self._worst(population), 1.0
        while (before := self._levels[-1]) < 1:
            # Even weights may hide a cut that is about to take over, so no step more than doubles the level.
            level, thinned, weights = self._longest_step(rows, before, min(1.0, 2 * before or 1.0))
            self._levels.append(level)
            probability *= float(weights.mean())
            if probability < _SMALLEST:
                return None
            rows = self._renewed(thinned, weights, level)
            self._witnesses.learn(thinned[weights > 0][:_LEARNT_AT_A_LEVEL])
        return probability

    def _longest_step(
        self, rows: Realisations, before: float, far: float
    ) -> tuple[float, Realisations, Floats]:
        """Bisect for a level that leaves the weights just even enough."""
        pivotal = self._pivotal(rows)
        near, level = before, far
        while True:
            thinned, weights = self._thinned(rows.copy(), pivotal, level - before)
            evenness = _evenness(weights)
            if evenness < _LEAST_EVENNESS:
                far = level
                near = (before + near) / 2 if far - near < 0.01 * (far - before) else near  # it was luck
            elif evenness > _MOST_EVENNESS and far - level > 0.01 * (far - before):
                near = level
            else:
                return level, thinned, weights
            level = (near + far) / 2

    def rounds(self) -> Iterator[Round]:
        """Endless, and ever larger. To combine them, weigh each by its population."""
        size = float(_LEAST_POPULATION)
        while True:
            population = int(min(size, self._sampler.most_rows))
            self._witnesses.settle()
            forced = self._witnesses.draw(_FORCED_FOR_EACH_SPLIT * population)
            forced_weights = 1 / (len(forced) * self._witnesses.boost(forced))
            split, split_weights = self._split(population)
            is_novel = (split_weights > 0) & (self._witnesses.boost(split) == 0)
            rows = np.concatenate((forced, split[is_novel]))
            weights = np.concatenate((forced_weights, split_weights[is_novel]))
            yield Round(rows, self._sampler.judge(rows), weights, population, float(split_weights.sum()))
            self._witnesses.learn(split[is_novel])
            size = population * _GROWTH

    def _split(self, population: int) -> tuple[Realisations, Floats]:
        """Realisations at the last level, with their weights."""
        rows, probability = self._worst(population), 1.0
        for before, level in pairwise(self._levels):
            thinned, weights = self._thinned(rows, self._pivotal(rows), level - before)
            if level == 1 or not weights.any():
                break
            probability *= float(weights.mean())
            rows = self._renewed(thinned, weights, level)
            if self._spread:
                self._witnesses.learn(thinned[weights > 0][:_LEARNT_AT_A_LEVEL])
        return thinned, weights * (probability / population)

    def _pivotal(self, rows: Realisations) -> Flags:
        """The elements that must stay bad for their row to stay in the event."""
        return np.asarray((~self._event.inside).take(self._sampler.judge_flips(rows)[1]))

    def _thinned(self, rows: Realisations, pivotal: Flags, step: float) -> tuple[Realisations, Floats]:
        """Go on by one step, in place. Pivotal elements stay bad, at the price of their chance to do so."""
        inside, bad, chance = self._event
        staying = chance**step
        self._sampler.thin(rows, staying, bad)
        row, element = np.divmod(np.flatnonzero(pivotal), len(chance))
        rows[row, element] = bad
        weights = np.exp(np.bincount(row, np.log(staying[element]), len(rows)))
        return rows, weights * inside[self._sampler.judge(rows)]

    def _renewed(self, rows: Realisations, weights: Floats, level: float) -> Realisations:
        """Clone the rows in proportion to their weights, and shake the clones apart."""
        inside, bad, chance = self._event
        stops = np.cumsum(weights / weights.max())
        places = (np.arange(1, len(rows) + 1) - self._sampler.random.random()) / len(rows) * stops[-1]
        return self._sampler.shake(rows[stops.searchsorted(places)], self._order, chance**level, bad, inside)

    def _worst(self, count: int) -> Realisations:
        """Every element that can be bad is."""
        return self._sampler.draw(count, np.ceil(self._event.chance), self._event.bad)


def _evenness(weights: Floats) -> float:
    """The effective share of the sample: with weights of 0 and 1 it is the share of ones."""
    if not weights.any():
        return 0.0
    scaled = weights / weights.max()
    return float(scaled.mean() ** 2 / (scaled**2).mean())

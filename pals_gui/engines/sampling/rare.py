"""Weighted samples of a rare event, by splitting and by importance sampling on the cuts that splitting finds.

*Splitting* (Botev, L'Ecuyer, Rubino, Simard and Tuffin, 2013) lowers each element's chance of being bad from
1 to its true value r through levels r^γ, and at each level clones and shakes the realisations that are still
in the event. It needs to know nothing about the network, but it is noisy.

Each realisation in the event holds a *witness*: a minimal cut if the event is a failure, or a minimal path if
it is a success. The part of the event that holds a witness from an earlier round is sampled with that witness
forced (Karp and Luby, 1985), where weights are bounded. Splitting then answers only for the rest. So each
round is unbiased, whichever witnesses are known, and the noise vanishes when a few of them decide the answer.
"""

import math
from collections.abc import Iterator
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np

from pals_gui.engines.adjacency import Flags, Realisations
from pals_gui.engines.sampling import kernels
from pals_gui.engines.sampling.sampler import Sampler
from pals_gui.engines.structure import Floats, Ints, Structure

_SURVIVAL, _LEAST_SURVIVAL = 0.35, 0.15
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
        inside, bad, chance = self._event
        population = min(_LEAST_POPULATION, self._sampler.most_rows)
        rows, probability, step = self._worst(population), 1.0, 0.05
        while self._levels[-1] < 1:
            level = min(1.0, self._levels[-1] + step)
            tried = self._sampler.thin(rows.copy(), chance ** (level - self._levels[-1]), bad)
            survivors = tried[inside[self._sampler.judge(tried)]]
            survival = len(survivors) / population
            if survival < _LEAST_SURVIVAL:
                step = (level - self._levels[-1]) / 2
                continue
            self._levels.append(level)
            probability *= survival
            if probability < _SMALLEST:
                return None
            rows = self._renewed(survivors, population, level)
            self._witnesses.learn(survivors[:_LEARNT_AT_A_LEVEL])
            step *= math.log(_SURVIVAL) / math.log(min(survival, _SURVIVAL**0.5))
        return probability

    def rounds(self) -> Iterator[Round]:
        """Endless, and ever larger. To combine them, weigh each by its population."""
        size = max(_LEAST_POPULATION, 4.0 * len(self._levels))
        while True:
            population = int(min(size, self._sampler.most_rows))
            self._witnesses.settle()
            forced = self._witnesses.draw(_FORCED_FOR_EACH_SPLIT * population)
            forced_weights = 1 / (len(forced) * self._witnesses.boost(forced))
            split, weight = self._split(population)
            novel = split[self._witnesses.boost(split) == 0]
            rows = np.concatenate((forced, novel))
            weights = np.concatenate((forced_weights, np.full(len(novel), weight)))
            yield Round(rows, self._sampler.judge(rows), weights, population, weight * len(split))
            self._witnesses.learn(novel)
            size = population * _GROWTH

    def _split(self, population: int) -> tuple[Realisations, float]:
        """The realisations that reach the last level, and the weight of each."""
        inside, bad, chance = self._event
        rows, weight = self._worst(population), 1 / population
        for before, level in pairwise(self._levels):
            self._sampler.thin(rows, chance ** (level - before), bad)
            rows = survivors = rows[inside[self._sampler.judge(rows)]]
            if level == 1 or not len(rows):
                break
            weight *= len(survivors) / population
            rows = self._renewed(survivors, population, level)
            if self._spread:
                self._witnesses.learn(survivors[:_LEARNT_AT_A_LEVEL])
        return rows, weight

    def _renewed(self, survivors: Realisations, population: int, level: float) -> Realisations:
        """Clone the survivors evenly, and shake the clones apart."""
        inside, bad, chance = self._event
        places = (
            np.arange(population) * len(survivors) + self._sampler.random.integers(len(survivors))
        ) // population
        return self._sampler.shake(survivors[places], self._order, chance**level, bad, inside)

    def _worst(self, count: int) -> Realisations:
        """Every element that can be bad is."""
        return self._sampler.draw(count, np.ceil(self._event.chance), self._event.bad)

"""Breed tours by edge assembly, this project's version of Nagata and Kobayashi's crossover.

Where two tours differ, their arcs form alternating cycles. A child is one parent with one such
cycle taken from the other, and with the stray loops that this leaves patched back in. A child
replaces only the parent that it resembles, which keeps the population varied for a long time.
"""

import math
import random
from collections.abc import Iterator

import numpy as np

from multislot.ticks import Array

_CHILDREN = 8


def _cycles(after: list[int]) -> list[list[int]]:
    seen, cycles = [False] * len(after), []
    for vertex in range(len(after)):
        if not seen[vertex]:
            cycle = []
            while not seen[vertex]:
                seen[vertex] = True
                cycle.append(vertex)
                vertex = after[vertex]
            cycles.append(cycle)
    return cycles


def _patch(
    costs: list[list[float]], near: list[list[int]], after: list[int], before: list[int]
) -> float:
    """Merge the cycles in place, by swaps that use a promising arc. Return what that costs."""
    cycles, added = _cycles(after), 0.0
    while len(cycles) > 1:
        cycles.sort(key=len)
        smallest = cycles.pop(0)
        inside, least, swap = set(smallest), math.inf, (0, 0)
        for a in smallest:
            row, next_a = costs[a], after[a]
            for next_b in near[a]:
                if next_b not in inside:
                    b = before[next_b]
                    change = row[next_b] - row[next_a] + costs[b][next_a] - costs[b][next_b]
                    if change < least:
                        least, swap = change, (a, b)
        if least == math.inf:
            return math.inf
        a, b = swap
        after[a], after[b] = after[b], after[a]
        before[after[a]], before[after[b]] = a, b
        next(cycle for cycle in cycles if b in cycle).extend(smallest)
        added += least
    return added


def evolve(costs: Array, near: Array, tours: list[Array], seed: int) -> Iterator[Array | None]:
    """Breed until the tours stop improving. After each pairing, yield a best tour or None."""
    rng, table, close = random.Random(seed), costs.tolist(), near.tolist()
    population = []
    for tour in tours:
        place = np.argsort(tour)
        after, before = np.roll(tour, -1)[place], np.roll(tour, 1)[place]
        population.append((float(costs[tour, after[tour]].sum()), after.tolist(), before.tolist()))

    best, idle = min(member[0] for member in population), 0
    while idle < 5:
        idle += 1
        rng.shuffle(population)
        for i, (length, mother, mother_before) in enumerate(population):
            father = population[i - 1][1]
            exchanges = [c for c in _cycles([mother_before[k] for k in father]) if len(c) > 1]
            for exchange in rng.sample(exchanges, min(len(exchanges), _CHILDREN)):
                after, before, child = mother.copy(), mother_before.copy(), length
                for j in exchange:
                    after[j], before[father[j]] = father[j], j
                    child += table[j][father[j]] - table[j][mother[j]]
                child += _patch(table, close, after, before)
                if child <= population[i][0]:
                    population[i] = (child, after, before)
            if population[i][0] < length:
                idle = 0
            best = min(best, population[i][0])
            yield np.array(_cycles(population[i][1])[0]) if population[i][0] == best else None

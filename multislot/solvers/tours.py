"""Improve a tour through the jobs and the depots, and share it among the machines.

The one move swaps two neighbouring stretches of the tour, which replaces three arcs and reverses
nothing. Thousands of moves are priced at once, and any that adds no weight may be made.
"""

from bisect import bisect_left

import numpy as np

from multislot.solvers.assignment import Paths
from multislot.ticks import Array


def nearest_neighbour(gaps: Array, start: Array) -> list[int]:
    """Order the jobs by always taking the one that can start soonest."""
    waiting, order = np.argsort(start, kind="stable"), []
    place = 0
    while len(waiting):
        order.append(int(waiting[place]))
        waiting = np.delete(waiting, place)
        place = int(gaps[order[-1], waiting].argmin()) if len(waiting) else 0
    return order


def neighbours(scores: Array, rng: np.random.Generator, count: int = 8) -> Array:
    """Return each vertex's most promising successors, breaking ties at random."""
    count = min(count, len(scores) - 1)
    noisy = scores + 0.3 * rng.random(scores.shape, np.float32)
    return np.argpartition(noisy, count - 1, axis=1)[:, :count]


def swept(costs: Array, tour: Array, near: Array, rng: np.random.Generator) -> Array:
    """Price a batch of moves, and make those that add no weight and are still possible."""
    size = len(tour)
    after, before, place = (np.empty(size, int) for _ in range(3))
    after[tour], before[tour], place[tour] = np.roll(tour, -1), np.roll(tour, 1), np.arange(size)
    leaving = costs[np.arange(size), after]

    # The tour a a' … b b' … c c' becomes a b' … c a' … b c'.
    a = rng.permutation(size)[:200, None, None]
    b = before[near[a[:, :, 0]].reshape(len(a), -1, 1)]
    c = before[near[b[:, :, 0]]]
    change = costs[a, after[b]] - leaving[a] - leaving[b] + costs[b, after[c]] - leaving[c]
    change += costs[c, after[a]]
    i, j, k = np.nonzero(change <= 0)
    moves = np.stack([a[i, 0, 0], b[i, j, 0], c[i, j, k]], axis=1)
    offset = (place[moves] - place[moves[:, :1]]) % size
    valid = (offset[:, 1] > 0) & (offset[:, 1] < offset[:, 2])
    priority = change[i, j, k][valid] + rng.random(valid.sum())

    touched: set[int] = set()
    for move in moves[valid][np.argsort(priority)[:60]].tolist():
        if touched.isdisjoint(move):
            x, y, z = (place[move] + 1).tolist()
            if (x < y) + (y < z) + (z < x) == 2:  # Still in this order round the tour.
                x, y, z = sorted((x, y, z))
                tour = np.concatenate([tour[:x], tour[y:z], tour[x:y], tour[z:]])
                place[tour] = np.arange(size)
                touched.update(move)
    return tour


def as_paths(tour: Array, n: int) -> Paths:
    """Split a tour at its depots, which are the vertices from n up."""
    tour = np.roll(tour, -int(tour.argmax()))
    return [p[1:].tolist() for p in np.split(tour, np.flatnonzero(tour >= n)) if len(p) > 1]


def waits(gaps: Array, path: list[int]) -> Array:
    """Return the earliest slot of each job on a path."""
    return np.append(0, np.cumsum(gaps[path[:-1], path[1:]]))


def cut(gaps: Array, order: list[int], longest: int) -> Paths:
    """Cut an order into the fewest paths that each weigh at most `longest`."""
    slot, paths, first = waits(gaps, order).tolist(), [], 0
    while first < len(order):
        last = bisect_left(slot, slot[first] + longest + 1)
        paths.append(order[first:last])
        first = last
    return paths


def cut_evenly(gaps: Array, order: list[int], machines: int) -> Paths:
    """Cut an order into at most m paths, of which the longest is as short as possible."""
    limits = range(int(waits(gaps, order)[-1]) // machines + 1)
    longest = bisect_left(limits, True, key=lambda limit: len(cut(gaps, order, limit)) <= machines)
    return cut(gaps, order, longest)


def balanced(gaps: Array, paths: Paths, rng: np.random.Generator, tries: int = 30) -> Paths:
    """Swap the tails of the longest path and another, where that evens them out."""
    paths = list(paths)
    for _ in range(tries if len(paths) > 1 else 0):
        lengths = np.array([waits(gaps, path)[-1] for path in paths])
        one = int(np.argmax(lengths + rng.random(len(paths))))
        other = int(rng.choice([i for i in range(len(paths)) if i != one]))
        p, q = paths[one], paths[other]
        i, j = (rng.permutation(len(path))[:150] for path in (p, q))
        first, second = _joined(gaps, p, i, q, j), _joined(gaps, q, j, p, i).T
        score = first.astype(float) ** 2 + second.astype(float) ** 2 + rng.random(second.shape)
        x, y = np.unravel_index(score.argmin(), score.shape)
        if max(first[x, y], second[x, y]) <= lengths[one]:
            paths[one], paths[other] = p[: i[x] + 1] + q[j[y] + 1 :], q[: j[y] + 1] + p[i[x] + 1 :]
    return paths


def _joined(gaps: Array, p: list[int], i: Array, q: list[int], j: Array) -> Array:
    """Return the length of p up to each place i, followed by what comes after each place j in q."""
    slot, following = waits(gaps, q), np.minimum(j + 1, len(q) - 1)
    rest = gaps[np.array(p)[i, None], np.array(q)[following]] + slot[-1] - slot[following]
    return np.asarray(waits(gaps, p)[i, None] + rest * (j + 1 < len(q)))

"""Improve the weight by choosing a slot for every job, and then the best jobs exactly.

Once each job has one slot, "can follow" is an acyclic graph, and its heaviest m paths are an
assignment problem. Scheduled jobs keep their slots and other jobs draw one. Noise on the weights
lets the search leave a local optimum, and now and then the paths are put in a new order.
"""

from dataclasses import dataclass

import numpy as np

from multislot.paper.slot_graph import with_depots
from multislot.solvers import tours
from multislot.solvers.assignment import Paths, heaviest_chains
from multislot.ticks import Array


@dataclass
class Reslotter:
    """The moves of the search for the most weight. Each returns paths that fit in the slots."""

    gaps: Array
    weight: Array
    due: Array
    machines: int
    slots: int
    rng: np.random.Generator

    def walked(self, scores: Array) -> Paths:
        """Follow the arcs of least score from the depot, which is the last row, and back."""
        n = len(self.gaps)
        paths: Paths = []
        waiting, spare = np.ones(n + 1, bool), self.machines * (self.slots - 1)
        while len(paths) < self.machines and waiting[:n].any():
            path = [int(np.where(waiting, scores[n], np.inf)[:n].argmin())]
            while path[-1] != n:
                waiting[path[-1]] = False
                steps = np.append(self.gaps[path[-1]], 0)
                fitting = np.flatnonzero(waiting & (steps <= spare))
                path.append(int(fitting[scores[path[-1], fitting].argmin()]))
                spare -= int(steps[path[-1]])
            paths.append(path[:-1])
        return self.reordered(paths, 0)

    def reordered(self, paths: Paths, sweeps: int) -> Paths:
        """Rearrange the same jobs, even the paths out, and trim those that are still too long."""
        if sweeps:
            job = np.concatenate(paths)
            costs = with_depots(self.gaps[job][:, job], len(paths))
            firsts = np.cumsum([0, *map(len, paths[:-1])])
            tour = np.insert(np.arange(len(job)), firsts, len(job) + np.arange(len(paths)))
            near = tours.neighbours(costs, self.rng)
            for _ in range(sweeps):
                tour = tours.swept(costs, tour, near, self.rng)
            paths = [job[path].tolist() for path in tours.as_paths(tour, len(job))]
        if self.rng.random() < 0.5:
            order = [job for i in self.rng.permutation(len(paths)) for job in paths[i]]
            paths = tours.cut_evenly(self.gaps, order, self.machines)
        return [self._trimmed(path) for path in tours.balanced(self.gaps, paths, self.rng, 3)]

    def _trimmed(self, path: list[int]) -> list[int]:
        waits, sums = tours.waits(self.gaps, path), np.append(0, np.cumsum(self.weight[path]))
        ends = np.searchsorted(waits, waits + self.slots)
        first = int(np.argmax(sums[ends] - sums[:-1]))
        return path[first : ends[first]]

    def reslotted(self, paths: Paths, chance: Array) -> Paths:
        """Return the best paths for one draw of slots, in which each job has this `chance`."""
        n, rng = len(self.gaps), self.rng
        held, drawn = np.full(n, -1), rng.integers(self.slots, size=n)
        for path in paths:
            waits = tours.waits(self.gaps, path)
            held[path] = waits + rng.integers(self.slots - waits[-1])
        kept = np.flatnonzero(held >= 0)
        new = np.flatnonzero((rng.random(n) < np.where(held < 0, chance, 0.2)) & (drawn != held))
        job, slot = np.append(kept, new), np.append(held[kept], drawn[new])

        worth = self.weight[job] * np.exp(0.2 * rng.standard_normal(len(job)))
        # A second copy of a scheduled job is a move, and gains only what may fill its old place.
        worth[len(kept) :] *= np.where(held[new] < 0, 1, 0.5 * rng.random(len(new)))
        follows = (self.gaps[job][:, job] <= slot - slot[:, None]) & (job != job[:, None])
        chains = heaviest_chains(follows, worth, np.lexsort((self.due[job], slot)), self.machines)
        newest = {job[copy]: copy for copy in sorted(copy for chain in chains for copy in chain)}
        paths = [
            [int(job[copy]) for copy in chain if newest[job[copy]] == copy] for chain in chains
        ]
        return [self._trimmed(path) for path in paths if path]

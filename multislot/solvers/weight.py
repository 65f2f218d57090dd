"""The most weight, for any instance."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from multislot.instance import Instance, slot_gaps
from multislot.paper.flow import max_weighted_job
from multislot.paper.greedy import max_job
from multislot.paper.slot_graph import cut_into_slots
from multislot.schedule import Result, Schedule
from multislot.solvers import assignment, tours
from multislot.solvers.assignment import Paths
from multislot.solvers.exact import ExactSearch
from multislot.solvers.relaxation import MOST_JOBS, Estimate, Relaxation, least_per_vertex
from multislot.solvers.reslotting import Reslotter
from multislot.solvers.search import Search
from multislot.ticks import Array
from multislot.validation import positive_integer


def maximize_weight(
    jobs: Instance,
    machines: int = 1,
    slots: int = 1,
    time_limit: float = 10,
    *,
    progress: bool = True,
) -> Result:
    """Schedule the jobs of the greatest total weight.

    With no setups, with one slot, or with every slot gap at most 1, this is exact and needs no
    search. Otherwise it improves a schedule and a bound until they meet, the time is up, or it
    is interrupted.

    Parameters
    ----------
    jobs : Instance
        At most 5,000 jobs if there are setups.
    machines, slots : int, optional
        m and K.
    time_limit : float, optional
        Seconds, for all the work.
    progress : bool, optional
        Show the value and the bound during a long run.

    Returns
    -------
    Result
        Its value is the total weight, and no schedule has more than its bound.

    Examples
    --------
    >>> jobs = Instance([3, 2, 4], [4, 5, 9], weight=[5, 6, 1], setup=12, slot_length=10)
    >>> result = maximize_weight(jobs, machines=1, slots=3)
    >>> result.value, result.optimal
    (11, True)
    """
    machines, slots = positive_integer(machines, "machines"), positive_integer(slots, "slots")
    with Search(jobs, "weight", time_limit, progress) as search:
        if jobs.has_setups:
            _WeightSearch(search, machines, slots).run()
        else:
            _without_setups(search, machines, slots)
    return search.result()


def _left_out(jobs: Instance, chosen: Array | list[int]) -> int:
    return int(jobs.ticks.weight.sum() - jobs.ticks.weight[chosen].sum())


def _without_setups(search: Search, machines: int, slots: int) -> None:
    jobs = search.jobs
    greedy = max_job(jobs, machines, slots).schedule
    if len(greedy) == len(jobs) or np.ptp(jobs.ticks.weight) == 0:
        search.settle(_left_out(jobs, greedy.job), lambda: greedy, "greedy")
    search.offer(_left_out(jobs, greedy.job), lambda: greedy, "greedy")
    best = search.call(lambda: max_weighted_job(jobs, machines, slots)).schedule
    search.settle(_left_out(jobs, best.job), lambda: best, "min-cost flow")


class _WeightSearch:
    """The steps of `maximize_weight` with setups, from the cheapest to the dearest."""

    def __init__(self, search: Search, machines: int, slots: int) -> None:
        self.search, self.jobs, self.available = search, search.jobs, (machines, slots)
        self.n, self.weight = len(self.jobs), self.jobs.ticks.weight
        self.machines, self.rng = min(machines, self.n), np.random.default_rng(0)
        self.offer([[j] for j in np.argsort(-self.weight)[: self.machines].tolist()], "a job each")
        gaps = slot_gaps(self.jobs)
        self.slots = min(slots, int(gaps.max()) * self.n + 1)  # No path needs more.
        if self.slots * self.n > 2**61:
            raise ValueError("slots × jobs must be below 2**61 when the setups are this long")
        self.gaps = np.minimum(gaps, self.slots, out=gaps).astype(np.int64, copy=False)

    def build(self, paths: Paths) -> Schedule:
        return cut_into_slots(self.jobs, paths, *self.available)

    def cost(self, paths: Paths) -> int:
        return _left_out(self.jobs, [job for path in paths for job in path])

    def offer(self, paths: Paths, method: str) -> None:
        self.search.offer(self.cost(paths), lambda: self.build(paths), method)

    def run(self) -> None:
        search, gaps, machines, slots, n = self.search, self.gaps, self.machines, self.slots, self.n
        search.check(grace=0.3)
        order = tours.nearest_neighbour(gaps, self.jobs.ticks.start)
        pieces = tours.cut(gaps, order, slots - 1)
        paths = sorted(pieces, key=lambda path: -self.weight[path].sum())[:machines]
        self.offer(paths, "nearest neighbour")
        self.chain_bound()

        self.moves = Reslotter(gaps, self.weight, self.jobs.ticks.due, machines, slots, self.rng)
        self.chance = np.full(n, min(0.4, 200 / n))
        paths = self.climb(paths, min(n, 30), self.chance)
        while n > MOST_JOBS:
            paths = self.climb(paths, 100, self.chance)

        lp = self.relaxation().solve(search, lambda bound: search.prove(bound, "linear program"))
        improving = self.improve(paths, lp)
        next(improving)
        exact = ExactSearch(search, gaps, machines, slots, self.offer, lambda: next(improving))
        for attempt in count():
            # These are the only arcs that a heavier schedule could use.
            exact.run(lp.bound + lp.reduced <= search.cost - 1, lp, attempt)

    def chain_bound(self) -> None:
        """Each slot of a machine holds one chain of free arcs, so find the heaviest mK chains."""
        machines, free = self.machines, self.gaps == 0
        tracks = min(machines * self.slots, self.n)
        if self.n > MOST_JOBS:  # The chains may outlast the time limit, and this is quick.
            easier = max_weighted_job(self.jobs.replace(setup=None), tracks, 1)
            self.search.prove(_left_out(self.jobs, easier.schedule.job), "ignoring the setups")
        order = np.argsort(self.jobs.ticks.due)
        chains = self.search.call(
            partial(assignment.heaviest_chains, free, self.weight, order, tracks)
        )
        if self.slots == 1 or self.gaps.max() <= 1:
            paths = [[j for chain in chains[i::machines] for j in chain] for i in range(machines)]
            self.search.settle(self.cost(chains), lambda: self.build(paths), "heaviest chains")
        self.search.prove(self.cost(chains), "heaviest chains")

    def relaxation(self) -> Relaxation:
        """Pool the slots: the gaps along all the paths may add up to m(K − 1)."""
        n, gaps, ticks = self.n, np.pad(self.gaps, (0, 1)), self.jobs.ticks
        costs = np.where(gaps < self.slots, 0, np.inf)
        np.fill_diagonal(costs, np.append(self.weight, 0))
        idle = self.rng.random(gaps.shape)
        idle[:n, :n] = self.gaps + (ticks.start - ticks.due[:, None]) / ticks.slot_length
        start = least_per_vertex(idle, 4) | np.eye(n + 1, dtype=bool)
        return Relaxation(costs, self.machines, start, (gaps, self.machines * (self.slots - 1)))

    def climb(self, paths: Paths, steps: int, chance: Array) -> Paths:
        """Reslot again and again, accepting small losses, and return the best paths seen."""
        best, heat = paths, 0.2 * self.weight.mean()
        self.offer(paths, "local search")
        for _ in range(steps):
            self.search.check()
            draw = partial(self.moves.reslotted, paths, chance)
            new = draw() if self.n < 400 else self.search.call(draw)
            if self.cost(new) <= self.cost(paths) + heat * self.rng.exponential():
                paths, best = new, min(new, best, key=self.cost)
                self.offer(new, "local search")
        return best

    def improve(self, paths: Paths, lp: Estimate) -> Iterator[None]:
        """Take turns to start afresh from the program's solution and to polish a good schedule."""
        chance = np.where(lp.used.diagonal()[:-1] < 0.999, 1, self.chance)
        elite = [paths]
        while True:
            scores = lp.reduced / self.weight.mean() + 0.01 * self.rng.random(lp.used.shape)
            starts = [
                self.moves.walked(scores - lp.used * self.rng.random(lp.used.shape))
                for _ in range(2)
            ]
            starts += [self.moves.reordered(start, 3) for start in starts]
            elite.append(self.climb(min(starts, key=self.cost), 10, chance))
            yield
            elite = sorted(elite, key=self.cost)[:4]
            pick = int(self.rng.integers(len(elite)))
            start = self.moves.reordered(elite[pick], int(self.rng.integers(3)))
            elite[pick] = min(self.climb(start, 15, chance), elite[pick], key=self.cost)
            yield

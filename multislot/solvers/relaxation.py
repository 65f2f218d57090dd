"""A linear program over the arcs between jobs, for both objectives.

Vertex n is a depot that m paths leave and enter. Every job has one arc in and one arc out; a loop
means that the job is left out. A *cut* says that a set of jobs is entered from outside unless its
leading job is left out, which forbids cycles that miss the depot. The program starts with a few
arcs and no cuts, and gains those that it misses. The bound is computed here, over all arcs, from
the dual values. It holds for any such values, so it does not rest on the LP solver's accuracy.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from multislot.solvers.search import Search
from multislot.ticks import Array

MOST_JOBS = 1200  # Beyond this, the program is too slow to be of use.
_SCALE = 10**6  # The maximum flow needs integers.


def least_per_vertex(scores: Array, count: int) -> Array:
    """Mark the `count` finite arcs of least score out of each vertex, and into each."""
    count = min(count, len(scores) - 1)
    chosen = np.zeros(scores.shape, bool)
    for axis in (0, 1):
        least = np.argpartition(scores, count, axis).take(range(count), axis)
        np.put_along_axis(chosen, least, True, axis)
    return chosen & np.isfinite(scores)


def _violated_cuts(used: Array) -> Iterator[tuple[Array, int]]:
    """Yield sets of jobs that less flow enters than their leading job needs."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    depot, need = len(used) - 1, 1 - used.diagonal()
    tail, head = np.nonzero(used > 1e-6)
    capacity = np.rint(used[tail, head] * _SCALE).astype(np.int64) * (tail != head)
    network = SimpleMaxFlow()
    network.add_arcs_with_capacity(tail, head, capacity)
    settled = need < 0.02
    for job in np.argsort(-need[:depot], kind="stable").tolist():
        if settled[job] or network.solve(depot, job) != network.OPTIMAL:
            continue
        if network.optimal_flow() < (need[job] - 0.02) * _SCALE:
            members = np.zeros(len(used), bool)
            members[network.get_sink_side_min_cut()] = True
            members[[job, depot]] = True, False  # Any set without the depot gives a true cut.
            settled |= members
            yield members, job


@dataclass(frozen=True)
class Estimate:
    """What the program knows after a round.

    Attributes
    ----------
    bound : float
        No m paths cost less.
    reduced : ndarray
        Paths that use an arc cost at least `bound` plus this.
    used : ndarray
        How much of each arc the solution uses.
    """

    bound: float
    reduced: Array
    used: Array

    @property
    def scores(self) -> Array:
        """How promising each arc is; less is better."""
        return np.asarray(self.reduced - self.used)


class Relaxation:
    """Minimise `costs` over m paths, within a `budget` on the sum of their gaps if one is given.

    `start` marks the first arcs, which must hold a solution.
    """

    def __init__(
        self, costs: Array, machines: int, start: Array, budget: tuple[Array, int] | None = None
    ) -> None:
        from ortools.linear_solver.pywraplp import Solver

        self._costs, self._budget = costs, budget
        self._unit = max(float(np.median(costs[np.isfinite(costs)])), 1.0)
        if budget:
            self._unit = float(costs.diagonal().max())
        self._degree = np.append(np.ones(len(costs) - 1), machines)
        self._lp = Solver.CreateSolver("GLOP")
        self._out = [self._lp.Constraint(d, d) for d in self._degree]
        self._in = [self._lp.Constraint(d, d) for d in self._degree]
        self._spent = self._lp.Constraint(-math.inf, budget[1] if budget else 0)
        self._variables: list[Any] = []
        self._tail = self._head = np.zeros(0, int)
        self._cuts: list[Any] = []
        self._members, self._leaders = np.zeros((0, len(costs)), bool), np.zeros(0, int)
        self._add_arcs(start & np.isfinite(costs))

    @staticmethod
    def _link(cuts: Any, members: Array, leaders: Array, variables: Any, arcs: Any) -> None:
        tail, head = arcs
        enters = members[:, head] & ~members[:, tail]
        enters |= (tail == head) & (head == leaders[:, None])
        for cut, arc in np.argwhere(enters).tolist():
            cuts[cut].SetCoefficient(variables[arc], 1)

    def _add_arcs(self, chosen: Array) -> None:
        tail, head = np.nonzero(chosen)
        variables = [self._lp.NumVar(0, math.inf, "") for _ in tail]
        objective = self._lp.Objective()
        for variable, j, k in zip(variables, tail.tolist(), head.tolist(), strict=True):
            objective.SetCoefficient(variable, self._costs[j, k] / self._unit)
            self._out[j].SetCoefficient(variable, 1)
            self._in[k].SetCoefficient(variable, 1)
            if self._budget:
                self._spent.SetCoefficient(variable, float(self._budget[0][j, k]))
        self._link(self._cuts, self._members, self._leaders, variables, (tail, head))
        self._variables += variables
        self._tail, self._head = np.append(self._tail, tail), np.append(self._head, head)

    def _add_cuts(self, found: list[tuple[Array, int]]) -> None:
        members, leaders = (np.array(column) for column in zip(*found, strict=True))
        cuts = [self._lp.Constraint(1, math.inf) for _ in found]
        self._link(cuts, members, leaders, self._variables, (self._tail, self._head))
        self._cuts += cuts
        self._members = np.vstack([self._members, members])
        self._leaders = np.append(self._leaders, leaders)

    def _price(self) -> tuple[Estimate, Array]:
        """Return the bound that the dual values give, and what each arc would add to the cost."""
        from scipy.sparse import csr_array

        out, into, cuts, (spent,) = (
            np.array([row.dual_value() for row in rows]) * self._unit
            for rows in (self._out, self._in, self._cuts, [self._spent])
        )
        active = cuts > 0
        members, cuts = self._members[active], cuts[active]
        # A cut pays every arc into its set, less those that start inside it.
        inside = csr_array(members.T * cuts) @ members.astype(float)
        reduced = self._costs - out[:, None] - into - inside.diagonal() + inside
        np.subtract.at(reduced, (self._leaders[active],) * 2, cuts)
        terms = [out * self._degree, into * self._degree, cuts]
        if self._budget and spent < 0:
            reduced -= spent * self._budget[0]
            terms.append(np.array([spent * self._budget[1]]))
        cheapest = reduced.min(axis=1)
        total = np.concatenate([*terms, cheapest * self._degree])
        bound = total.sum() - 1e-11 * np.abs(total).sum() - 1e-6  # Room for rounding error.
        used = np.zeros(reduced.shape)
        used[self._tail, self._head] = [x.solution_value() for x in self._variables]
        return Estimate(float(bound), reduced - cheapest[:, None], used), reduced / self._unit

    def _rounds(self, search: Search) -> Iterator[Estimate]:
        """Solve again and again, adding the cuts or the arcs that are missing."""
        rng, after_cuts = np.random.default_rng(0), False
        while True:
            self._lp.SetSolverSpecificParametersAsString(
                f"use_preprocessing:0 use_scaling:0 use_dual_simplex:{after_cuts:d}"
            )
            if search.call(self._lp.Solve, self._lp.InterruptSolve) != self._lp.OPTIMAL:
                return
            estimate, missing = self._price()
            yield estimate
            missing[self._tail, self._head] = np.inf
            missing[missing > -1e-7] = np.inf
            # Cuts and arcs take turns, because a warm start needs one kind of change at a time.
            arcs_next = after_cuts and np.isfinite(missing).any()
            found = [] if arcs_next else list(_violated_cuts(estimate.used))
            if after_cuts := bool(found):
                self._add_cuts(found)
            elif np.isfinite(missing).any():
                self._add_arcs(least_per_vertex(missing + 1e-8 * rng.random(missing.shape), 2))
            else:
                return

    def solve(self, search: Search, prove: Callable[[int], None]) -> Estimate:
        """Run all the rounds, hand each bound to `prove`, and return the best estimate."""
        best = Estimate(0, self._costs, np.zeros(self._costs.shape))
        for estimate in self._rounds(search):
            prove(math.ceil(estimate.bound))
            if estimate.bound >= best.bound - 1e-4:
                best = estimate
        return best

    def _charge(self, costs: Array) -> None:
        arcs = self._tail, self._head
        for i in np.flatnonzero(costs[arcs] != self._costs[arcs]):
            cost = costs[self._tail[i], self._head[i]]
            self._lp.Objective().SetCoefficient(self._variables[i], cost / self._unit)
        self._costs = costs

    def dive(
        self, search: Search, estimate: Estimate, bonus: float, rng: np.random.Generator
    ) -> Array:
        """Favour some half-used arcs and solve again, three times, and return the `scores`.

        The program often blends several quite different tours. Each dive leans toward one.
        """
        true_costs = self._costs
        for _ in range(3):
            odds = np.where(estimate.used < 0.99, estimate.used, 0).ravel() ** 4
            if not (undecided := int((odds > 1e-8).sum())):
                break
            costs = self._costs.copy()
            costs.flat[rng.choice(len(odds), min(undecided, 10), False, odds / odds.sum())] -= bonus
            self._charge(costs)
            estimate = [estimate, *islice(self._rounds(search), 4)][-1]
        self._charge(true_costs)
        return estimate.scores

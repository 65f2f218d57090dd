"""What each exercise asks for, and how to find the right answer."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from multislot import examples
from multislot.instance import Instance, slot_gaps
from multislot.paper.flow import flow_network, max_weighted_job
from multislot.paper.greedy import max_job
from multislot.paper.hardness import from_digraph
from multislot.paper.slot_graph import cut_into_slots
from multislot.schedule import Schedule
from multislot.solvers.slots import minimize_slots
from multislot.solvers.weight import maximize_weight


@dataclass(frozen=True)
class Calculation:
    """A question with one number for its answer."""

    answer: Callable[[], Any]
    hint: str


@dataclass(frozen=True)
class Program:
    """A function to write. It takes an instance, and its answer is read as a schedule.

    The answer is right if that schedule is feasible and has the same `score` as the `optimum`.
    """

    returns: str
    instance: Callable[[int, int], Instance]
    as_schedule: Callable[[Instance, Any], Schedule]
    optimum: Callable[[Instance], Schedule]
    score: Callable[[Schedule], str]
    shrinks: bool = True  # Whether a subset of an instance is a fair question too.


def _plain(n: int, seed: int) -> Instance:
    jobs = examples.random_jobs(n, [n, seed], slot_length=10, longest=5)
    return jobs.replace(weight=jobs.weight % 9 + 1, names="ABCDEFG"[:n])


def _with_setups(longest: int, slot_length: int = 10) -> Callable[[int, int], Instance]:
    def draw(n: int, seed: int) -> Instance:
        setup = np.random.default_rng([seed, n, 1]).integers(longest, size=(n, n), endpoint=True)
        return _plain(n, seed).replace(weight=None, setup=setup, slot_length=slot_length)

    return draw


def _hidden_path(n: int, seed: int) -> Instance:
    rng = np.random.default_rng([n, seed])
    setup = (rng.random((n, n)) > 0.3).astype(int)
    for arc in pairwise(rng.permutation(n)):
        setup[arc] = 0
    return Instance([1] * n, [1] * n, setup=setup, names="ABCDEFG"[:n])


def _one_track(jobs: Instance, chosen: Any) -> Schedule:
    chosen = list(chosen)
    return Schedule(jobs, chosen, [0] * len(chosen), [0] * len(chosen))


def _slot_per_job(jobs: Instance, slots: Any) -> Schedule:
    return Schedule(jobs, range(len(jobs)), [0] * len(jobs), list(slots))


def _orders(jobs: Instance, orders: Any, machines: int) -> Schedule:
    orders = [list(order) for order in orders]
    if sorted(job for order in orders for job in order) != list(range(len(jobs))):
        raise ValueError("every job must appear exactly once")
    return cut_into_slots(jobs, orders, machines)


def _slots(plan: Schedule) -> str:
    return f"slots used: {plan.slots_used}"


def _best_order(instance: Callable[[int, int], Instance], shrinks: bool) -> Program:
    return Program(
        "a list of all the job indices, in order",
        instance,
        lambda jobs, order: _orders(jobs, [order], 1),
        lambda jobs: minimize_slots(jobs).schedule,
        _slots,
        shrinks,
    )


def _hot_kilns() -> Instance:
    return examples.kilns(setups=True)


TASKS: dict[str, Calculation | Program] = {
    "completion time": Calculation(
        lambda: cut_into_slots(_hot_kilns(), [[6, 2]]).slot[1] * 24 + _hot_kilns().due[2],
        "When is the kiln ready after G and its setup? C can only end at 6, 30, 54, …",
    ),
    "arcs between jobs": Calculation(
        lambda: flow_network(examples.kilns(), 1, 1).number_of_edges() - 3 * 7 - 1,
        "For each job, count those that start at or after its end. Touching is allowed.",
    ),
    "one track": Calculation(
        lambda: max_job(examples.kilns(), 1, 1).value,
        "Go by due time, and keep a job if it starts at or after the end of the last one kept.",
    ),
    "gap": Calculation(
        lambda: slot_gaps(Instance([2, 4], [7, 5], setup=24, slot_length=10))[0, 1],
        "Work out (d_j + s + p_k − d_k) / L. A whole number is not rounded up any further.",
    ),
    "cut a path": Calculation(
        lambda: cut_into_slots(_hot_kilns(), [[0, 6, 2, 5, 1, 4, 3]]).slots_used,
        "Add up g along the order. Is the number of slots the same as the weight?",
    ),
    "reduction": Calculation(
        lambda: cut_into_slots(from_digraph(examples.digraph()), [range(5)]).slots_used,
        "A step along an arc moves on one slot, and any other step moves on two.",
    ),
    "chains": Calculation(
        lambda: -(-minimize_slots(_hot_kilns().replace(slot_length=100)).value // 2),
        "Cover the free arcs with as few chains as you can, and share those between the machines.",
    ),
    "earliest_slots": Program(
        "a list with the slot r of each job, counting from 0",
        _with_setups(22),
        _slot_per_job,
        lambda jobs: cut_into_slots(jobs, [range(len(jobs))]),
        lambda plan: f"r = {plan.slot.tolist()}",
    ),
    "best_track": Program(
        "a list of job indices",
        _plain,
        _one_track,
        lambda jobs: max_weighted_job(jobs, 1, 1).schedule,
        lambda plan: f"weight {plan.weight}",
    ),
    "assign_slots": Program(
        "a list with the slot of each job, counting from 0",
        _plain,
        _slot_per_job,
        lambda jobs: minimize_slots(jobs).schedule,
        _slots,
    ),
    "longest_chain": Program(
        "a list of job indices",
        _with_setups(3),
        _one_track,
        lambda jobs: maximize_weight(jobs, 1, 1).schedule,
        lambda plan: f"jobs: {len(plan)}",
    ),
    "best_order": _best_order(_with_setups(25), shrinks=True),
    "recover_order": _best_order(_hidden_path, shrinks=False),
    "two_machines": Program(
        "two lists of job indices, one order for each machine",
        _with_setups(3, slot_length=13),
        lambda jobs, orders: _orders(jobs, orders, 2),
        lambda jobs: minimize_slots(jobs, 2).schedule,
        _slots,
    ),
}

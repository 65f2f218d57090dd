"""MAX_WEIGHTED_JOB (§3.1): the most weight, by a minimum-cost flow.

`flow_network` and `flow_steps` are the flow as taught, with up to n² arcs.
`max_weighted_job` reaches the same value on the smaller network of `timeline`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import TYPE_CHECKING

from multislot.instance import Instance
from multislot.paper.timeline import heaviest_jobs
from multislot.paper.tracks import count_tracks, from_tracks, pack
from multislot.schedule import Result, Schedule
from multislot.ticks import Number

if TYPE_CHECKING:
    import networkx as nx

Vertex = str | tuple[int, str]
Arc = tuple[Vertex, Vertex]


def flow_network(jobs: Instance, machines: int, slots: int) -> "nx.DiGraph":
    """Build the network whose cheapest flow is the best schedule.

    Job j is an arc from ``(j, "in")`` to ``(j, "out")`` of capacity 1 and cost −w_j. An arc
    joins j to k where k can follow j. Each unit of flow from ``"s"`` to ``"t"`` is one track,
    and the arc from s straight to t carries the tracks that stay empty.

    Parameters
    ----------
    jobs : Instance
        Without setups.
    machines, slots : int

    Returns
    -------
    networkx.DiGraph
        With the ``demand``, ``capacity`` and ``weight`` that ``networkx.min_cost_flow`` reads.
        Costs are integers, in units of ``graph["weight_unit"]``.

    Examples
    --------
    >>> import networkx as nx
    >>> jobs = Instance([3, 2, 4], [4, 5, 9], weight=[5, 6, 1])
    >>> nx.min_cost_flow_cost(flow_network(jobs, machines=1, slots=1))
    -7
    """
    import networkx as nx

    tracks = count_tracks(jobs, machines, slots, "flow_network")
    network = nx.DiGraph(weight_unit=jobs.ticks.weight_unit)
    network.add_node("s", demand=-tracks)
    network.add_node("t", demand=tracks)
    network.add_edge("s", "t", capacity=tracks, weight=0)
    for j, weight in enumerate(jobs.ticks.weight.tolist()):
        network.add_edge("s", (j, "in"), capacity=1, weight=0)
        network.add_edge((j, "in"), (j, "out"), capacity=1, weight=-weight)
        network.add_edge((j, "out"), "t", capacity=1, weight=0)
    for j, k in permutations(range(len(jobs)), 2):
        if jobs.ticks.due[j] <= jobs.ticks.start[k]:
            network.add_edge((j, "out"), (k, "in"), capacity=1, weight=0)
    return network


@dataclass(frozen=True)
class FlowStep:
    """One augmenting `path`, its `gain`, the arcs it `undid`, and the `flow` and schedule after."""

    path: tuple[Vertex, ...]
    gain: Number
    undid: tuple[Arc, ...]
    flow: frozenset[Arc]
    schedule: Schedule


def _tracks_of(flow: set[Arc]) -> list[list[int]]:
    following = dict(flow)
    tracks = []
    for vertex in sorted(head for tail, head in flow if tail == "s"):
        track = []
        while isinstance(vertex, tuple):
            track.append(vertex[0])
            vertex = following[following[vertex]]
        tracks.append(track)
    return tracks


def flow_steps(jobs: Instance, machines: int, slots: int) -> Iterator[FlowStep]:
    """Follow the flow one cheapest augmenting path at a time, while a path gains weight.

    Parameters
    ----------
    jobs : Instance
        Without setups.
    machines, slots : int

    Yields
    ------
    FlowStep
        After step i, the schedule is the best one on i tracks.
    """
    import networkx as nx

    residual = flow_network(jobs, machines, slots)
    tracks = residual.nodes["t"]["demand"]
    flow: set[Arc] = set()
    for _ in range(tracks):
        cost, path = nx.single_source_bellman_ford(residual, "s", "t")
        if cost >= 0:
            return
        undid = tuple((head, tail) for tail, head in pairwise(path) if (head, tail) in flow)
        for tail, head in pairwise(path):
            # A used arc turns round, so that a later path can take the choice back.
            residual.add_edge(head, tail, weight=-residual[tail][head]["weight"])
            residual.remove_edge(tail, head)
            flow ^= {(head, tail) if (head, tail) in undid else (tail, head)}
        gain = -cost * jobs.ticks.weight_unit
        schedule = from_tracks(jobs, _tracks_of(flow), machines, slots)
        shown = int(gain) if gain.denominator == 1 else float(gain)
        yield FlowStep(tuple(path), shown, undid, frozenset(flow), schedule)


def max_weighted_job(jobs: Instance, machines: int, slots: int) -> Result:
    """Schedule the jobs of the greatest total weight (§3.1).

    It takes O(mK · n log n) time and O(n) memory.

    Parameters
    ----------
    jobs : Instance
        Without setups.
    machines, slots : int
        m and K.

    Returns
    -------
    Result
        Optimal. Its value is the total weight.

    Raises
    ------
    ValueError
        If there are setups, or m or K is not a positive integer.

    Examples
    --------
    >>> jobs = Instance([3, 2, 4], [4, 5, 9], weight=[5, 6, 1])
    >>> max_weighted_job(jobs, machines=1, slots=1).value
    7
    """
    tracks = count_tracks(jobs, machines, slots, "max_weighted_job")
    schedule = pack(jobs, heaviest_jobs(jobs, tracks), machines, slots)
    return Result(schedule.weight, schedule.weight, "min-cost flow", schedule, "weight")

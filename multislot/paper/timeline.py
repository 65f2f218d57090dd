"""The flow of §3.1 as it is run: on a time line, with O(n) arcs.

The vertices are moments in time. An idle arc joins each to the next, and each job is an arc
from its start to its end. Only the moments between maximal sets of overlapping jobs matter, so
all others are merged away.
"""

import numpy as np

from multislot.instance import Instance
from multislot.paper.tracks import depth, sort_times
from multislot.ticks import Array

Network = tuple[Array, Array, Array, Array]


def _job_arcs(jobs: Instance) -> tuple[Array, Array]:
    """Return each job's first and last vertex. A new vertex begins where an end follows a start."""
    n = len(jobs)
    _, order = sort_times(np.concatenate([jobs.ticks.due, jobs.ticks.start]))  # Ends first in ties.
    is_start = order >= n
    vertex = np.zeros(2 * n, np.int64)
    vertex[order[1:]] = np.cumsum(is_start[:-1] & ~is_start[1:])
    return vertex[n:], vertex[:n]


def _arcs(tail: Array, head: Array, weight: Array, tracks: int) -> Network:
    """Return the tails, heads, capacities and costs of the job arcs and then the idle arcs."""
    idle = np.arange(head.max())
    return (
        np.concatenate([tail, idle]),
        np.concatenate([head, idle + 1]),
        np.concatenate([np.ones_like(tail), np.full_like(idle, tracks)]),
        np.concatenate([-weight, np.zeros_like(idle)]),
    )


def _shortest_paths(tail: Array, head: Array, capacity: Array, cost: Array, units: int) -> Array:
    """Send one unit at a time along a cheapest path, and return the flow on each arc."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    arcs, sink = len(tail), int(head.max())
    # These potentials fall fast enough along the line to make every reduced cost non-negative.
    drop = np.zeros(sink + 1, np.int64)
    np.minimum.at(drop, head, cost)
    potential = np.cumsum(drop).astype(float)

    # Each arc and its reverse, sorted by tail as scipy's sparse format wants them.
    tails, order = sort_times(np.concatenate([tail, head]))
    heads = np.concatenate([head, tail])[order]
    place = np.empty_like(order)
    place[order] = np.arange(2 * arcs)
    reverse = place[(order + arcs) % (2 * arcs)]
    room = np.concatenate([capacity, np.zeros_like(capacity)])[order]
    costs = np.concatenate([cost, -cost])[order].astype(float)
    open_costs = np.where(room > 0, costs, np.inf)
    first_arc = np.searchsorted(tails, np.arange(sink + 2)).astype(np.int32)
    graph = csr_array((costs.copy(), heads.astype(np.int32), first_arc), shape=(sink + 1,) * 2)

    arc_into = np.zeros(sink + 1, np.int64)
    reduced = open_costs + potential[tails] - potential[heads]
    for _ in range(units):
        graph.data = reduced
        distance, previous = dijkstra(graph, indices=0, return_predecessors=True)
        potential += distance
        reduced = open_costs + potential[tails] - potential[heads]

        tight = np.flatnonzero(reduced == 0)
        tight = tight[previous[heads[tight]] == tails[tight]]
        arc_into[heads[tight]] = tight
        vertices, vertex, before = [], sink, previous.data
        while vertex:
            vertices.append(vertex)
            vertex = before[vertex]
        path = arc_into[vertices]

        room[path] -= 1
        room[reverse[path]] += 1
        full = path[room[path] == 0]
        open_costs[full] = reduced[full] = np.inf
        open_costs[reverse[path]], reduced[reverse[path]] = costs[reverse[path]], 0
    return room[place[arcs:]]


def _cost_scaling(tail: Array, head: Array, capacity: Array, cost: Array, units: int) -> Array:
    """Find the same flow with OR-Tools, whose time hardly grows with the number of units."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tail, head, capacity, cost)
    solver.set_node_supply(0, units)
    solver.set_node_supply(int(head.max()), -units)
    if solver.solve() != solver.OPTIMAL:
        return _shortest_paths(tail, head, capacity, cost, units)
    return np.asarray(solver.flows(arcs))


def heaviest_jobs(jobs: Instance, tracks: int) -> Array:
    """Return the indices of the heaviest set of jobs of which at most `tracks` ever overlap."""
    if depth(jobs) <= tracks:
        return np.arange(len(jobs))
    tail, head = _job_arcs(jobs)
    weight, vertices = jobs.ticks.weight, int(head.max()) + 1
    # Shortest paths cost one search a track. Cost scaling slows down on a long time line,
    # and multiplies the costs by the number of vertices, which must not overflow.
    many_tracks = tracks > 50 + vertices / 25 and int(weight.max()) * vertices**2 < 2**60
    solve = _cost_scaling if many_tracks else _shortest_paths
    return np.flatnonzero(solve(*_arcs(tail, head, weight, tracks), tracks)[: len(jobs)])

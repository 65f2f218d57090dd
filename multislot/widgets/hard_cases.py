"""Widgets for the hard cases: the reduction, and what longer setups do to the solver."""

from itertools import pairwise, permutations

import ipywidgets as ui
import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from multislot import plots
from multislot.display import counted
from multislot.experiments.baselines import slot_bounds
from multislot.instance import Instance, slot_gaps
from multislot.paper.hardness import from_digraph
from multislot.solvers.slots import minimize_slots
from multislot.ticks import Exact, narrowed
from multislot.widgets.explorer import Explorer, axes_at, named, require_small, slider


def hamiltonian_path(source: nx.DiGraph | Instance) -> Explorer:
    """Switch arcs on and off, and see when the n jobs fit in n slots.

    Parameters
    ----------
    source : networkx.DiGraph or Instance
        At most 10 vertices. An instance gives an arc wherever its slot gap is at most 1.

    Returns
    -------
    Explorer
    """
    jobs = source if isinstance(source, Instance) else from_digraph(source)
    require_small(jobs, 10)
    n, gaps = len(jobs), slot_gaps(jobs)
    arcs = {f"arc{j}_{k}": (jobs.name(j), jobs.name(k)) for j, k in permutations(range(n), 2)}
    controls = {
        key: ui.ToggleButton(
            bool(gaps[pair] <= 1), description=" → ".join(arc), layout={"width": "auto"}
        )
        for (key, arc), pair in zip(arcs.items(), permutations(range(n), 2), strict=True)
    }

    def draw(figure: Figure, **switched_on: bool) -> str:
        graph = nx.DiGraph()
        graph.add_nodes_from(jobs.names)
        graph.add_edges_from(arcs[key] for key, on in switched_on.items() if on)
        for key, on in switched_on.items():
            controls[key].button_style = "primary" if on else ""
        result = minimize_slots(from_digraph(graph), progress=False)
        order = result.schedule.job.tolist()
        path = [jobs.name(j) for j in order]
        left, right = axes_at(figure, (0.01, 0.02, 0.36, 0.86), (0.45, 0.3, 0.53, 0.4))
        plots.digraph(graph, left, path=path, title="The digraph")
        verdict = "They fit" if result.value == n else "They do not fit"
        plots.schedule(result, right, fold=False, title=f"{verdict} in {counted(n, 'slot')}")
        if result.value == n:
            return f"{named(jobs, order, ' → ')} is a Hamiltonian path, so each slot has a job."
        missing = " and ".join(f"{u} → {v}" for u, v in pairwise(path) if not graph.has_edge(u, v))
        return f"No Hamiltonian path: the jobs need {result.value} slots. Try adding {missing}."

    return Explorer("Which arcs can you switch off and still fill every slot?", controls, draw, 3.4)


def longer_setups(jobs: Instance, machines: int = 1) -> Explorer:
    """Stretch the setups, and watch the method, the bounds and the fewest slots change.

    Parameters
    ----------
    jobs : Instance
        If it has no setups, every setup starts at a quarter of the slot.
    machines : int, optional
        Where the slider starts.

    Returns
    -------
    Explorer
    """
    require_small(jobs)
    base = (jobs if jobs.has_setups else jobs.replace(setup=jobs.slot_length / 4)).ticks

    def draw(figure: Figure, percent: int, machines: int) -> str:
        setup = narrowed(np.asarray(base.setup, object) * percent)
        stretched = jobs.replace(setup=Exact(setup, base.per_unit * 100))
        result = minimize_slots(stretched, machines, time_limit=2, progress=False)
        found = "optimum" if result.optimal else "best found"
        left, right = axes_at(figure, (0.13, 0.16, 0.25, 0.74), (0.54, 0.16, 0.44, 0.74))
        values = slot_bounds(stretched, machines) | {found: result.value}
        plots.bars(values, left, label="slots", title="Three bounds")
        plots.schedule(result, right, fold=True, title=counted(int(result.value), "slot"))
        largest = int(slot_gaps(stretched).max(initial=0))
        return f"The largest slot gap is {largest}. Result: {result.summary()}."

    controls = {
        "percent": slider("setups, in %", 100, 0, 600, 10),
        "machines": slider("machines m", machines, 1, max(machines, 3)),
    }
    question = "As the setups grow, which bound is the first to fall behind the optimum?"
    return Explorer(question, controls, draw, 3.8)

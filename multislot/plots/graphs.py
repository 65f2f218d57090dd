"""The flow network, the graph G, and digraphs, with each job in a fixed place."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, permutations
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch

from multislot.display import number_text
from multislot.instance import Instance, slot_gaps
from multislot.paper import flow
from multislot.plots import style
from multislot.plots.style import BLUE, FAINT, FONT_SIZE, GREY, INK, ON_WHITE, RED, write

if TYPE_CHECKING:
    import networkx as nx

Places = Mapping[Any, tuple[float, float]]
_RADIUS = 14  # Of a vertex, in points.


def _canvas(ax: Axes | None, height: float, title: str | None) -> Axes:
    ax = style.prepared(ax, height, title)
    ax.set_axis_off()
    return ax


def _radius(ax: Axes, vertices: int) -> float:
    return min(_RADIUS, 0.75 * min(style.size_in_points(ax)) / max(vertices, 1))


def _arrows(
    ax: Axes, at: Places, arcs: Iterable[Any], bend: float = 0, gap: float = 0, **options: Any
) -> None:
    gap = gap or _radius(ax, len(at))
    ends = [(at[tail], at[head]) for tail, head in arcs]
    if len(ends) > 150:  # Arrowheads would be slow, and lost in the crowd.
        ax.add_collection(LineCollection(ends, color=options["color"], linewidth=0.3))
        return
    for tail, head in ends:
        arrow = FancyArrowPatch(
            tail, head, arrowstyle="-|>", mutation_scale=15, connectionstyle=f"arc3,rad={bend}",
            **{"shrinkA": gap, "shrinkB": gap} | options,
        )  # fmt: skip
        ax.add_artist(arrow).set_in_layout(False)


def _vertices(ax: Axes, at: Places, names: Mapping[Any, str], ringed: Sequence[int] = ()) -> None:
    radius = _radius(ax, len(names))
    ax.scatter(
        [at[v][0] for v in names], [at[v][1] for v in names], (2 * radius) ** 2, zorder=5,
        c=["white" if isinstance(v, str) else style.job_colour(v) for v in names],
        edgecolors=INK, linewidths=[3.5 if v in ringed else 1 for v in names], clip_on=False,
    )  # fmt: skip
    for vertex, name in names.items() if radius > 6 else ():
        size = min(FONT_SIZE, radius * (1.15 if len(name) < 3 else 0.7))
        write(ax, *at[vertex], style.shortened(name, 7), fontsize=size)


def _ring(ax: Axes, vertices: Sequence[Any], stretch: float) -> dict[Any, tuple[float, float]]:
    """Place the vertices clockwise on an ellipse, where no straight arc can hit a third one."""
    ax.set(xlim=(-stretch - 0.2, stretch + 0.2), ylim=(-1.18, 1.2), aspect="equal")
    angles = -np.pi / 2 - 2 * np.pi * (np.arange(len(vertices)) + 0.5) / max(len(vertices), 1)
    return {v: (stretch * np.cos(a), np.sin(a)) for v, a in zip(vertices, angles, strict=True)}


def _cost_label(instance: Instance, job: int) -> str:
    return f"{style.shortened(instance.name(job), 10)} −{number_text(instance.weight[job])}"


def flow_network(
    instance: Instance,
    ax: Axes | None = None,
    *,
    step: flow.FlowStep | None = None,
    title: str | None = None,
) -> Axes:
    """Draw the network of §3.1, with each job's arc where the job lies in time.

    Parameters
    ----------
    instance : Instance
        Without setups.
    ax : Axes, optional
    step : FlowStep, optional
        Show its flow in black, its new arcs in thick blue, and those it undid in dashed red.
    title : str, optional

    Returns
    -------
    Axes
    """
    ax, n = _canvas(ax, 4.2, title), len(instance)
    at: dict[Any, tuple[float, float]] = {"s": (-0.14, n * 0.75 - 0.5), "t": (1.14, n / 4 - 0.5)}
    for side, times in (("in", instance.start), ("out", instance.due)):
        # Extra room before each end keeps short jobs long enough for their labels.
        ended = np.searchsorted(np.sort(instance.due), times, "right")
        across = (times / instance.slot_length + ended / max(n, 1)) / 2
        at |= {(j, side): (x, j) for j, x in enumerate(across)}
    ax.set(xlim=(-0.21, 1.21), ylim=(n - 0.5, -0.6))

    used, undid = (step.flow, set(step.undid)) if step else (frozenset(), set())
    new = used & set(pairwise(step.path)) if step else set()
    idle = set(flow.flow_network(instance, 1, 1).edges) - used - undid - {("s", "t")}
    outer = {arc for arc in idle if "s" in arc or "t" in arc}
    ax.add_collection(
        LineCollection(
            [(at[u], at[v]) for u, v in outer], color="#dedede" if step else "#b0b0b0", lw=1
        )
    )
    layers: list[tuple[Any, dict[str, Any]]] = [
        (idle - outer, {"color": FAINT if step else GREY, "linewidth": 1}),
        (used - new, {"color": INK, "linewidth": 1.8, "zorder": 3}),
        (new, {"color": BLUE, "linewidth": 3.2, "zorder": 3}),
        (undid, {"color": RED, "linewidth": 2, "linestyle": "--", "zorder": 3}),
    ]
    for arcs, look in layers:
        into_sink = {arc for arc in arcs if arc[1] == "t"}
        _arrows(ax, at, sorted(arcs - into_sink, key=str), gap=4, **look)
        _arrows(ax, at, sorted(into_sink), gap=4, shrinkB=_RADIUS, **look)

    spans = np.reshape([(at[j, "in"], at[j, "out"]) for j in range(n)], (-1, 2, 2))
    ax.scatter(spans[..., 0], spans[..., 1], s=45, c="white", edgecolors=INK, zorder=4)
    for j, ((left, y), (right, _)) in enumerate(spans):
        box = {"facecolor": style.job_colour(j), "edgecolor": "none", "pad": 1.5}
        size = min(FONT_SIZE - 1, 170 / n)
        write(ax, 0.56 * left + 0.44 * right, y, _cost_label(instance, j), bbox=box, fontsize=size)
    _vertices(ax, at, {"s": "s", "t": "t"})
    return ax


def timeline_network(
    instance: Instance, ax: Axes | None = None, *, title: str | None = None
) -> Axes:
    """Draw the smaller network: a vertex per moment, idle arcs between them, an arc per job.

    Parameters
    ----------
    instance : Instance
    ax : Axes, optional
    title : str, optional

    Returns
    -------
    Axes
    """
    ax = _canvas(ax, 3.0, title)
    times = np.union1d(instance.start, instance.due)
    at = {time: (float(i), 0.0) for i, time in enumerate(times)}
    ax.set(xlim=(-0.5, max(len(times), 1) - 0.5), ylim=(-1.15, 1.15))
    _arrows(ax, at, pairwise(times), gap=11, color=GREY)
    curve = np.linspace(0, np.pi, 30)
    for j in range(len(instance)):
        left, right = at[instance.start[j]][0], at[instance.due[j]][0]
        rise = (-1) ** j * (0.35 + 1.3 * min((right - left) / len(times), 0.5))
        x, y = (left + right - (right - left) * np.cos(curve)) / 2, rise * np.sin(curve)
        ax.plot(x, y, color=INK, linewidth=5.5)  # An outline, as pale colours vanish in grey.
        ax.plot(x, y, color=style.job_colour(j), linewidth=4)
        write(ax, (left + right) / 2, rise, _cost_label(instance, j), bbox=ON_WHITE)
    ax.scatter(range(len(times)), [0] * len(times), 520, c="white", edgecolors=INK, zorder=5)
    for time, place in at.items():
        write(ax, *place, instance.time_text(time), fontsize=FONT_SIZE - 2)
    return ax


def _weighted_arcs(ax: Axes, at: Places, arcs: Sequence[tuple[Any, ...]]) -> None:
    """Draw (tail, head, weight, on a cycle). A positive weight goes where its arc has most room."""
    along = np.linspace(0, 1, 21)[:, None]
    curves = []
    for tail, head, weight, on_cycle in arcs:
        bend, colour, width = (0.25, BLUE, 1.4) if on_cycle else (0.0, INK, 2.4)
        dash = "--" if weight else "-"
        _arrows(ax, at, [(tail, head)], bend, color=colour, lw=width, ls=dash, zorder=3)
        dx, dy = step = np.subtract(at[head], at[tail])
        curves.append(
            at[tail] + along * step + 2 * along * (1 - along) * bend * np.array([dy, -dx])
        )
    for i, (_, _, weight, on_cycle) in enumerate(arcs if len(at) <= 20 else ()):
        if weight:
            others = np.concatenate([list(at.values()), *curves[:i], *curves[i + 1 :]])
            distance = np.linalg.norm(curves[i][4:14, None] - others, axis=2)
            distance[:, : len(at)] -= 0.25  # A vertex is wider than an arc.
            room = distance.min(axis=1)
            x, y = curves[i][4 + room.argmax()]
            write(ax, x, y, str(weight), bbox=ON_WHITE, color=BLUE if on_cycle else INK)


def slot_graph(
    instance: Instance,
    ax: Axes | None = None,
    *,
    path: Sequence[int] | None = None,
    cycles: Sequence[Sequence[int]] = (),
    title: str | None = None,
) -> Axes:
    """Draw G. Arcs of weight 0 are solid, and positive ones are dashed and show their weight.

    Parameters
    ----------
    instance : Instance
    ax : Axes, optional
    path : sequence of int, optional
        The jobs of an s–t path. Without one, the arcs of weight 0 stand out.
    cycles : sequence of sequences of int, optional
        Drawn in thin blue, with a thick ring on the first job of each, its proxy.
    title : str, optional

    Returns
    -------
    Axes
    """
    ax, n, gaps = _canvas(ax, 4.0, title), len(instance), slot_gaps(instance)
    at = _ring(ax, ["s", *range(n), "t"], 1.4)
    pairs = list(permutations(range(n), 2))
    faint = [(j, k) for j, k in pairs if j < k] + [(end, j) for end in "st" for j in range(n)]
    ax.add_collection(LineCollection([(at[u], at[v]) for u, v in faint], color="#e6e6e6", lw=0.8))
    if path is None:
        _arrows(ax, at, [arc for arc in pairs if gaps[arc] == 0], color=INK, lw=1.5, zorder=3)
    steps: list[Any] = [] if path is None else list(pairwise(["s", *path, "t"]))
    around = [arc for cycle in cycles if len(cycle) > 1 for arc in pairwise([*cycle, cycle[0]])]
    arcs = [(u, v, 0 if u == "s" or v == "t" else gaps[u, v], False) for u, v in steps]
    _weighted_arcs(ax, at, arcs + [(u, v, gaps[u, v], True) for u, v in around])
    names: dict[Any, str] = dict(enumerate(instance.names))
    _vertices(ax, at, names | {"s": "s", "t": "t"}, [cycle[0] for cycle in cycles])
    return ax


def digraph(
    graph: "nx.DiGraph",
    ax: Axes | None = None,
    *,
    path: Sequence[Any] = (),
    title: str | None = None,
) -> Axes:
    """Draw a digraph with its vertices on a circle.

    Parameters
    ----------
    graph : networkx.DiGraph
    ax : Axes, optional
    path : sequence of vertices, optional
        Drawn thick. A step of it that is no arc of the graph is dashed and red.
    title : str, optional

    Returns
    -------
    Axes
    """
    ax = _canvas(ax, 3.4, title)
    at, index = _ring(ax, range(len(graph)), 1.1), {vertex: i for i, vertex in enumerate(graph)}
    arcs = {(index[u], index[v]) for u, v in graph.edges if u != v}
    steps = set(pairwise(index[vertex] for vertex in path))
    _arrows(ax, at, sorted(arcs - steps), 0.1, color=GREY, linewidth=1)
    _arrows(ax, at, sorted(arcs & steps), 0.1, color=INK, linewidth=3)
    _arrows(ax, at, sorted(steps - arcs), 0.1, color=RED, linewidth=2, linestyle="--")
    _vertices(ax, at, {i: str(vertex) for vertex, i in index.items()})
    return ax

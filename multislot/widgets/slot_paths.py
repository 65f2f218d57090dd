"""Widgets for §4: slot gaps, Lemma 1, and paths through G."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from multislot import plots
from multislot.display import counted, number_text
from multislot.instance import Instance, slot_gaps
from multislot.paper import chekuri_pal
from multislot.paper.slot_graph import broken_triangle, cut_into_slots
from multislot.widgets.explorer import Explorer, axes_at, menu, named, require_small, slider

_GRAPH_AND_SCHEDULE = (0.01, 0.02, 0.51, 0.9), (0.65, 0.16, 0.33, 0.74)


def _time_slider(jobs: Instance, label: str, value: Any, high: Any, lowest: int = 0) -> Any:
    step = jobs.time(1)
    return slider(label, value, lowest * step, max(high, value), step)


def _setup(jobs: Instance, j: int, k: int) -> float:
    return jobs.time(jobs.setup_ticks(j, k))


def _too_few(jobs: Instance, needed: int) -> Explorer:
    def draw(_figure: Figure) -> str:
        raise ValueError(f"this widget needs {needed} jobs, and there are {len(jobs)}")

    return Explorer("What happens between jobs?", {}, draw, 1.0)


def slot_gap(jobs: Instance, j: int = 0, k: int = 1) -> Explorer:
    """Move d, p, s and L for two jobs, and watch g_jk jump.

    Parameters
    ----------
    jobs : Instance
    j, k : int, optional
        The jobs whose times the sliders start from.

    Returns
    -------
    Explorer
    """
    if len(jobs) < 2:
        return _too_few(jobs, 2)
    pair, length = jobs.subset([j, k]), jobs.slot_length
    first, second = pair.names

    def draw(figure: Figure, d_j: float, s: float, p_k: float, d_k: float, L: float) -> str:
        p_j = min(pair.processing[0], d_j)
        moved = Instance([p_j, p_k], [d_j, d_k], None, s, L, pair.names)
        g = int(slot_gaps(moved)[0, 1])
        ax = axes_at(figure, (0.08, 0.2, 0.9, 0.62))[0]
        # A job's colour follows from its index, so put the two back at theirs.
        is_j = np.arange(len(jobs)) == j
        padded = Instance(
            np.where(is_j, p_j, p_k), np.where(is_j, d_j, d_k), None, s, L, jobs.names
        )
        plots.gap(padded, j, k, ax)
        numbers = "ceil(({} + {} + {} − {}) / {})".format(*map(number_text, (d_j, s, p_k, d_k, L)))
        when = f"{counted(g, 'slot')} later" if g else "in the same slot"
        return f"g = {numbers} = {g}: {second} can follow {first} {when}."

    controls = {
        "d_j": _time_slider(jobs, f"d of {first}", pair.due[0], length, 1),
        "s": _time_slider(jobs, "setup s", _setup(jobs, j, k), 3 * length),
        "p_k": _time_slider(jobs, f"p of {second}", pair.processing[1], length, 1),
        "d_k": _time_slider(jobs, f"d of {second}", pair.due[1], length, 1),
        "L": _time_slider(jobs, "slot length L", length, 2 * length, 1),
    }
    return Explorer("How long can the setup grow before g goes up by one?", controls, draw, 2.4)


def triangle(jobs: Instance, j: int = 0, i: int = 1, k: int = 2) -> Explorer:
    """Move the setups among three jobs until Lemma 1 fails.

    Parameters
    ----------
    jobs : Instance
    j, i, k : int, optional
        The first job, the one in between, and the last.

    Returns
    -------
    Explorer
    """
    if len(jobs) < 3:
        return _too_few(jobs, 3)
    first, middle, last = jobs.subset([j, i, k]).names

    def draw(figure: Figure, direct: float, to_middle: float, from_middle: float) -> str:
        setup = np.zeros((len(jobs), len(jobs)))
        setup[j, k], setup[j, i], setup[i, k] = direct, to_middle, from_middle
        moved = jobs.replace(setup=setup)
        g = slot_gaps(moved)
        holds = g[j, k] <= g[j, i] + g[i, k]
        slots = int(max(g[j, k], g[j, i] + g[i, k], 2)) + 1
        above, below = axes_at(figure, (0.06, 0.62, 0.92, 0.25), (0.06, 0.14, 0.92, 0.25))
        for ax, path, gap in ((above, [j, k], g[j, k]), (below, [j, i, k], g[j, i] + g[i, k])):
            title = f"{named(moved, path, ' → ')}: {counted(gap, 'slot')} on"
            plots.schedule(cut_into_slots(moved, [path], 1, slots), ax, fold=False, title=title)
        if not holds:
            above.set_title("Lemma 1 fails", loc="right", color=plots.style.RED, fontsize=14)
        metric = moved.setup_ticks(j, k) <= moved.setup_ticks(j, i) + moved.setup_ticks(i, k)
        return (
            f"The setups {'obey' if metric else 'break'} the triangle inequality. "
            f"For g it {'holds' if holds else 'fails'}: "
            f"{g[j, k]} {'≤' if holds else '>'} {g[j, i]} + {g[i, k]}."
        )

    length = jobs.slot_length
    around = _setup(jobs, j, i) + _setup(jobs, i, k)
    controls = {
        "direct": _time_slider(
            jobs, f"s {first} → {last}", _setup(jobs, j, k), 4 * length + around
        ),
        "to_middle": _time_slider(jobs, f"s {first} → {middle}", _setup(jobs, j, i), length),
        "from_middle": _time_slider(jobs, f"s {middle} → {last}", _setup(jobs, i, k), length),
    }
    question = "Lengthen the direct setup. Does the lemma fail as soon as its assumption does?"
    return Explorer(question, controls, draw, 3.2)


def _round_in_words(jobs: Instance, step: chekuri_pal.Round) -> str:
    chosen = step.chosen
    if chosen.position is None:
        kind, fate = (
            "cycle",
            f"Their cycles merge, and {jobs.name(chosen.proxies[0])} stays a proxy",
        )
    else:
        kind, fate = "detour", "Their cycles join the path"
    return (
        f"The sparsest choice is the {kind} through {named(jobs, chosen.proxies, ' → ')}, with "
        f"density {chosen.weight}/{len(chosen.proxies)}. {fate}. "
        f"Proxies left: {len(step.cycles)} of {step.proxies_before}."
    )


def chekuri_pal_rounds(jobs: Instance) -> Explorer:
    """Step through the rounds of Chekuri–Pál: the path, the cycles, their proxies, the density.

    Parameters
    ----------
    jobs : Instance

    Returns
    -------
    Explorer
    """
    require_small(jobs)
    metric = broken_triangle(slot_gaps(jobs)) is None
    steps = list(chekuri_pal.rounds(jobs)) if metric else []

    def draw(figure: Figure, step: int) -> str:
        if not metric:
            chekuri_pal.min_slots_approx(jobs)  # Its error names the three jobs.
        path = steps[step - 1].path if step else ()
        cycles = steps[step - 1].cycles if step else tuple((j,) for j in range(len(jobs)))
        plan = cut_into_slots(jobs, [path])
        left, right = axes_at(figure, *_GRAPH_AND_SCHEDULE)
        plots.slot_graph(jobs, left, path=path, cycles=cycles, title=f"After round {step}")
        plots.schedule(
            plan, right, fold=True, title=f"The path: {counted(plan.slots_used, 'slot')}"
        )
        if not step:
            return "The path is s → t. Each job is a cycle of its own, and its proxy (thick ring)."
        return _round_in_words(jobs, steps[step - 1])

    question = "Which jobs will the first round take, and at what density?"
    return Explorer(question, {"step": slider("round", 0, 0, len(steps))}, draw)


def order_jobs(jobs: Instance) -> Explorer:
    """Order the jobs by hand, and see the path cut into slots.

    Parameters
    ----------
    jobs : Instance

    Returns
    -------
    Explorer
    """
    require_small(jobs)
    gaps, order = slot_gaps(jobs), list(range(len(jobs)))
    options = list(zip(jobs.names, order, strict=True))
    controls = {f"place{i}": menu(f"{i + 1}.", options, i) for i in order}

    def draw(figure: Figure, **chosen: int) -> str:
        for place, job in enumerate(chosen.values()):
            if job != order[place]:  # The job that was here takes the newcomer's old place.
                other = order.index(job)
                order[place], order[other] = job, order[place]
                controls[f"place{other}"].value = order[other]
                break
        plan = cut_into_slots(jobs, [order])
        left, right = axes_at(figure, *_GRAPH_AND_SCHEDULE)
        plots.slot_graph(jobs, left, path=order, title="Your path")
        plots.schedule(plan, right, fold=True, title=counted(plan.slots_used, "slot"))
        weights = [int(gaps[arc]) for arc in pairwise(order)]
        return (
            f"{named(jobs, order, ' → ')} weighs {' + '.join(map(str, weights)) or 0} = "
            f"{sum(weights)}, and takes {counted(plan.slots_used, 'slot')}."
        )

    question = "How few slots can you reach? Choosing a job swaps it into that place."
    return Explorer(question, controls, draw)

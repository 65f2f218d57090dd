"""How long a widget takes to redraw, on the running example."""

from collections.abc import Iterator
from statistics import median

import multislot as ms
from benchmarks.measure import Row, timed
from multislot import widgets


def rows() -> Iterator[Row]:
    """Move one control of each widget back and forth, and time each redraw."""
    plain, hot = ms.examples.kilns(), ms.examples.kilns(setups=True)
    cases = [
        (widgets.place_jobs, plain, "job1", [(1, 1), (1, 2)]),
        (widgets.flow_steps, plain, "step", [1, 2]),
        (widgets.greedy_steps, plain, "step", range(1, 8)),
        (widgets.slot_gap, hot, "s", [0, 30, 60]),
        (widgets.triangle, hot, "direct", [0, 30, 60]),
        (widgets.chekuri_pal_rounds, hot, "step", range(1, 6)),
        (widgets.order_jobs, hot, "place0", range(1, 7)),
        (widgets.hamiltonian_path, ms.examples.digraph(), "arc0_2", [False, True]),
        (widgets.longer_setups, hot, "percent", range(0, 601, 50)),
    ]
    times = {}
    for make, source, name, values in cases:
        control = make(source).controls[name]
        times[make.__name__] = 1000 * median(
            timed(setattr, control, "value", v)[0] for v in [*values] * 3
        )
    slowest = max(times, key=times.__getitem__)
    measured = f"{min(times.values()):.0f}–{times[slowest]:.0f} ms"
    yield Row(
        f"median redraw of each of {len(cases)} widgets",
        "≤ 200 ms",
        measured,
        times[slowest] <= 200,
    )

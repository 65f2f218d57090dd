"""Interactive pictures for the chapters. Each takes any small instance."""

from multislot.widgets.explorer import Explorer
from multislot.widgets.no_setups import flow_steps, greedy_steps, place_jobs
from multislot.widgets.slot_paths import chekuri_pal_rounds, order_jobs, slot_gap, triangle

__all__ = [
    "Explorer",
    "chekuri_pal_rounds",
    "flow_steps",
    "greedy_steps",
    "order_jobs",
    "place_jobs",
    "slot_gap",
    "triangle",
]

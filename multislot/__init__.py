"""Just-in-time scheduling with periodic time slots."""

from multislot import examples
from multislot.files.reading import read_jobs
from multislot.files.storage import load_instance, save_instance
from multislot.files.writing import write_schedule
from multislot.instance import Instance, slot_gaps
from multislot.paper.chekuri_pal import min_slots_approx
from multislot.paper.flow import flow_network, max_weighted_job
from multislot.paper.greedy import max_job
from multislot.paper.slot_graph import slot_graph
from multislot.schedule import Result, Schedule, check
from multislot.solvers.slots import minimize_slots
from multislot.solvers.weight import maximize_weight

__all__ = [
    "Instance",
    "Result",
    "Schedule",
    "check",
    "examples",
    "flow_network",
    "load_instance",
    "max_job",
    "max_weighted_job",
    "maximize_weight",
    "min_slots_approx",
    "minimize_slots",
    "read_jobs",
    "save_instance",
    "slot_gaps",
    "slot_graph",
    "write_schedule",
]

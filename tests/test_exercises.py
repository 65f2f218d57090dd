import json
from pathlib import Path

import numpy as np
import pytest

import multislot as ms
from multislot import exercises
from multislot.exercises.tasks import TASKS, Calculation
from multislot.experiments.baselines import nearest_neighbour

SOLUTIONS = sorted(Path(__file__).parent.parent.glob("notebooks/solutions/*.ipynb"))
CALCULATIONS = {
    "completion time": (54, 30), "arcs between jobs": (13, 12), "one track": (3, 4), "gap": (3, 4),
    "cut a path": (6, 5), "reduction": (7, 5), "chains": (2, 4),
}  # fmt: skip


def first_fit_by_due_time(jobs):
    *_, last = ms.paper.greedy.greedy_steps(jobs, 1, len(jobs), "first fit")
    return last.schedule.slot[np.argsort(last.schedule.job)]


def in_order(jobs):
    return range(len(jobs))


WRONG = [
    ("earliest_slots", in_order),
    (
        "earliest_slots",
        lambda j: ms.paper.slot_graph.cut_into_slots(j.replace(setup=None), [in_order(j)]).slot,
    ),
    ("best_track", lambda jobs: ms.max_job(jobs, 1, 1).schedule.job),
    ("best_track", in_order),
    ("assign_slots", in_order),
    ("assign_slots", first_fit_by_due_time),
    ("longest_chain", lambda jobs: ms.max_job(jobs.replace(setup=None), 1, 1).schedule.job),
    ("best_order", lambda jobs: nearest_neighbour(jobs).schedule.job),
    ("best_order", lambda jobs: [0]),
    ("recover_order", lambda jobs: nearest_neighbour(jobs).schedule.job),
    ("two_machines", lambda jobs: [ms.minimize_slots(jobs).schedule.job, []]),
    ("two_machines", lambda jobs: [in_order(jobs)[::2], in_order(jobs)[1::2]]),
]


@pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
def test_the_worked_solution_is_accepted(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    first, *_, last = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    definitions, call = last.rsplit("\n", 1)
    scope = {}
    exec(f"{first}\n{definitions}", scope)
    assert eval(call, scope).status == "right"


def test_every_exercise_is_tested():
    assert set(TASKS) == set(CALCULATIONS) | {name for name, _ in WRONG}
    assert len(SOLUTIONS) == sum(not isinstance(task, Calculation) for task in TASKS.values())


@pytest.mark.parametrize("name", CALCULATIONS)
def test_calculations(name):
    verdicts = [exercises.check(name, answer).status for answer in (*CALCULATIONS[name], None)]
    assert verdicts == ["right", "wrong", "not attempted"]


@pytest.mark.parametrize(("name", "function"), WRONG)
def test_usual_mistakes_get_a_small_drawn_counterexample(name, function):
    verdict = exercises.check(name, function)
    assert verdict.status == "wrong"
    assert 2 <= len(verdict.counterexample) <= 4
    assert "<img" in verdict._repr_html_()
    pasted = eval(verdict.message.split("jobs = ")[1], {"ms": ms})
    assert pasted.replace(names=verdict.counterexample.names) == verdict.counterexample


def test_stubs_and_crashes_do_not_raise():
    def stub(jobs):
        raise NotImplementedError

    assert exercises.check("best_track", stub).status == "not attempted"
    assert exercises.check("best_track", lambda jobs: None).status == "not attempted"
    assert "ZeroDivisionError" in exercises.check("best_track", lambda jobs: 1 // 0).message
    assert "a list of job indices" in exercises.check("best_track", lambda jobs: 7).message

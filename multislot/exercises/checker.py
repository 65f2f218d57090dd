"""Try a student's answer, and explain a failure on a smallest instance."""

import base64
import io
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from multislot import schedule
from multislot.display import counted, escape
from multislot.exercises.tasks import TASKS, Calculation, Program
from multislot.instance import Instance
from multislot.schedule import Schedule

_TRIES_BY_SIZE = {1: 3, 2: 60, 3: 100, 4: 100, 5: 50, 6: 25, 7: 12}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The checker's reply. It is true when the answer is right, and draws any counterexample."""

    status: Literal["right", "wrong", "not attempted"]
    message: str
    counterexample: Instance | None = None
    yours: Schedule | None = None
    optimum: Schedule | None = None

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour = {"right": "#007a59", "wrong": "#c81e1e"}.get(self.status, "#888888")
        style = f"border-left:4px solid {colour};padding-left:8px;white-space:pre-wrap"
        page = f'<div style="{style}">{escape(self.message)}</div>'
        if self.optimum is not None:
            picture = base64.b64encode(self._picture(self.optimum)).decode()
            page += f'<img alt="The counterexample" src="data:image/png;base64,{picture}">'
        return page

    def _picture(self, optimum: Schedule) -> bytes:
        from matplotlib.figure import Figure

        from multislot import plots

        jobs = optimum.instance
        figure = Figure(figsize=(9.5, 5), layout="constrained")
        axes = figure.subplot_mosaic(
            [["jobs", "setups" if jobs.has_setups else "jobs"], ["yours", "best"]]
        )
        plots.jobs(jobs, axes["jobs"], weights=bool(jobs.weight.max() > 1), title="The jobs")
        if jobs.has_setups:
            plots.setup_matrix(jobs, axes["setups"])
        if self.yours is None:
            plots.schedule(Schedule(jobs, [], [], []), axes["yours"], title="Yours: no schedule")
        else:
            plots.schedule(self.yours, axes["yours"], title="Yours")
        plots.schedule(optimum, axes["best"], title="The optimum")
        output = io.BytesIO()
        figure.savefig(output, format="png", dpi=90)
        return output.getvalue()


_NOT_ATTEMPTED = Verdict("not attempted", "Not attempted yet. Fill in the cell, and run it again.")


def _source(jobs: Instance) -> str:
    parts = [f"{jobs.processing.tolist()}, {jobs.due.tolist()}, {jobs.weight.tolist()}"]
    if jobs.has_setups:
        parts.append(f"setup={jobs.ticks.setup.tolist()}")
    return f"ms.Instance({', '.join(parts)}, slot_length={jobs.slot_length})"


def _failure(task: Program, function: Callable[..., Any], jobs: Instance) -> Verdict | None:
    optimum, yours, doing = task.optimum(jobs), None, "Your function raised"
    try:
        answer = function(jobs)
        if answer is None and len(jobs) == 1:
            return _NOT_ATTEMPTED
        doing = f"It should return {task.returns}, but {answer!r} gave"
        yours = task.as_schedule(jobs, answer)
    except NotImplementedError:
        return _NOT_ATTEMPTED
    except Exception as error:
        reason = f"{doing} {type(error).__name__}: {error}"
    else:
        if violations := schedule.check(yours).violations:
            reason = f"Your schedule is not feasible: {violations[0].reason}"
        elif task.score(yours) != task.score(optimum):
            reason = f"Yours has {task.score(yours)}, and the optimum has {task.score(optimum)}"
        else:
            return None
    message = f"Not yet: it fails on {counted(len(jobs), 'job')}. {reason}.\njobs = {_source(jobs)}"
    return Verdict("wrong", message, jobs, yours, optimum)


def _shrunk(task: Program, function: Callable[..., Any], failure: Verdict) -> Verdict:
    jobs = failure.counterexample
    if jobs is not None and task.shrinks and len(jobs) > 2:
        for dropped in range(len(jobs)):
            smaller = jobs.subset(j for j in range(len(jobs)) if j != dropped)
            if (verdict := _failure(task, function, smaller)) is not None:
                return _shrunk(task, function, verdict)
    return failure


def check(exercise: str, answer: Any) -> Verdict:
    """Check the answer to an exercise. A wrong or missing answer raises nothing.

    A function is tried on small instances, the smallest first.

    Parameters
    ----------
    exercise : str
        The name that the chapter gives.
    answer : number, function or None

    Returns
    -------
    Verdict

    Examples
    --------
    >>> check("best_track", lambda jobs: [0]).counterexample
    <Instance: 2 jobs, slot length 10, no setups>
    """
    if exercise not in TASKS:
        raise ValueError(f"there is no exercise {exercise!r}; there are {list(TASKS)}")
    task = TASKS[exercise]
    if answer is None or answer is Ellipsis:
        return _NOT_ATTEMPTED
    if isinstance(task, Calculation):
        if isinstance(answer, Real) and answer == task.answer():
            return Verdict("right", f"Right: {answer}.")
        return Verdict("wrong", f"Not {answer!r}. {task.hint}")
    for size, tries in _TRIES_BY_SIZE.items():
        for seed in range(tries):
            if (failure := _failure(task, answer, task.instance(size, seed))) is not None:
                return _shrunk(task, answer, failure)
    return Verdict("right", f"Right on all {sum(_TRIES_BY_SIZE.values())} instances.")

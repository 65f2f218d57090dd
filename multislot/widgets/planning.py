"""A widget to upload a table, try machines, slots and setups, and download the schedule."""

import base64
import io
import os
from functools import lru_cache
from typing import Any

import ipywidgets as ui
from matplotlib.figure import Figure

from multislot import plots
from multislot.files import writing
from multislot.files.reading import Reading, read_table
from multislot.files.times import option_time
from multislot.schedule import Result
from multislot.solvers.slots import minimize_slots
from multislot.solvers.weight import maximize_weight
from multislot.widgets.explorer import Explorer, axes_at, menu

Upload = tuple[str, bytes] | None
_WIDE_LABEL = {"description_width": "initial"}


def _latest(uploads: Any) -> Upload:
    return (uploads[-1]["name"], bytes(uploads[-1]["content"])) if uploads else None


def _as_file(upload: Upload) -> io.BytesIO | None:
    if upload is None:
        return None
    file = io.BytesIO(upload[1])
    file.name = upload[0]
    return file


def _links(result: Result) -> str:
    links = [
        f'<a download="schedule.{form}" style="text-decoration:underline" href="data:application/'
        f'octet-stream;base64,{base64.b64encode(writing.as_bytes(result, form)).decode()}">'
        f"schedule.{form}</a>"
        for form in ("csv", "xlsx", "json")
    ]
    return f"<b>Download:</b> {' · '.join(links)}"


def _field(label: str, example: str) -> Any:
    return ui.Text(
        description=label,
        placeholder=example,
        continuous_update=False,
        style=_WIDE_LABEL,
        layout={"width": "210px"},
    )


def _count(label: str) -> Any:
    return ui.BoundedIntText(
        1, min=1, max=10**6, description=label, style=_WIDE_LABEL, layout={"width": "170px"}
    )


def planner(sample: str | os.PathLike[str], time_limit: float = 2) -> Explorer:
    """Schedule an uploaded table, and show what one more machine or slot would buy.

    Parameters
    ----------
    sample : path
        The table to use until one is uploaded.
    time_limit : float, optional
        Seconds for each of the two or three runs behind a picture.

    Returns
    -------
    Explorer
    """
    downloads = ui.HTML()

    @lru_cache(maxsize=1)
    def read(table: Upload, matrix: Upload, setup: str, length: str, start: str) -> Reading:
        option_time(setup or None, "the setup")  # An amount, never the name of a file.
        try:
            return read_table(
                _as_file(table) or sample,
                setups=setup or _as_file(matrix),
                slot_length=length or None,
                slot_start=start or None,
            )
        except OSError as error:
            raise ValueError(f"{error.strerror}; upload a table") from None

    def draw(
        figure: Figure, table: Any, matrix: Any, goal: str, machines: int, slots: int, **typed: str
    ) -> str:
        downloads.value = ""
        reading = read(_latest(table), _latest(matrix), *(text.strip() for text in typed.values()))
        controls["slots"].disabled = goal == "slots"

        def solve(machines: int, slots: int) -> Result:
            if goal == "slots":
                return minimize_slots(reading.jobs, machines, time_limit, progress=False)
            return maximize_weight(reading.jobs, machines, slots, time_limit, progress=False)

        result = solve(machines, slots)
        options = {"as chosen": result, "one more machine": solve(machines + 1, slots)}
        if goal == "weight":
            options["one more slot"] = solve(machines, slots + 1)
        values = {name + " (unproven)" * (not r.optimal): r.value for name, r in options.items()}
        above, below = axes_at(figure, (0.14, 0.44, 0.82, 0.54), (0.3, 0.1, 0.66, 0.2))
        plots.schedule(result, above, fold=True)
        plots.bars(values, below, label=goal)
        downloads.value = _links(result)
        notes = [f"Note: {text}." for text in reading.notes]
        return "\n".join([reading.summary, *notes, f"Result: {result.summary()}."])

    kinds = ".csv,.tsv,.txt,.xlsx"
    controls = {
        "table": ui.FileUpload(description="Jobs", accept=kinds),
        "matrix": ui.FileUpload(description="Setups", accept=kinds),
        "goal": menu("goal", [("most weight", "weight"), ("fewest slots", "slots")]),
        "machines": _count("machines m"),
        "slots": _count("slots K"),
        "setup": _field("one setup", "such as 15"),
        "length": _field("slot length", "such as 7d"),
        "start": _field("slot start", "such as 06:00"),
    }
    question = "Which would help more: one more machine, or one more slot?"
    return Explorer(question, controls, draw, 5.6, [downloads])

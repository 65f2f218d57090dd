"""Write a schedule as a table, as JSON or as a chart, without ever harming a file."""

import io
import json
import os
import re
import shutil
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from multislot.schedule import Result, Schedule

FORMATS = ("csv", "xlsx", "json", "png", "svg", "pdf")


def check_target(path: str | os.PathLike[str], inputs: Iterable[str]) -> Path:
    """Return where a write would land, or refuse if that is an input or is impossible."""
    target = Path(os.path.realpath(path))
    if target.exists() and any(os.path.exists(old) and target.samefile(old) for old in inputs):
        raise ValueError(f"{path} is an input, and is never overwritten; choose another name")
    if not target.parent.is_dir() or (target.exists() and not target.is_file()):
        raise ValueError(f"cannot write {path}: it must be a file in a folder that exists")
    return target


def replace_file(path: str | os.PathLike[str], data: bytes, inputs: Iterable[str] = ()) -> None:
    """Write beside the old file, and take its place only when the new one is complete."""
    target = check_target(path, inputs)
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def format_of(path: str | os.PathLike[str]) -> str:
    """Return the format that a file's name asks for."""
    form = Path(path).suffix.lower().removeprefix(".")
    if form not in FORMATS:
        raise ValueError(f"cannot write {path}: its name must end in .{', .'.join(FORMATS)}")
    return form


def as_dict(answer: Result | Schedule) -> dict[str, Any]:
    """Return a result or a schedule as plain values, with M1 and slot 1 as people read them."""
    plan = answer.schedule if isinstance(answer, Result) else answer
    keys = ("value", "bound", "optimal", "method", "objective") * isinstance(answer, Result)
    return {key: getattr(answer, key) for key in keys} | {
        "schedule": plan.to_frame().to_dict("records"),
        "left_out": [plan.instance.name(j) for j in plan.left_out],
    }


def _csv(plan: Schedule) -> bytes:
    frame = plan.to_frame()
    # An apostrophe keeps a spreadsheet from running a name as a formula.
    frame["job"] = [re.sub(r"^(?=\s*[=+\-@]|[\t\r])", "'", name) for name in frame["job"]]
    return str(frame.to_csv(index=False, lineterminator="\r\n")).encode("utf-8-sig")


def _workbook(plan: Schedule) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book, output = Workbook(write_only=True), io.BytesIO()
    left_out = plan.instance.subset(plan.left_out).to_frame()
    for title, frame in (("schedule", plan.to_frame()), ("left out", left_out)):
        sheet = book.create_sheet(title)
        sheet.column_dimensions["A"].width = 32
        sheet.append(list(frame.columns))
        for name, *rest in frame.itertuples(index=False):
            cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", name))
            cell.data_type = "s"  # Text, even if it starts with "=".
            sheet.append([cell, *rest])
    book.save(output)
    return output.getvalue()


def _chart(answer: Result | Schedule, plan: Schedule, form: str) -> bytes:
    from matplotlib.figure import Figure

    from multislot import plots

    rows = len(set(zip(plan.machine.tolist(), plan.slot.tolist(), strict=True)))
    figure = Figure(figsize=(12, min(1.5 + 0.65 * rows, 12)), layout="constrained")
    title = answer.summary().split(" (")[0] if isinstance(answer, Result) else None
    plots.schedule(plan, figure.add_subplot(), fold=True, title=title)
    output = io.BytesIO()
    figure.savefig(output, format=form, dpi=120)
    return output.getvalue()


def as_bytes(answer: Result | Schedule, form: str) -> bytes:
    """Return the content of a file in one of the `FORMATS`."""
    plan = answer.schedule if isinstance(answer, Result) else answer
    if form == "json":
        return json.dumps(as_dict(answer), ensure_ascii=False, indent=1).encode()
    if form in ("csv", "xlsx"):
        return _csv(plan) if form == "csv" else _workbook(plan)
    return _chart(answer, plan, form)


def write_schedule(answer: Result | Schedule, path: str | os.PathLike[str]) -> None:
    """Write a schedule to a file. An old file is replaced only once the new one is complete.

    Parameters
    ----------
    answer : Result or Schedule
    path : path
        Its ending picks the format: csv, xlsx, json, png, svg or pdf.

    Raises
    ------
    ValueError
        If the ending is none of those, or the jobs or their setups were read from this file.
    """
    plan = answer.schedule if isinstance(answer, Result) else answer
    replace_file(path, as_bytes(answer, format_of(path)), plan.instance.sources)

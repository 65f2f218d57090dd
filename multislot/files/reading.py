"""From a table of jobs to an `Instance`."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from multislot.display import counted, note
from multislot.files.cells import Dialect, as_text, dialect_of, holds_no_time
from multislot.files.columns import TIMES, Column, find_columns
from multislot.files.setups import is_one_setup, read_setups
from multislot.files.tables import Row, Table, read_tables
from multislot.files.times import Intervals
from multislot.instance import Instance


@dataclass(frozen=True)
class Reading:
    """The `jobs` of a table, a `summary` of how it was read, and `notes` that deserve a look."""

    jobs: Instance
    summary: str
    notes: tuple[str, ...] = ()


def _told_apart(names: list[str]) -> list[str]:
    taken, uses, distinct = set(names), dict.fromkeys(names, 0), []
    for name in names:
        uses[name] += 1
        while uses[name] > 1 and f"{name} ({uses[name]})" in taken:
            uses[name] += 1
        distinct.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
        taken.add(distinct[-1])
    return distinct


def _intervals(draft: Intervals, slot_length: Any, slot_start: Any) -> Intervals:
    """Read the times. Dates such as 01/02/2025 are read both ways, and must give the same jobs."""
    moments = [draft.columns[role] for role in ("start", "due") if role in draft.columns]
    cells = (column.cell(row) for row in draft.rows for column in moments)
    either_way = re.compile(r"(?<![\d/.-])\d\d?[-/.] ?\d\d?[-/.] ?\d\d")
    unsure = draft.dialect.day_first is None and any(
        isinstance(c, str) and either_way.search(c) for c in cells
    )
    readings, errors = [], []
    for day_first in (True, False) if unsure else (draft.dialect.day_first,):
        attempt = replace(draft, dialect=replace(draft.dialect, day_first=day_first), notes=[])
        try:
            attempt.read(slot_length, slot_start)
            readings.append(attempt)
        except ValueError as error:
            errors.append(error)
    if not readings:
        raise min(errors, key=lambda error: "no valid date" in str(error))
    if len(readings) == 2 and Instance(**readings[0].arguments) != Instance(
        **readings[1].arguments
    ):
        draft.read(slot_length, slot_start)  # This names the first date that is in doubt.
    return readings[0]


def _is_total(row: Row, found: dict[str, Column]) -> bool:
    label = found["name"].cell(row) if "name" in found else row[1][0]
    return as_text(label).lower().rstrip(":") in ("total", "totals", "grand total", "sum", "合計")


def _weights(table: Table, column: Column, rows: list[Row], dialect: Dialect) -> Any:
    def positive(cell: Any) -> float:
        if (weight := dialect.number(cell)) <= 0:
            raise ValueError("is not positive, as a weight must be")
        return weight

    return np.array([column.read(table, row, positive) for row in rows])


def read_table(
    source: Any,
    *,
    setups: Any = None,
    slot_length: Any = None,
    slot_start: Any = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> Reading:
    """Do what `read_jobs` does, but return the summary and the notes beside the jobs."""
    tables = read_tables(source, sheet, encoding)
    table, found, body = find_columns(tables, columns)
    times = [found[role] for role in TIMES if role in found]
    total = body.pop() if body and _is_total(body[-1], found) else None
    rows: list[Row] = []
    left_out: list[Row] = []
    for row in body:
        (left_out if all(holds_no_time(c.cell(row)) for c in times) else rows).append(row)
    if left_out and not rows:
        raise ValueError(f"{times[0].place(table, left_out[0])} is no time, and no row has one")

    numeric = times + [found[role] for role in found if role == "weight"]
    dialect = dialect_of(table, (c.cell(row) for row in rows for c in numeric), decimal, day_first)
    intervals = _intervals(Intervals(table, found, rows, dialect), slot_length, slot_start)
    arguments, notes = intervals.arguments, intervals.notes
    if left_out:
        listed = ", ".join(str(row[0]) for row in left_out[:8]) + ", …" * (len(left_out) > 8)
        notes.append(f"left out {counted(len(left_out), 'row')} with no times (row {listed})")
    if table.encoding_guessed:
        notes.append(f"read as {table.form}; if names look wrong, use the option encoding")
    if total:
        notes.append(f"left out row {total[0]}, which is a total")
    if len(tables) > 1:
        notes.append(f"read {table.form} of {len(tables)}; the option sheet picks another")

    given = [f"J{j + 1}" for j in range(len(rows))]
    if "name" in found:
        given = [as_text(found["name"].cell(row)) or f"row {row[0]}" for row in rows]
    names = _told_apart(given)
    if names != given:
        notes.append("repeated names are told apart by (2), (3) and so on")
    if "weight" in found:
        arguments["weight"] = _weights(table, found["weight"], rows, dialect)

    roles = ", ".join(f"{role} = {column.header!r}" for role, column in found.items())
    summary = f"Read {counted(len(rows), 'job')} from {table.name} ({table.form}): {roles}."
    if setups is not None:
        labels = [("job", names), ("job", given)]
        if "family" in found:
            labels.insert(1, ("family", [as_text(found["family"].cell(row)) for row in rows]))
        arguments["setup"], how = read_setups(
            setups, labels, intervals.clock, encoding=encoding, decimal=decimal
        )
        summary += f" Setups: {how}."
    files = [source] + [setups] * (not is_one_setup(setups))
    paths = [os.path.realpath(file) for file in files if isinstance(file, str | os.PathLike)]
    return Reading(Instance(**arguments, names=names, sources=paths), summary, tuple(notes))


def read_jobs(source: Any, **options: Any) -> Instance:
    """Read jobs from CSV, TSV, xlsx or a data frame.

    A job is processing + due, start + end, or start + duration. Name, weight and family are
    optional, and other columns are ignored. ``docs/files.md`` lists every accepted form.

    Parameters
    ----------
    source : path, binary file or pandas.DataFrame
        At most 250 MB, a workbook counted unpacked.
    setups : number, str, path or DataFrame, optional
        One amount, or a matrix or a from/to/setup list between jobs or families.
    slot_length : number or str, optional
        Such as ``480``, ``"24h"`` or ``"7d"``. By default one day for clock times, and the
        latest due time for bare numbers.
    slot_start : number or str, optional
        When a slot begins, such as ``"06:00"``.
    columns : mapping, optional
        Headers by role, such as ``{"start": "Doors", "end": "Curfew", "name": "Band"}``.
    sheet : str, optional
        By default, the first sheet that has jobs.
    encoding : str, optional
    decimal : {".", ","}, optional
    day_first : bool, optional
        These three are needed only where the file leaves them in doubt.

    Returns
    -------
    Instance

    Raises
    ------
    ValueError
        With the row, the column and the value, if a cell cannot be read in exactly one way.

    Examples
    --------
    >>> import pandas as pd
    >>> read_jobs(pd.DataFrame({"title": ["Tea"], "start": ["4:00 PM"], "duration": [30]}))
    <Instance: 1 job, slot length 1440 min, no setups>
    """
    reading = read_table(source, **options)
    for text in reading.notes:
        note(text)
    return reading.jobs

"""Read setups: one number, a matrix, or a from/to list, between jobs or between families."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from multislot.display import counted
from multislot.files.cells import Dialect, as_text, dialect_of, holds_no_time
from multislot.files.columns import Column, squeezed
from multislot.files.tables import HEADER_ROWS, Row, Table, cell_at, read_tables
from multislot.solvers.search import MOST_JOBS_WITH_SETUPS
from multislot.ticks import Array

_LIST_HEADERS = (
    "from fromjob fromfamily before previous predecessor j 前",
    "to tojob tofamily after next successor k 後",
    "setup setups setuptime changeover changeovertime time duration minutes s sjk セットアップ "
    "セットアップタイム 段取り時間",
)
Entry = tuple[str, str, Row, Column]  # From, to, and where the setup stands.


def _amount(cell: Any, dialect: Dialect, clock: bool, unit: float | None = None) -> float:
    kind, value, _ = dialect.time(cell)
    if kind == "date-time" or value < 0:
        raise ValueError("is not a setup, which is a duration of 0 or more")
    if kind != "number" and not clock:
        raise ValueError("has a unit, but the jobs' times are bare numbers")
    return value * unit if unit and clock and kind == "number" else value


def is_one_setup(setups: Any) -> bool:
    """Tell whether `setups` is one amount, such as 10 or "10 min", and not a file or a table."""
    with suppress(ValueError):
        Dialect().time(setups)
        return not (isinstance(setups, str) and os.path.isfile(setups))
    return False


def _list_entries(table: Table) -> Iterator[Entry] | None:
    for position, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        keys = [squeezed(cell) for cell in cells]
        places = [
            [i for i, key in enumerate(keys) if key[0] in names.split()] for names in _LIST_HEADERS
        ]
        if all(places):
            before, after, amount = (found[0] for found in places)
            column = Column(amount, as_text(cells[amount]), keys[amount][1])
            return (
                (as_text(cell_at(row[1], before)), as_text(cell_at(row[1], after)), row, column)
                for row in table.rows[position + 1 :]
            )
    return None


def _matrix_entries(table: Table, known: set[str]) -> Iterator[Entry]:
    top = table.rows[:HEADER_ROWS]
    hits = [len(known.intersection(map(as_text, cells[1:]))) for _, cells in top]
    position = next((i for i, count in enumerate(hits) if count and 2 * count > max(hits)), None)
    if position is None:
        return
    header, body = top[position][1], table.rows[position + 1 :]
    labels = min(
        (next(i for i, c in enumerate(cells) if c is not None) for _, cells in body), default=0
    )
    columns = [Column(i, as_text(cell)) for i, cell in enumerate(header) if i > labels]
    for row in body:
        before = as_text(cell_at(row[1], labels))
        yield from ((before, column.header, row, column) for column in columns)


def _labels(table: Table, known: set[str]) -> set[str]:
    entries = _list_entries(table) or _matrix_entries(table, known)
    return {label for before, after, *_ in entries for label in (before, after)}


def _filled(
    table: Table, keys: Sequence[str], noun: str, clock: bool, decimal: str | None
) -> Array:
    index = {key: i for i, key in enumerate(dict.fromkeys(keys))}
    dialect = dialect_of(table, (cell for _, cells in table.rows for cell in cells), decimal)
    matrix = np.full((len(index), len(index)), np.nan)
    own_setup_counts = len(index) < len(keys)
    for before, after, row, column in _list_entries(table) or _matrix_entries(table, set(index)):
        if before not in index or after not in index or column.cell(row) is None:
            continue
        if before == after and (not own_setup_counts or holds_no_time(column.cell(row))):
            continue
        value = column.read(
            table, row, partial(_amount, dialect=dialect, clock=clock, unit=column.unit)
        )
        pair = index[before], index[after]
        if matrix[pair] != value and not np.isnan(matrix[pair]):
            why = f"differs from an earlier setup from {before!r} to {after!r}"
            raise ValueError(f"{column.place(table, row)} {why}")
        matrix[pair] = value
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal()))
    if len(missing := np.argwhere(np.isnan(matrix))):
        before, after = (list(index)[i] for i in missing[0])
        raise ValueError(
            f"{table.name} has no setup from {noun} {before!r} to {noun} {after!r} "
            f"({counted(len(missing), 'pair')} missing in all)"
        )
    place = [index[key] for key in keys]
    return matrix[np.ix_(place, place)]


def read_setups(
    setups: Any, labels: Sequence[tuple[str, Sequence[str]]], clock: bool, **options: Any
) -> tuple[Any, str]:
    """Return the setups as `Instance` takes them, and how they were read.

    `labels` holds the ways to name the jobs, each a noun and one label per job. The way that
    the table knows best is used.
    """
    if is_one_setup(setups):
        try:
            return _amount(setups, Dialect(), clock), f"{setups} between any two jobs"
        except ValueError as error:
            raise ValueError(f"the setup {setups!r} {error}") from None
    if isinstance(setups, list | tuple | np.ndarray | float):
        return setups, "a matrix in the order of the jobs"
    if len(labels[0][1]) > MOST_JOBS_WITH_SETUPS:
        raise ValueError(f"with setups the limit is {MOST_JOBS_WITH_SETUPS:,} jobs")

    def share_known(choice: tuple[Table, tuple[str, Sequence[str]]]) -> float:
        table, known = choice[0], set(choice[1][1])
        return len(_labels(table, known) & known) / max(len(known), 1)

    tables = read_tables(setups, encoding=options["encoding"])
    table, (noun, keys) = best = max(product(tables, labels), key=share_known)
    if keys and not share_known(best):
        raise ValueError(
            f"{table.name} names none of the jobs, such as {keys[0]!r}, and no family of theirs; "
            "it needs a row and a column of names, or the headers from, to and setup"
        )
    return _filled(table, keys, noun, clock, options["decimal"]), f"from {table.name}, by {noun}"

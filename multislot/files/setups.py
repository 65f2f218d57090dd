"""Read setups: one number, a matrix, or a from/to list, between jobs or between families."""

import os
from collections.abc import Callable, Iterator, Sequence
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
Finder = Callable[[str], int | None]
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


def _matrix_entries(table: Table, find: Finder) -> Iterator[Entry]:
    top = table.rows[:HEADER_ROWS]
    hits = [sum(find(as_text(cell)) is not None for cell in cells[1:]) for _, cells in top]
    position = next((i for i, count in enumerate(hits) if count and 2 * count > max(hits)), None)
    if position is None:
        return
    header, body = top[position][1], table.rows[position + 1 :]

    def labels_in(column: int) -> int:
        if column and find(as_text(cell_at(header, column))) is not None:
            return -1
        return sum(find(as_text(cell_at(cells, column))) is not None for _, cells in body)

    labels = max(range(len(header) + 1), key=labels_in)
    columns = [Column(i, as_text(cell)) for i, cell in enumerate(header) if i != labels]
    for row in body:
        before = as_text(cell_at(row[1], labels))
        yield from ((before, column.header, row, column) for column in columns)


def _finder(keys: Sequence[str]) -> Finder:
    """Number the distinct keys. Case is ignored, unless it tells two of them apart."""
    index = {key: i for i, key in enumerate(dict.fromkeys(keys))}
    folded = {key.casefold(): i for key, i in index.items()}
    return index.get if len(folded) < len(index) else lambda label: folded.get(label.casefold())


def _share_named(table: Table, keys: Sequence[str]) -> float:
    find = _finder(keys)
    entries = _list_entries(table) or _matrix_entries(table, find)
    labels = {label for before, after, *_ in entries for label in (before, after)}
    return len(set(map(find, labels)) - {None}) / max(len(set(keys)), 1)


def _filled(
    table: Table, keys: Sequence[str], noun: str, clock: bool, decimal: str | None
) -> Array:
    distinct, find = list(dict.fromkeys(keys)), _finder(keys)
    dialect = dialect_of(table, (cell for _, cells in table.rows for cell in cells), decimal)
    matrix = np.full((len(distinct), len(distinct)), np.nan)
    own_setup_counts = len(distinct) < len(keys)
    for before, after, row, column in _list_entries(table) or _matrix_entries(table, find):
        pair = find(before), find(after)
        if None in pair or column.cell(row) is None:
            continue
        if pair[0] == pair[1] and (not own_setup_counts or holds_no_time(column.cell(row))):
            continue
        value = column.read(
            table, row, partial(_amount, dialect=dialect, clock=clock, unit=column.unit)
        )
        if matrix[pair] != value and not np.isnan(matrix[pair]):
            why = f"differs from an earlier setup from {before!r} to {after!r}"
            raise ValueError(f"{column.place(table, row)} {why}")
        matrix[pair] = value
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal()))
    if len(missing := np.argwhere(np.isnan(matrix))):
        before, after = (distinct[i] for i in missing[0])
        raise ValueError(
            f"{table.name} has no setup from {noun} {before!r} to {noun} {after!r} "
            f"({counted(len(missing), 'pair')} missing in all)"
        )
    place = np.array([find(key) for key in keys], int)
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

    tables = read_tables(setups, encoding=options["encoding"])
    table, (noun, keys) = max(product(tables, labels), key=lambda c: _share_named(c[0], c[1][1]))
    if keys and not _share_named(table, keys):
        raise ValueError(
            f"{table.name} names none of the jobs, such as {keys[0]!r}, and no family of theirs; "
            "it needs a row and a column of names, or the headers from, to and setup"
        )
    return _filled(table, keys, noun, clock, options["decimal"]), f"from {table.name}, by {noun}"

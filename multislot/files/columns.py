"""Find the header row of a table of jobs, and what each column means."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from multislot.files.cells import UNITS, as_text
from multislot.files.tables import HEADER_ROWS, Row, Table, cell_at

T = TypeVar("T")
TIMES = ("start", "processing", "due")
# For each role, groups of headers from the most telling to the least.
_HEADERS = {
    "name": (
        "name jobname ジョブ名",
        "job j ジョブ",
        "title",
        "task taskname activity event subject talk 名前 名称 タイトル 件名 作業",
        "jobid id label",
    ),
    "start": (
        "start starttime starts startsat startat begin begintime begins startdatetime "
        "開始 開始時刻 開始時間 開始日時",
        "startdate begindate 開始日",
        "from departure",
    ),
    "processing": (
        "processing processingtime proctime processtime duration pj 処理時間 所要時間",
        "p length runtime dur minutes hours",
    ),
    "due": (
        "due duetime dueat dj end endtime ends endsat endat finish finishtime enddatetime "
        "納期 終了 終了時刻 終了時間 終了日時",
        "duedate enddate finishdate 終了日",
        "d deadline to until stop stoptime arrival",
    ),
    "weight": ("weight weights wj 重み", "w", "profit"),
    "family": ("family productfamily jobfamily ファミリー",),
}
_ROLE_ALIASES = {"end": "due", "duration": "processing"}


def squeezed(header: Any) -> tuple[str, float | None]:
    """Return a header without case, spacing or brackets, and the minutes in its unit, if any."""
    text = unicodedata.normalize("NFKC", as_text(header)[:200]).lower()
    words = re.findall(r"[^\W_]+", text)
    outside = re.findall(r"[^\W_]+", re.sub(r"\(.*?\)|\[.*?\]", " ", text))
    last = words[-1] if words else ""
    # A lone d or w after a header is the paper's symbol, not days or weeks.
    unit = UNITS.get(last) if last not in ("d", "w") and (len(words) > 1 or len(last) > 4) else None
    if unit and len(outside) > 1 and outside[-1] == last:
        outside = outside[: -2 if outside[-2] == "in" else -1]
    # "Due date d_j" says the same thing twice.
    return re.sub(r"(?<=..)[pdw]j$|(?<=ジョブ)j$", "", "".join(outside)), unit


@dataclass(frozen=True)
class Column:
    """One column: its place, its header, the minutes in its unit, and a column of its dates."""

    index: int
    header: str
    unit: float | None = None
    dates: int | None = None

    def cell(self, row: Row) -> Any:
        """Return this column's cell, joined to its date if that stands in another column."""
        cell = cell_at(row[1], self.index)
        date = None if self.dates is None else cell_at(row[1], self.dates)
        if date is None or not re.search(r"\d", as_text(cell)) or isinstance(cell, dt.date):
            return cell
        return f"{date.strftime('%Y-%m-%d') if isinstance(date, dt.date) else date} {cell}"

    def place(self, table: Table, row: Row) -> str:
        """Name a cell and its value, to start an error message."""
        value = as_text(self.cell(row))
        shown = repr(value if len(value) < 60 else value[:60] + "…") if value else "the cell"
        return f"{table.name}, row {row[0]}, column {self.header!r}: {shown}"

    def read(self, table: Table, row: Row, parse: Callable[[Any], T]) -> T:
        """Parse a cell, and give any error its place."""
        try:
            return parse(self.cell(row))
        except ValueError as error:
            raise ValueError(f"{self.place(table, row)} {error}") from None


def _named_outright(columns: Mapping[str, str] | None) -> dict[str, str]:
    named = {_ROLE_ALIASES.get(role, role): header for role, header in (columns or {}).items()}
    if unknown := set(named) - set(_HEADERS):
        roles = ", ".join([*_HEADERS, *_ROLE_ALIASES])
        raise ValueError(f"columns has no role {unknown.pop()!r}; the roles are {roles}")
    return named


def _matches(cells: list[Any], named: dict[str, str]) -> dict[str, list[Column]]:
    keys = [squeezed(cell) for cell in cells]
    every = [Column(i, as_text(cell), keys[i][1]) for i, cell in enumerate(cells)]
    found = {}
    for role, header in named.items():
        exact = [c for c in every if c.header == as_text(header)]
        found[role] = exact or [c for c in every if c.header and keys[c.index] == squeezed(header)]
    taken = {c.index for same in found.values() for c in same}
    by_key = {keys[c.index][0]: c.index for c in every}
    for role, groups in _HEADERS.items():
        if role in named or (role in TIMES and sum(time in named for time in TIMES) > 1):
            continue
        free = [c for c in every if c.index not in taken]
        ranks = [[c for c in free if keys[c.index][0] in group.split()] for group in groups]
        if role == "name":
            ranks.append([c for c in free if re.search(r"(?i)(name|title|[ _]id)$", c.header)])
        if best := next(filter(None, ranks), None):
            stem = keys[best[0].index][0].removesuffix("time")
            dates = by_key.get(stem + "date") if keys[best[0].index][0] == stem + "time" else None
            best[0] = replace(best[0], dates=dates)
            found[role] = best[:1] if role == "name" else best
    return found


def find_columns(
    tables: list[Table], columns: Mapping[str, str] | None
) -> tuple[Table, dict[str, Column], list[Row]]:
    """Return the first table that holds jobs, its columns by role, and the rows of jobs."""
    named = _named_outright(columns)
    for table in tables:
        for position, (number, cells) in enumerate(table.rows[:HEADER_ROWS]):
            found = _matches(cells, named)
            if not all(found.values()) or sum(role in found for role in TIMES) < 2:
                continue
            body = table.rows[position + 1 :]
            for role, (first, *others) in found.items():
                for other in others:
                    if any(first.cell(row) != other.cell(row) for row in body):
                        raise ValueError(
                            f"{table.name}, row {number}: both {first.header!r} and "
                            f"{other.header!r} could be the {role} column; "
                            "choose one with the option columns"
                        )
            for row in body if table.delimiter == "," else ():
                if len(row[1]) > len(cells) and re.fullmatch(r"\d+", as_text(row[1][len(cells)])):
                    raise ValueError(
                        f"{table.name}, row {row[0]} has more cells than the header; "
                        "put quotes round any value that holds a comma"
                    )
            return table, {role: same[0] for role, same in found.items()}, body

    widest = max((cells for _, cells in tables[0].rows[:HEADER_ROWS]), key=len, default=[])
    seen = ", ".join(repr(as_text(cell)[:30]) for cell in widest[:12])
    wanted = f"the columns {list(named.values())} and " * bool(named)
    raise ValueError(
        f"{tables[0].name}: found no header with {wanted}processing + due, start + end, or "
        f"start + duration. {f'It has {seen}' if seen else 'It is empty'}; "
        "the option columns names them outright"
    )

"""Read one cell as a number, a clock time, a duration or a date-time."""

import datetime as dt
import math
import re
import unicodedata
import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

from multislot.files.tables import Table

DAY = 1440
EPOCH = dt.datetime(2001, 1, 1)  # A Monday.
UNITS = {
    name: minutes
    for minutes, names in (
        (1 / 60, "s sec secs second seconds 秒"),
        (1, "m min mins minute minutes 分"),
        (60, "h hr hrs hour hours 時間"),
        (DAY, "d day days 日"),
        (7 * DAY, "w wk week weeks 週 週間"),
    )
    for name in names.split()
}

_CLOCK = (
    r"(?P<before>午前|午後)?\s*(?P<hour>\d{1,4})"
    r"(?:[:時](?P<minute>[0-5]\d)(?:分|(?:[:分](?P<second>[0-5]\d(?:[.,]\d{1,9})?)秒?))?|(?P<ji>時))?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?)?"
)
_CLOCK_TIME = re.compile(_CLOCK)
_ZONE = (
    r"\s*(?:z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])(?P<zone_hours>\d\d)(?::?(?P<zone_minutes>\d\d))?)"
)
_DATE_TIME = re.compile(
    rf"(?P<date>.{{5,40}}?)(?:,?\s+(?:at\s+)?|(?<=\d)t|(?<=日)){_CLOCK}(?P<zone>{_ZONE})?"
)
_DATE = re.compile(
    r"(?:[a-z]{3,9},? )?(\d{1,4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,4})日?(?: ?\(.\))?"
)
_PART = r"(\d+(?:[.,]\d+)?)\s*([a-z]+|秒|分|時間|日|週間?),?\s*"
_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:e[+-]?\d{1,3})?"
    )
    for mark, group in (".,", ",.")
}


class Time(NamedTuple):
    """A bare number, or minutes: from midnight, of a duration, or from `EPOCH`."""

    kind: Literal["number", "clock", "duration", "date-time"]
    value: float
    zone: float | None = None


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().replace("−", "-").split())


def as_text(cell: Any) -> str:
    """Return a cell as a name. A spreadsheet's 7.0 is the name 7."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).replace("\r\n", "\n").strip()


def holds_no_time(cell: Any) -> bool:
    """Tell whether a cell is empty or only a word, such as TBA."""
    if not isinstance(cell, str):
        return cell is None
    return not re.search(r"\d|^#|^(noon|midnight)$", _plain(cell))


def _proven_decimal_mark(cells: Iterable[Any]) -> str | None:
    """Return the one decimal mark that these cells prove, if they do."""
    proven: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = [mark for mark, form in _NUMBERS.items() if form.fullmatch(_plain(cell))]
            proven.update(fitting if len(fitting) == 1 else ())
    return proven.pop() if len(proven) == 1 else None


@dataclass(frozen=True)
class Dialect:
    """How one table writes numbers and dates. Its methods raise a ValueError that says why."""

    decimal: str | None = None
    semicolons: bool = False
    day_first: bool | None = None

    def number(self, cell: Any) -> float:
        """Read a finite number."""
        value = self._number_in(_plain(cell)) if isinstance(cell, str) else cell
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise ValueError("is not a number")
        if (
            not -1e300
            < float(Decimal(int(value)) if isinstance(value, Integral) else value)
            < 1e300
        ):
            raise ValueError("is not a finite number")
        return int(value) if isinstance(value, Integral) else float(value)

    def _number_in(self, text: str) -> float | None:
        if len(text) > 100:
            return None
        if text.isdecimal():
            return int(text)
        readings = {
            mark: float(re.sub(rf"[^\d{mark}e+-]", "", text).replace(",", "."))
            for mark, form in _NUMBERS.items()
            if form.fullmatch(text)
        }
        if len(set(readings.values())) < 2:
            return next(iter(readings.values()), None)
        usual = "," if self.semicolons else "."
        if self.decimal is None and usual not in text:
            raise ValueError(
                f"could be {readings['.']:g} or {readings[',']:g}; "
                "name the decimal mark with the option decimal"
            )
        return readings[self.decimal or usual]

    def time(self, cell: Any) -> Time:
        """Read a time of any kind."""
        if isinstance(cell, dt.datetime):
            wall, offset = cell.replace(tzinfo=None), cell.utcoffset()
            if wall.year <= 1900:  # Excel stores 24:00 as the start of its first day.
                return Time("clock", _minutes(wall - dt.datetime(1899, 12, 31)))
            return Time(
                "date-time", _minutes(wall - EPOCH), None if offset is None else _minutes(offset)
            )
        if isinstance(cell, dt.time):
            return Time("clock", _minutes(dt.datetime.combine(EPOCH, cell, None) - EPOCH))
        if isinstance(cell, dt.timedelta):
            return Time("duration", _minutes(cell))
        if cell is None:
            raise ValueError("is empty")
        if not isinstance(cell, str) or self._number_in(_plain(cell)) is not None:
            return Time("number", self.number(cell))
        text = _plain(cell) if len(cell) < 100 else ""
        text = {"noon": "12:00", "midnight": "0:00"}.get(text, text)
        if match := _CLOCK_TIME.fullmatch(text):
            return Time("clock", _clock_minutes(match))
        if (minutes := self._duration(text)) is not None:
            return Time("duration", minutes)
        if match := _DATE_TIME.fullmatch(text):
            return self._date_time(match)
        if _DATE.fullmatch(text):
            raise ValueError("is a date with no time of day")
        raise ValueError(
            "is not a time; write it like 90, 9:05, 5:00 PM, 1h30m or 2025-03-14 09:05"
        )

    def _duration(self, text: str) -> float | None:
        text = re.sub(r"^pt(?=\d)", "", re.sub(r"(?<=\dh)(\d\d)$", r"\1m", text))
        rest = 0.0
        if days := re.fullmatch(r"(\d+ days?),? (\d+:.*)", text):  # As Python and pandas print it.
            clock = _CLOCK_TIME.fullmatch(days[2])
            text, rest = (days[1], _clock_minutes(clock)) if clock else (text, rest)
        parts = re.findall(_PART, text)
        if not parts or re.sub(_PART, "", text) or any(unit not in UNITS for _, unit in parts):
            return None
        return rest + math.fsum(self.number(amount) * UNITS[unit] for amount, unit in parts)

    def _date_time(self, match: re.Match[str]) -> Time:
        zone = None
        if match["zone"]:
            zone = int(match["zone_hours"] or 0) * 60 + int(match["zone_minutes"] or 0)
            zone *= -1 if match["sign"] == "-" else 1
        minutes = _clock_minutes(match)
        if minutes > DAY:
            raise ValueError("has a time of day past 24:00")
        return Time("date-time", _minutes(self._date(match["date"]) - EPOCH) + minutes, zone)

    def _date(self, text: str) -> dt.datetime:
        if numeric := _DATE.fullmatch(text):
            a, b, c = map(int, numeric.groups())
            if len(numeric[1]) == 4:
                orders = [(a, b, c)]
            else:
                year = c + 2000 * (c < 100)
                both = {True: (year, b, a), False: (year, a, b)}
                orders = [both[way] for way in both if self.day_first in (None, way)]
            dates = set()
            for order in orders:
                with suppress(ValueError):
                    dates.add(dt.datetime(*order))
        else:
            from dateutil import parser

            dates = set()
            with suppress(ValueError, OverflowError), warnings.catch_warnings(action="ignore"):
                # With two different defaults, a part that is missing shows as a disagreement.
                defaults = (dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 2))
                found = {parser.parse(text, default=d, ignoretz=True) for d in defaults}
                dates = found if len(found) == 1 and re.search("[a-z]{3}", text) else set()
        if len(dates) > 1:
            raise ValueError("could have the day or the month first; say which with day_first")
        if not dates:
            raise ValueError("has no valid date with a year, a month and a day")
        return dates.pop()


def dialect_of(
    table: Table, cells: Iterable[Any], decimal: str | None, day_first: bool | None = None
) -> Dialect:
    """Work out how a table writes its numbers, from these cells of it."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    return Dialect(decimal or _proven_decimal_mark(cells), table.delimiter == ";", day_first)


def _minutes(span: dt.timedelta) -> float:
    return span / dt.timedelta(minutes=1)


def _clock_minutes(match: re.Match[str]) -> float:
    hour, half = int(match["hour"]), match["half"] or match["before"]
    if not (half or match["minute"] or match["ji"]) or (half and hour > 12):
        raise ValueError("is not a time of day")
    if half:
        hour = hour % 12 + 12 * (half in ("p", "午後"))
    return (
        hour * 60
        + int(match["minute"] or 0)
        + float((match["second"] or "0").replace(",", ".")) / 60
    )

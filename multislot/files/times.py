"""Turn the time columns of a table into intervals within one slot."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from multislot.display import clock_text, counted, number_text
from multislot.files.cells import DAY, EPOCH, Dialect, Time
from multislot.files.columns import TIMES, Column
from multislot.files.tables import Row, Table
from multislot.ticks import Array, Exact, as_column, to_ticks


def option_time(value: Any, label: str, dialect: Dialect | None = None) -> Time | None:
    """Read an argument such as ``"24h"`` in the same way as a cell."""
    try:
        return None if value is None else (dialect or Dialect()).time(value)
    except ValueError as error:
        raise ValueError(f"{label} {value!r} {error}") from None


def start_that_fits(start: Array, length: Array, period: int, slot: int) -> int | None:
    """Find a moment of the period such that a slot beginning there holds every job."""
    order = np.argsort(start % period)
    begins = (start % period)[order]
    ends = begins + length[order]
    # Go round twice, so that the jobs which wrap round count as running too.
    busy_until = np.maximum.accumulate(np.concatenate([ends - period, ends]))[len(ends) - 1 : -1]
    pause = begins - busy_until
    return int(begins[pause.argmax()]) if pause.max() >= period - slot else None


@dataclass
class Intervals:
    """The jobs' times, read by `read`. `arguments` is then ready for `Instance`."""

    table: Table
    columns: dict[str, Column]
    rows: list[Row]
    dialect: Dialect
    notes: list[str] = field(default_factory=list)
    arguments: dict[str, Any] = field(default_factory=dict)

    def _refuse(self, wrong: Any, role: str, why: str) -> None:
        if np.any(wrong):
            row = self.rows[int(np.argmax(wrong))]
            raise ValueError(f"{self.columns[role].place(self.table, row)} {why}")

    def _values(self, role: str, times: list[Time], longest: float) -> Array:
        """Return one column in a single unit, once its kinds are known to go together."""
        kinds = np.array([time.kind for time in times], str)
        values = np.array([time.value for time in times] or np.zeros(0, int))
        self._refuse(abs(values) > 1e18, role, "is too large")
        bare = kinds == "number"
        if role == "processing":
            self._refuse(kinds == "date-time", role, "is a date, not a duration")
            self._refuse(values <= 0, role, "is not positive, as a processing time must be")
        elif self.dated:
            self._refuse(kinds != "date-time", role, "has no date, but other times do")
        else:
            self._refuse((kinds == "clock") & (values > longest), role, "is past 24:00")
            if self.of_day and not self.columns[role].unit:
                why = "stands among clock times; write it as one, or as whole minutes"
                self._refuse(bare & (values % 1 != 0), role, why)
        if self.clock and bare.any():
            unit = self.columns[role].unit
            if unit is None and not (bare.all() and role == "processing"):
                self.notes.append(f"bare numbers in {self.columns[role].header!r} are minutes")
            values = np.where(bare, values * float(unit or 1), values)
        return values

    def read(self, slot_length: Any, slot_start: Any) -> None:
        """Read the times, and place them in a slot of this length that begins at this time."""
        length = option_time(slot_length, "the slot length")
        origin = option_time(slot_start, "the slot start", self.dialect)
        if length and (length.kind == "date-time" or not 0 < length.value < 1e18):
            raise ValueError(f"the slot length must be a positive duration, not {slot_length!r}")
        roles = [role for role in TIMES if role in self.columns]
        times = {
            r: [self.columns[r].read(self.table, row, self.dialect.time) for row in self.rows]
            for r in roles
        }
        moments = [time for role in roles if role != "processing" for time in times[role]]
        kinds = {time.kind for role in roles for time in times[role]}
        kinds |= {option.kind for option in (length, origin) if option}
        self.dated = any(time.kind == "date-time" for time in moments)
        self.of_day = any(time.kind != "number" for time in moments)
        self.clock = (
            bool(kinds - {"number"}) or len({self.columns[r].unit for r in roles} - {None}) > 1
        )
        if origin and origin.kind == "date-time" and not self.dated:
            raise ValueError(f"the slot start {slot_start!r} has a date, but the jobs have none")
        for role in roles if self.dated else ():
            differs = [t.kind == "date-time" and t.zone != moments[0].zone for t in times[role]]
            self._refuse(differs, role, "has another UTC offset than the first time; use one")

        slot = length.value if length else DAY if self.clock else None
        values = {role: self._values(role, times[role], max(slot or 0, DAY)) for role in roles}
        moment = values["due" if "due" in values else "start"]
        if not self.clock and (moment % 1).any() and ((moment > 36_000) & (moment < 60_000)).all():
            self.notes.append(
                "the times are read as numbers; if they are Excel dates, format them so"
            )
        begin = origin.value if origin else 0
        if self.dated:
            values, begin = self._from_first_day(values, slot or DAY, origin)
        self._place(values, slot, begin, wrap=self.of_day or bool(origin and slot))

    def _from_first_day(self, values: dict[str, Array], slot: float, origin: Time | None) -> Any:
        """Count minutes from the first midnight, or from the Monday before it for whole weeks."""
        moments = [role for role in values if role != "processing"]
        step = 7 * DAY if slot % (7 * DAY) == 0 else DAY
        self.first_day = min(values[role].min() for role in moments) // step * step
        dated_origin = origin and origin.kind == "date-time"
        begin = (origin.value if origin else 0) - (self.first_day if dated_origin else 0)
        # Whole milliseconds, because minutes since 2001 carry a visible rounding error.
        shifted = {r: np.rint((values[r] - self.first_day) * 60_000) / 60_000 for r in moments}
        self.notes.append(
            f"date-times are folded onto a slot of {number_text(slot / 60)} h that starts at "
            f"{self._text(begin)}: each job keeps its place in the slot, but may move to any slot"
        )
        return values | shifted, round(begin * 60_000) / 60_000

    def _text(self, moment: float) -> str:
        if self.dated:
            try:
                day = EPOCH + dt.timedelta(days=(self.first_day + moment) // DAY)
            except OverflowError:
                raise ValueError("the slot start is outside the calendar") from None
            return f"{day.date()} {clock_text(moment)}"
        return clock_text(moment) if self.clock and 0 <= moment < DAY else number_text(moment)

    def _place(
        self, values: dict[str, Array], slot: float | None, begin: float, wrap: bool
    ) -> None:
        last = "due" if "due" in values else "start"
        given = [values.get("processing", np.ones(len(self.rows), int)), values[last]]
        given += [values.get("start", values[last]), np.array([slot or 0, begin, DAY * self.clock])]
        (length, end, start, settings), per_unit = to_ticks(*map(as_column, given))
        if any(column.dtype == object for column in (length, end, start, settings)):
            raise ValueError(f"{self.table.name}: the times span more digits than can be held")
        limit, origin, day = settings.tolist()

        if "start" not in values:
            start = end - length
            self._refuse((start < 0) & (not wrap), "due", "is less than the processing time")
        elif "due" in values:
            span = end - start
            if self.of_day and not self.dated:
                span = np.where(span < 0, span + day, span)  # It ends after midnight.
            self._refuse(span <= 0, "due", "is not after the start")
            if "processing" in values:
                why = "is not end − start; choose two of the three with the option columns"
                self._refuse(span != length, "processing", why)
            length = span

        limit = limit or int((start + length - origin).max(initial=per_unit * (not len(start))))
        period = max(limit, day) if self.of_day and not self.dated else limit
        within = (start - origin) % period if wrap else start - origin
        self._refuse(
            within < 0, "start" if "start" in values else "due", "is before the slot starts"
        )
        self._refuse(length > limit, last, "belongs to a job that is longer than the slot")
        if (crossing := within + length > limit).any():
            fits = start_that_fits(start, length, period, limit)
            advice = "No slot start avoids every job; try a longer slot"
            if fits is not None:
                text = self._text(fits / per_unit)
                text = text.split()[-1] if period == day else text
                advice = f"A slot start of {text} fits every job (slot_start, or --slot-start)"
            count = counted(int(crossing.sum()), "job")
            self._refuse(
                crossing, last, f"takes a job past the slot's end ({count} in all). {advice}"
            )
        if not self.of_day and (within != start - origin).any():
            self.notes.append("times outside the slot are folded onto it")
        if self.of_day and not self.dated and limit > day >= (start + length).max():
            self.notes.append("the times have no dates, so every job lies on the slot's first day")
        self.arguments = {
            "processing": Exact(length, per_unit),
            "due": Exact(within + length, per_unit),
            "slot_length": Exact(np.array(limit), per_unit),
            "clock": self.clock,
            "slot_start": begin % DAY if self.dated else begin,
        }

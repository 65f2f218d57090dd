"""Read the caller's arguments, and say which job breaks which rule."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from multislot.ticks import Array, Column, Exact, as_column


def positive_integer(value: Any, label: str) -> int:
    """Return `value` as an int, or raise a ValueError that names `label`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise ValueError(f"{label} must be a positive integer, not {value!r}")
    return int(value)


def as_array(values: Any, label: str) -> Array:
    """Copy `values`, so that later changes by the caller do not reach the instance."""
    try:
        array = np.array(values)
    except ValueError:
        raise ValueError(f"{label} has the wrong shape: its rows differ in length") from None
    # numpy turns a list with one word in it into all words, which would hide the culprit.
    return np.array(values, dtype=object) if array.dtype.kind in "US" else array


def _is_finite_number(value: Any) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return False
    try:
        return math.isfinite(value)
    except (OverflowError, ValueError):
        return False


def finite_numbers(array: Array, place: Callable[..., str]) -> Column:
    """Return `array` as a column. `place` turns an index into words for the error."""
    if array.dtype.kind in "iuf":
        good = np.isfinite(array)
    elif array.dtype.kind == "O":
        good = np.array([_is_finite_number(x) for x in array.flat], bool).reshape(array.shape)
    else:
        good = np.zeros(array.shape, bool)
    if not good.all():
        index = np.unravel_index(np.argmin(good), array.shape)
        raise ValueError(f"{place(*index)} must be a finite number, not {array.item(*index)!r}")
    return as_column(array)


def job_columns(**given: Any) -> dict[str, Array | Exact]:
    """Return the columns that were given, once each is known to hold one entry per job."""
    columns = {
        label: values if isinstance(values, Exact) else as_array(values, label)
        for label, values in given.items()
        if values is not None or label in ("processing", "due")
    }
    lengths = {}
    for label, column in columns.items():
        shape = (column.ticks if isinstance(column, Exact) else column).shape
        if len(shape) != 1:
            raise ValueError(f"{label} must be a list with one number per job, not shape {shape}")
        lengths[label] = shape[0]
    if len(set(lengths.values())) > 1:
        found = ", ".join(f"{label} has {length}" for label, length in lengths.items())
        raise ValueError(f"the columns must have the same length, one entry per job: {found}")
    return columns


def unique_names(names: Iterable[Any], count: int) -> tuple[str, ...]:
    """Return one distinct string per job."""
    texts = tuple(map(str, names))
    if len(texts) != count:
        raise ValueError(
            f"the columns must have the same length, one entry per job: "
            f"names has {len(texts)}, due has {count}"
        )
    first_use: dict[str, int] = {}
    for index, name in enumerate(texts):
        if first_use.setdefault(name, index) != index:
            raise ValueError(
                f"job names must be unique, but {name!r} is repeated "
                f"(index {first_use[name]} and index {index})"
            )
    return texts

"""Checks what a user has passed, and puts it in the form that the compiled code takes."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Threat = NDArray[np.floating[Any]]
Place = Sequence[int] | NDArray[np.integer[Any]]

MOST_VALUES = 10**8
TIME_NAMES = {"time", "times", "t", "step", "steps", "frame", "frames"}


def time_first(values: Any) -> Any:
    """Moves an xarray's dimension of time to the front. Its other two stay in their order, as rows and columns."""
    names = getattr(values, "dims", None)
    if not isinstance(names, tuple):
        return values
    times = [name for name in names if str(name).lower() in TIME_NAMES or values[name].dtype.kind in "mM"]
    return values.transpose(times[0], ...) if len(times) == 1 else values


def as_threat(threat: ArrayLike) -> Threat:
    """The threat as float32 or float64 in C order. One that is so already is not copied."""
    values = time_first(threat)
    # The size is checked first, since a lazy array is loaded by converting it.
    if getattr(values, "size", 0) > MOST_VALUES:
        raise ValueError(
            f"threat has {values.size:,} values, and the limit is 100 million: crop it, or keep fewer steps"
        )
    try:
        array = np.asarray(values)
    except TypeError as error:
        raise ValueError(f"threat must be an array of numbers ({error})") from error
    if array.dtype.kind not in "fiub":
        raise ValueError(f"threat must hold real numbers, not {array.dtype}")
    if array.ndim != 3 or array.size == 0:
        raise ValueError(f"threat must have three axes, [step, row, column], and not the shape {array.shape}")
    kind = np.float64 if array.dtype.kind == "f" and array.itemsize > 4 else np.float32
    usable: Threat = np.require(array, kind, ["C_CONTIGUOUS", "ALIGNED"])
    if np.ma.is_masked(values):
        usable = np.ascontiguousarray(np.where(values.mask, kind(np.inf), usable))
    return usable


def as_place(name: str, place: Place, threat: Threat) -> tuple[int, int]:
    """A row and a column that are inside the array."""
    _, rows, columns = threat.shape
    try:
        row, column = place
        if row == int(row) and column == int(column) and 0 <= row < rows and 0 <= column < columns:
            return int(row), int(column)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(
        f"{name} must be (row, column), with a row from 0 to {rows - 1} and a column from 0 to {columns - 1},"
        f" not {place!r}"
    )


def as_ends(start: Place, goal: Place, threat: Threat) -> tuple[tuple[int, int], tuple[int, int]]:
    return as_place("start", start, threat), as_place("goal", goal, threat)


def as_prices(wait: float, move: float, exposure: float) -> tuple[float, float, float]:
    for name, price in ("wait", wait), ("move", move), ("exposure", exposure):
        if not isinstance(price, numbers.Real) or not 0 <= float(price) <= 1e100:
            raise ValueError(f"{name} must be a number from 0 to 1e100, not {price!r}")
    return float(wait), float(move), float(exposure)


def as_path(path: ArrayLike) -> NDArray[np.int64]:
    """A path as whole numbers, with a row and a column for each step."""
    array = np.asarray(path)
    if array.size == 0:
        return np.empty((0, 2), np.int64)
    is_whole = array.dtype.kind in "iu" or array.dtype.kind == "f" and bool(np.all(np.mod(array, 1) == 0))
    if array.ndim != 2 or array.shape[1] != 2 or not is_whole:
        raise ValueError(
            "path must hold a (row, column) of whole numbers for each step, and so have the shape (steps + 1, 2)."
            f" This has the shape {array.shape}, and holds {array.dtype}"
        )
    return np.require(array, np.int64, ["C_CONTIGUOUS", "ALIGNED"])

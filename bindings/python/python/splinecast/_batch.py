"""Many curves' points as one array with offsets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Coordinates, Integers, as_array, coordinates, reals
from ._columns import Axis, Column, Table, column_of, is_series


@dataclass(frozen=True)
class Origin:
    """Where the curves of a batch lie in the one that was given, which had gaps."""

    batch: Batch
    points: Integers
    """For each point, its index there."""
    curves: Integers
    """For each curve, the index of the one that it is part of."""


@dataclass(frozen=True)
class Batch:
    """How the points of a call are shared among its curves."""

    offsets: Integers
    """Where each curve starts, and last the number of points."""
    is_single: bool = False
    """Whether one curve was given, and not a list of one."""
    has_dots: bool = False
    """Whether a curve of one point is a dot, as in the file that it came from."""
    rows: Integers | None = None
    """For each point, its row in a table of `row_count`."""
    row_count: int = 0
    pieces: Integers | None = None
    """The offsets of the unbroken stretches, if a curve has several."""
    origin: Origin | None = None
    axes: Sequence[Axis] = ()
    """It is empty if the coordinates came without names or types."""

    @property
    def count(self) -> int:
        return len(self.offsets) - 1

    @property
    def lengths(self) -> Integers:
        return np.diff(self.offsets)


def offsets_of(lengths: ArrayLike) -> Integers:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)], dtype=np.int64)


def index_in(offsets: Integers, item: int) -> int:
    """Which run holds this item."""
    return int(np.searchsorted(offsets, item, side="right")) - 1


def items_of(starts: Integers, lengths: Integers) -> Integers:
    """The indices of the items of these runs, one run after another."""
    offsets = offsets_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)


def is_array_sequence(given: Any) -> bool:
    """Whether it is nibabel's list of streamlines, whose public ways in all loop over them."""
    return all(hasattr(given, field) for field in ("_data", "_offsets", "_lengths"))


def stacked(columns: Sequence[Column]) -> Coordinates:
    """A row for each cell."""
    return np.column_stack([coordinates(column.name, column.numbers()) for column in columns])


def _columns_in(name: str, given: Any) -> list[Column]:
    """All columns of a DataFrame, and none of anything else."""
    table = None if isinstance(given, Mapping) else Table.of(given)
    return [] if table is None else [table.column(name, key) for key in table.keys]


def plain(name: str, given: Any) -> NDArray[Any]:
    """An array, also from a DataFrame or a column of any library."""
    return stacked(columns) if (columns := _columns_in(name, given)) else column_of(name, given).cells


def concatenated(name: str, arrays: Any) -> tuple[NDArray[Any], Integers]:
    """A list of arrays as one, with its offsets."""
    if is_array_sequence(arrays):
        offsets = offsets_of(arrays._lengths)
        starts = np.asarray(arrays._offsets, np.int64)
        if (starts != offsets[:-1]).any():
            return arrays._data[items_of(starts, np.diff(offsets))], offsets
        return arrays._data[: offsets[-1]], offsets
    if not set(map(type, arrays)) <= {np.ndarray, list, tuple}:
        arrays = [plain(name, array) for array in arrays]
    try:
        return np.concatenate(arrays), offsets_of(np.fromiter(map(len, arrays), np.int64, len(arrays)))
    except (TypeError, ValueError) as error:
        first = as_array(f"{name}: curve 0", arrays[0]).shape
        for index, array in enumerate(arrays):
            shape = reals(f"{name}: curve {index}", array).shape
            if not shape or shape[1:] != first[1:]:
                problem = f"curve {index} has the shape {shape}" + (f", and curve 0 {first}" if index else "")
                raise ValueError(f"{name}: {problem}") from None
        raise ValueError(f"{name}: {error}") from None


def listed(given: Any) -> Any:
    """Generators, and arrays or columns of arrays, as lists. Anything else stays as it is."""
    if isinstance(given, str | bytes | Mapping | memoryview | list) or is_array_sequence(given):
        return given
    if not hasattr(given, "__array__"):
        return list(given) if isinstance(given, Iterable) else given
    cells = column_of("", given).cells if is_series(given) else given
    holds_objects = isinstance(cells, np.ndarray) and cells.dtype == object and cells.ndim == 1
    return list(cells) if holds_objects else given


def batch_of(given: Any, offsets: Integers | None = None) -> tuple[Coordinates, Batch]:
    """The points as (m, d), from arrays or from DataFrames whose columns are all coordinates."""
    columns = _columns_in("points", given)
    given = stacked(columns) if columns else listed(given)
    is_nested = isinstance(given, list) and given and as_array("points: curve 0", given[0]).ndim > 1
    if is_nested or is_array_sequence(given):
        if offsets is not None:
            raise ValueError("offsets goes with points of shape (m, d), not with a list of arrays")
        columns = _columns_in("points", given[0]) if is_nested else []
        joined, offsets = concatenated("points", given)
        for index, curve in enumerate(given if joined.dtype.kind not in "biuf" else []):
            reals(f"points: curve {index}", curve)
        points, batch = coordinates("points", joined), Batch(offsets)
    else:
        points = coordinates("points", given)
        if offsets is not None:
            batch = Batch(_checked(offsets, len(points) if points.ndim else 0))
        elif points.ndim == 3:
            count, length, dimension = points.shape
            batch = Batch(np.arange(count + 1, dtype=np.int64) * length)
            points = points.reshape(count * length, dimension)
        else:
            is_none = isinstance(given, Sized) and points.shape == (0,)
            batch = Batch(offsets_of([] if is_none else points.shape[:1]), is_single=not is_none)
    if batch.count == 0 and points.shape == (0,):
        points = points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] == 0:
        forms = "(n, d), (curves, n, d), a list of (n, d), or (m, d) with offsets"
        raise ValueError(f"points must have the shape {forms}; not {points.shape}")
    return points, replace(batch, axes=[column.axis for column in columns])


def _checked(offsets: Integers, point_count: int) -> Integers:
    if offsets.ndim != 1 or len(offsets) == 0 or offsets[0] != 0 or offsets[-1] != point_count:
        raise ValueError(f"offsets must be a list that starts with 0 and ends with the number of points, {point_count}")
    if (falls := np.diff(offsets) < 0).any():
        raise ValueError(f"offsets: curve {falls.argmax()} ends before it starts")
    return offsets

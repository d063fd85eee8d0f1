"""Many curves' points as one array with offsets, from each form that `add` takes."""

from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Floats, Integers, as_array, from_pandas, reals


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


def is_array_sequence(given: Any) -> bool:
    """Whether it is nibabel's list of streamlines, whose public ways in all loop over them."""
    return all(hasattr(given, field) for field in ("_data", "_offsets", "_lengths"))


def is_streamlines(given: Any) -> bool:
    """Whether it is that list, or a tractogram, which may be lazy."""
    return is_array_sequence(given) or hasattr(type(given), "streamlines")


def concatenated(name: str, arrays: Any) -> tuple[NDArray[Any], Integers]:
    """A list of arrays as one, with its offsets."""
    if is_array_sequence(arrays):
        offsets = offsets_of(arrays._lengths)
        shifts = np.asarray(arrays._offsets, np.int64) - offsets[:-1]
        if shifts.any():
            return arrays._data[np.arange(offsets[-1]) + np.repeat(shifts, np.diff(offsets))], offsets
        return arrays._data[: offsets[-1]], offsets
    if any(issubclass(each, np.ma.MaskedArray) or hasattr(each, "isna") for each in set(map(type, arrays))):
        arrays = [as_array(name, from_pandas(name, array)) for array in arrays]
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
    """Generators, and arrays or columns of objects, as lists. Anything else stays as it is."""
    given = getattr(given, "streamlines", given)
    holds_objects = getattr(given, "dtype", None) == np.dtype(object) and getattr(given, "ndim", 0) == 1
    is_array = hasattr(given, "__array__") or isinstance(given, memoryview) or is_array_sequence(given)
    is_list = isinstance(given, Iterable) and not is_array and not isinstance(given, str | bytes | Mapping)
    return list(given) if holds_objects or is_list else given


def batch_of(given: Any, offsets: Integers | None = None) -> tuple[Floats, Batch]:
    """The points as (m, d)."""
    has_dots = is_streamlines(given)
    given = from_pandas("points", listed(given))
    is_nested = isinstance(given, list) and given and as_array("points: curve 0", given[0]).ndim > 1
    if is_nested or is_array_sequence(given):
        if offsets is not None:
            raise ValueError("offsets goes with points of shape (m, d), not with a list of arrays")
        joined, offsets = concatenated("points", given)
        for index, curve in enumerate(given if joined.dtype.kind not in "biuf" else []):
            reals(f"points: curve {index}", curve)
        points, batch = reals("points", joined), Batch(offsets, has_dots=has_dots)
    else:
        points = reals("points", given)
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
    return points, batch


def _checked(offsets: Integers, point_count: int) -> Integers:
    if offsets.ndim != 1 or len(offsets) == 0 or offsets[0] != 0 or offsets[-1] != point_count:
        raise ValueError(f"offsets must be a list that starts with 0 and ends with the number of points, {point_count}")
    if (falls := np.diff(offsets) < 0).any():
        raise ValueError(f"offsets: curve {falls.argmax()} ends before it starts")
    return offsets

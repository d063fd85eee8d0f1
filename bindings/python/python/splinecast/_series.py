"""Many series over one x."""

from typing import Any

import numpy as np

from ._batch import Batch, listed, stacked
from ._checks import Coordinates, coordinates
from ._columns import Axis, Column, Table, column_of
from ._table import keys_in


def index_of_dates(given: Any) -> Any:
    """The index of a pandas Series, or of a DataFrame too wide for coordinates, if it is dates; or else `None`."""
    index = getattr(given, "index", None)
    is_wide = getattr(given, "ndim", 0) == 1 or len(getattr(given, "columns", ())) > 3
    return index if is_wide and getattr(index, "inferred_type", None) in ("datetime64", "period") else None


def _from_table(table: Table, fields: dict[str, Any]) -> tuple[Column, Coordinates]:
    keys = keys_in(fields["columns"]) if "columns" in fields else table.keys
    given = fields.get("x", keys[0] if keys else None)
    if isinstance(given, str) or table.has(given):
        x = table.column("x", given)
        keys = [key for key in keys if key != given]
    else:
        x = column_of("x", listed(given))
    if not keys:
        raise ValueError("the table has no column for a series")
    y = stacked([table.column("columns", key) for key in keys])
    if x.cells.shape != y.shape[:1]:
        return x, y
    fields.setdefault("name", list(map(str, keys)))
    return x, y.T


def batch_of_series(given: Any, fields: dict[str, Any]) -> tuple[Coordinates, Batch]:
    """A table's series get their headers as names, in `fields`."""
    heights: list[Column] = []
    if (table := Table.of(given)) is not None:
        x, y = _from_table(table, fields)
    elif "x" in fields:
        x = column_of("x", listed(fields["x"]))
        heights.append(column_of("points", listed(given)))
        y = coordinates("points", heights[0].numbers())
    else:
        raise TypeError("series needs a table whose columns have names; x takes the places of an array's series")
    places = coordinates("x", x.numbers())
    # In matplotlib, series are the columns of an array.
    if y.ndim == 2 and places.shape == y.shape[:1] != y.shape[1:]:
        y = y.T
    if y.ndim not in (1, 2) or places.shape not in (y.shape, y.shape[-1:]):
        raise ValueError(f"x has the shape {places.shape}, which does not fit series of the shape {y.shape}")
    points = np.empty((*y.shape, 2), np.result_type(places, y))
    points[..., 0] = places
    points[..., 1] = y
    offsets = np.arange(len(np.atleast_2d(y)) + 1) * y.shape[-1]
    axes = [x.axis, heights[0].axis if heights else Axis()]
    return points.reshape(-1, 2), Batch(offsets, y.ndim == 1, has_dots=True, axes=axes)

"""Curves from the rows of a DataFrame, a dict of columns or a structured array."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._batch import Batch
from ._checks import Floats, Integers, as_array, from_pandas, reals
from ._errors import notify


def _column(table: Any, argument: str, key: Hashable, length: int | None = None) -> NDArray[Any]:
    """Coordinates and values are numbers. Ids and what is sorted by keep their type, and so all their digits."""
    try:
        found = table[key]
    except (KeyError, IndexError, TypeError, ValueError):
        raise ValueError(f"{argument}: the table has no column {key!r}") from None
    if argument == "sort_by" and hasattr(found, "cat") and found.cat.ordered:
        found = found.cat.codes.where(found.notna())
    array = as_array(argument, from_pandas(argument, found) if argument in ("columns", "values") else found)
    if array.ndim != 1 or length not in (None, len(array)):
        raise ValueError(f"{argument}: the column {key!r} has the shape {array.shape}, not a number for each row")
    return array


def _ranks(argument: str, column: NDArray[Any]) -> tuple[Integers, Integers]:
    """For each row: its cell's place among the distinct ones, and the first row that has it."""
    if (missing := column != column).any():
        raise ValueError(f"{argument}: row {missing.argmax()} is missing")
    try:
        _, firsts, ranks = np.unique(column, return_index=True, return_inverse=True)
    except TypeError as error:
        raise TypeError(f"{argument}: its cells cannot be ordered: {error}") from None
    return ranks, firsts[ranks]


def _listed(keys: Any) -> list[Any]:
    return [keys] if isinstance(keys, str) else list(keys)


def batch_of_table(table: Any, fields: dict[str, Any]) -> tuple[Floats, Batch]:
    """The curves in the order of their first rows. In `fields`, the names of values become their columns."""
    if isinstance(table, list | tuple) or (isinstance(table, np.ndarray) and not table.dtype.names):
        raise TypeError("columns needs a table whose columns have names; slice an array instead")
    keys = _listed(fields["columns"])
    if not keys:
        raise ValueError("columns is empty")
    count = len(_column(table, "columns", keys[0]))
    points = np.column_stack([reals(f"the column {key!r}", _column(table, "columns", key, count)) for key in keys])
    if "values" in fields and not isinstance(fields["values"], Mapping) and not hasattr(fields["values"], "columns"):
        fields["values"] = {str(key): _column(table, "values", key, count) for key in _listed(fields["values"])}

    curves, times = np.zeros(count, np.int64), np.arange(count)
    if "id_column" in fields:
        _, curves = _ranks("id_column", _column(table, "id_column", fields["id_column"], count))
    if "sort_by" in fields:
        times, _ = _ranks("sort_by", _column(table, "sort_by", fields["sort_by"], count))
    rows = np.lexsort((times, curves))
    curves = np.cumsum(np.diff(curves[rows], prepend=-1) != 0)

    is_missing, rule = np.any(np.isnan(points[rows]), axis=1), fields.get("missing")
    if rule not in (None, "skip", "break"):
        raise ValueError(f"missing: {rule!r} is none of skip, break")
    if is_missing.any() and rule is None:
        at = is_missing.argmax()
        problem = f"curve {curves[at] - 1}: row {rows[at]} has a NaN"
        raise ValueError(f'points: {problem}; missing="skip" passes over such rows, and "break" ends a curve there')
    if count and is_missing.all():
        notify("no row has all its coordinates")
    if rule == "break":
        curves += np.cumsum(is_missing)
    rows, curves = rows[~is_missing], curves[~is_missing]
    offsets = np.append(np.flatnonzero(np.diff(curves, prepend=-1)), len(rows))
    is_single = "id_column" not in fields and rule != "break" and len(rows) > 0
    return points[rows], Batch(offsets, is_single, has_dots=True, rows=rows, row_count=count)

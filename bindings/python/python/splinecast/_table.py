"""Curves from the rows of a table, with the defaults of a table in a file."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from . import _native
from ._batch import Batch, offsets_of, stacked
from ._checks import Coordinates, Integers
from ._columns import Column, Table, factorised
from ._errors import notify
from ._options import as_equations


def keys_in(given: Any) -> list[Hashable]:
    """One column's key, or a list of them."""
    return [given] if isinstance(given, str) or not hasattr(given, "__iter__") else list(given)


def with_columns_of_values(table: Table, fields: dict[str, Any]) -> None:
    """In `fields`, a list of the columns that are values becomes those columns."""
    if "values" in fields and Table.of(fields["values"]) is None:
        fields["values"] = {str(key): table.column("values", key).cells for key in keys_in(fields["values"])}


def _is_given(table: Table, fields: Mapping[str, Any], argument: str) -> bool:
    """As in a file, "none" turns a default off."""
    key = fields.get(argument)
    return key is not None and (not isinstance(key, str) or key != "none" or table.has(key))


def _curves_of(table: Table, given: Any) -> tuple[Integers, list[str]]:
    """Each row's curve, in the order of their first rows, and the curves' names."""
    keys = [given] if table.has(given) else keys_in(given)
    if not keys:
        raise ValueError("id_column is empty")
    curves: Integers | None = None
    names: list[str] = []
    for key in keys:
        codes, cells = factorised(table.column("id_column", key).cells)
        if (codes < 0).any():
            raise ValueError(f"id_column: row {codes.argmin()} is missing")
        texts = list(map(str, cells))
        if curves is not None:
            codes, pairs = factorised(curves * len(cells) + codes)
            texts = [f"{names[pair // len(cells)]} {texts[pair % len(cells)]}" for pair in pairs]
        curves, names = codes, texts
    assert curves is not None
    return curves, names


def _sort_keys(column: Column) -> NDArray[Any]:
    if column.cells.dtype.kind in "biufmM":
        keys, is_missing = column.cells, column.cells != column.cells
    else:
        codes, cells = factorised(column.cells)
        try:
            ranks = {cell: rank for rank, cell in enumerate(column.categories or sorted(cells))}
        except TypeError as error:
            raise TypeError(f"sort_by: its cells cannot be ordered: {error}") from None
        keys, is_missing = np.array([*map(ranks.__getitem__, cells), -1])[codes], codes < 0
    if is_missing.any():
        raise ValueError(f"sort_by: row {is_missing.argmax()} is missing")
    return keys


def _in_order_of_time(table: Table, rows: Integers, curves: Integers) -> Integers:
    """Sorts each curve in which a time runs backwards, if its times all differ. `curves` goes with `rows`."""
    is_inner = np.diff(curves) == 0
    for key in table.keys:
        if not (_native.names_time(str(key)) or table.holds_dates(key)):
            continue
        if (times := table.column("sort_by", key).cells).dtype.kind not in "iufmM":
            continue
        times = times[rows]
        falling = np.unique(curves[1:][is_inner & (times[1:] < times[:-1])])
        if not len(falling):
            return rows
        order = np.lexsort((times, curves))
        is_tied = is_inner & ~(times[order][1:] > times[order][:-1])
        sortable = np.setdiff1d(falling, curves[1:][is_tied])
        if len(sortable):
            notify(f'the column {key!r} runs backwards, so the rows are sorted by it; sort_by="none" keeps their order')
        if len(sortable) < len(falling):
            notify(
                f"the column {key!r} runs backwards and repeats, so those rows keep their order; sort_by= sorts them"
            )
        return np.where(np.isin(curves, sortable), rows[order], rows)
    return rows


def _splits(table: Table, given: Any, rows: Integers) -> NDArray[np.bool_]:
    """The rows at which a column has jumped by more than it may. Steps in time count seconds."""
    splits = np.zeros(len(rows), bool)
    for spelt in check.several(check.text)("split_gaps", as_equations("split_gaps", given)):
        header, most = _native.gap_limit(spelt)
        column = table.column("split_gaps", next((key for key in table.keys if str(key) == header), header))
        is_time = column.cells.dtype.kind in "mM"
        cells = (column.cells if is_time else column.reals())[rows]
        known = np.flatnonzero(cells == cells)
        steps = np.diff(cells[known])
        splits[known[1:]] |= np.abs(steps / np.timedelta64(1, "s") if is_time else steps) > most
    return splits


def batch_of_table(given: Any, fields: dict[str, Any]) -> tuple[Coordinates, Batch, NDArray[np.bool_] | None]:
    """The points with their gaps, and those at which `split_gaps` starts a curve. Ids become names, in `fields`."""
    if (table := Table.of(given)) is None:
        raise TypeError("columns needs a table whose columns have names; slice an array instead")
    columns = [table.column("columns", key) for key in keys_in(fields["columns"])]
    if not columns:
        raise ValueError("columns is empty")
    points = stacked(columns)
    with_columns_of_values(table, fields)

    curves = np.zeros(len(points), np.int64)
    has_ids = _is_given(table, fields, "id_column")
    if has_ids:
        curves, names = _curves_of(table, fields["id_column"])
        fields.setdefault("name", np.array(names, object))
    if _is_given(table, fields, "sort_by"):
        rows = np.lexsort((_sort_keys(table.column("sort_by", fields["sort_by"])), curves))
    else:
        rows = np.argsort(curves, kind="stable")
        rows = rows if "sort_by" in fields else _in_order_of_time(table, rows, curves[rows])
    is_single = not has_ids and fields.get("missing") != "break" and "split_gaps" not in fields and len(rows) > 0
    batch = Batch(offsets_of(np.bincount(curves)), is_single, has_dots=True, rows=rows, row_count=len(rows))
    splits = _splits(table, fields["split_gaps"], rows) if "split_gaps" in fields else None
    points = points[rows]
    if "projection" in fields and points.shape[1] > 1:
        degrees = np.asarray(points, np.float64).ravel()
        points = _native.without_missing_fixes(degrees, points.shape[1], batch.offsets.tolist()).reshape(points.shape)
    return points, replace(batch, axes=[column.axis for column in columns]), splits

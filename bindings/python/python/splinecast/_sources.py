"""The points of each kind of data that `add` takes."""

from typing import Any

from . import _gaps, _keywords
from ._batch import Batch, batch_of
from ._checks import Coordinates
from ._columns import Table
from ._geometries import batch_of_geometries, geometries_in
from ._series import batch_of_series, index_of_dates
from ._streamlines import batch_of_streamlines, is_streamlines
from ._table import batch_of_table, with_columns_of_values

_OF_ROWS = ("id_column", "sort_by", "split_gaps")


def points_in(given: Any, family: str, fields: dict[str, Any]) -> tuple[Coordinates, Batch]:
    """The points that have all their coordinates. What else the data says is added to `fields`."""
    _keywords.require(fields, "columns", *_OF_ROWS)
    _keywords.refuse_together(fields, "offsets", "columns", "x", "series")
    _keywords.refuse_together(fields, "x", *_OF_ROWS)
    _keywords.refuse_together(fields, "series", *_OF_ROWS)
    if fields.keys().isdisjoint(("columns", "x", "series", "offsets")) and (index := index_of_dates(given)) is not None:
        fields["x"] = index
    rule: _gaps.Rule | None = fields.get("missing", "jump" if family == "polyline" else None)

    if "x" in fields or "series" in fields:
        points, batch = batch_of_series(given, fields)
    elif "columns" in fields:
        points, batch, splits = batch_of_table(given, fields)
        return _gaps.without_gaps(points, batch, fields.get("missing", "break"), splits=splits)
    elif is_streamlines(given):
        points, batch = batch_of_streamlines(given)
    elif (geometries := geometries_in(given)) is not None:
        if (table := Table.of(given)) is not None:
            with_columns_of_values(table, fields)
        points, batch = batch_of_geometries(geometries, fields)
        return _gaps.without_gaps(points, batch, rule or "break", drops_empty=True)
    else:
        points, batch = batch_of(given, fields.get("offsets"))
    return (points, batch) if rule is None else _gaps.without_gaps(points, batch, rule)

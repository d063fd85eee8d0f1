"""Curves from shapely's and GeoPandas' geometries."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._batch import Batch, offsets_of
from ._checks import Floats, Integers


def geometries_in(given: Any) -> NDArray[Any] | None:
    """An array of geometries, which has no axis if one was given by itself; or `None` if it holds none."""
    shapely = sys.modules.get("shapely")
    if shapely is None:
        return None
    if hasattr(type(given), "geom_type") and not isinstance(given, shapely.Geometry):
        given = list(getattr(given, "geometry", given))
    elif isinstance(given, shapely.Geometry):
        return np.array(given, object)
    if not isinstance(given, list):
        return None
    first = next((each for each in given if each is not None), None)
    return np.array(given, object) if isinstance(first, shapely.Geometry) else None


def _lines_of(geometries: NDArray[Any]) -> tuple[NDArray[Any], Integers]:
    """The points, lines and rings that they are made of, each with the index of its geometry."""
    import shapely

    lines, owners = shapely.get_parts(geometries, return_index=True)
    while (shapely.get_type_id(lines) > shapely.GeometryType.POLYGON).any():
        lines, parents = shapely.get_parts(lines, return_index=True)
        owners = owners[parents]
    is_polygon = shapely.get_type_id(lines) == shapely.GeometryType.POLYGON
    rings, parents = shapely.get_rings(lines, return_index=True)
    sources = np.concatenate([np.flatnonzero(~is_polygon), parents])
    order = np.argsort(sources, kind="stable")
    return np.concatenate([lines[~is_polygon], rings])[order], owners[sources[order]]


def batch_of_geometries(geometries: NDArray[Any], fields: dict[str, Any]) -> tuple[Floats, Batch]:
    """A curve for each, with NaN between its parts. If all are single rings, `fields` gets `closed`."""
    import shapely

    lines, owners = _lines_of(geometries.ravel())
    has_z = bool(shapely.has_z(lines).any())
    points = shapely.get_coordinates(lines, include_z=has_z)
    lengths = shapely.get_num_coordinates(lines)
    points[np.repeat(~shapely.has_z(lines), lengths), 2:] = 0
    ends = np.cumsum(lengths)
    is_followed = np.diff(owners, append=-1) == 0
    if is_followed.any():
        points = np.insert(points, ends[is_followed], np.nan, axis=0)
        lengths = lengths + is_followed
    elif len(lines) and (shapely.get_type_id(lines) == shapely.GeometryType.LINEARRING).all() and lengths.all():
        fields["closed"] = True
        points = np.delete(points, ends - 1, axis=0)
        lengths = lengths - 1
    totals = np.bincount(owners, lengths, geometries.size).astype(np.int64)
    return points, Batch(offsets_of(totals), is_single=geometries.ndim == 0, has_dots=True)

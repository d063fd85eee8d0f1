"""Sums the densities of the parts of a data set, on any of Dask's schedulers.

sums = splinecast.dask.density(frame, columns=["x", "y"], id_column="track", size=(800, 600), view=(0, 0, 9, 9))
sums.compute()
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

try:
    import dask
    import dask.array
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}: `pip install 'dask[array]'` for splinecast.dask", name=error.name) from None

from . import _keywords, _native, _options, _picture
from ._checks import Floats
from ._scene import Scene, _made_of
from ._table import keys_in

__all__ = ["density"]

_PART, _ROW = "\0part", "\0row"
# A joint needs a segment on each side.
_SHARED_ROWS = 2
_OF_THE_WHOLE_CURVE = ("closed", "dash", "style", "arrow")

delayed: Callable[..., Any] = dask.delayed  # type: ignore[attr-defined]


@dataclass(frozen=True)
class _Survey:
    """What the picture needs to know of all parts."""

    bounds: Floats | None
    widths: list[float]
    """Numbers of `width_by`, among them the least and the greatest."""
    empty: Scene
    """A scene with the data's axes."""

    def __add__(self, other: _Survey) -> _Survey:
        boxes = np.reshape([box for box in (self.bounds, other.bounds) if box is not None], (-1, 3))
        bounds = np.array([boxes.min(axis=0), boxes.max(axis=0)]) if len(boxes) else None
        return _Survey(bounds, self.widths + other.widths, other.empty if self.bounds is None else self.empty)


def _checked(part: Any) -> Scene:
    if not isinstance(part, Scene):
        raise TypeError(f"a part must be a splinecast.Scene, not {type(part).__name__}")
    return part


def _survey(part: Any, options: dict[str, Any]) -> _Survey:
    curves = _picture.selected(_checked(part)._native, options)
    bounds = curves.bounds()
    widths = curves.value_range(options["width_by"]) if "width_by" in options else None
    # A copy would keep all else that the part holds, and send it between workers.
    empty = _made_of(_native.Scene(), part._facts() | {"source": None})
    return _Survey(None if bounds is None else np.array(bounds), widths or [], empty)


def _with_camera(survey: _Survey, options: dict[str, Any]) -> dict[str, Any]:
    """The options, with the camera that frames the box round all parts."""
    box = survey.empty.copy()
    if survey.bounds is not None:
        (x0, y0, z0), (x1, y1, z1) = survey.bounds
        faces = [[(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z), (x0, y0, z)] for z in (z0, z1)]
        box._state.edit(lambda _: _scene_of(faces, None, {})._native)
    framing = {name: options[name] for name in (*_options.Framing.__annotations__, "scale_factor") if name in options}
    camera = _picture.camera_options(_picture.figure_of(box._native, box._facts(), framing).camera())
    kept = {
        name: value for name, value in options.items() if name == "size" or name not in _options.Framing.__annotations__
    }
    return kept | camera


def _sums(part: Any, options: dict[str, Any], widths: list[float]) -> NDArray[np.float64]:
    curves = _picture.selected(_checked(part)._native, options)
    options = {name: value for name, value in options.items() if name not in _picture.SELECTING}
    if widths and len(curves):
        options["width_range"] = _widths_within(curves.value_range(options["width_by"]), widths, options)
    figure = _picture.figure_of(curves, part._facts(), options, quiet=True)
    return _picture.density(figure).astype(np.float64)


def _widths_within(own: list[float] | None, whole: list[float], options: dict[str, Any]) -> list[float]:
    """The widths of a part's least and greatest number, on the scale of all parts."""
    ends = np.asarray(options.get("width_range", _native.WIDTH_RANGE), np.float64)
    if own is None or min(whole) == max(whole):
        return [float(end) for end in ends]
    # The library refuses a range that has no width at all.
    return [max(float(width), 1e-6) for width in np.interp(own, [min(whole), max(whole)], ends)]


def _total(terms: list[Any]) -> Any:
    """Adds in pairs, so that few terms are in memory at once."""
    while len(terms) > 1:
        pairs = map(delayed(operator.add), terms[::2], terms[1::2])
        terms = [*pairs, *terms[len(terms) // 2 * 2 :]]
    return terms[0]


def _scene_of(points: Any, family: str | None, fields: dict[str, Any]) -> Scene:
    scene = Scene()
    scene.add(points, family, **fields)
    return scene


def _scene_of_rows(rows: Any, family: str | None, fields: dict[str, Any]) -> Scene:
    if _PART in rows.columns:
        rows = rows.sort_values([_PART, _ROW]).drop(columns=[_PART, _ROW])
    return _scene_of(rows, family, fields) if len(rows) else Scene()


def _scene_of_series(rows: Any, family: str | None, fields: dict[str, Any]) -> Scene:
    heights = rows[keys_in(fields.get("columns", rows.columns))].to_numpy(np.float64)
    return _scene_of(heights, family, {name: value for name, value in fields.items() if name != "columns"})


def _numbered(rows: Any, partition_info: dict[str, Any] | None = None) -> Any:
    return rows.assign(**{_PART: (partition_info or {}).get("number", 0), _ROW: np.arange(len(rows))})


def _joined(before: Any, rows: Any) -> Any:
    import pandas

    return pandas.concat([before, rows])


def _last_rows(rows: Any, fields: dict[str, Any]) -> Any:
    columns = keys_in(fields.get("columns", rows.columns))
    complete = rows.dropna(subset=columns) if fields.get("missing") == "skip" else rows
    return complete.tail(_SHARED_ROWS).copy()


def _parts_of_one_polyline(frame: Any, fields: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    """Each part starts with the last rows of the one before. Those alone are then taken off, caps and all."""
    sort_by = fields.get("sort_by", "none")
    parts = (frame if sort_by == "none" else frame.sort_values(sort_by)).to_delayed()
    is_rows = "columns" in fields and fields.keys().isdisjoint(("x", "series"))
    fields = fields | {"sort_by": "none"} if is_rows else fields
    added, taken_off = [], []
    shared = None
    for rows in parts:
        if shared is not None:
            taken_off.append(delayed(_scene_of_rows)(shared, None, fields))
            rows = delayed(_joined)(shared, rows)
        added.append(delayed(_scene_of_rows)(rows, None, fields))
        shared = delayed(_last_rows)(rows, fields)
    return added, taken_off


def _parts_of_frame(
    frame: Any, family: str | None, fields: dict[str, Any], may_be_cut: bool
) -> tuple[list[Any], list[Any]]:
    """The scenes whose densities are added, and those whose densities are taken off."""
    if fields.get("projection") in ("auto", "local"):
        raise ValueError(f"projection={fields['projection']!r} would give each part its own centre; take another")
    if np.ndim(fields.get("x")) == 1:  # type: ignore[arg-type]
        if len(fields["x"]) != len(keys_in(fields.get("columns", frame.columns))):
            raise ValueError("x must name a column, or have a place for each column of a frame whose rows are series")
        return [delayed(_scene_of_series)(rows, family, fields) for rows in frame.to_delayed()], []
    # With several series, the last whole rows of each are others.
    may_be_cut &= fields.get("missing") != "skip" or fields.keys().isdisjoint(("x", "series"))
    if (ids := fields.get("id_column", "none")) != "none":
        # A shuffle brings each curve's rows together, but forgets their order.
        frame = frame.map_partitions(_numbered, meta=_numbered(frame._meta)).shuffle(on=keys_in(ids))
    elif family in (None, "polyline") and fields.keys().isdisjoint(_OF_THE_WHOLE_CURVE) and may_be_cut:
        return _parts_of_one_polyline(frame, fields)
    else:
        frame = frame.repartition(npartitions=1)
    return [delayed(_scene_of_rows)(rows, family, fields) for rows in frame.to_delayed()], []


def _finished(sums: NDArray[np.float64]) -> NDArray[np.float32]:
    return np.maximum(sums, 0).astype(np.float32)


def density(data: Iterable[Any] | Any, type: str | None = None, **keywords: Any) -> dask.array.Array:
    """The `Scene.density` of all the data, as a lazy array of (height, width). Each part is drawn by itself.

    `data` is a list of scenes, delayed or not; or a Dask DataFrame, with the keywords of
    `Scene.add`. A curve stays whole, in whichever partitions its rows are. The other keywords are those of
    `Scene.density`.

    Without `view` or `eye`, or with `width_by`, this call first reads all parts to find their range.
    """
    is_frame = hasattr(data, "columns") and hasattr(data, "to_delayed")
    of_pictures = _options.Density.__annotations__
    of_rows = _keywords.Add.__annotations__ if is_frame else {}
    given = _options.accepted("density", {*of_pictures, *of_rows}, keywords)
    options = {name: value for name, value in given.items() if name in of_pictures}
    size = _native.Figure(_native.Scene(), {}, _picture.description_of(options), None, None, None).size

    taken_off: list[Any] = []
    if is_frame:
        fields = {name: value for name, value in given.items() if name not in options}
        _keywords.checked("density", _keywords.Add, fields)
        added, taken_off = _parts_of_frame(data, type, fields, options.keys().isdisjoint(_picture.SELECTING))
    else:
        added = [delayed(part, traverse=False) for part in ([data] if isinstance(data, Scene) else data)] or [Scene()]

    widths: list[float] = []
    is_framed = options.keys().isdisjoint(("view", "eye"))
    if is_framed or "width_by" in options:
        survey = _total([delayed(_survey)(part, options) for part in added]).compute()
        options = _with_camera(survey, options) if is_framed else options
        widths = survey.widths
    terms = [delayed(_sums)(part, options, widths) for part in added]
    for index, part in enumerate(taken_off, 1):
        terms[index] -= delayed(_sums)(part, options, widths)
    lazy: dask.array.Array = dask.array.from_delayed(delayed(_finished)(_total(terms)), size[::-1], np.float32)  # type: ignore[no-untyped-call]
    return lazy

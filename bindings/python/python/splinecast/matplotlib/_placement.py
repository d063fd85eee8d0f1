"""Where a scene's points land in an `Axes`, as a camera and curves that the library can draw."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Transform

from .. import _native
from .._checks import Floats
from .._columns import Axis
from .._options import as_json, with_cuts
from .._scene import Scene
from ._cache import Cache
from ._dates import in_units_of

_BUILT_IN = ("x", "y", "z", "length")
# The name under which bent curves say where they have a place. No user's value has it.
_PLACED = "\0placed"
_NEAR_SHARE = 1e-3


@dataclass(frozen=True)
class Frame:
    """The whole pixels that hold the axes. There are `zoom` of them to a unit of display space."""

    left: int
    bottom: int
    size: tuple[int, int]
    zoom: float

    @classmethod
    def of(cls, ax: Axes, zoom: float) -> "Frame":
        x0, y0, x1, y1 = np.multiply(ax.bbox.extents, zoom)
        left, bottom = math.floor(x0), math.floor(y0)
        return cls(left, bottom, (max(math.ceil(x1) - left, 1), max(math.ceil(y1) - bottom, 1)), zoom)

    def clip_from_display(self) -> Floats:
        width, height = self.size
        across = [2 * self.zoom / width, 0, -1 - 2 * self.left / width]
        return np.array([across, [0, 2 * self.zoom / height, -1 - 2 * self.bottom / height], [0, 0, 1]])


@dataclass(frozen=True)
class Shot:
    """What to draw. Where `is_mirrored`, the picture then has to be turned left to right."""

    curves: _native.Scene
    options: dict[str, Any]
    camera: _native.Camera
    is_mirrored: bool


def _corners(curves: _native.Scene) -> Floats:
    return np.array(curves.bounds() or [[0.0] * 3, [1.0] * 3])


def _keeps_axes(matrix: Floats) -> bool:
    return not (matrix[0, 1] or matrix[1, 0])


def _flat_camera(clip_from_plane: Floats) -> tuple[_native.Camera, bool]:
    scales, shifts = np.diag(clip_from_plane)[:2], clip_from_plane[:2, 2]
    view = [*((-1 - shifts) / scales), *((1 - shifts) / scales)]
    return _native.Camera.flat(view, bool(scales[1] < 0)), bool(scales[0] < 0)


def _spatial_camera(x: Floats, y: Floats, away: Floats, w: Floats, corners: Floats) -> tuple[_native.Camera, bool]:
    """From the rows of clip space. `away` grows with depth, and is used if the view is parallel."""
    if w[:3].any():
        away = w
        z = np.array([0, 0, 0, _NEAR_SHARE * max(abs(w[3] + w[:3] @ corners.mean(axis=0)), 1)])
    else:
        # Strokes of world width reach past the box round their curves.
        reach = 2 * np.linalg.norm(away[:3]) * (float(np.linalg.norm(np.ptp(corners, axis=0))) or 1)
        z = w[3] * np.append(away[:3], reach - away[:3] @ corners.mean(axis=0)) / (2 * reach)
    # Light and depth are those of a camera, which never mirrors.
    is_mirrored = bool(np.linalg.det([x[:3], y[:3], away[:3]]) > 0)
    return _native.Camera.from_rows(np.array([-x if is_mirrored else x, y, z, w]).tolist()), is_mirrored


def _bent(curves: _native.Scene, described: str, bend: Callable[[Floats], Floats]) -> tuple[_native.Scene, list[str]]:
    """Polylines through the bent points, and the names of values that cut them where they are negative or missing.

    What the `described` options do by the old coordinates, they find as values.
    """
    curves = curves.flattened()
    ids, points = curves.ids(), curves.positions().reshape(-1, 3)
    bent = bend(points)
    names, planes = _native.values_and_planes_in(described)
    values = {name: curves.numbers(name) for name in names if name in _BUILT_IN}
    for index, plane in enumerate(planes):
        values[f"{_PLACED}{index}"] = points @ plane[:3] + plane[3]
    if not (is_placed := (np.abs(bent) < 1e29).all(axis=1)).all():
        values[_PLACED] = np.where(is_placed, 0.0, np.nan)
        bent[~is_placed] = bent[is_placed][:1] if is_placed.any() else 0
    curves = curves.with_positions(bent.ravel())
    for name, numbers in values.items():
        curves = curves.with_values(ids, name, numbers)
    return curves, [name for name in values if name.startswith(_PLACED)]


class Placement:
    """How one scene lies in axes."""

    def __init__(self, scene: Scene, side: str | None) -> None:
        self._scene = scene
        self._has_side = side is not None
        directions = np.eye(3) if side is None else np.array(_native.directions_from(scene._facts(), side))
        self.axes: list[int] = np.abs(directions).argmax(axis=1).tolist()
        """The coordinates that run to the right, up and towards the eye."""
        self.signs: list[float] = np.sign(directions[range(3), self.axes]).tolist()
        """Whether each of them rises or falls that way."""
        if side is None and scene.y_down:
            self.signs[1] = -1
        self._least_positive: Cache[list[float]] = Cache()
        self._bent: Cache[tuple[_native.Scene, list[str]]] = Cache()

    def date_axes(self, ax: Axes) -> list[tuple[int, Any, Axis]]:
        """For each of matplotlib's axes that shows dates: its number, itself, and the scene's."""
        theirs = [ax.xaxis, ax.yaxis, *([ax.zaxis] if hasattr(ax, "zaxis") else [])]
        ours = [*self._scene._axes, Axis(), Axis(), Axis()]
        return [(index, axis, own) for index, axis in enumerate(theirs) if (own := ours[self.axes[index]]).dates]

    def in_data(self, ax: Axes, points: Floats) -> Floats:
        """World points in the axes' own units, with the coordinate towards the eye last."""
        data = points[:, self.axes]
        for index, axis, own in self.date_axes(ax):
            data[:, index] = in_units_of(axis, data[:, index], own)
        return data

    def limits(self, ax: Axes, curves: _native.Scene) -> Floats:
        """Points whose box is that of the curves, among them the least positive coordinates, where log axes start."""
        if (bounds := curves.bounds()) is None:
            return np.empty((0, 3))
        least, most = bounds
        positive = self._least_positive.get((curves,), curves.least_positive) if min(least) <= 0 else least
        return self.in_data(ax, np.array([least, most, np.fmin(positive, most)]))

    def _data_from_world(self, ax: Axes, corners: Floats) -> Floats | None:
        """The matrix of `in_data`; or `None` if that is not linear."""
        matrix = np.eye(4)[[*self.axes, 3]]
        for index, axis, own in self.date_axes(ax):
            earliest, latest = corners[:, self.axes[index]]
            times = np.linspace(earliest - 1, latest + 1, 257)
            places = in_units_of(axis, times, own)
            gain = (places[-1] - places[0]) / (times[-1] - times[0])
            if gain <= 0 or not np.allclose(
                places, places[0] + gain * (times - times[0]), rtol=1e-13, atol=gain * 1e-6
            ):
                return None
            matrix[index] = gain * matrix[index] + [0, 0, 0, places[0] - gain * times[0]]
        return matrix

    def _bent_by(
        self, curves: _native.Scene, options: dict[str, Any], bend: Callable[[Floats], Floats]
    ) -> tuple[_native.Scene, dict[str, Any]]:
        # A transform may change in place, so some of its results stand for it.
        least, most = _corners(curves)
        probes = bend(np.linspace(least, most, 9)).tobytes()
        described = as_json({key: options[key] for key in ("color_by", "width_by", "keep", "clip") if key in options})
        bent, names = self._bent.get((curves, probes, described), lambda: _bent(curves, described, bend))
        unclipped = {name: value for name, value in options.items() if name != "clip"}
        return bent, with_cuts(unclipped, dict.fromkeys(names, (0, None)))

    def shot(
        self, ax: Axes, transform: Transform, frame: Frame, curves: _native.Scene, options: dict[str, Any]
    ) -> Shot:
        if ax.name == "3d":
            return self._shot_in_3d(ax, frame, curves, options)
        to_display = transform.get_affine().get_matrix()
        to_data = self._data_from_world(ax, _corners(curves))
        if to_data is None or not transform.is_affine or not _keeps_axes(to_display):
            first = transform.transform_non_affine if _keeps_axes(to_display) else transform.transform

            def bend(points: Floats) -> Floats:
                data = self.in_data(ax, points)
                with np.errstate(all="ignore"):
                    data[:, :2] = np.ma.filled(first(data[:, :2]), np.nan)
                return data

            curves, options = self._bent_by(curves, options, bend)
            to_display = to_display if _keeps_axes(to_display) else np.eye(3)
            to_data = np.eye(4)
        clip_from_world = frame.clip_from_display() @ to_display @ to_data[[0, 1, 3]]
        if not self._has_side:
            return Shot(curves, options, *_flat_camera(clip_from_world[:, [0, 1, 3]]))
        x, y, w = clip_from_world
        return Shot(curves, options, *_spatial_camera(x, y, -self.signs[2] * to_data[2], w, _corners(curves)))

    def _shot_in_3d(self, ax: Any, frame: Frame, curves: _native.Scene, options: dict[str, Any]) -> Shot:
        scales = [axis.get_transform() for axis in (ax.xaxis, ax.yaxis, ax.zaxis)]
        to_data = self._data_from_world(ax, _corners(curves))
        if to_data is None or not all(scale.is_affine for scale in scales):

            def bend(points: Floats) -> Floats:
                data = self.in_data(ax, points)
                return np.column_stack([scale.transform(each) for scale, each in zip(scales, data.T, strict=True)])

            curves, options = self._bent_by(curves, options, bend)
            to_data = np.eye(4)
        projection = ax.get_proj() @ to_data
        x, y, w = frame.clip_from_display() @ ax.transData.get_affine().get_matrix() @ projection[[0, 1, 3]]
        return Shot(curves, options, *_spatial_camera(x, y, projection[2], w, _corners(curves)))

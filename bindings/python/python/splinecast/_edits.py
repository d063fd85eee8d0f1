"""Edits of a native scene, each of which gives a new one."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _keywords, _native
from ._batch import Batch, listed, offsets_of
from ._checks import Coordinates, Integers
from ._columns import Axis, Dates
from ._curve import Curve, natives_of
from ._fields import labels_of, values_of, with_geometry_spread, with_style_spread
from ._sources import points_in

_OF_POINTS = ("offsets", "columns", "x", "series", "projection")


def batch_in(scene: _native.Scene, ids: Integers, is_single: bool) -> Batch:
    return Batch(offsets_of(scene.shapes(ids)[::2]), is_single)


def with_values(scene: _native.Scene, ids: Integers, values: Any, batch: Batch) -> _native.Scene:
    for value in values_of(values, batch):
        numbers, dates = value.numbers, value.dates
        if dates is not None and (earlier := scene.dates(value.name)) is not None:
            # Dates from a file may count in another unit.
            dates = Dates(*earlier)
            numbers = dates.from_days(numbers)
        scene = scene.with_values(ids, value.name, numbers, value.texts, dates)
    return scene


def with_points(scene: _native.Scene, ids: Integers, points: Coordinates, batch: Batch) -> _native.Scene:
    shapes = scene.shapes(ids).reshape(-1, 2).astype(np.int64)
    if (wrong := (shapes[:, 0] != batch.lengths) | (shapes[:, 1] != points.shape[1])).any():
        index = int(wrong.argmax())
        raise ValueError(f"points: curve {index} must keep its shape {tuple(shapes[index].tolist())}")
    return scene.with_coordinates(ids, np.asarray(points, np.float64).ravel())


class Addition:
    """The curves of a call of `add`. Once it has been made, it has their `ids`."""

    batch: Batch
    ids: Integers
    facts: dict[str, Any] | None = None
    """What a projection says of the scene."""

    def __init__(self, given: Any, family: str | None, fields: dict[str, Any], axes: Sequence[Axis]) -> None:
        """`axes` are those that the scene already has."""
        self._fields = fields
        self._curves: list[_native.Curve] | None = None
        # Data that has a form of its own is no list of curves.
        is_plain = type(given).__module__ in ("builtins", "numpy", "itertools", "collections")
        given = listed(given) if is_plain or getattr(given, "dtype", None) == np.dtype(object) else given
        if isinstance(given, Curve) or (isinstance(given, list) and given and isinstance(given[0], Curve)):
            defining = [name for name in (*_keywords.Geometry.__annotations__, *_OF_POINTS) if name != "values"]
            if wrong := ["type"] if family else [name for name in defining if name in fields]:
                raise TypeError(f"{wrong[0]} does not go with a Curve, which is already defined")
            self._curves = natives_of("points", [given] if isinstance(given, Curve) else given)
            self.batch = Batch(offsets_of([curve.point_count for curve in self._curves]), isinstance(given, Curve))
            self._spread = with_style_spread(fields, self.batch)
        else:
            family = "polyline" if family is None else family
            self._points, self.batch = points_in(given, family, fields)
            for index, (own, earlier) in enumerate(zip(self.batch.axes, axes, strict=False)):
                if own.dates is not None and earlier.dates not in (None, own.dates):
                    self._points[:, index] = earlier.dates.from_days(self._points[:, index])
            self._spread = with_style_spread(with_geometry_spread(fields, family, self._points, self.batch), self.batch)

    def made_in(self, scene: _native.Scene, facts: dict[str, Any]) -> _native.Scene:
        if "projection" not in self._fields:
            return self._added_to(scene)
        both, self.facts = _native.projected(scene, facts, self._added_to(_native.Scene()), self._fields["projection"])
        self.ids = np.arange(scene.next_id, both.next_id, dtype=np.int64)
        return both

    def _added_to(self, scene: _native.Scene) -> _native.Scene:
        self.ids = scene.next_id + np.arange(self.batch.count, dtype=np.int64)
        if self._curves is not None:
            scene = scene.with_curves_added(self._curves).with_style(self.ids, self._spread)
        else:
            scene = scene.with_points_added(self._points.ravel(), self.batch.offsets.astype(np.uintp), self._spread)
        scene = with_values(scene, self.ids, self._fields.get("values", {}), self.batch)
        for kind in ("name", "layer"):
            if kind in self._fields:
                scene = scene.with_labels(kind, self.ids, *labels_of(kind, self._fields[kind], self.batch))
        return scene

"""One spline."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from . import _keywords, _native, _scipy
from ._batch import Batch, offsets_of
from ._checks import Floats
from ._cutting import Corners, Intersection, intersections_of, offset_options
from ._fields import values_of, with_geometry_spread
from ._polylines import Polylines

if TYPE_CHECKING:
    from scipy.interpolate import BSpline
    from typing_extensions import Unpack


class Nearest(NamedTuple):
    """The nearest place on a curve, for one point or for each of many."""

    t: Floats
    point: Floats
    distance: Floats


def points_of_one(given: ArrayLike) -> Floats:
    points = check.reals("points", given)
    if points.ndim != 2 or points.shape[1] == 0:
        raise ValueError(f"points must have the shape (n, d), not {points.shape}")
    return points


def natives_of(name: str, curves: Iterable[Any]) -> list[_native.Curve]:
    natives = [curve._native if isinstance(curve, Curve) else None for curve in curves]
    if None in natives:
        raise TypeError(f"{name}: curve {natives.index(None)} is not a Curve")
    return [native for native in natives if native is not None]


def wrapped(native: _native.Curve) -> Curve:
    curve = object.__new__(Curve)
    curve._native = native
    return curve


def _parameters(t: ArrayLike) -> Floats:
    if np.isnan(array := check.reals("t", t)).any():
        raise ValueError("t holds a NaN")
    return array


class Curve:
    """A spline of any family and dimension. It cannot be changed, and one that exists is valid.

    `points` is (n, d). The keywords are the fields of a scene file's curve:

    ===========  ==========================================================================
    type         fields besides `closed` and `values`
    ===========  ==========================================================================
    polyline
    bezier       `degree` (by default n - 1; a lower one makes a chain), `weights`
    hermite      `tangents`
    bspline      none: it is uniform and cubic
    catmull-rom  `alpha`, `ends` ("inner" or "through")
    beta         `bias`, `tension`
    basis        `matrix`, `step`
    nurbs        `degree`, `knots` (by default clamped and uniform from 0 to 1), `weights`
    path         no points, but `pieces`: curves, or dicts of their fields, stroked as one
    ===========  ==========================================================================

    `values` is a dict of named data: a number for each point, or a number or a text for the curve. NaN is missing.

    The parameter t counts spans from 0, except on a NURBS curve, where the knots set it. It is clamped to `domain`.
    """

    __slots__ = ("_native",)
    _native: _native.Curve

    def __init__(
        self,
        points: ArrayLike | None = None,
        type: str | None = None,
        *,
        pieces: Iterable[Curve | dict[str, Any]] | None = None,
        **fields: Unpack[_keywords.Geometry],
    ) -> None:
        given = _keywords.checked("Curve", _keywords.Geometry, fields)
        array = np.empty((0, 1)) if points is None and pieces is not None else points_of_one(points)  # type: ignore[arg-type]
        count = len(array)
        if pieces is not None:
            listed = check.several(check.as_given)("pieces", pieces)
            given["pieces"] = natives_of("pieces", (Curve(**one) if isinstance(one, dict) else one for one in listed))
            count = sum(piece.point_count for piece in given["pieces"])
        batch = Batch(offsets_of([count]), is_single=True)
        values = values_of(given.get("values", {}), batch)
        given["values"] = [(value.name, value.numbers, value.texts, value.dates) for value in values]
        family = type if type is not None else "polyline" if pieces is None else "path"
        self._native = _native.Curve(array.ravel(), with_geometry_spread(given, family, array, batch))

    @classmethod
    def from_scipy(cls, spline: Any) -> Curve:
        """The NURBS curve of one of `scipy.interpolate`'s splines, with the same points at the same parameters.

        It takes a `BSpline`, a `CubicSpline` or another `PPoly`, a `BPoly`, a `UnivariateSpline`, or FITPACK's
        `(t, c, k)`. One of scalars gives a curve of one dimension, and a periodic one a closed curve.
        """
        return cls(type="nurbs", **_scipy.fields_of(spline))

    def to_scipy(self, *, homogeneous: bool = False) -> BSpline:
        """A `scipy.interpolate.BSpline` with the same points at the same parameters. A closed one is periodic.

        SciPy has no weights, so a rational curve needs `homogeneous=True`. The spline then has the weight as one more
        coordinate, by which the others are to be divided.
        """
        from scipy.interpolate import BSpline

        nurbs = self.to_nurbs()
        points, weights = nurbs.points, nurbs.weights
        weights = np.ones(len(points)) if weights is None else weights
        if homogeneous:
            points = np.column_stack([points * weights[:, np.newaxis], weights])
        elif (weights != weights[0]).any():
            raise ValueError("a BSpline has no weights, so this rational curve needs homogeneous=True")
        return BSpline(nurbs.knots, points, nurbs.degree, extrapolate="periodic" if self.closed else True)

    @property
    def type(self) -> str:
        """The family, as a scene file names it."""
        return self._native.family

    @property
    def points(self) -> Floats:
        """A copy of the control points, (n, d). A path gives those of all its pieces."""
        return self._native.coordinates().reshape(-1, self.dimension)

    @property
    def dimension(self) -> int:
        """The number of coordinates of each point."""
        return self._native.dimension

    @property
    def degree(self) -> int:
        """The degree of the spans; of a path, the highest."""
        return self._native.degree

    @property
    def closed(self) -> bool:
        """Whether it ends where it starts, with a join instead of caps."""
        return self._native.closed

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter."""
        return self._native.domain

    @property
    def knots(self) -> Floats | None:
        """The knots of a NURBS curve."""
        return self.fields().get("knots")

    @property
    def weights(self) -> Floats | None:
        """The weights of a rational curve."""
        return self.fields().get("weights")

    def fields(self) -> dict[str, Any]:
        """The keywords that define it: `Curve(**curve.fields()) == curve`."""
        fields = {name: value for name, value in self._native.fields().items() if value is not None}
        if "tangents" in fields:
            fields["tangents"] = fields["tangents"].reshape(-1, self.dimension)
        if "pieces" in fields:
            return {"type": self.type, **fields, "pieces": list(map(wrapped, fields["pieces"]))}
        return {"type": self.type, "points": self.points, **fields}

    def __call__(self, t: ArrayLike) -> Floats:
        """The point at each t, of shape `t.shape + (d,)`."""
        return self.derivative(t, 0)

    def derivative(self, t: ArrayLike, order: int = 1) -> Floats:
        """A derivative by t at each t, of shape `t.shape + (d,)`. Where two spans meet, it is the later one's."""
        array = _parameters(t)
        found = np.empty((*array.shape, self.dimension))
        self._native.evaluate_into(array.ravel(), check.whole(0, 512)("order", order), found.ravel())
        return found

    def tangent(self, t: ArrayLike) -> Floats:
        """The direction of travel at each t, of length 1. It is NaN in a span that does not move."""
        array = _parameters(t)
        return self._native.tangents(array.ravel()).reshape(*array.shape, self.dimension)

    def curvature(self, t: ArrayLike) -> Floats:
        """One over the radius at each t, with a sign in the plane. It is NaN where the curve stands still."""
        array = _parameters(t)
        return self._native.curvatures(array.ravel()).reshape(array.shape)[()]

    def value(self, name: str, t: ArrayLike) -> Floats:
        """A named value at each t. It is NaN where it is missing."""
        if name not in self._native.value_names:
            raise ValueError(f"there is no value {name!r}: the curve has {self._native.value_names}")
        array = _parameters(t)
        return self._native.values_at(name, array.ravel()).reshape(array.shape)[()]

    def length(self, start: float | None = None, end: float | None = None) -> float:
        """The arc length, to 1e-9 of itself; or that between two parameters."""
        return self._native.length(None if start is None and end is None else self._range(start, end))

    def bounds(self) -> Floats:
        """The least and the greatest coordinates of the curve itself, (2, d)."""
        return np.array(self._native.bounds())

    def nearest(self, points: ArrayLike) -> Nearest:
        """The nearest place on the whole curve, for a point or for an array of them."""
        array = check.finite("points", points)
        if array.shape[-1:] != (self.dimension,):
            raise ValueError(f"points must have the shape (..., {self.dimension}), not {array.shape}")
        rows = self._native.nearest(array.ravel()).reshape(*array.shape[:-1], self.dimension + 2)
        return Nearest(t=rows[..., 0][()], point=rows[..., 2:], distance=rows[..., 1][()])

    def sample(
        self,
        count: int | None = None,
        *,
        spacing: float | None = None,
        max_distance: float | None = None,
        pixels: bool = False,
        range: tuple[float, float] | None = None,
    ) -> Polylines:
        """Points along the curve, with their parameters. It takes one of these rules:

        - `count`: so many, even in arc length, with both ends
        - `spacing`: the start, and one after each such length
        - `max_distance`: the fewest even ones that are at most so far apart, with both ends
        - `pixels`: adjoining points with whole coordinates

        `range` limits it to the stretch between two parameters.
        """
        rule: dict[str, Any] = {"pixels": True} if pixels else {}
        checks: list[tuple[str, Any, check.Check]] = [
            ("count", count, check.whole(2)),
            ("spacing", spacing, check.positive),
            ("max_distance", max_distance, check.positive),
        ]
        rule |= {name: each(name, given) for name, given, each in checks if given is not None}
        if len(rule) != 1:
            raise TypeError("sample() takes one of count, spacing, max_distance and pixels")
        if range is not None:
            rule["range"] = check.shaped(2)("range", range)
        rows = self._native.sample(rule).reshape(-1, self.dimension + 2)
        starts = np.flatnonzero(np.diff(rows[:, 1], prepend=-1))
        return Polylines(rows[:, 2:].copy(), rows[:, 0].copy(), np.append(starts, len(rows)), np.zeros_like(starts))

    def intersections(self, other: Curve | None = None, *, tolerance: float = 0) -> list[Intersection]:
        """Where it meets another curve, or else itself, in the order of t. Curves meet within `tolerance`."""
        if other is not None and not isinstance(other, Curve):
            raise TypeError(f"other must be a Curve, not {other.__class__.__name__}")
        native = None if other is None else other._native
        return intersections_of(
            _native.curve_intersections(self._native, native, check.within(0)("tolerance", tolerance))
        )

    def line_intersections(self, point: ArrayLike, direction: ArrayLike, *, tolerance: float = 0) -> list[Intersection]:
        """Where it meets the endless line `point + t[1] * direction`."""
        vector = check.shaped(self.dimension)
        line = vector("point", point), vector("direction", direction)
        return intersections_of(
            _native.line_intersections(self._native, *line, check.within(0)("tolerance", tolerance))
        )

    def plane_intersections(self, point: ArrayLike, normal: ArrayLike, *, tolerance: float = 0) -> list[Intersection]:
        """Where it meets the plane through a point."""
        vector = check.shaped(self.dimension)
        plane = vector("point", point), vector("normal", normal)
        return intersections_of(
            _native.plane_intersections(self._native, *plane, check.within(0)("tolerance", tolerance))
        )

    def offset(self, distance: float, *, tolerance: float | None = None, corners: Corners = "round") -> list[Curve]:
        """The curves at this distance from a plane one, without loops. There may be several, or none.

        A positive distance grows a closed curve, and lies to the left of an open one.
        """
        how = offset_options(tolerance, corners)
        return list(map(wrapped, _native.curve_offset(self._native, check.number("distance", distance), how)))

    def split(self, t: float) -> tuple[Curve, Curve]:
        """The sections before and after t."""
        before, after = self._native.split(check.number("t", t))
        return wrapped(before), wrapped(after)

    def section(self, start: float | None = None, end: float | None = None) -> Curve:
        """The part between two parameters. A NURBS curve keeps its parameters, and others count their new spans."""
        return wrapped(self._native.section(*self._range(start, end)))

    def reversed(self) -> Curve:
        """The curve run backwards over the same domain."""
        return wrapped(self._native.reversed())

    def transformed(self, matrix: ArrayLike | None = None, offset: ArrayLike | None = None) -> Curve:
        """The exact image under `matrix @ point + offset`, which may have another dimension."""
        rows = np.eye(self.dimension) if matrix is None else check.finite("matrix", matrix)
        if rows.shape[1:] != (self.dimension,):
            raise ValueError(f"matrix must have the shape (rows, {self.dimension}), not {rows.shape}")
        shift = [0.0] * len(rows) if offset is None else check.shaped(len(rows))("offset", offset)
        return wrapped(self._native.transformed(rows.tolist(), shift))

    def to_nurbs(self) -> Curve:
        """The same points at the same parameters, as one NURBS curve."""
        return wrapped(self._native.to_nurbs())

    def _range(self, start: float | None, end: float | None) -> tuple[float, float]:
        first, last = self.domain
        return (
            first if start is None else check.number("start", start),
            last if end is None else check.number("end", end),
        )

    def __eq__(self, other: object) -> bool:
        """Whether both define the same points in the same way, whatever their values."""
        return self._native == other._native if isinstance(other, Curve) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.type, self.domain, *self.points[0].tolist()))

    def __getstate__(self) -> dict[str, Any]:
        dates = {name: scale for name in self._native.value_names if (scale := self._native.dates(name)) is not None}
        return {**self.fields(), "dates": dates}

    def __setstate__(self, state: dict[str, Any]) -> None:
        dates = state.pop("dates", {})
        self._native = Curve(**state)._native
        for name, scale in dates.items():
            self._native = self._native.with_dates(name, scale)

    def __repr__(self) -> str:
        kind = f"closed {self.type}" if self.closed else self.type
        return f"<splinecast.Curve: {kind} of degree {self.degree} on {len(self.points)} points in {self.dimension}D>"

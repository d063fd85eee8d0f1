"""Curves from data."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from . import _keywords, _native
from ._curve import Curve, points_of_one, wrapped

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LEAST_SQUARES = ("degree", "max_rse", "min_improvement", "control_points", "per_axis", "parameters")


def fit(points: ArrayLike, **how: Unpack[_keywords.Fit]) -> Curve:
    """A curve near the (n, d) points, as the program's `fit` finds it.

    - `tolerance`: a cubic spline within this distance of every point. It is the default, at 1e-3 of their diagonal;
      or for a series, of the extent along each axis.
    - `interpolate=True`: the single Bézier through a few points.
    - `degree`, `max_rse` or `min_improvement`: a least-squares Bézier of that degree, of the lowest that reaches this
      residual standard error, or that more control points improve by less than this share. It also takes
      `control_points=(least, most)`, `per_axis`, `parameters` ("even" or "chord") and `fix_ends`.

    With `closed`, the curve returns to its first point. Points that lack a coordinate are passed over.
    """
    flags = _keywords.checked("fit", _keywords.Fit, how)
    _keywords.refuse_together(flags, "tolerance", "interpolate", *_LEAST_SQUARES)
    _keywords.refuse_together(flags, "interpolate", *_LEAST_SQUARES)
    _keywords.refuse_together(flags, "degree", "max_rse", "min_improvement", "control_points")
    array = points_of_one(points)
    array = array[np.isfinite(array).all(axis=1)]
    if flags.keys().isdisjoint(("interpolate", *_LEAST_SQUARES)):
        return wrapped(_native.fit_spline(array.ravel(), array.shape[1], flags.get("tolerance"), "closed" in flags))
    if "closed" in flags:
        flags["fix_ends"] = True
        array = array if np.array_equal(array[:1], array[-1:]) else np.concatenate([array, array[:1]])
    return wrapped(_native.fit_bezier(array.ravel(), array.shape[1], flags))


def interpolate(points: ArrayLike, *, closed: bool = False) -> Curve:
    """The cubic spline through the (n, d) points that has continuous curvature. Its t is the length of the chords."""
    array = points_of_one(points)
    return wrapped(_native.interpolate(array.ravel(), array.shape[1], check.flag("closed", closed)))

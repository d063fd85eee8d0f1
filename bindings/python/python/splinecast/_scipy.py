"""SciPy's splines as the fields of NURBS curves."""

from math import comb
from typing import Any

import numpy as np

from ._checks import Floats, reals


def _rows(coefficients: Floats) -> Floats:
    return coefficients[:, np.newaxis] if coefficients.ndim == 1 else coefficients


def _from_knots(knots: Any, coefficients: Any, degree: int) -> dict[str, Any]:
    knots = reals("spline", knots)
    # FITPACK pads the coefficients to the length of the knots.
    points = _rows(reals("spline", coefficients))[: len(knots) - degree - 1]
    steps = np.diff(knots)
    spans = len(points) - degree
    wraps = degree > 0 and spans > 0 and knots[0] < knots[degree] and np.allclose(steps[:-spans], steps[spans:], atol=0)
    closed = bool(wraps) and np.allclose(points[:degree], points[-degree:], rtol=0, atol=1e-12 * np.abs(points).max())
    return {"points": points, "degree": degree, "knots": knots, "closed": closed}


def _from_pieces(spline: Any) -> dict[str, Any]:
    """A knot of the degree's multiplicity between two pieces keeps both as they are."""
    from scipy.interpolate import PPoly

    degree = len(spline.c) - 1
    widths = np.diff(spline.x)
    if degree < 1 or (widths < 0).any():
        raise ValueError("spline must have a degree of at least 1, and breakpoints that rise")
    pieces = reals("spline", spline.c).reshape(degree + 1, len(widths), -1)[:, widths > 0]
    if isinstance(spline, PPoly):
        powers = np.arange(degree + 1)
        scaled = pieces[::-1] * (widths[widths > 0] ** powers[:, np.newaxis])[..., np.newaxis]
        to_bernstein = [[comb(row, power) / comb(degree, power) for power in powers] for row in powers]
        pieces = np.tensordot(to_bernstein, scaled, 1)
    breakpoints = np.unique(spline.x)
    apart = np.abs(pieces[-1, :-1] - pieces[0, 1:]).max(axis=1) > 1e-9 * np.abs(pieces).max()
    if apart.any():
        raise ValueError(f"spline jumps at {breakpoints[apart.argmax() + 1]:g}; a path of its pieces can hold that")
    points = np.concatenate([pieces[:-1].swapaxes(0, 1).reshape(-1, pieces.shape[2]), pieces[-1, -1:]])
    knots = np.concatenate([breakpoints[:1], np.repeat(breakpoints, degree), breakpoints[-1:]])
    is_periodic = spline.extrapolate == "periodic"
    closed = is_periodic and np.allclose(points[0], points[-1], rtol=0, atol=1e-9 * np.abs(points).max())
    points[-1] = points[0] if closed else points[-1]
    return {"points": points, "degree": degree, "knots": knots, "closed": closed}


def fields_of(spline: Any) -> dict[str, Any]:
    if isinstance(spline, tuple | list) and len(spline) == 2:
        # `splprep` and `make_splprep` also return the parameters of the data.
        return fields_of(spline[0])
    if isinstance(spline, tuple | list) and len(spline) == 3:
        knots, coefficients, degree = spline
        # `splprep` gives a list with an array for each axis.
        return _from_knots(
            knots, np.transpose(coefficients) if isinstance(coefficients, list) else coefficients, degree
        )
    if all(hasattr(spline, field) for field in "tck"):
        return _from_knots(spline.t, spline.c, spline.k)
    if all(hasattr(spline, field) for field in ("x", "c", "extrapolate")):
        return _from_pieces(spline)
    if hasattr(spline, "get_coeffs"):
        inner, coefficients = spline.get_knots(), spline.get_coeffs()
        degree = len(coefficients) - len(inner) + 1
        return _from_knots(np.pad(inner, degree, "edge"), coefficients, degree)
    raise TypeError(f"spline must be one of scipy.interpolate's splines, or its (t, c, k), not {type(spline).__name__}")

"""Curves, against SciPy."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, interpolate, spatial
from support import ARCH, CATMULL_ROM, FAMILIES

import splinecast as sc


def references(points, tangents):
    """Each family's fields for six points, with SciPy's form of that curve."""
    knots = [0, 1, 1.5, 2, 3, 3.25, 5, 6, 7, 9]
    uniform = interpolate.BSpline(np.arange(10) - 3, points, 3)
    catmull_rom = interpolate.CubicHermiteSpline(np.arange(4), points[1:-1], (points[2:] - points[:-2]) / 2)
    return {
        "polyline": ({}, interpolate.make_interp_spline(np.arange(6), points, k=1)),
        "bezier": ({}, interpolate.BPoly(points[:, np.newaxis], [0, 1])),
        "hermite": ({"tangents": tangents}, interpolate.CubicHermiteSpline(np.arange(6), points, tangents)),
        "bspline": ({}, uniform),
        "catmull-rom": ({}, catmull_rom),
        "beta": ({"bias": 1, "tension": 0}, uniform),
        "basis": ({"matrix": CATMULL_ROM}, catmull_rom),
        "nurbs": ({"degree": 3, "knots": knots}, interpolate.BSpline(knots, points, 3)),
    }


@pytest.fixture(params=FAMILIES)
def twins(request, rng):
    points, tangents = rng.normal(size=(2, 6, 3))
    fields, reference = references(points, tangents)[request.param]
    return sc.Curve(points, request.param, **fields), reference


def test_points_and_derivatives(twins, rng):
    curve, reference = twins
    t = rng.uniform(*curve.domain, (5, 7))
    assert_allclose(curve(t), reference(t), atol=1e-12)
    assert_allclose(curve.derivative(t), reference(t, 1), atol=1e-11)
    assert_allclose(curve.derivative(t, 2), reference(t, 2), atol=1e-10)
    velocity = reference(t, 1)
    speed = np.linalg.norm(velocity, axis=-1)
    assert_allclose(curve.tangent(t), velocity / speed[..., np.newaxis], atol=1e-10)
    assert_allclose(
        curve.curvature(t), np.linalg.norm(np.cross(velocity, reference(t, 2)), axis=-1) / speed**3, atol=1e-8
    )
    assert (curve(0.5).shape, curve([]).shape) == ((3,), (0, 3))


def test_lengths_and_samples(twins):
    curve, reference = twins

    def length(start, end):
        breaks = [t for t in (1, 2, 3, 3.25, 4) if start < t < end]
        return integrate.quad(lambda t: np.linalg.norm(reference(t, 1)), start, end, points=breaks or None)[0]

    assert curve.length() == pytest.approx(length(*curve.domain), 1e-7)
    samples = curve.sample(5)
    assert_allclose(samples.points, reference(samples.t), atol=1e-12)
    assert_allclose([length(*samples.t[i : i + 2]) for i in range(4)], curve.length() / 4, 1e-7)
    assert curve.length(end=samples.t[1]) == pytest.approx(curve.length() / 4)


def test_nearest_points_and_bounds(twins, rng):
    curve, reference = twins
    dense, queries = reference(np.linspace(*curve.domain, 60_001)), rng.normal(size=(4, 3))
    nearest = curve.nearest(queries)
    assert_allclose(nearest.distance, spatial.KDTree(dense).query(queries)[0], atol=1e-6)
    assert_allclose(nearest.point, reference(nearest.t), atol=1e-12)
    assert curve.nearest(queries[0]).t == nearest.t[0]
    assert_allclose(curve.bounds(), [dense.min(axis=0), dense.max(axis=0)], atol=1e-6)


def test_splitting_and_moving(twins):
    curve, reference = twins
    start, end = curve.domain
    t = start + 0.3 * (end - start)
    before, after = curve.split(t)
    assert_allclose([before(np.inf), after(-np.inf)], [reference(t)] * 2, atol=1e-12)
    assert before.length() + after.length() == pytest.approx(curve.length())
    assert curve.section(t) == after
    assert_allclose(curve.reversed()(t), reference(start + end - t), atol=1e-12)
    assert_allclose(curve.transformed([[0, 2, 0]], [1])(t), [2 * reference(t)[1] + 1], atol=1e-12)


def test_to_and_from_scipy(twins):
    curve, reference = twins
    t = np.linspace(*curve.domain, 20)
    assert_allclose(curve.to_scipy()(t), reference(t), atol=1e-12)
    assert_allclose(sc.Curve.from_scipy(curve.to_scipy())(t), reference(t), atol=1e-12)


def test_fitpack_and_periodic_splines_come_in():
    x = np.linspace(0, 2 * np.pi, 12)
    padded = interpolate.BSpline(*interpolate.splrep(x, np.sin(x)))
    assert_allclose(sc.Curve.from_scipy(padded)(x)[:, 0], np.sin(x), atol=1e-12)
    periodic = interpolate.make_interp_spline(x, np.c_[np.cos(x), np.sin(x)], bc_type="periodic")
    assert_allclose(sc.Curve.from_scipy(periodic)(x * 0.9), periodic(x * 0.9), atol=1e-12)


LOOP = np.array([[2.0, 0], [0, 1], [-2, 0], [-1, -3], [0, -1], [2, 0]])
PLACES = np.array([0, 1, 1.5, 3, 4, 6])


@pytest.mark.parametrize(
    ("spline", "closed"),
    [
        (interpolate.make_interp_spline(PLACES, LOOP, bc_type="periodic"), True),
        (interpolate.make_interp_spline(PLACES, LOOP), False),
        (interpolate.CubicSpline(PLACES, LOOP, bc_type="periodic"), True),
        (interpolate.PchipInterpolator(PLACES, LOOP), False),
        (interpolate.BPoly.from_power_basis(interpolate.CubicSpline(PLACES, LOOP)), False),
        (interpolate.PPoly.from_spline(interpolate.splrep(PLACES, LOOP[:, 1])), False),
        (interpolate.UnivariateSpline(PLACES, LOOP[:, 1], k=2, s=0), False),
        (interpolate.splrep(PLACES, LOOP[:, 1]), False),
        (interpolate.splprep(LOOP.T, u=PLACES, s=0, per=True)[0], True),
    ],
)
def test_each_of_scipys_splines_comes_in(spline, closed):
    curve, t = sc.Curve.from_scipy(spline), np.linspace(0, 6, 25)
    expected = spline(t) if callable(spline) else np.transpose(interpolate.splev(t, spline))
    assert_allclose(curve(t), expected.reshape(25, -1), atol=1e-12)
    assert curve.closed == closed
    assert np.allclose(curve.to_scipy()(t + 6), curve(t)) == closed


def test_a_rational_curve_goes_to_scipy_only_with_its_weights():
    arc = sc.Curve([[1, 0], [1, 1], [0, 1]], "nurbs", degree=2, weights=[1, 1, 2])
    assert arc.length() == pytest.approx(np.pi / 2)
    with pytest.raises(ValueError, match="homogeneous"):
        arc.to_scipy()
    x, y, weight = arc.to_scipy(homogeneous=True)(0.3)
    assert_allclose(arc(0.3), [x / weight, y / weight])


def test_a_path_jumps_and_carries_values():
    path = sc.Curve(pieces=[sc.Curve([[0, 0], [1, 0]]), sc.Curve([[5, 0], [8, 0]])], values={"v": [0, 2, 4, np.nan]})
    assert (path.type, path.length()) == ("path", 4)
    assert_array_equal(path.value("v", [0.5, 1.5]), [1, np.nan])
    assert [strip[:, 0].tolist() for strip in path.sample(max_distance=10)] == [[0, 1], [5, 8]]
    assert pickle.loads(pickle.dumps(path)).value("v", 0.5) == 1


def test_the_other_rules_of_sampling():
    line = sc.Curve([[0, 0], [5, 0]])
    assert_allclose(line.sample(spacing=2).points[:, 0], [0, 2, 4])
    assert_allclose(line.sample(pixels=True, range=(0, 0.4)).points[:, 0], [0, 1, 2])


@pytest.mark.parametrize("family", FAMILIES)
def test_curves_pickle(family):
    curve = sc.Curve(ARCH, family, values={"age": 3}, **FAMILIES[family])
    twin = pickle.loads(pickle.dumps(curve))
    assert twin == curve != sc.Curve(ARCH + 1, family, **FAMILIES[family])
    assert (hash(twin), twin.value("age", 0)) == (hash(curve), 3)


def test_fitting(rng):
    t = np.linspace(0, 1, 200)
    wave = np.c_[10 * t, np.sin(10 * t)]
    spline = sc.fit(wave, tolerance=0.01)
    assert len(spline.points) < 30
    assert spline.nearest(wave).distance.max() <= 0.01

    noisy = wave + rng.normal(0, 0.1, wave.shape)
    least_squares = interpolate.make_lsq_spline(t, noisy, [0] * 6 + [1] * 6, k=5)
    assert_allclose(sc.fit(noisy, degree=5).points, least_squares.c, atol=1e-9)
    with pytest.warns(sc.Notice, match="max_rse is not reached"):
        sc.fit(noisy, max_rse=1e-6, control_points=(3, 4))
    assert sc.fit(ARCH, interpolate=True).nearest(ARCH).distance.max() < 1e-9
    assert sc.fit(ARCH, closed=True).closed
    assert sc.fit(ARCH, degree=4, closed=True).closed


def test_fitting_a_series_with_a_gap_over_epoch_seconds():
    steps = np.arange(1000)
    wave = np.c_[1.7e9 + 60 * steps, np.where(steps == 400, np.nan, np.sin(steps / 50))]
    assert_allclose(sc.fit(wave).bounds()[:, 1], [-1, 1], atol=3e-3)


def test_interpolating():
    chords = np.r_[0, np.linalg.norm(np.diff(ARCH, axis=0), axis=1).cumsum()]
    t = np.linspace(0, chords[-1], 30)
    assert_allclose(sc.interpolate(ARCH)(t), interpolate.CubicSpline(chords, ARCH, bc_type="natural")(t), atol=1e-12)

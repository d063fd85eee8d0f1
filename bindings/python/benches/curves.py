"""Times a spline's points, derivatives and nearest points beside SciPy, and a scene's pickle beside its array's.

It needs SciPy. It exits 1 if a target is missed, or if the results disagree.
"""

import pickle
import sys
import timeit
from collections.abc import Callable

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

import splinecast as sc


def compare(work: str, ours: Callable[[], object], peer: str, theirs: Callable[[], object], target: float) -> bool:
    """Prints a row of the best times, and says whether ours is `target` times as fast."""
    rounds = [[timeit.timeit(each, number=1) for each in (ours, theirs)] for _ in range(7)]
    own, other = 1e3 * np.min(rounds, axis=0)
    print(f"| {work} | {own:.1f} ms | {peer}: {other:.1f} ms | {other / own:.2f}x as fast, target {target}x |")
    return bool(other >= target * own)


def main() -> None:
    rng = np.random.default_rng(1)
    points = rng.normal(size=(1000, 3)).cumsum(axis=0)
    near = points.repeat(10, axis=0) + rng.normal(size=(10_000, 3))
    t = np.linspace(0, 1, 1_000_000)
    curve = sc.Curve(points, "nurbs", degree=3)
    spline = BSpline(np.r_[[0] * 3, np.linspace(0, 1, 998), [1] * 3], points, 3)
    cubics = rng.uniform(0, 1000, (100_000, 4, 2))
    scene = sc.Scene()
    scene.add(cubics, "bezier")
    met = [
        np.allclose(curve(t), spline(t)),
        np.allclose(curve.derivative(t), spline(t, 1)),
        compare("a million points", lambda: curve(t), "SciPy", lambda: spline(t), 2),
        compare("their derivatives", lambda: curve.derivative(t), "SciPy", lambda: spline(t, 1), 2),
        compare(
            "10,000 exact nearest points",
            lambda: curve.nearest(near),
            "a k-d tree of 50,000 samples",
            lambda: KDTree(spline(t[::20])).query(near),
            0.5,
        ),
        compare(
            "100,000 cubics to a pickle and back",
            lambda: pickle.loads(pickle.dumps(scene)),
            "their array",
            lambda: pickle.loads(pickle.dumps(cubics)),
            0.1,
        ),
    ]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()

"""Intersections, offsets and checks."""

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from support import level, scene_of

import splinecast as sc

BOWL = sc.Curve([[0, 1], [1, -1], [2, 1]], "bezier")
SQUARE = np.array([[0, 0], [10, 0], [10, 10], [0, 10]])


def test_a_curve_meets_another_a_line_a_plane_and_itself():
    found = BOWL.intersections(sc.Curve([[0, 0.25], [4, 0.25]]))
    assert [each.kind for each in found] == ["crossing"] * 2
    assert_allclose([[*each.t, *each.point] for each in found], [[0.25, 0.125, 0.5, 0.25], [0.75, 0.375, 1.5, 0.25]])
    assert [(each.kind, each.t_end) for each in BOWL.line_intersections([5, 0], [1, 0])] == [("touch", None)]
    assert_allclose(BOWL.plane_intersections([0.5, 0], [1, 0])[0].point, [0.5, 0.25])
    assert_allclose(sc.Curve([[0, 0], [2, 2], [2, 0], [0, 2]]).intersections()[0].t, [0.5, 2.5])
    with pytest.raises(TypeError, match="other must be a Curve"):
        BOWL.intersections([[0, 0], [1, 1]])


def test_a_scenes_intersections_and_defects_have_ids():
    scene = scene_of([level(9), level(0), [[5, 0], [15, 0]]])
    scene.remove(0)
    (overlap,) = scene.intersections()
    assert (overlap.curves, overlap.kind) == ((1, 2), "overlap")
    assert_allclose([overlap.t, overlap.t_end], [(0.5, 0), (1, 0.5)])
    assert [(each.curves, each.size) for each in scene.check() if each.kind == "overlap"] == [
        ((1, 2), pytest.approx(5))
    ]
    assert scene_of(SQUARE, closed=True).check() == []


def test_offsets():
    (grown,) = sc.Curve(SQUARE, closed=True).offset(1)
    assert grown.length() == pytest.approx(40 + 2 * np.pi)
    assert sc.Curve(SQUARE, closed=True).offset(-6) == []
    plate = sc.Scene(units="mm")
    plate.add([SQUARE, SQUARE * 0.4 + 3], closed=True, layer=["edge", "hole"])
    cut = plate.offset(1, corners="miter")
    expected = shapely.Polygon(SQUARE, [SQUARE * 0.4 + 3]).buffer(1, join_style="mitre")
    assert [cut[id].length() for id in cut] == pytest.approx([expected.exterior.length, expected.interiors[0].length])
    assert (cut.units, cut.layers) == ("mm", plate.layers)
    with pytest.raises(ValueError, match="corners"):
        plate.offset(1, corners="sharp")

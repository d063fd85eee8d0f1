"""Any real array goes in, and anything wrong is named."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support import ARCH, pixels, scene_of

import splinecast as sc

THREE = np.stack([ARCH, ARCH + 1, ARCH + 2])


def forms_of(array):
    array = np.asarray(array)
    yield from (array.astype(kind) for kind in ["i1", "u2", ">i4", "u8", "f2", "f4", ">f8", np.longdouble, object])
    yield np.asfortranarray(array)
    yield array[::-1].copy()[::-1]
    yield np.repeat(array, 2, axis=-1)[..., ::2]
    yield np.frombuffer(b"." + array.astype(float).tobytes(), offset=1).reshape(array.shape)
    yield np.ma.masked_array(array)
    yield memoryview(np.ascontiguousarray(array))


def test_any_real_dtype_byte_order_and_stride():
    def picture(points, offsets, numbers):
        fields = {"offsets": offsets, "width": numbers, "weights": numbers, "values": {"v": numbers}}
        return pixels(scene_of(points, "bezier", **fields), color_by="v")

    arrays = THREE.reshape(-1, 2), [0, 4, 8, 12], np.arange(1, 13)
    for forms in zip(*map(forms_of, arrays), strict=True):
        assert_array_equal(picture(*forms), picture(*arrays))
        assert_array_equal(sc.Curve(forms[0])(forms[1]), sc.Curve(arrays[0])(arrays[1]))


def spoilt(array, at, value=np.nan):
    array = np.array(array, float)
    array[at] = value
    return array


@pytest.mark.parametrize(
    ("points", "fields", "error", "message"),
    [
        (spoilt(THREE, (2, 1, 0)), {"type": "bezier"}, ValueError, "points: curve 2: point 1 .* NaN"),
        (
            spoilt(np.zeros((3000, 2, 2)), (2500, 0, 0), np.inf),
            {"type": "bezier"},
            ValueError,
            "points: curve 2500: point 0",
        ),
        (spoilt(THREE, (1, 1, 0), 1e40), {}, ValueError, "points: curve 1: .* cannot be drawn"),
        (list(np.ma.masked_equal(THREE, 11)), {"type": "bezier"}, ValueError, "points: curve 2"),
        (np.zeros(4), {}, ValueError, r"points must have the shape .* not \(4,\)"),
        (np.zeros((2, 2, 2, 2)), {}, ValueError, "points must have the shape"),
        (np.zeros((2, 0)), {}, ValueError, "points must have the shape"),
        (np.zeros((4, 5)), {}, ValueError, "points: curve 0: .* 5 dimensions"),
        ([ARCH, np.zeros((4, 3))], {}, ValueError, r"points: curve 1 has the shape \(4, 3\)"),
        ([ARCH, ARCH[:1]], {}, ValueError, "points: curve 1: .* at least 2"),
        ([[0, 0], [1]], {}, ValueError, "points: its rows differ"),
        (ARCH + 1j, {}, TypeError, "points must be real"),
        ("ab", {}, TypeError, "points must be real"),
        (None, {}, TypeError, "points must be real"),
        ([sc.Curve(ARCH), ARCH], {}, TypeError, "points: curve 1 is not a Curve"),
        (sc.Curve(ARCH), {"degree": 2}, TypeError, "degree does not go with a Curve"),
        (ARCH, {"offsets": [0, 2]}, ValueError, "offsets must .* 4"),
        (ARCH, {"offsets": [0, 9, 4]}, ValueError, "offsets: curve 1"),
        (ARCH, {"offsets": [0, 1.5, 4]}, ValueError, "offsets must be whole"),
        (THREE, {"colour": "red"}, TypeError, "'colour'. Did you mean 'color'"),
        (THREE, {"type": "spiral"}, ValueError, "unknown type"),
        (THREE, {"knots": [0, 1]}, ValueError, "no field `knots`"),
        (THREE, {"type": "nurbs"}, ValueError, "needs the field `degree`"),
        (THREE, {"type": "nurbs", "degree": -1}, ValueError, "degree is -1"),
        (THREE, {"type": "bezier", "weights": spoilt(np.ones((3, 4)), (1, 2))}, ValueError, "weights: curve 1"),
        (THREE, {"type": "bezier", "weights": [1, 1, 1]}, ValueError, "weights: curve 0 has 3 for 4 points"),
        (THREE, {"type": "hermite", "tangents": np.ones((4, 3))}, ValueError, "tangents must have"),
        ([ARCH[[0, 1, 0]], ARCH[:3]], {"type": "bezier", "closed": True}, ValueError, "curve 1: .* cannot be closed"),
        (THREE, {"color": ["red", "blue"]}, ValueError, "color has the shape .* neither 3 curves nor their 12"),
        (THREE, {"color": ["red", "red", "rde"]}, ValueError, "color: curve 2: 'rde' is no colour"),
        (THREE, {"color": spoilt(np.ones((12, 3)), (5, 0))}, ValueError, "color: curve 1: the channels"),
        (THREE, {"color": 0.5}, ValueError, "color: a colour is"),
        (THREE, {"width": [1, np.nan, 1]}, ValueError, "curve 1: the width is NaN"),
        (THREE, {"width": "wide"}, TypeError, "width must be real"),
        (ARCH, {"width": np.ones(2**20 + 1)}, ValueError, "width: curve 0 .* 1048576.* width_by"),
        (ARCH, {"dash": np.ones(4097)}, ValueError, "4097 dash lengths are too many"),
        (ARCH, {"columns": [0, 1]}, TypeError, "columns needs a table"),
        (ARCH, {"style": {"degree": 2}}, TypeError, "style.* 'degree'"),
        ([ARCH, ARCH + 1j], {}, TypeError, "points: curve 1 must be real"),
        (pd.DataFrame({"x": [1, 2], "who": ["a", "b"]}), {}, TypeError, "points: the column 'who' must be real"),
        ([ARCH, ARCH[:3]], {"values": {"v": [ARCH, ARCH[:3]]}}, ValueError, "2 numbers for each point"),
        (THREE, {"opacity": [1, 1, 2]}, ValueError, "curve 2: the opacity"),
        (THREE, {"cap": "flat"}, ValueError, "cap: .* none of butt, round, square"),
        (THREE, {"values": {"v": [1, 2]}}, ValueError, r"values\['v'\] has the shape"),
        (THREE, {"values": {"v": [[1] * 4, [1] * 3, [1] * 5]}}, ValueError, "curve 1 has 3 for 4 points"),
        (THREE, {"values": {"v": [1, 2, 1e200]}}, ValueError, r"values\['v'\]: curve 2 holds 1e\+200"),
        (THREE, {"values": [1, 2, 3]}, TypeError, "values must be a dict"),
        (THREE, {"name": ["a"]}, ValueError, "name has 1 entries"),
        ({"x": [1, 2]}, {"columns": ["x", "y"]}, ValueError, "columns: the table has no column 'y'"),
        (THREE[..., 0], {"x": [1, 2]}, ValueError, r"x has the shape \(2,\), which does not fit"),
        (ARCH, {"missing": "drop"}, ValueError, "missing: 'drop' is none of skip, break"),
        (THREE, {"id_column": "id"}, ValueError, "id_column needs columns"),
    ],
)
def test_a_failed_add_says_why_and_changes_nothing(points, fields, error, message):
    scene = scene_of(ARCH)
    with pytest.raises(error, match=message):
        scene.add(points, **fields)
    assert (len(scene), scene.names, scene.add(ARCH)) == (1, {}, 1)
    assert scene.ids.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("flags", "error", "message"),
    [
        ({"colorby": "x"}, TypeError, "'colorby'. Did you mean 'color_by'"),
        ({"size": (0, 5)}, ValueError, "size is 0"),
        ({"size": 5}, TypeError, "size takes a width and a height"),
        ({"size": (32768, 32768)}, ValueError, "size are too many"),
        ({"view": (0, 0, np.nan, 1)}, ValueError, "view is NaN"),
        ({"view": (1, 1, 1, 1)}, ValueError, "view's rectangle is empty"),
        ({"margin": 600}, ValueError, "margin is 600, which leaves no room"),
        ({"color_by": "speed"}, ValueError, 'no value "speed"'),
        ({"colormap": "nope"}, ValueError, "colormap: .* not a colour map"),
        ({"keep": "x=1"}, ValueError, "keep: .* takes a range"),
        ({"keep": 1}, TypeError, "keep takes names"),
        ({"clip": (1, 2, 3)}, ValueError, "clip takes 4 numbers"),
        ({"through": (1, 2)}, ValueError, "through must be"),
        ({"backend": "tpu"}, ValueError, "backend: .* auto, gpu, cpu"),
        ({"background": ["red", "blue"]}, TypeError, "background takes a string"),
        ({"color": (2.0, 0, 0)}, ValueError, "color: the channels"),
        ({"width": object()}, TypeError, "width takes no object"),
        ({"turntable": 0}, ValueError, "turntable is 0"),
        ({"ortho": "no"}, TypeError, "ortho takes true or false"),
    ],
)
def test_a_failed_render_says_why(flags, error, message):
    with pytest.raises(error, match=message):
        scene_of(ARCH).render(**flags)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sc.Curve(THREE), ValueError, r"points must have the shape \(n, d\)"),
        (lambda: sc.Curve(ARCH, color="red"), TypeError, "'color'"),
        (lambda: sc.Curve(ARCH)([0, np.nan]), ValueError, "t holds a NaN"),
        (lambda: sc.Curve(ARCH).nearest([1, 2, 3]), ValueError, "points must have the shape"),
        (lambda: sc.Curve(ARCH).sample(), TypeError, "one of count"),
        (lambda: sc.Curve(ARCH).sample(10**9), ValueError, "too many"),
        (lambda: sc.fit(np.empty((0, 2))), ValueError, "points: .* at least"),
        (lambda: scene_of(THREE).set_points([0, 1], [ARCH, ARCH[:3]]), ValueError, "curve 1 must keep its shape"),
        (lambda: scene_of(THREE).set_points([0, 1, 2], spoilt(THREE, 1)), ValueError, "points: curve 1"),
        (lambda: scene_of(THREE).remove([True, False, True]), TypeError, "not a mask"),
        (lambda: scene_of(THREE)[-1], KeyError, "the id -1"),
        (lambda: scene_of(ARCH, "bezier").tessellate(tolerance=1e-300), ValueError, "tolerance"),
        (lambda: scene_of(ARCH).tessellate(fov=9), ValueError, "only pictures are framed"),
    ],
)
def test_other_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_files_faults(tmp_path):
    with pytest.raises(FileNotFoundError) as raised:
        sc.open(tmp_path / "none.svg")
    assert raised.value.filename == str(tmp_path / "none.svg")
    (tmp_path / "bad.json").write_text('{"version": 1,\n"curves": [{"type": "bezier", "weigths": []}]}')
    with pytest.raises(sc.FileError, match=r"bad\.json: line 2: .*weigths"):
        sc.open(tmp_path / "bad.json")
    with pytest.raises(FileNotFoundError):
        scene_of(ARCH).save(tmp_path / "no" / "a.json")
    for name in ("a.png", "a.hair"):
        with pytest.raises(ValueError, match="saved as"):
            scene_of(ARCH).save(tmp_path / name)
    with pytest.raises(ValueError, match=r"saved as \.png"):
        scene_of(ARCH).render(size=(4, 4)).save(tmp_path / "a.jpg")
    assert [path.name for path in tmp_path.iterdir()] == ["bad.json"]


def test_a_panic_is_an_ordinary_exception():
    # Only a call that goes round the checks can cause one.
    with pytest.raises(sc.InternalError, match="out of range"):
        sc.Scene()._native.with_points_added(
            np.zeros(4), np.array([0, 9], np.uintp), {"type": "bezier", "dimension": 2}
        )

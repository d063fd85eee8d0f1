"""Data as people hold it: with gaps, as series, in tables of any library, as geometries and as tractograms."""

import datetime
import io

import geopandas
import nibabel
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal
from support import color_at, level, pixels, points_in, scene_of

import splinecast as sc

NAN = np.nan
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)
BROKEN = np.array([[0, 5], [2, 5], [NAN, 5], [6, 5], [8, 5], [10, 5]])


@pytest.mark.parametrize(
    "points",
    [
        BROKEN,
        BROKEN.astype("f4"),
        np.nan_to_num(BROKEN, nan=-np.inf),
        np.ma.masked_equal(np.nan_to_num(BROKEN, nan=4), 4),
    ],
)
def test_a_missing_point_is_a_gap_in_one_curve(points):
    scene = sc.Scene()
    colors = ["red"] * 3 + ["blue"] * 3
    assert scene.add(points, color=colors, width=4, values={"v": [0, 1, 2, 3, 4, 5]}) == 0
    assert (scene[0].length(), scene[0].value("v", 1.5)) == (6, 3.5)
    assert [color_at(pixels(scene), x, 5) for x in (1, 4, 6.2, 9)] == [RED, WHITE, BLUE, BLUE]


def test_the_other_rules_for_gaps():
    assert points_in(scene_of(BROKEN, missing="skip")) == [[[0, 5], [2, 5], [6, 5], [8, 5], [10, 5]]]
    scene = scene_of([BROKEN, level(1)], missing="break", color=["red", "blue"], name=["a", "b"], values={"v": [1, 2]})
    assert [(scene.style(id)["color"], scene.names[id], scene[id].value("v", 0)) for id in scene] == [
        ("#ff0000", "a", 1),
        ("#ff0000", "a", 1),
        ("#0000ff", "b", 2),
    ]


def test_a_point_between_gaps_is_a_dot_and_a_curve_of_none_is_reported():
    with pytest.warns(sc.Notice, match="curve 0, which has no point"):
        scene = scene_of([[[NAN, NAN]] * 3, [[2, 2], [NAN, 0], [8, 8]]], color=["red", "blue"], width=9)
    assert [color_at(pixels(scene), at, at) for at in (2, 5, 8)] == [BLUE, WHITE, BLUE]


def test_series_on_one_x():
    x, y = [0, 1, 3], np.array([[5, 6, 7], [8, 9, 10]])
    wide = pd.DataFrame({"t": x, "a": y[0], "b": y[1]})
    expected = [[[0, 5], [1, 6], [3, 7]], [[0, 8], [1, 9], [3, 10]]]
    for given, how in [
        (y, {"x": x}),
        (y.T, {"x": x}),
        (y, {"x": [x, x]}),
        (pd.DataFrame(y), {"x": x}),
        (wide.set_index("t"), {"x": wide.set_index("t").index}),
        (polars.from_pandas(wide), {"x": "t"}),
        (wide, {"series": True}),
    ]:
        assert points_in(scene_of(given, **how)) == expected
    assert scene_of(wide, x="t", columns=["b"]).names == {0: "b"}
    assert sc.Scene().add(y[0], x=x) == 0


def test_a_series_with_an_index_of_dates_is_stretched():
    series = pd.Series([0, 0.001, 0], pd.date_range("1970-01-02", periods=3))
    scene = scene_of(series)
    assert points_in(scene) == [[[1, 0], [2, 0.001], [3, 0]]]
    assert np.ptp(np.nonzero(scene.density(size=(40, 40)))[0]) > 30


ROWS = {
    "site": ["n", "n", "s", "n", "s", "n", "n"],
    "tag": [1, 1, 1, 2, 1, 2, 1],
    "when": np.array([2, 0, 0, 0, 1, 1, 1], "M8[D]").astype("M8[ms]"),
    "y": [2, 0, 3, 5, 4, 6, 1],
    "kind": ["tern", "tern", None, "gull", "gull", "gull", "tern"],
    "speed": [1, None, 3, 4, 5, 6, 7],
}


@pytest.mark.parametrize("library", [dict, pd.DataFrame, polars.DataFrame, polars.LazyFrame, pyarrow.table])
def test_tables_of_any_library(library):
    how = {"columns": ["when", "y"], "id_column": ["site", "tag"], "values": ["kind", "speed"]}
    scene = scene_of(library(ROWS), sort_by="when", **how)
    assert points_in(scene) == [[[0, 0], [1, 1], [2, 2]], [[0, 3], [1, 4]], [[0, 5], [1, 6]]]
    assert list(scene.names.values()) == ["n 1", "s 1", "n 2"]
    assert [scene[id].fields()["values"]["kind"] for id in scene] == ["tern", "gull", "gull"]
    assert_array_equal(scene[0].fields()["values"]["speed"], [NAN, 7, 1])
    with pytest.warns(sc.Notice, match="'when' runs backwards, so the rows are sorted"):
        assert points_in(scene_of(library(ROWS), **how)) == points_in(scene)
    assert points_in(scene_of(library(ROWS), sort_by="none", **how))[0] == [[2, 2], [0, 0], [1, 1]]


@pytest.mark.filterwarnings("ignore::splinecast.Notice")
@pytest.mark.parametrize("how", [{}, {"missing": "skip"}, {"sort_by": "none"}, {"split_gaps": "time=2"}])
def test_a_data_frame_gives_what_its_file_gives(how):
    text = "id,time,x,y\na,1,1,0\na,0,0,0\na,2,,0\na,3,3,1\na,9,4,1\na,10,5,1\nb,1,7,7\nb,0,8,7\nb,0,9,7\n"
    how = {"columns": ["x", "y"], "id_column": "id", **how}
    assert points_in(scene_of(pd.read_csv(io.StringIO(text)), **how)) == points_in(sc.open(text.encode(), **how))


@pytest.mark.filterwarnings("ignore::splinecast.Notice")
def test_tracks_share_one_projection():
    hike = pd.DataFrame({"lon": [8, 0, 8], "lat": [47, 0, 47.01]})
    assert scene_of(hike, columns=["lon", "lat"])[0].points[0].tolist() == [8, 47]
    scene = scene_of(hike, columns=["lon", "lat"], projection="local", missing="skip")
    scene.add(hike.drop(1) + np.array([0, 0.1]), columns=["lon", "lat"], projection="local")
    assert (scene.units, scene[0].length()) == ("m", pytest.approx(1112, abs=1))
    assert np.linalg.norm(scene[1].points[0] - scene[0].points[0]) == pytest.approx(11_117, abs=5)


@pytest.mark.parametrize("most", ["10min", datetime.timedelta(minutes=10)])
def test_gaps_in_time_split_a_track(most):
    rows = {"t": np.array([0, 10, 21, 22], "M8[m]"), "x": [0, 1, 2, 3], "y": [0] * 4}
    assert [len(each) for each in points_in(scene_of(rows, columns=["x", "y"], split_gaps={"t": most}))] == [2, 2]


@pytest.mark.parametrize(
    ("times", "days"),
    [
        (np.array(["1970-02", "NaT"], "M8[M]"), [31, NAN]),
        (pd.Series(pd.to_timedelta([250, 500], "ns")), [250e-9 / 86400, 500e-9 / 86400]),
        (polars.Series([datetime.date(1970, 1, 3), None]), [2, NAN]),
        ([datetime.datetime(1970, 1, 1, 6), datetime.datetime.fromisoformat("1970-01-02T06:00+06:00")], [0.25, 1]),
        (pd.period_range("1970-01", periods=2, freq="M"), [0, 31]),
        ([1, -np.inf], [1, NAN]),
    ],
)
def test_times_count_days_and_infinity_is_missing(times, days):
    assert_allclose(scene_of(level(0), values={"v": times})[0].fields()["values"]["v"], days, rtol=1e-12)


def test_categories_colour_the_curves():
    scene = scene_of([level(2), level(5), level(8)], values={"kind": pd.Categorical(["b", "a", "b"])}, width=4)
    picture = pixels(scene, color_by="kind", keep={"kind": ["a"]})
    assert [color_at(picture, 5, y) for y in (2, 5)] == [WHITE, (255, 127, 14)]


def test_matplotlibs_names_of_colours():
    scene = scene_of([level(0)] * 4, color=["C0", "k", "tab:red", "0.5"])
    assert [scene.style(id)["color"] for id in scene] == ["#1f77b4", "#000000", "#d62728", "#808080"]


def test_geometries():
    square, line = shapely.box(0, 0, 4, 4), shapely.LineString([(0, 0, 1), (3, 4, 1)])
    parts = shapely.GeometryCollection(
        [shapely.MultiLineString([level(1), level(2)]), square - shapely.box(1, 1, 2, 2)]
    )
    assert (sc.Scene().add(line), scene_of(line)[0].dimension) == (0, 3)
    assert (scene_of(square)[0].closed, scene_of(square)[0].length()) == (True, 16)
    rows = geopandas.GeoDataFrame(
        {"road": ["a", "b", "c", "d"], "lanes": [1, 2, 3, 4]}, geometry=[line, None, parts, square]
    )
    for given, values in [
        (rows, ["lanes"]),
        (rows.geometry, {"lanes": rows.lanes}),
        (list(rows.geometry), rows[["lanes"]]),
    ]:
        with pytest.warns(sc.Notice, match="curve 1"):
            scene = scene_of(given, values=values, name=rows.road)
        found = [(scene.names[id], scene[id].length(), scene[id].value("lanes", 0)) for id in scene]
        assert found == [("a", 5, 1), ("c", 40, 3), ("d", 16, 4)]


def test_a_tractogram_comes_in_millimetres_with_its_head_up():
    affine = np.array([[0, 2, 0, 10], [2, 0, 0, 0], [0, 0, 2, 0], [0, 0, 0, 1.0]])
    tractogram = nibabel.streamlines.Tractogram([np.eye(3)], affine_to_rasmm=affine)
    scene = scene_of(tractogram)
    assert (scene.up, scene.anatomical) == ("z", True)
    assert points_in(scene) == [tractogram.copy().to_world().streamlines[0].tolist()]
    upright = sc.Scene(up="y")
    upright.add(tractogram)
    assert upright.up == "y"

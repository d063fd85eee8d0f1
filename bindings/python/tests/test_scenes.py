"""Adding, editing, saving and opening."""

import copy
import gzip
import io
import json
import pickle

import nibabel
import numpy as np
import pandas as pd
import pytest
from matplotlib.dates import date2num
from numpy.testing import assert_allclose, assert_array_equal
from support import ARCH, FAMILIES, SQUARE, color_at, level, pixels, points_in, scene_of

import splinecast as sc
from splinecast._columns import DAYS

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_form_of_points_gives_the_same_curves(family, rng):
    points, fields = rng.normal(size=(3, 4, 2)), FAMILIES[family]
    expected = [sc.Curve(each, family, **fields) for each in points]
    for given, more in [
        (points, {}),
        (list(points), {}),
        (points.tolist(), {}),
        (iter(points), {}),
        (pd.Series(list(points)), {}),
        (points.reshape(-1, 2), {"offsets": [0, 4, 8, 12]}),
    ]:
        scene = sc.Scene()
        assert scene.add(given, family, **fields, **more).tolist() == [0, 1, 2]
        assert [scene[id] for id in scene] == expected
    assert scene.add(points[0], family, **fields) == 3
    assert scene.add(expected).tolist() == [4, 5, 6]
    assert scene.add(expected[0]) == 7
    assert [scene[id] for id in range(3, 8)] == [expected[index] for index in (0, 0, 1, 2, 0)]


def test_lengths_may_differ_and_curves_may_be_many(rng):
    curves = [rng.normal(size=(length, 3)) for length in [*rng.integers(2, 5, 50), *[3] * 2500]]
    assert points_in(scene_of(curves)) == [curve.tolist() for curve in curves]


@pytest.mark.parametrize("nothing", [[], np.empty((0, 4, 2)), nibabel.streamlines.ArraySequence()])
def test_no_curves_are_no_error(nothing):
    assert sc.Scene().add(nothing, color="red", width=[], values={"v": []}).shape == (0,)


def test_each_curve_may_have_its_own_knots_weights_and_tangents():
    curves, knots, weights = [ARCH, ARCH[:3]], [[0, 0, 0, 1, 3, 3, 3], [0, 0, 0, 2, 2, 2]], [[1, 2, 3, 4], [3, 2, 1]]
    for given in (weights, np.concatenate(weights)):
        scene = scene_of(curves, "nurbs", degree=2, knots=knots, weights=given)
        assert [scene[id].knots.tolist() for id in scene] == knots
        assert [scene[id].weights.tolist() for id in scene] == weights
    scene = scene_of([ARCH, ARCH], "hermite", tangents=np.stack([ARCH, -ARCH]))
    assert_allclose(scene[1].derivative([0, 1, 2, 3]), -ARCH)


@pytest.mark.parametrize(
    "colors",
    [
        ["red", "#0000ff"],
        pd.Series(["red", "blue"]),
        [(1, 0, 0), (0, 0, 1)],
        [RED, BLUE],
        ["red", (0, 0, 1.0)],
        np.array([[1, 0, 0, 1], [0, 0, 1, 1]], np.float16),
        np.array([RED, BLUE], np.uint8),
    ],
)
def test_a_colour_and_a_width_for_each_curve(colors):
    picture = pixels(scene_of([level(2), level(7)], color=colors, width=[4, 20]))
    assert [color_at(picture, 5, y) for y in (2, 2.8, 7, 7.8)] == [RED, WHITE, BLUE, BLUE]


@pytest.mark.parametrize("shaped", [list, np.concatenate])
def test_a_colour_a_width_and_a_value_for_each_point(shaped):
    curves = [level(2), [[0, 7], [2, 7], [10, 7]]]
    colors, numbers = shaped([["red", "red"], ["blue", "lime", "lime"]]), shaped([[4, 4], [1, 20, 0]])
    scene = scene_of(curves, color=colors, width=numbers, values={"v": numbers})
    picture = pixels(scene)
    assert [color_at(picture, *at) for at in [(5, 2), (3, 7.6), (9, 7.6)]] == [RED, GREEN, WHITE]
    assert scene.style(1)["color"] == ["#0000ff", "#00ff00", "#00ff00"]
    assert scene[1].value("v", 1.5) == 10


@pytest.mark.parametrize("backend", ["cpu", "gpu"])
def test_a_long_curve_has_a_colour_and_a_width_for_each_point(backend):
    x = np.linspace(0, 10, 10_001)
    scene = scene_of(np.column_stack([x, 0 * x + 5]), color=np.where(x < 7, "red", "blue"), width=1 + x)
    picture = pixels(scene, backend=backend, size=(100, 20), view=(0, 4, 10, 6))
    assert [tuple(picture[at][:3]) for at in [(10, 50), (10, 90), (6, 90), (6, 20)]] == [RED, BLUE, BLUE, WHITE]


def test_a_scene_files_curves_go_in_as_keywords():
    arch = {"type": "bezier", "points": ARCH.tolist(), "values": {"v": [1, None, 3, 4]}}
    path = {"type": "path", "pieces": [arch, {"type": "polyline", "points": [[9, 2], [1, 1]]}], "closed": True}
    curves = [arch | {"style": {"color": ["red", "blue"], "width": 3}, "name": "a"}, path | {"style": {"dash": [4]}}]
    scene, opened = sc.Scene(), sc.open(json.dumps({"version": 1, "curves": curves}).encode())
    assert [scene.add(**curve) for curve in curves] == [0, 1]
    assert [(scene[id], scene.style(id)) for id in scene] == [(opened[id], opened.style(id)) for id in opened]


def test_dates_count_days_as_in_matplotlib():
    frame = pd.DataFrame({"when": pd.date_range("2020-02-28 06:00", periods=3, tz="Asia/Tokyo"), "y": [1, 2, 3]})
    days, ages = date2num(frame.when.tolist()), frame.when - frame.when[0]
    for points, table in [(frame, {}), ([frame], {}), (frame, {"columns": ["when", "y"], "sort_by": "when"})]:
        curve = scene_of(points, values={"age": ages}, **table)[0]
        assert (curve.points[:, 0].tolist(), curve.value("age", 2)) == (days.tolist(), 2)


def test_a_closed_polyline_has_its_colours_at_its_corners():
    scene = scene_of([[1, 1], [9, 1], [5, 9]], closed=True, color=["red", "lime", "blue"], width=9)
    assert_allclose([color_at(pixels(scene), *at) for at in [(1, 1), (9, 1), (5, 9)]], [RED, GREEN, BLUE], atol=8)


def test_values_for_all_for_each_curve_and_along_each():
    values = {"all": 7, "each": [1, np.nan], "along": [0, 1, 2, 3], "own": [[0, 1, 2, 3], [4, 5, 6, 7]]}
    scene = scene_of([ARCH, ARCH], values=values)
    assert_array_equal([scene[1].value(name, 1) for name in values], [7, np.nan, 1, 5])
    assert scene.value_ranges() == {"all": (7, 7), "each": (1, 1), "along": (0, 3), "own": (0, 7)}


def test_a_style_reads_back_and_is_the_scene_files():
    style = {"color": "#11223344", "opacity": 0.5, "width": [1, 2], "units": "world", "cap": "square", "join": "miter"}
    style |= {"miter_limit": 2, "dash": [1, 3], "dash_offset": 1, "arrow": "end", "arrow_size": 3, "arrow_inset": 1}
    scene, file = scene_of(ARCH, **style), io.BytesIO()
    assert scene.style(0) == style | {"crosses": None}
    scene.save(file)
    assert pd.read_json(io.BytesIO(file.getvalue()))["curves"][0]["style"] == style


def test_editing_through_ids():
    scene = sc.Scene()
    red, blue = scene.add([level(5), level(5)], color=["red", "blue"], width=4, name=["r", "b"])
    before = copy.copy(scene)
    scene.set_points([red, blue], level(5) + level(5))
    scene.bring_to_front(red)
    assert (scene.ids.tolist(), color_at(pixels(scene), 5, 5)) == ([blue, red], RED)
    scene.set_visible([red, blue], [False, True])
    assert color_at(pixels(scene), 5, 5) == BLUE
    scene.set_style(blue, color="lime")
    scene.set_points([blue], [level(2)])
    scene.set_values(blue, {"v": [1, 3]})
    assert (color_at(pixels(scene), 5, 2.1), scene[blue].value("v", 0.5)) == (GREEN, 2)
    scene[blue] = sc.Curve(level(8))
    assert_array_equal(scene.bounds(), [[0, 8, 0], [10, 8, 0]])
    scene.remove(blue)
    assert (blue in scene, scene.names, scene.add(ARCH)) == (False, {red: "r"}, 2)
    with pytest.raises(KeyError, match="the id 1"):
        scene.set_visible([red, blue])
    assert color_at(pixels(scene), 5, 5) == WHITE
    assert color_at(pixels(before), 5, 5) == BLUE


def test_a_scene_pickles_with_its_ids_order_and_hidden_curves(rng):
    scene = sc.Scene(units="mm", y_down=True, up="z")
    scene.add(rng.uniform(0, 10, (6, 4, 3)), "bezier", color=rng.random((6, 4)), width=9, values={"v": [np.nan] * 6})
    scene.names[1] = "one"
    scene.remove([2, 5])
    scene.bring_to_front(0)
    scene.set_visible(3, False)
    twin = pickle.loads(pickle.dumps(scene))
    assert (twin.ids.tolist(), twin.names, twin.units, twin.up) == ([1, 3, 4, 0], {1: "one"}, "mm", "z")
    assert (points_in(twin), twin.value_ranges()) == (points_in(scene), {"v": None})
    assert_array_equal(pixels(twin), pixels(scene))
    assert twin.add(ARCH) == 6
    assert len(pickle.loads(pickle.dumps(sc.Scene()))) == 0


def test_a_scene_of_several_parts_pickles_whole(rng):
    scene = sc.Scene()
    scene.add(rng.random((20_000, 4, 2)), "bezier", color=rng.random((20_000, 3)))
    scene.add(rng.random((20_000, 3, 3)).astype("f4"), width=2)
    scene.remove(range(16_000, 17_000))
    twin = pickle.loads(pickle.dumps(scene))
    assert_array_equal(twin.ids, scene.ids)
    files = io.BytesIO(), io.BytesIO()
    scene.save(files[0])
    twin.save(files[1])
    assert files[0].getvalue() == files[1].getvalue()


def test_the_pickles_of_version_0_1_load():
    def loaded(kind, state):
        made = object.__new__(kind)
        made.__setstate__(state)
        return made

    line = {"type": "polyline", "points": [[0, 0], [3, 4]], "values": {"v": [1, 2]}}
    assert loaded(sc.Curve, dict(line)).value("v", 0.5) == 1.5
    curves = [line, {"type": "bezier", "points": [[0, 0], [1, 2], [2, 0]]}, line]
    axes = {"units": "mm", "y_down": True, "up": "z", "anatomical": False, "_source": None}
    state = axes | {"names": {1: "arch", 2: "removed"}, "layers": {3: "top"}, "_next_id": 5}
    content = json.dumps({"version": 1, "curves": curves}).encode()
    scene = loaded(sc.Scene, state | {"_curves": (content, np.array([1, 3, 0]), np.array([3]))})
    assert (scene.ids.tolist(), scene.names, scene.layers) == ([1, 3, 0], {1: "arch"}, {3: "top"})
    assert (scene.units, scene.y_down, scene.up, scene[1].type) == ("mm", True, "z", "bezier")
    assert (scene.tessellate().ids.tolist(), scene[3].value("v", 1), scene.add(ARCH)) == ([1, 0], 2, 5)
    empty = b'{"version": 1, "curves": []}', np.array([], int), np.array([], int)
    assert len(loaded(sc.Scene, state | {"_curves": empty, "_next_id": 0})) == 0


def test_streamlines_go_in_directly(rng, tmp_path):
    lines = [rng.normal(size=(length, 3)).astype(np.float32) for length in (3, 1, 5, 2)]
    data = {
        "data_per_point": {"fa": [line[:, :1] for line in lines]},
        "data_per_streamline": {"n": [[3], [1], [5], [2]]},
    }
    tractogram = nibabel.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4), **data)
    scene = scene_of(tractogram, values={**tractogram.data_per_point, **tractogram.data_per_streamline})
    assert points_in(scene) == [line.tolist() for line in lines]
    assert (scene[2].value("fa", 1), scene[2].value("n", 1)) == (lines[2][1, 0], 5)
    assert points_in(scene_of(tractogram.streamlines[[3, 0]])) == [lines[3].tolist(), lines[0].tolist()]

    nibabel.streamlines.save(nibabel.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4)), f"{tmp_path}/a.tck")
    opened = sc.open(tmp_path.glob("*.tck"))
    assert points_in(scene_of(nibabel.streamlines.load(tmp_path / "a.tck", lazy_load=True))) == points_in(scene)
    assert (points_in(opened), opened.up, opened.anatomical) == (points_in(scene), "z", True)


@pytest.mark.filterwarnings("ignore::splinecast.Notice")
@pytest.mark.parametrize("name", ["a.tck", "a.trk"])
def test_a_bundle_is_picked_by_a_mask_and_saved(name, tmp_path):
    voxels = np.zeros((5, 5, 5), np.uint8)
    voxels[2, 1, 1] = 1
    nibabel.save(nibabel.Nifti1Image(voxels, np.diag([2, 2, 2, 1.0])), mask := tmp_path / "mask.nii.gz")
    scene = scene_of([[[0, 2, 2], [8, 2, 2]], [[0, 6, 2], [8, 6, 2]]])
    assert (scene.through(mask).tolist(), scene.avoiding([mask]).tolist()) == ([0], [1])
    assert scene.tessellate(avoid_mask=mask).ids.tolist() == [1]
    scene.save(tmp_path / name, reference=mask)
    assert_allclose(list(nibabel.streamlines.load(tmp_path / name).streamlines), points_in(scene), atol=1e-5)
    assert_allclose(points_in(sc.open(tmp_path / name, mask=mask)), points_in(scene)[:1], atol=1e-5)


def test_a_data_frame_goes_in_directly():
    frame = pd.DataFrame({"who": list("babbab"), "time": [3, 1, 0, 2, 0, 1], "x": pd.array([3, 5, 0, 2, 4, None])})
    frame["y"], frame["speed"] = 1.0, frame.time * 10
    table = {"columns": ["x", "y"], "id_column": "who", "sort_by": "time", "values": ["speed"], "width": frame.speed}
    skipped = scene_of(frame, missing="skip", **table)
    assert points_in(skipped) == [[[0, 1], [2, 1], [3, 1]], [[4, 1], [5, 1]]]
    assert skipped[0].fields()["values"]["speed"].tolist() == skipped.style(0)["width"] == [0, 20, 30]
    assert points_in(scene_of(frame, **table)) == points_in(scene_of(frame, missing="break", **table))
    assert scene_of(frame, **table).names == {0: "b", 1: "b", 2: "a"}
    assert points_in(scene_of(frame, **table)) == [[[0, 1]], [[2, 1], [3, 1]], [[4, 1], [5, 1]]]
    plain = scene_of(frame[["time", "y"]], values={"speed": frame.speed})
    assert (plain[0].points[:, 0].tolist(), plain[0].value("speed", 0)) == (frame.time.tolist(), 30)


@pytest.mark.filterwarnings("ignore::splinecast.Notice")
@pytest.mark.parametrize("name", ["a.json", "a.json.gz", "a.svg", "a.svgz", "a.dxf", "a.obj", "a.txt"])
def test_saving_and_opening(name, tmp_path):
    scene_of(ARCH, "bezier").save(tmp_path / name)
    assert sc.open(tmp_path / name)[0].length() == pytest.approx(sc.Curve(ARCH, "bezier").length())
    assert ((tmp_path / name).read_bytes()[:2] == gzip.compress(b"")[:2]) == name.endswith("z")


def test_names_layers_and_axes_are_kept(tmp_path):
    scene = sc.Scene(units="in", up="z")
    scene.add([ARCH, ARCH + 1], name=["<a>", "ß"], layer="cut")
    scene.add(ARCH, layer="other")
    scene.save(tmp_path / "a.json")
    with pytest.warns(sc.Notice, match="left out: curves on other layers") as notices:
        opened = sc.open(tmp_path / "a.json", layer="cut", units="mm")
    assert notices[0].filename == __file__
    assert (opened.names, opened.layers, opened.units, opened.up) == (scene.names, {0: "cut", 1: "cut"}, "mm", "z")
    assert_allclose(opened[0].points, 25.4 * ARCH)


def test_an_svg_keeps_its_page():
    svg = (
        b'<svg width="200" height="100" viewBox="0 0 200 100"><path d="M10 10 L20 20" fill="none" stroke="red"/></svg>'
    )
    scene, file = sc.open(svg), io.BytesIO()
    scene.save(file, format="svg")
    assert scene.y_down
    assert b'viewBox="0 0 200 100"' in file.getvalue()


def test_tables_take_their_flags_and_name_them_as_keywords():
    table = "id,time,x,y\n1,2,2,0\n1,0,0,0\n1,1,,0\n1,3,3,0\n"
    with pytest.warns(sc.Notice) as notices:
        scene = sc.open(io.StringIO(table))
    said = " ".join(str(notice.message) for notice in notices)
    assert 'sort_by="none"' in said
    assert "--" not in said
    assert points_in(scene) == [[[0, 0]], [[2, 0], [3, 0]]]
    with pytest.warns(sc.Notice):
        scene = sc.open(table.encode(), sort_by="none", missing="skip", columns=["x", 4])
    assert points_in(scene) == [[[2, 0], [0, 0], [3, 0]]]


def test_a_users_text_is_never_spelled_as_a_keyword():
    with pytest.raises(sc.FileError, match="--sort-by"):
        sc.open(b"x,y\n0,0\n1,1\n", columns=["x", "--sort-by"])


@pytest.mark.parametrize("how", ["path", "open file", "picture"])
def test_saving_keeps_the_source(how, tmp_path):
    path = tmp_path / "part"
    path.write_bytes(svg := b'<svg><text>A</text><path d="M1 1 L9 2" fill="none" stroke="red"/></svg>')
    with pytest.warns(sc.Notice, match="left out"), path.open("rb") as file:
        scene = sc.open(file if how == "open file" else path)
    with pytest.warns(sc.Notice, match="original"):
        scene.render(size=(8, 8)).save(path) if how == "picture" else scene.save(path, format="svg")
    assert sorted(file.read_bytes() == svg for file in tmp_path.iterdir()) == [False, True]


def test_saving_says_that_hidden_curves_are_left_out():
    scene = scene_of([ARCH, ARCH])
    scene.set_visible(0, False)
    with pytest.warns(sc.Notice, match=r"hidden curves \(1\)"):
        scene.save(io.BytesIO())


def test_faint_colours_add_up():
    for own, flags in [({"color": (0, 0, 1.0, 0.001)}, {}), ({}, {"color": (0, 0, 1.0, 0.001)})]:
        picture = pixels(scene_of([level(5)] * 1000, width=10, **own), size=(20, 20), **flags)
        assert picture[10, 10, 0] == pytest.approx(255 * 0.999**1000, abs=2)


def test_names_and_layers_are_the_scenes_own():
    scene = scene_of([ARCH] * 3, name=["a", None, "c"], layer="cut")
    before = scene.copy()
    scene.names[1] = "b"
    del scene.names[0], scene.layers[2]
    assert (scene.names, scene.layers, scene.names.get(7)) == ({1: "b", 2: "c"}, {0: "cut", 1: "cut"}, None)
    assert before.names == {0: "a", 2: "c"}


def test_a_pickle_keeps_every_kind_of_curve_stroke_and_value(rng):
    scene = sc.Scene()
    for family, fields in FAMILIES.items():
        scene.add([ARCH, ARCH / 3], family, **fields, color=rng.random((2, 4)), values={"v": rng.random((2, 4))})
    scene.add([ARCH, ARCH], "nurbs", degree=2, weights=rng.uniform(1, 2, (2, 4)), width=[[1, 2]], dash=[2, 1])
    scene.add([ARCH.astype("f4") / 3, ARCH[:2].astype("f4")], values={"v": [1, 2], "kind": ["a", "b"]}, layer="x")
    scene.add([[0, 0], [1, 1], [np.nan, 0], [3, 3]], values={"v": [1, 2, 3, 4], "kind": "c"}, color=["red", "blue"])
    scene.add(rng.random((2, 3)), values={"when": np.datetime64("2026-03-01")}, color="direction", crosses=3)
    scene.bring_to_front([4, 1])
    twin = pickle.loads(pickle.dumps(scene))
    assert (twin.ids.tolist(), twin.layers, twin._native.dates("when")) == (scene.ids.tolist(), scene.layers, DAYS)
    assert [(twin[id], twin.style(id)) for id in twin] == [(scene[id], scene.style(id)) for id in scene]
    files = io.BytesIO(), io.BytesIO()
    scene.save(files[0])
    twin.save(files[1])
    assert files[0].getvalue() == files[1].getvalue()


def test_a_pickles_arrays_may_come_back_at_any_address(rng):
    scene = sc.Scene()
    scene.add(rng.random((3, 4, 2)), "bezier", values={"v": rng.random((3, 4)), "kind": ["a", "b", "a"]}, layer="x")
    scene.add(rng.random((2, 5, 2), np.float32), values={"v": [1, 2], "kind": "c"})
    scene.set_visible(1, False)
    scene.bring_to_front(0)
    buffers = []
    content = pickle.dumps((scene, scene[0]), 5, buffer_callback=buffers.append)
    twin, curve = pickle.loads(content, buffers=[memoryview(b"0" + buffer.raw())[1:] for buffer in buffers])
    assert ([twin[id] for id in twin], twin.layers, curve) == ([scene[id] for id in scene], scene.layers, scene[0])
    assert_array_equal(pixels(twin, color_by="kind"), pixels(scene, color_by="kind"))


def test_f32_stays_f32(rng):
    points = rng.random((50, 400, 3), np.float32)
    scene = scene_of(points)
    assert_array_equal(scene[7].points, points[7])
    assert len(pickle.dumps(scene)) < 1.1 * points.nbytes


def test_picking():
    scene = scene_of([level(2), level(7)], values={"v": [[0, 10], [0, 20]], "kind": ["low", "high"]})
    hit = scene.pick(25, 31, **SQUARE)
    assert (hit.id, hit.t, hit.values) == (1, pytest.approx(0.25), {"v": pytest.approx(5), "kind": "high"})
    assert_allclose(hit.point, [2.5, 7, 0])
    assert scene.pick(25, 50, **SQUARE) is scene.pick(25, 31, keep="x=5,", **SQUARE) is None
    row, column = np.argwhere(np.asarray(scene.render(size=(90, 60)))[..., 0] < 128)[-1]
    assert scene.pick(column, row, size=(90, 60)).id == 0


def test_balls_select():
    scene = scene_of([level(2), level(3), level(9)])
    assert scene.through((5, 2.5, 0, 1)).tolist() == scene.through((5, 2.5, 1)).tolist() == [0, 1]
    assert scene.through([(5, 2.5, 0, 1), (0, 3, 0, 0.1)]).tolist() == [1]
    assert scene.avoiding([(5, 2, 0, 0.5), (5, 9, 0, 0.5)]).tolist() == [1]
    assert [color_at(pixels(scene, avoid=(5, 2, 0, 0.5), width=4), 5, y) == WHITE for y in (2, 3)] == [True, False]


def test_several_files_can_be_coloured_by_file(tmp_path):
    for y in (2, 7):
        scene_of(level(y), width=4).save(tmp_path / f"{y}.json")
    picture = pixels(sc.open(tmp_path / "2.json", tmp_path / "7.json"), color_by="file", colormap=["red", "blue"])
    assert [color_at(picture, 5, y) for y in (2, 7)] == [RED, BLUE]


def test_ids_may_come_from_any_iterable_and_colours_may_mix_their_channels():
    scene = scene_of([level(1), level(2)], color=[(1, 0, 0), (0, 0, 1, 0.2)])
    scene.set_style(iter([0, 1]), width=[3, 4])
    scene.set_values({0: None, 1: None}.keys(), {"v": [5, 6]})
    assert [scene.style(id)["width"] for id in scene] == [3, 4]
    assert [scene.style(id)["color"] for id in scene] == ["#ff0000", "#0000ff33"]
    assert scene.value_ranges() == {"v": (5, 6)}


def test_rows_are_sorted_in_the_order_of_their_categories():
    days = ["mon", "tue", "wed", "thu"]
    rows = pd.DataFrame({"x": [3, 2, 1, 0], "y": 0, "day": pd.Categorical(days[::-1], days, ordered=True)})
    assert scene_of(rows, columns=["x", "y"], sort_by="day")[0].points[:, 0].tolist() == [0, 1, 2, 3]

"""Pictures against matplotlib, each keyword's effect, densities and polylines."""

import io
import shutil

import matplotlib
import numpy as np
import PIL.Image
import pytest
from matplotlib.collections import LineCollection
from numpy.testing import assert_allclose, assert_array_equal
from support import ARCH, SQUARE, assert_alike, bare_axes, color_at, level, pixels, scene_of, shown

import splinecast as sc

WHITE = (255, 255, 255)


@pytest.mark.parametrize("backend", ["cpu", "gpu"])
def test_a_picture_is_what_matplotlib_draws(backend, rng):
    points, colors, widths = rng.uniform(0, 10, (8, 4, 2)), rng.uniform(0.2, 0.9, (8, 4)), rng.uniform(2, 5, 8)
    scene = scene_of(points, "bezier", color=colors, width=widths, cap="butt")
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    lines = [scene[id].to_scipy()(np.linspace(0, 1, 100)) for id in scene]
    ax.add_collection(LineCollection(lines, colors=colors, linewidths=widths, capstyle="butt"))
    assert_alike(pixels(scene, backend=backend, tolerance=0.05), shown(ax))
    with pytest.raises(AssertionError):
        assert_alike(pixels(scene, view=(0.05, 0, 10.05, 10)), shown(ax))


@pytest.mark.parametrize("colormap", ["magma_r", matplotlib.colormaps["magma_r"]])
def test_colours_by_value_are_matplotlibs(colormap):
    scene = scene_of(level(5), width=4, values={"v": [0, 10]})
    picture = pixels(scene, color_by="v", colormap=colormap, color_range=(2, 8))
    expected = matplotlib.colormaps["magma_r"]((np.arange(100) / 10 + 0.05 - 2) / 6, bytes=True)
    assert_allclose(picture[50], expected, atol=4)


def test_an_image_is_an_array_without_a_copy_and_a_png(tmp_path):
    image = scene_of(ARCH).render(size=(30, 20), background="transparent", dpi=300)
    array = np.asarray(image)
    assert (array.shape, array.dtype, image.size, array[0, 0, 3]) == ((20, 30, 4), np.uint8, (30, 20), 0)
    assert np.shares_memory(array, np.asarray(image))
    assert not np.shares_memory(array, np.array(image))
    assert_array_equal(PIL.Image.fromarray(image), array)
    image.save(tmp_path / "a.png")
    assert_array_equal(PIL.Image.open(tmp_path / "a.png"), array)
    assert PIL.Image.open(tmp_path / "a.png").info["dpi"][0] == pytest.approx(300, abs=0.1)
    assert_array_equal(PIL.Image.open(io.BytesIO(image._repr_png_())), array)


def test_cuts():
    scene = scene_of([level(2), level(7)], width=4)

    def inked(**flags):
        return [color_at(pixels(scene, **flags), *at) != WHITE for at in [(2, 2), (8, 2), (2, 7), (8, 7)]]

    assert inked(keep=["x=5,10", "y=0,5"]) == [False, True, False, False]
    assert inked(keep={"x": (5, None)}) == inked(keep="x=5,10") == [False, True, False, True]
    assert inked(clip=[(-1, 0, 0, 5), (0, 1, 0, -5)]) == [False, False, True, False]
    assert inked(through=(5, 2, 0, 1)) == [True, True, False, False]


EYE = {"eye": (5, 5, 30), "target": (5, 5, 5)}


@pytest.mark.parametrize(
    ("base", "change"),
    [
        *[({}, {"from_": side}) for side in ("top", "left")],
        ({}, {"from": "back"}),
        ({}, {"azimuth": 80}),
        ({}, {"elevation": 60}),
        ({}, {"margin": 15}),
        ({}, {"up": (0, 0, 1)}),
        ({}, {"up": "z"}),
        ({}, {"fov": 100}),
        ({}, {"ortho": True}),
        ({}, {"stretch": True}),
        ({"view": (0, 0, 10, 30)}, {"stretch": True}),
        (EYE, {"up": (1, 0, 0)}),
        (EYE, {"fov": 20}),
        (EYE, {"near": 25}),
        (EYE, {"aspect": 3}),
        (EYE, {"ortho": True}),
        ({}, {"scale_factor": 2}),
        ({}, {"background": (0.1, 0.2, 0.3)}),
        ({}, {"color": "direction"}),
        ({}, {"color": "red"}),
        ({}, {"width": 1}),
        ({}, {"opacity": 0.5}),
        ({}, {"shading": "tubes"}),
        ({"shading": "tubes"}, {"shading": "hair"}),
        ({"shading": "tubes"}, {"light": (1, -1, 0)}),
        ({}, {"color": "tab:red"}),
        ({}, {"title": "A"}),
        ({"color": "red"}, {"occlusion": 1}),
        ({}, {"density": "linear"}),
        ({"density": "log"}, {"density": "equalized"}),
        ({"density": "log"}, {"colorbar": True}),
        ({"color_by": "length"}, {"colorbar": True}),
        ({}, {"width_by": "z"}),
        ({"width_by": "z"}, {"width_range": (1, 2)}),
        ({}, {"control_points": True}),
        ({}, {"control_polygon": True}),
        ({"width": 1}, {"vertices": True}),
        ({}, {"native_lines": True}),
        ({}, {"segments": 2}),
        ({}, {"tolerance": 5}),
    ],
    ids=str,
)
def test_each_keyword_has_an_effect(base, change, rng):
    scene, base = scene_of(rng.uniform(0, 10, (12, 4, 3)), "bezier", width=4), {"size": (160, 90), **base}
    assert not np.array_equal(scene.render(**base), scene.render(**base | change))


def test_the_scenes_axes_count():
    down = sc.Scene(y_down=True)
    down.add(ARCH)
    assert_allclose(pixels(down)[::-1], pixels(scene_of(ARCH)), atol=2)
    pole = sc.Scene(up="z")
    pole.add([[0, 0, 0], [0, 0, 1]])
    rows, columns = np.nonzero(pole.density(size=(40, 40), from_="front"))
    assert np.ptp(rows) > 30 > 3 > np.ptp(columns)


def test_a_turntable(tmp_path):
    frames = scene_of([[0, 0, 0], [1, 2, 1], [3, 0, 0]]).render(size=(24, 16), turntable=3, fps=10)
    array = np.asarray(frames)
    assert array.shape == (3, 16, 24, 4)
    assert not np.array_equal(array[0], array[1])
    frames.save(tmp_path / "turn.png")
    frames.save(tmp_path / "%02d.png")
    with PIL.Image.open(tmp_path / "turn.png") as movie:
        movie.seek(2)
        assert (movie.n_frames, movie.info["duration"]) == (3, 100)
        assert_array_equal(movie, frames[-1])
    assert_array_equal(PIL.Image.open(tmp_path / "01.png"), array[1])


def test_density_sums_coverage_times_opacity():
    sums = scene_of([level(8)] * 3, width=4, opacity=0.5, cap="butt").density(size=(100, 50), view=(0, 5, 10, 10))
    assert (sums.shape, sums.dtype) == ((50, 100), np.float32)
    assert (sums[20, 50], sums.sum()) == pytest.approx((1.5, 3 * 4 * 100 * 0.5), 1e-3)


@pytest.mark.parametrize("backend", ["cpu", "gpu"])
def test_polylines_keep_the_tolerance(backend):
    scene = scene_of([ARCH, ARCH, 2 * ARCH], "bezier")
    scene.remove(1)
    lines = scene.tessellate(tolerance=0.01, backend=backend)
    assert (lines.points.shape, lines.offsets[-1], lines.ids.tolist()) == ((len(lines.t), 3), len(lines.t), [0, 2])
    for id, strip, t in zip(lines.ids, lines, np.split(lines.t, lines.offsets[1:-1]), strict=True):
        assert_allclose(strip[:, :2], scene[id].to_scipy()(t), atol=1e-4)
        assert 0.002 < scene[id].nearest((strip[1:, :2] + strip[:-1, :2]) / 2).distance.max() <= 0.01


def test_other_rules_for_polylines():
    scene = scene_of(ARCH, "bezier")
    assert_array_equal(scene.tessellate(segments=4).t, [0, 0.25, 0.5, 0.75, 1])
    assert len(scene.tessellate().t) > len(scene.tessellate(**SQUARE).t) > 4
    assert sc.Scene().tessellate().offsets.tolist() == [0]


@pytest.mark.filterwarnings("ignore::splinecast.Notice")
@pytest.mark.parametrize("name", ["a.csv", "a.tsv.gz"])
def test_polylines_are_saved_as_a_table(name, tmp_path):
    lines = scene_of([ARCH, ARCH / 3], "bezier").tessellate(segments=7)
    lines.save(tmp_path / name)
    opened = sc.open(tmp_path / name)
    assert [opened[id].type for id in opened] == ["polyline"] * 2
    assert_array_equal(opened[1].points[:, :2], lines[1][:, :2])


def test_what_may_surprise_is_a_warning():
    with pytest.warns(sc.Notice, match="everywhere"):
        pixels(scene_of(ARCH), color_by="z")
    with pytest.warns(sc.Notice, match="colorbar has nothing to show without color_by or density"):
        pixels(scene_of(ARCH), colorbar=True)


def test_values_neither_cut_nor_colour_the_controls():
    scene = scene_of(ARCH, "bezier")
    for flags in [{}, {"keep": {"y": (0, 5)}}, {"color_by": "y"}, {"density": "log"}]:
        assert color_at(pixels(scene, control_points=True, scale_factor=2, **flags), 7, 9) == (225, 60, 50), flags


def test_an_animation_can_be_sliced():
    frames = scene_of(ARCH).render(size=(40, 30), turntable=4)
    assert np.array_equal(frames[1::2], np.asarray(frames)[1::2])


def test_an_animation_along_dates():
    scene = scene_of(level(5), width=4, values={"when": np.array([0, 10], "M8[h]")})
    frames = scene.render(**SQUARE, animate="when", frames=3, trail=np.timedelta64(2, "h"))
    assert [color_at(np.asarray(frames[1]), x, 5) != WHITE for x in (2, 4.5, 6)] == [False, True, False]
    kept = pixels(scene, keep={"when": (np.datetime64(5, "h"), None)})
    assert [color_at(kept, x, 5) != WHITE for x in (4, 6)] == [False, True]


@pytest.mark.skipif(shutil.which("ffmpeg") is None, reason="it needs ffmpeg")
def test_a_video(tmp_path):
    scene_of([[0, 0, 0], [1, 2, 1], [3, 0, 0]]).render(size=(24, 16), turntable=3).save(tmp_path / "turn.gif")
    with PIL.Image.open(tmp_path / "turn.gif") as movie:
        assert (movie.n_frames, movie.size) == (3, (24, 16))

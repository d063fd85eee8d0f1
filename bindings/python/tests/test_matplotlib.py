"""The artist, against matplotlib's own lines."""

import io
import pickle
import shutil

import numpy as np
import pandas as pd
import PIL.Image
import pypdfium2
import pytest
from matplotlib import colormaps, colors, pyplot, style
from matplotlib.backend_bases import MouseEvent
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from numpy.testing import assert_allclose
from support import ARCH, assert_alike, bare_axes, color_at, level, scene_of, shown

import splinecast as sc
from splinecast.matplotlib import add

LINE = sc.Curve(ARCH, "bezier").to_scipy()(np.linspace(0, 1, 400))
WHITE = (255, 255, 255)


def color_in(ax, x, y):
    picture = shown(ax)
    column, row = ax.transData.transform((x, y))
    return tuple(picture[len(picture) - 1 - int(row), int(column), :3].tolist())


@pytest.fixture
def pair():
    """Our arch and matplotlib's, in axes that do not lie on whole pixels."""
    ours, theirs = bare_axes((144, 108)), bare_axes((144, 108))
    add(ours, scene_of(ARCH, "bezier", color="teal", width=4), tolerance=0.05, alpha=0.8)
    theirs.plot(*LINE.T, color="teal", linewidth=4, solid_capstyle="round", alpha=0.8)
    for ax in (ours, theirs):
        ax.set_position((0.113, 0.127, 0.81, 0.77))
    return ours, theirs


def test_it_autoscales_and_follows_each_zoom(pair):
    assert_allclose(pair[0].axis(), pair[1].axis(), atol=1e-4)
    for limits in [None, (3, 6, 6.4, 6.9), (10, 0, 0, 10), (0, 10, 10, 0), (6, 0, 8, 1), (-40, 40, 0, 8)]:
        for ax in pair:
            ax.axis(limits)
        assert_alike(*map(shown, pair))


def test_equal_axes(pair):
    for ax in pair:
        ax.set_aspect("equal")
    assert_alike(*map(shown, pair))


def saved(ax, format, dpi, **options):
    file = io.BytesIO()
    ax.figure.savefig(file, format=format, dpi=dpi, **options)
    if format == "pdf":
        return np.asarray(pypdfium2.PdfDocument(file.getvalue())[0].render(scale=dpi / 72).to_pil())
    return np.asarray(PIL.Image.open(file))


@pytest.mark.parametrize("dpi", [50, 144, 333])
def test_saving_a_png(pair, dpi):
    assert_alike(*(saved(ax, "png", dpi) for ax in pair))
    assert_alike(*(saved(ax, "png", dpi, bbox_inches="tight") for ax in pair))


@pytest.mark.parametrize("dpi", [144, 360])
def test_saving_a_pdf(pair, dpi):
    assert_alike(*(saved(ax, "pdf", dpi) for ax in pair), share=0.12)


@pytest.mark.parametrize(
    "change",
    [
        lambda artist: None,
        lambda artist: artist.set_clim(20, 60),
        lambda artist: artist.set_cmap("coolwarm"),
        lambda artist: artist.set_norm(colors.LogNorm(1, 100)),
        lambda artist: artist.set_norm(colors.BoundaryNorm([0, 5, 50, 200], 256)),
    ],
)
def test_colours_agree_with_the_colour_bar(change):
    ax, speeds = bare_axes(xlim=(0, 10), ylim=(0, 10)), np.array([1, 30, 100])
    artist = add(ax, scene_of([level(2), level(5), level(8)], width=4, values={"speed": speeds}), color_by="speed")
    bar = ax.figure.colorbar(artist, cax=Figure().add_subplot())
    assert (bar.vmin, bar.vmax) == (1, 100)
    change(artist)
    expected = bar.cmap(bar.norm(speeds), bytes=True)[:, :3]
    assert_allclose([color_at(shown(ax), 5, y) for y in (2, 5, 8)], expected, atol=4)


def test_matplotlibs_own_keywords_and_colours():
    ax, scene = bare_axes(xlim=(0, 10), ylim=(0, 10)), scene_of([level(1), level(3), level(9)], width=4)
    artist = add(ax, scene, color_by="y", cmap="gray", vmin=-1)
    assert artist.get_clim() == (-1, 9)
    artist.set_norm(colors.LogNorm())
    assert_allclose(color_at(shown(ax), 5, 3), 128, atol=2)
    add(ax, scene, color="tab:blue")
    assert color_at(shown(ax), 5, 3) == (31, 119, 180)


def test_its_own_transform_counts():
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    artist = add(ax, scene_of(level(2), color="red", width=4))
    artist.set_transform(Affine2D().translate(0, 5) + ax.transData)
    assert color_at(shown(ax), 5, 7) == (255, 0, 0)
    artist.set_transform(Affine2D().rotate_deg_around(5, 5, 90) + ax.transData)
    assert color_at(shown(ax), 8, 5) == (255, 0, 0)


def test_a_density_that_starts_empty_has_a_colour_bar():
    ax, scene = bare_axes(xlim=(0, 10), ylim=(0, 10)), sc.Scene()
    bar = ax.figure.colorbar(add(ax, scene, density="log"), cax=Figure().add_subplot())
    scene.add([level(5)] * 3, width=6)
    shown(ax)
    assert bar.vmax == pytest.approx(3)


def test_our_own_map_and_a_reversed_range():
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    add(ax, scene_of([level(2), level(8)], width=4), color_by="y", colormap="red,blue", color_range=(8, 2))
    assert [color_at(shown(ax), 5, y) for y in (2, 8)] == [(0, 0, 255), (255, 0, 0)]


@pytest.mark.parametrize("scale", ["linear", "log", "equalized"])
def test_a_density_and_its_colour_bar_follow_the_view(scale):
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    artist = add(ax, scene_of([level(2)] + [level(4)] * 2 + [level(8)] * 5, width=6), density=scale)
    bar = ax.figure.colorbar(artist, cax=Figure().add_subplot())
    assert bar.vmax == pytest.approx(5)
    assert color_at(shown(ax), 5, 8) == tuple(colormaps["viridis"](1.0, bytes=True)[:3])
    ax.set_ylim(0, 5)
    shown(ax)
    assert bar.vmax == pytest.approx(2)


def test_edits_show_and_limits_follow_them_until_they_are_set():
    ax, scene = bare_axes(xlim=(0, 10), ylim=(0, 10)), scene_of([level(2), level(4)], width=4)
    artist = add(ax, scene, color_by="y")
    scene.add(level(8), width=4)
    assert color_at(shown(ax), 5, 8) != (255, 255, 255)
    assert artist.get_clim() == (2, 8)
    artist.set_clim(0, 1)
    scene.add(level(9))
    shown(ax)
    assert artist.get_clim() == (0, 1)
    assert pickle.loads(pickle.dumps(ax)).collections[0].get_clim() == (0, 1)
    artist.remove()
    assert shown(ax).min() == 255


def test_curves_without_a_colour_show_on_a_dark_figure():
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    ax.figure.set_facecolor("black")
    add(ax, scene_of(level(5), width=4))
    assert min(color_at(shown(ax), 5, 5)) > 200


def test_y_down_turns_the_axis():
    ax, scene = bare_axes(), sc.Scene(y_down=True)
    scene.add(ARCH)
    add(ax, scene)
    assert ax.yaxis_inverted()


@pytest.mark.parametrize("settings", [{"xscale": "log", "yscale": "log"}, {"yscale": "symlog"}, {"polar": True}])
def test_axes_that_are_not_linear(settings):
    ours, theirs = bare_axes(**settings), bare_axes(**settings)
    corners = np.vstack([ARCH[::-1], [0.5, 3]])
    add(ours, scene_of(ARCH, "bezier", color="teal", width=4))
    add(ours, scene_of(corners, color="red", width=4))
    for line, color in [(LINE, "teal"), (corners, "red")]:
        theirs.plot(*line.T, color=color, linewidth=4, solid_capstyle="round")
    assert_allclose(ours.axis(), theirs.axis(), atol=1e-4)
    assert_alike(shown(ours), shown(theirs))


def test_log_axes_start_at_the_least_positive_number_and_keep_the_datas_values():
    ax = bare_axes()
    add(ax, scene_of([[1, 0], [10, 1], [1000, 100]], width=6), color_by="x", cmap="gray", keep="x=,505")
    ax.set(xscale="log", yscale="log")
    assert ax.get_ylim()[0] == pytest.approx(10**-0.1)
    assert_allclose(color_in(ax, 10**1.5, 10**0.5), 64, atol=3)
    assert color_in(ax, 10**2.5, 10**1.5) == WHITE


@pytest.mark.parametrize("settings", [{}, {"proj_type": "ortho"}, {"azim": 140, "elev": -20, "roll": 30}])
def test_3d_axes(settings):
    ours, theirs = (bare_axes(projection="3d", **settings) for _ in range(2))
    helix = np.c_[np.cos(t := np.linspace(0, 9, 60)), 3 * np.sin(t), t]
    add(ours, scene_of(helix, color="teal", width=4))
    theirs.plot(*helix.T, color="teal", linewidth=4, solid_capstyle="round")
    assert_alike(shown(ours), shown(theirs))


@pytest.mark.parametrize("projection", ["persp", "ortho"])
@pytest.mark.parametrize("is_inverted", [False, True])
def test_3d_axes_have_a_true_depth_order(projection, is_inverted):
    ax = bare_axes(projection="3d", proj_type=projection)
    add(ax, scene_of([[[-1, 0, 1], [1, 0, 1]], [[0, -1, -1], [0, 1, -1]]], color=["red", "blue"], width=12))
    ax.xaxis.set_inverted(is_inverted)
    for elevation, color in [(90, (255, 0, 0)), (-90, (0, 0, 255))]:
        ax.view_init(elevation, 0)
        assert color_in(ax, 0, 0) == color


@pytest.mark.parametrize(("side", "color"), [("left", (255, 0, 0)), ("right", (0, 0, 255))])
def test_a_side_lies_over_an_image(side, color):
    scene, ax = sc.Scene(anatomical=True), bare_axes()
    scene.add([[[-5, 0, 3], [-5, 9, 3]], [[5, 7, 0], [5, 7, 9]]], color=["red", "blue"], width=6)
    ax.imshow([[0]], cmap="gray", extent=(0, 10, 0, 10))
    add(ax, scene, from_=side)
    assert [color_in(ax, *at) for at in [(7, 3), (2, 3), (2, 7)]] == [color, (255, 0, 0), (0, 0, 0)]
    alone = bare_axes()
    add(alone, scene, from_=side)
    assert (ax.xaxis_inverted(), alone.xaxis_inverted()) == (False, side == "left")
    assert color_in(alone, 7, 3) == color


@pytest.mark.parametrize("properties", [{"alpha": 0.05}, {"alpha": [0.1, 0.02]}, {"color": "red", "linewidth": [2, 9]}])
def test_properties_are_a_line_collections(properties):
    lines = [[[0, 5 - k / 8], [10, 5 + k / 8]] for k in range(40)]
    ours, theirs = bare_axes(xlim=(0, 10), ylim=(0, 10)), bare_axes(xlim=(0, 10), ylim=(0, 10))
    add(ours, scene_of(lines, color="black", width=6, cap="butt")).set(**properties)
    theirs.add_collection(LineCollection(lines, color="black", linewidth=6)).set(**properties)
    assert_alike(shown(ours), shown(theirs))


@pytest.mark.parametrize("extremes", [{}, {"under": "cyan", "over": "red"}, {"bad": "lime", "over": "red"}])
@pytest.mark.parametrize("norm", [colors.Normalize, colors.LogNorm])
def test_under_over_and_bad(extremes, norm):
    numbers = np.array([-5, 0.999, 1, 5, 10, 10.001, np.nan, np.inf])
    places, cmap = np.arange(8) + 1, colormaps["viridis"].with_extremes(**extremes)
    ours, theirs = bare_axes(xlim=(0, 10), ylim=(0, 10)), bare_axes(xlim=(0, 10), ylim=(0, 10))
    lines = [level(y) for y in places]
    add(ours, scene_of(lines, values={"v": numbers}, width=6), color_by="v", cmap=cmap, norm=norm(1, 10))
    theirs.add_collection(LineCollection(lines, array=numbers, cmap=cmap, norm=norm(1, 10), linewidth=6))
    assert_allclose(*([color_at(picture, 5, y) for y in places] for picture in map(shown, (ours, theirs))), atol=4)


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
@pytest.mark.parametrize("step", ["15min", "D", "W", "ME"])
@pytest.mark.parametrize("is_after_pandas", [False, True])
def test_dates_land_on_their_ticks(zone, step, is_after_pandas):
    rows = pd.DataFrame({"t": pd.date_range("2026-03-01", periods=9, freq=step, tz=zone), "y": np.arange(9.0)})
    ax = bare_axes()
    if is_after_pandas:
        rows.plot(x="t", y="y", ax=ax, legend=False)
    add(ax, scene_of(rows, columns=["t", "y"], color="red", width=4))
    assert ax.xaxis.have_units()
    x = ax.lines[0].get_xydata()[4, 0] if is_after_pandas else ax.xaxis.convert_units(rows.t[4])
    assert color_in(ax, x, 4) == (255, 0, 0)
    assert ax.dataLim.width < 1.1 * np.ptp(ax.get_xlim())


@pytest.mark.skipif(shutil.which("gs") is None, reason="it needs Ghostscript")
def test_postscript_shows_what_lies_under_the_curves(pair, tmp_path):
    pictures = []
    for ax in pair:
        [*ax.collections, *ax.lines][0].set_alpha(None)
        ax.axhline(4, color="red", linewidth=6, zorder=0)
        ax.figure.savefig(tmp_path / "a.eps", dpi=288)
        with PIL.Image.open(tmp_path / "a.eps") as image:
            image.load(scale=4)
            pictures.append(np.asarray(image.convert("RGB")))
    assert_alike(*pictures, share=0.12)


def test_a_dark_style_saved_as_transparent():
    with style.context("dark_background"):
        ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
        add(ax, scene_of(level(5), width=4))
    assert min(color_at(saved(ax, "png", 72, transparent=True), 5, 5)) > 200


def test_legends():
    ax = bare_axes(xlim=(0, 10), ylim=(0, 10))
    add(ax, scene_of(level(1), color="teal", width=3), label="shore")
    birds = scene_of([level(3), level(5), level(7)], values={"kind": ["tern", "$gull$", "tern"]}, width=4)
    artist = add(ax, birds, color_by="kind")
    on_page = [color_at(shown(ax), 5, y) for y in (1, 3, 5)]
    legend = ax.legend()
    assert [text.get_text() for text in legend.get_texts()] == ["shore", "tern", r"\$gull\$"]
    assert_allclose([np.multiply(colors.to_rgb(line.get_color()), 255) for line in legend.get_lines()], on_page, atol=1)
    assert [line.get_linewidth() for line in legend.get_lines()] == [3, 4, 4]
    artist.remove()
    assert ax.get_legend_handles_labels()[1] == ["shore"]


def test_pyplots_colour_bar_shows_dates():
    pyplot.switch_backend("agg")
    times = np.array(["2026-03-01", "2026-09-01"], "M8[D]")
    add(pyplot.gca(), scene_of(ARCH[:2], values={"when": times}), color_by="when")
    bar = pyplot.colorbar()
    shown(bar.ax)
    assert "Jul" in [label.get_text() for label in bar.ax.get_yticklabels()]
    pyplot.close()


def test_relim_gid_and_picking():
    ax, scene, picks = bare_axes(), scene_of([level(2), level(7)]), []
    add(ax, scene, gid="tracks", picker=True)
    scene.set_points(1, [[0, 30], [20, 30]])
    ax.relim()
    assert ax.dataLim.extents.tolist() == [0, 2, 20, 30]
    ax.autoscale_view()
    ax.figure.savefig(svg := io.StringIO(), format="svg")
    assert 'id="tracks"' in svg.getvalue()
    ax.figure.canvas.mpl_connect("pick_event", picks.append)
    for place in [(5, 30), (5, 15)]:
        MouseEvent("button_press_event", ax.figure.canvas, *ax.transData.transform(place), 1)._process()
    assert [(pick.ind.tolist(), pick.t) for pick in picks] == [([1], pytest.approx(0.25, abs=0.02))]


def test_a_layout_draws_once(monkeypatch):
    ax, pictures = Figure((2, 2), layout="constrained").add_subplot(), []
    artist = add(ax, scene_of(ARCH))
    draw = artist._picture
    monkeypatch.setattr(artist, "_picture", lambda *arguments: pictures.append(1) or draw(*arguments))
    for format in ("png", "pdf"):
        ax.figure.savefig(io.BytesIO(), format=format, bbox_inches="tight")
    assert len(pictures) == 2


@pytest.mark.parametrize(
    ("count", "settings"),
    [
        (20, {"cmap": "tab20", "vmin": 0, "vmax": 20}),
        (9, {"cmap": "Set1", "vmin": 0, "vmax": 9}),
        (10, {"cmap": "tab10", "norm": colors.NoNorm()}),
    ],
)
def test_classes_get_their_own_colours(count, settings):
    ax, places = bare_axes(), (np.arange(count) + 0.5) * 10 / count
    scene = scene_of([level(y) for y in places], values={"v": np.arange(count)}, width=4)
    artist = add(ax, scene, color_by="v", **settings)
    ax.axis((0, 10, 0, 10))
    picture = shown(ax)
    assert_allclose([color_at(picture, 5, y) for y in places], artist.to_rgba(np.arange(count))[:, :3] * 255, atol=2)


def test_limits_follow_the_data_unless_they_were_given():
    scene, ax = sc.Scene(), bare_axes()
    free = add(ax, scene, color_by="y")
    ax.figure.colorbar(free)
    scene.add([level(2), level(8)])
    held = add(ax, scene, color_by="y", vmin=2, vmax=8)
    scene.add(level(9))
    shown(ax)
    assert (free.get_clim(), held.get_clim()) == ((2, 9), (2, 8))


def test_neither_a_failed_add_nor_empty_axes_spoil_the_figure():
    ax = bare_axes()
    with pytest.raises(ValueError, match="backend"):
        add(ax, scene_of(ARCH), density="log", backend="none")
    assert not ax.collections
    add(ax, scene_of(ARCH))
    ax.set_position((0.1, 0.1, 0, 0))
    assert (shown(ax) == 255).all()

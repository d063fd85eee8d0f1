"""The artist, against matplotlib's own lines."""

import io
import pickle

import numpy as np
import PIL.Image
import pypdfium2
import pytest
from matplotlib import colormaps, colors
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from numpy.testing import assert_allclose
from support import ARCH, assert_alike, bare_axes, color_at, level, scene_of, shown

import splinecast as sc
from splinecast.matplotlib import add

LINE = sc.Curve(ARCH, "bezier").to_scipy()(np.linspace(0, 1, 400))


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
    artist.set_transform(Affine2D().rotate(1) + ax.transData)
    with pytest.raises(ValueError, match="only scales and moves"):
        shown(ax)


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
    assert pickle.loads(pickle.dumps(ax)).artists[0].get_clim() == (0, 1)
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


@pytest.mark.parametrize("settings", [{"xscale": "log"}, {"yscale": "symlog"}, {"polar": True}, {"projection": "3d"}])
def test_other_axes_are_refused(settings):
    with pytest.raises(ValueError, match="a scene needs"):
        add(Figure().add_subplot(**settings), scene_of(ARCH))


def test_axes_that_become_logarithmic_are_refused(pair):
    pair[0].set_yscale("log")
    with pytest.raises(ValueError, match="y is log"):
        shown(pair[0])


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
    assert not ax.artists
    add(ax, scene_of(ARCH))
    ax.set_position((0.1, 0.1, 0, 0))
    assert (shown(ax) == 255).all()

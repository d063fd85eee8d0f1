"""The widget's kernel side, under the messages that its page sends."""

import io

import numpy as np
import PIL.Image
import pytest
from numpy.testing import assert_array_equal
from support import ARCH, SQUARE, color_at, level, run_python, scene_of

import splinecast as sc
from splinecast.widget import _view


def live(scene, **flags):
    widget = scene.show(**flags)
    widget.sent = []
    widget.send = widget.sent.append
    return widget


def ask(widget, *events, preview=False, pixel_ratio=1):
    widget._answer(widget, {"view": 1, "events": events, "preview": preview, "pixelRatio": pixel_ratio}, [])
    return widget.sent[-1]


def frame_of(widget):
    return np.asarray(PIL.Image.open(io.BytesIO(widget._png)).convert("RGBA"))


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_camera_gives_each_frame(dimension, rng):
    scene = scene_of(rng.random((9, 4, dimension)), "bezier")
    widget, cameras = live(scene, size=(120, 80), color_by="x"), []
    assert_array_equal(frame_of(widget), scene.render(size=(120, 80), color_by="x"))
    widget.observe(lambda change: cameras.append(change.new), "camera")
    moves = [{"kind": "orbit", "by": [9, 5]}, {"kind": "zoom", "factor": 2, "pixel": [30, 30]}]
    for move in [*moves, {"kind": "pan", "by": [9, 5]}, {"kind": "fit"}]:
        ask(widget, move)
        assert_array_equal(frame_of(widget), scene.render(**widget.camera, color_by="x"))
    assert len(cameras) == 4
    ask(widget, pixel_ratio=2)
    assert_array_equal(
        frame_of(widget), scene.render(**widget.camera | {"size": (240, 160)}, color_by="x", scale_factor=2)
    )


def test_setting_the_camera():
    scene = scene_of(np.eye(3))
    widget = live(scene, size=(60, 40))
    widget.camera = {"from_": "top"}
    assert (widget.sent, "eye" in widget.camera) == ([{"kind": "stale"}], True)
    ask(widget)
    assert_array_equal(frame_of(widget), scene.render(size=(60, 40), from_="top"))
    with pytest.raises(ValueError, match="eye needs target"):
        widget.camera = {"eye": (1, 2, 3)}


def test_pointing_and_selecting():
    when = np.datetime64("2026-03-01T10:30")
    scene = scene_of(
        [level(2), level(5), level(8)], width=2, name=["a", "<b>", "c"], values={"when": when, "n": 12345678}
    )
    widget = live(scene, **SQUARE)
    tip = ask(widget, {"kind": "hover", "pixel": [25, 51]})["tip"]
    assert (widget.hovered, tip) == (1, ["<b>", "n: 12345678", "when: 2026-03-01 10:30:00", "at 2.5, 5"])
    assert (ask(widget, {"kind": "hover", "pixel": [25, 35]})["tip"], widget.hovered) == ([], None)
    for event, selected in [
        ({"pixel": [5, 80], "adds": False}, [0]),
        ({"pixel": [5, 10], "corner": [9, 60], "adds": True}, [0, 1, 2]),
        ({"pixel": [5, 50], "adds": True}, [0, 2]),
    ]:
        ask(widget, {"kind": "select", **event})
        assert widget.selected == selected
    assert [color_at(frame_of(widget), 5, y) == (255, 122, 0) for y in (2, 5, 8)] == [True, False, True]
    scene.remove(2)
    ask(widget)
    assert widget.selected == [0]
    widget.selected = scene.through((5, 5, 1))
    assert widget.selected == [1]
    with pytest.raises(KeyError):
        widget.selected = [9]


def test_many_edits_ask_for_one_frame():
    scene = sc.Scene()
    widget = live(scene, size=(60, 40))
    for shift in range(5):
        scene.add(ARCH + shift)
    assert widget.sent == [{"kind": "stale"}]
    ask(widget)
    assert_array_equal(frame_of(widget), scene.render(size=(60, 40)))


def test_a_slow_scene_moves_as_a_preview_and_rests_exact(rng, monkeypatch):
    monkeypatch.setattr(_view, "_PREVIEW_SECONDS", 1e-4)
    starts = rng.random((2000, 1, 2))
    scene = scene_of(np.concatenate([starts, starts + 0.01], axis=1))
    widget = live(scene, size=(200, 200))
    assert ask(widget, {"kind": "pan", "by": [3, 0]}, preview=True)["rough"]
    rough = frame_of(widget)
    assert not ask(widget)["rough"]
    assert_array_equal(frame_of(widget), scene.render(**widget.camera))
    assert (rough[..., 0] < 255).sum() < (frame_of(widget)[..., 0] < 255).sum() / 2


def test_an_error_is_a_reply_and_the_next_frame_comes():
    scene = scene_of(ARCH, values={"v": [1, 2, 3, 4]})
    widget = live(scene, size=(60, 40), color_by="v")
    scene[0] = sc.Curve(ARCH)
    assert 'no value "v"' in ask(widget)["error"]
    scene.set_values(0, {"v": [4, 3, 2, 1]})
    assert widget.sent[-1] == {"kind": "stale"}
    assert "error" not in ask(widget)


def test_without_anywidget_a_scene_shows_as_a_picture(tmp_path):
    code = """
        import sys
        sys.modules["anywidget"] = None
        scene = sc.Scene()
        print(scene._display_())
        try:
            scene.show()
        except ModuleNotFoundError as error:
            print("pip install anywidget" in str(error))
    """
    assert run_python(code, tmp_path) == ["<splinecast.Image of 800x500>", "True"]

"""A scene under a camera that moves, with its frames and its answers to the pointer."""

import math
import time
from typing import Any

import numpy as np

from .. import _native, _options, _picture
from .._colors import Bytes
from .._scene import Scene

_PREVIEW_SECONDS = 0.06
_PICK_RADIUS = 5
_MOST_VALUES = 12
_HIGHLIGHT = {"color": "#ff7a00", "width": 3, "opacity": 1, "background": "transparent"}
_KEPT_BY_HIGHLIGHT = ("size", "scale_factor", "keep", "clip", "backend")


def _as_text(value: float | str, dates: tuple[float, float, bool] | None) -> str:
    if isinstance(value, str):
        return value
    if dates is not None:
        # A pointer cannot tell fractions of a second apart.
        return _native.format_date(dates, value).partition(".")[0].replace("T", " ")
    # A large number keeps all its whole digits, since those may be what tells it from its neighbours.
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e16 else f"{value:.6g}"


class View:
    """Pixels are those of the picture at its given size, whatever the screen's density."""

    def __init__(self, scene: Scene, options: dict[str, Any]) -> None:
        self._scene = scene
        self._options = options
        self._curves = scene._native
        self._figure = _picture.figure_of(self._curves, scene._facts(), options)
        self._navigator = _native.Navigator(self._figure)
        self._seconds = 0.0
        self._thinned: _native.Figure | None = None
        self._highlight: tuple[list[int], _native.Figure] | None = None
        self._latest: tuple[Any, Bytes] | None = None
        self.is_rough = False
        """Whether the latest frame was a preview."""

    @property
    def size(self) -> tuple[int, int]:
        return self._figure.size

    def camera(self) -> dict[str, Any]:
        return {"size": self.size, **_picture.camera_options(self._navigator.camera())}

    def look(self, camera: dict[str, Any]) -> None:
        """Takes a camera from keywords."""
        others = {name: value for name, value in self._options.items() if name not in _options.Framing.__annotations__}
        self._describe({"size": self.size, **others, **camera})
        self._navigator = _native.Navigator(self._figure)

    def _describe(self, options: dict[str, Any]) -> None:
        curves = self._scene._native
        self._figure = _picture.figure_of(curves, self._scene._facts(), options, quiet=True)
        self._curves = curves
        self._options = options
        self._thinned = self._highlight = self._latest = None

    def _present(self) -> _native.Figure:
        """The figure with the scene's edits. The first curves of an empty scene are framed."""
        if self._scene._native is not self._curves:
            was_empty = len(self._curves) == 0
            self._describe(self._options)
            self._navigator = _native.Navigator(self._figure) if was_empty else self._navigator
        return self._figure

    def move(self, event: dict[str, Any]) -> None:
        if event["kind"] == "fit":
            self._navigator.fit(self._present())
        elif event["kind"] == "zoom":
            self._navigator.zoom(self._present(), event["factor"], event["pixel"])
        elif event["kind"] == "pan":
            self._navigator.pan(event["by"])
        else:
            self._navigator.orbit(event["by"])

    def is_slow(self) -> bool:
        return self._seconds > _PREVIEW_SECONDS

    def png(self, selected: list[int], pixel_ratio: float, *, preview: bool) -> bytes:
        """A preview has fewer curves and no more pixels than the picture's given size."""
        whole = self._present()
        pixel_ratio = 1 if preview else pixel_ratio
        camera = self._navigator.camera()
        if preview and self._thinned is None:
            self._thinned = whole.thinned(math.ceil(self._seconds / _PREVIEW_SECONDS))
        figure = (self._thinned if preview and self._thinned else whole).under(camera, pixel_ratio)
        key = (camera.options(), pixel_ratio, preview)
        if self._latest is None or self._latest[0] != key:
            start = time.perf_counter()
            self._latest = key, figure.render(0)
            self._seconds = self._seconds if preview else time.perf_counter() - start
        pixels = self._latest[1]
        if selected:
            marks = self._highlighted(selected).under(camera, pixel_ratio).render(0)
            pixels = _native.overlaid(pixels, marks, figure.size)
        self.is_rough = preview
        return _native.png(pixels, figure.size, None)

    def _highlighted(self, ids: list[int]) -> _native.Figure:
        if self._highlight is None or self._highlight[0] != ids:
            options = {name: self._options[name] for name in _KEPT_BY_HIGHLIGHT if name in self._options} | _HIGHLIGHT
            camera = self._navigator.camera()
            figure = _picture.figure_of(self._curves, self._scene._facts(), options, camera=camera, quiet=True)
            self._highlight = list(ids), figure.only(np.array(ids, np.int64))
        return self._highlight[1]

    def _seen(self) -> _native.Figure:
        return self._present().under(self._navigator.camera(), 1)

    def ids_at(self, pixel: list[float], corner: list[float] | None) -> list[int]:
        """The curve at a pixel, or those that touch the box from there to a corner."""
        if corner is not None:
            return [int(id) for id in self._seen().select([pixel, corner]).tolist()]
        hit = self._seen().pick((pixel[0], pixel[1]), _PICK_RADIUS)
        return [] if hit is None else [hit[0]]

    def described(self, pixel: list[float] | None) -> tuple[int | None, list[str]]:
        """The curve at a pixel, with lines of plain text about it."""
        if pixel is None:
            return None, []
        figure = self._seen()
        if (found := _picture.pick(self._curves, figure, (pixel[0], pixel[1]), _PICK_RADIUS)) is None:
            return None, []
        lines = [self._curves.label("name", found.id) or f"curve {found.id}"]
        if (layer := self._curves.label("layer", found.id)) is not None:
            lines.append(f"layer: {layer}")
        curve = self._curves.curve(found.id)
        known = [(name, value) for name, value in found.values.items() if value == value]
        lines += [f"{name}: {_as_text(value, curve.dates(name))}" for name, value in known[:_MOST_VALUES]]
        coordinates = found.point[: curve.dimension].tolist()
        scales = [*(axis.dates for axis in self._scene._axes), None, None, None]
        lines.append("at " + ", ".join(map(_as_text, coordinates, scales)))
        return found.id, lines

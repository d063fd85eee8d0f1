"""Pictures, densities and polylines of a scene."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from . import _native, _options
from ._checks import Floats
from ._context import context_in
from ._errors import notify
from ._image import Animation, Image, drawn
from ._polylines import Polylines

SELECTING = ("through", "mask", "avoid", "avoid_mask")


@dataclass(frozen=True, eq=False)
class Pick:
    """The place on a curve that `Scene.pick` finds."""

    id: int
    """The curve's id."""
    t: float
    """The curve's parameter there."""
    point: Floats
    """The point, (3,)."""
    values: dict[str, float | str]
    """Each of the curve's values there."""


def adapter() -> str | None:
    """Describes the GPU that `backend="gpu"` draws on, or is `None` if there is none. It opens the device."""
    return _native.adapter()


def regions_in(name: str, given: Any) -> list[list[float] | str]:
    """One or several balls, or paths of masks."""
    paths = given if isinstance(given, list | tuple) else [given]
    if all(isinstance(path, str | os.PathLike) for path in paths):
        return list(map(os.fsdecode, paths))
    return list(check.balls(name, given))


def selected(scene: _native.Scene, options: Mapping[str, Any]) -> _native.Scene:
    """The curves that the balls and masks leave."""
    if options.keys().isdisjoint(SELECTING):
        return scene
    through, masks, avoid, avoided_masks = (regions_in(name, options.get(name, [])) for name in SELECTING)
    passing = scene.ids_by_regions(through + masks, avoid + avoided_masks)
    return scene.without(np.setdiff1d(scene.ids(), passing, assume_unique=True))


def _backend(options: Mapping[str, Any]) -> str | None:
    return check.text("backend", options["backend"]) if "backend" in options else None


def description_of(options: Mapping[str, Any]) -> str:
    apart = {*SELECTING, "backend", *_options.of_context()}
    return _options.as_json({name: value for name, value in options.items() if name not in apart})


def figure_of(
    scene: _native.Scene,
    facts: Mapping[str, Any],
    options: Mapping[str, Any],
    *,
    camera: _native.Camera | None = None,
    quiet: bool = False,
) -> _native.Figure:
    """`facts` are the scene's axes and files. A `camera` takes the place of the one that the options give."""
    figure = _native.Figure(
        selected(scene, options), facts, description_of(options), _backend(options), camera, context_in(options)
    )
    for notice in [] if quiet else figure.notices:
        notify(notice)
    return figure


def camera_options(camera: _native.Camera) -> dict[str, Any]:
    """The keywords that give this camera."""
    return {
        name: tuple(each) if isinstance(each, list) else each for name, each in json.loads(camera.options()).items()
    }


def render(figure: _native.Figure) -> Image | Animation:
    return drawn(figure, 0) if figure.frame_count is None else Animation(figure)


def density(figure: _native.Figure) -> NDArray[np.float32]:
    return figure.density().reshape(figure.size[::-1])


def pick(scene: _native.Scene, figure: _native.Figure, pixel: tuple[float, float], radius: float) -> Pick | None:
    if (hit := figure.pick(pixel, radius)) is None:
        return None
    id, t, point = hit
    return Pick(id, t, np.array(point), scene.curve(id).all_values_at(t))


def tessellate(scene: _native.Scene, facts: Mapping[str, Any], options: Mapping[str, Any]) -> Polylines:
    found = _native.tessellate(selected(scene, options), facts, description_of(options), _backend(options))
    points, t, offsets, ids = found
    return Polylines(points.reshape(-1, 3), t, offsets, ids)

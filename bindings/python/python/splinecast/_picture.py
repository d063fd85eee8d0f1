"""Pictures, densities and polylines of a scene, from checked keywords."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _colors, _native
from ._errors import notify
from ._image import Animation, Image, drawn
from ._keywords import refuse_together, require
from ._polylines import Polylines

DEFAULT_SIZE = (1920, 1080)
_FRAMING = ("from_", "azimuth", "elevation", "margin")
_DRESS = ("color", "direction", "width", "opacity", "automatic_color")


def adapter() -> str | None:
    """Describes the GPU that draws, or is `None` if there is none. It opens the device."""
    return _native.adapter()


def check_together(flags: dict[str, Any]) -> None:
    """Refuses keywords that contradict each other, or that would have no effect."""
    refuse_together(flags, "view", "eye", "target", "up", "fov", "near", "aspect", "turntable", *_FRAMING)
    refuse_together(flags, "eye", "stretch", *_FRAMING)
    refuse_together(flags, "from_", "azimuth", "elevation")
    refuse_together(flags, "tolerance", "segments")
    require(flags, "target", "eye")
    require(flags, "eye", "target", "near", "aspect")
    require(flags, "width_by", "width_range")
    require(flags, "turntable", "fps")
    if "color_range" in flags and flags["color_range"][0] == flags["color_range"][1]:
        raise ValueError("the ends of color_range must differ")
    size = flags.get("size", DEFAULT_SIZE)
    if 2 * flags.get("margin", 0) * flags.get("scale_factor", 1) >= min(size):
        raise ValueError(f"margin leaves no room in a picture of {size[0]}x{size[1]}")


def names_in(flags: dict[str, Any]) -> list[str]:
    """The values that the picture goes by."""
    kept = [name for name, _ in flags.get("keep", [])]
    return [flags[key] for key in ("color_by", "width_by") if key in flags] + kept


def selected(scene: _native.Scene, flags: dict[str, Any]) -> _native.Scene:
    if "through" not in flags:
        return scene
    return scene.without(np.setdiff1d(scene.ids(), scene.ids_through(flags["through"]), assume_unique=True))


def dressed(scene: _native.Scene, flags: dict[str, Any]) -> _native.Scene:
    dress = {name: flags[name] for name in _DRESS if name in flags}
    if _colors.is_direction(dress.get("color")):
        dress["direction"] = bool(dress.pop("color"))
    return scene.dressed(dress) if dress else scene


def _prepared(scene: _native.Scene, flags: dict[str, Any]) -> tuple[_native.Scene, _native.Cameras]:
    check_together(flags)
    flags.setdefault("size", DEFAULT_SIZE)
    scene = selected(scene, flags)
    _native.check(scene, flags)
    scene = dressed(scene, flags)
    return scene, _native.cameras(scene, flags)


def render(scene: _native.Scene, flags: dict[str, Any]) -> Image | Animation:
    if "colorbar" in flags and flags.keys().isdisjoint(("color_by", "density")):
        notify("colorbar has nothing to show without color_by or density")
    scene, cameras = _prepared(scene, flags)
    return Animation(scene, cameras, flags) if "turntable" in flags else drawn(scene, cameras, 0, flags)


def density(scene: _native.Scene, flags: dict[str, Any]) -> NDArray[np.float32]:
    scene, cameras = _prepared(scene, flags)
    return _native.density(scene, cameras, flags).reshape(flags["size"][::-1])


def tessellate(scene: _native.Scene, flags: dict[str, Any]) -> Polylines:
    check_together(flags)
    scene, cameras = selected(scene, flags), None
    if "view" in flags or "eye" in flags:
        cameras = _native.cameras(scene, flags)
    else:
        require(flags, "view or eye", "size", "up", "fov", "ortho", "stretch")
        if flags.keys().isdisjoint(("tolerance", "segments")):
            least, most = scene.bounds() or ([0.0], [0.0])
            flags["tolerance"] = 1e-4 * (float(np.linalg.norm(np.subtract(most, least))) or 1.0)
    points, t, offsets, ids = _native.tessellate(scene, cameras, flags)
    return Polylines(points.reshape(-1, 3), t, offsets, ids)

"""Draws a scene in a matplotlib `Axes`.

artist = splinecast.matplotlib.add(ax, scene, color_by="speed")
ax.figure.colorbar(artist)
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

try:
    from matplotlib import colors
    from matplotlib.axes import Axes
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}: `pip install matplotlib` for splinecast.matplotlib", name=error.name) from None

from .. import _options
from .._scene import Scene
from ._artist import SceneArtist

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["SceneArtist", "add"]


def add(
    ax: Axes,
    scene: Scene,
    *,
    cmap: str | colors.Colormap | None = None,
    norm: colors.Normalize | str | None = None,
    vmin: float | None = None,
    vmax: float | None = None,
    alpha: Any = None,
    label: str | None = None,
    gid: str | None = None,
    picker: Any = None,
    zorder: float = 2,
    autoscale: bool = True,
    **flags: Unpack[_options.Artist],
) -> SceneArtist:
    """Adds a scene to axes of any scale or projection, and returns the artist.

    It is drawn afresh at the axes' own resolution for each zoom, pan and `savefig`, with any edits to the scene.
    Lengths in pixels count as points, like matplotlib's own line widths. `autoscale` has the axes take in the curves,
    and turns y down if the scene has it so. Flat axes show x and y, or the two coordinates seen `from_` a side.

    The other keywords are those of `Scene.render`, without the camera and what is drawn beside the curves, and the
    properties of a `LineCollection`. With `color_by` or `density`, the artist is a mappable: `cmap`, `norm`, `vmin` and
    `vmax` are matplotlib's, and `colorbar`, `set_clim`, `set_cmap` and `set_norm` work on it.
    """
    if not isinstance(scene, Scene):
        raise TypeError(f"scene must be a splinecast.Scene, not {type(scene).__name__}")
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
    known = _options.Artist.__annotations__
    given: dict[str, Any] = dict(flags)
    properties = {name: given.pop(name) for name in flags if name not in known and hasattr(SceneArtist, f"set_{name}")}
    # Here a name that CSS also has is matplotlib's.
    if isinstance(color := given.get("color"), str) and colors.is_color_like(color):
        given["color"] = colors.to_rgba(color)

    artist = SceneArtist(scene, _options.accepted("add", known, given), cmap, norm)
    artist.set_clim(vmin, vmax)
    artist.set(alpha=alpha, label=label, gid=gid, picker=picker, zorder=zorder, **properties)
    artist._join(ax, autoscale)
    if artist.get_array() is not None and "matplotlib.pyplot" in sys.modules:
        # `plt.colorbar()` looks for the current image, which only pyplot's own `sci` sets in public.
        ax._sci(artist)
    return artist

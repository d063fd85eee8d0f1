"""Draws a scene in a matplotlib `Axes`.

artist = splinecast.matplotlib.add(ax, scene, color_by="speed")
ax.figure.colorbar(artist)
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

try:
    from matplotlib import colormaps, colors
    from matplotlib.artist import Artist, allow_rasterization
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.ticker import AutoLocator, Locator
    from matplotlib.transforms import Bbox, Transform
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}: `pip install matplotlib` for splinecast.matplotlib", name=error.name) from None

from . import _keywords, _native, _picture
from ._checks import Floats
from ._colors import Bytes, colormap
from ._scene import Scene

if TYPE_CHECKING:
    from matplotlib.backend_bases import RendererBase
    from typing_extensions import Unpack

__all__ = ["SceneArtist", "add"]

_AXES = ("x", "y", "z")
# The name under which the curves carry their places in the colour map. No user's value has it.
_SHARE = "\0share"
# Every GPU holds a picture of this side.
_GPU_SIDE = 8192
_ON_DARK = [235, 235, 235, 255]


def add(
    ax: Axes,
    scene: Scene,
    *,
    cmap: str | colors.Colormap | None = None,
    norm: colors.Normalize | str | None = None,
    vmin: float | None = None,
    vmax: float | None = None,
    alpha: float | None = None,
    zorder: float = 2,
    autoscale: bool = True,
    **flags: Unpack[_keywords.Look],
) -> SceneArtist:
    """Adds a scene to linear axes, seen along z, and returns the artist.

    It is drawn afresh at the axes' own resolution for each zoom, pan and `savefig`, with any edits to the scene.
    Lengths in pixels count as points, like matplotlib's own line widths. `autoscale` has the axes take in the curves,
    and turns y down if the scene has it so.

    The other keywords are those of `Scene.render`, without the camera, the background and the colour bar. With
    `color_by` or `density`, the artist is a mappable: `cmap`, `norm`, `vmin` and `vmax` are matplotlib's, and
    `figure.colorbar`, `set_clim`, `set_cmap` and `set_norm` work on it.
    """
    if not isinstance(scene, Scene):
        raise TypeError(f"scene must be a splinecast.Scene, not {type(scene).__name__}")
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
    _require_linear(ax, ax.transData)
    if isinstance(color := flags.get("color"), str) and colors.is_color_like(color):
        flags["color"] = colors.to_rgba(color)
    artist = SceneArtist(scene, _keywords.checked("add", _keywords.Look, flags), cmap, norm)
    artist.set_clim(vmin, vmax)
    artist.set_alpha(alpha)
    artist.set_zorder(zorder)
    ax.add_artist(artist)
    if autoscale and (bounds := scene.bounds()) is not None:
        ax.update_datalim(bounds[:, :2])
        ax.autoscale_view()
        if scene.y_down and not ax.yaxis_inverted():
            ax.invert_yaxis()
    if flags.get("density") is not None:
        # A colour bar needs numbers before the first draw, even if nothing is in view.
        try:
            artist._picture(ax, 1.0, ax.figure.dpi / 72)
        except BaseException:
            artist.remove()
            raise
    if artist.get_array() is None and not artist._flags.keys().isdisjoint(("density", "color_by")):
        artist._follow(np.array([0.5, 1.0]))
    return artist


def _require_linear(ax: Axes, transform: Transform) -> None:
    scales = ax.get_xscale(), ax.get_yscale()
    if scales != ("linear", "linear"):
        advice = "give it the logarithms of the coordinates instead"
        raise ValueError(f"a scene needs linear axes, but x is {scales[0]} and y is {scales[1]}: {advice}")
    if ax.name == "3d" or not _keeps_axes(ax.transData):
        raise ValueError(f"a scene needs plain x and y axes, not the projection {ax.name!r}")
    if not _keeps_axes(transform):
        raise ValueError("a scene needs a transform that only scales and moves")


def _keeps_axes(transform: Transform) -> bool:
    matrix = transform.get_affine().get_matrix()
    return transform.is_affine and not (matrix[0, 1] or matrix[1, 0])


def _cmap_of(name: str) -> colors.Colormap:
    if name in colormaps:
        return colormaps[name]
    return colors.ListedColormap(_native.sample_colormap(name).reshape(-1, 4) / 255)


class _Ranks(Locator):
    """Places a sum by its rank among those of the latest picture, and spreads a colour bar's ticks evenly."""

    def __init__(self) -> None:
        self.sums = self.ranks = np.array([0.0, 1.0])

    def fit(self, sums: NDArray[np.float32]) -> None:
        quantiles = np.quantile(sums, np.linspace(0, 1, 257)).astype(np.float64)
        self.sums, firsts, counts = np.unique(quantiles, return_index=True, return_counts=True)
        self.ranks = firsts + (counts - 1) / 2
        if len(self.sums) == 1:
            self.sums, self.ranks = self.sums * [0.5, 1], np.array([0.0, 1.0])

    def forward(self, sums: Any) -> Any:
        return np.interp(sums, self.sums, self.ranks)

    def inverse(self, ranks: Any) -> Any:
        return np.interp(ranks, self.ranks, self.sums)

    def __call__(self) -> list[float]:
        ticks = self.inverse(np.linspace(self.ranks[0], self.ranks[-1], 7)[1:-1])
        return sorted({float(f"{tick:.2g}") for tick in ticks})


class SceneArtist(Artist, ScalarMappable):
    """What `add` returns. After an edit to its `scene`, `figure.canvas.draw_idle()` shows the change."""

    def __init__(
        self,
        scene: Scene,
        flags: dict[str, Any],
        cmap: str | colors.Colormap | None,
        norm: colors.Normalize | str | None,
    ) -> None:
        Artist.__init__(self)
        _picture.check_together(flags)
        _keywords.refuse_together(flags, "density", "control_points", "control_polygon")
        _native.check(scene._for_picture(flags), flags)
        self.scene, self._flags, self._ranks = scene, flags, _Ranks()
        if norm is None and flags.get("density") == "log":
            norm = colors.LogNorm()
        elif norm is None and flags.get("density") == "equalized":
            norm = colors.FuncNorm((self._ranks.forward, self._ranks.inverse))
        ScalarMappable.__init__(self, cmap=_cmap_of(flags.pop("colormap")) if "colormap" in flags else cmap)
        self.set_norm(norm)
        if "color_range" in flags:
            low, high = flags.pop("color_range")
            self.set_clim(min(low, high), max(low, high))
            self.set_cmap(self.cmap if low < high else self.cmap.reversed())
        # The limits follow the data for as long as they are those that were found in it.
        self._found: tuple[float | None, float | None] | None = (None, None)
        self._measured: _native.Scene | None = None
        self._curves()

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_measured": None}  # type: ignore[dict-item]

    def set_clim(self, vmin: Any = None, vmax: float | None = None) -> None:
        super().set_clim(vmin, vmax)
        if vmin is not None or vmax is not None:
            self._found = None

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return Bbox.null() if self.axes is None else self.axes.bbox

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible() and isinstance(ax := self.axes, Axes) and ax.bbox.width and ax.bbox.height:
            _require_linear(ax, self.get_transform())
            zoom = renderer.get_image_magnification()
            pixels, left, bottom = self._picture(ax, zoom, zoom * float(np.asarray(renderer.points_to_pixels(1.0))))
            if (alpha := self.get_alpha()) is not None:
                pixels[..., 3] = np.round(pixels[..., 3] * float(alpha))
            context = renderer.new_gc()
            self._set_gc_clip(context)  # type: ignore[attr-defined]
            renderer.draw_image(context, left / zoom, bottom / zoom, pixels)
            context.restore()
        self.stale = False

    def _picture(self, ax: Axes, zoom: float, scale_factor: float) -> tuple[Bytes, int, int]:
        """The whole pixels that hold the axes, bottom row first, and where their lower left corner is."""
        x0, y0, x1, y1 = np.multiply(ax.bbox.extents, zoom)
        left, bottom = math.floor(x0), math.floor(y0)
        width, height = max(math.ceil(x1) - left, 1), max(math.ceil(y1) - bottom, 1)
        corners = np.array([[left, bottom], [left + width, bottom + height]]) / zoom
        x0, y0, x1, y1 = self.get_transform().inverted().transform(corners).ravel().tolist()
        # Drawing upside down saves a copy.
        camera = {"size": (width, height), "view": [x0, y0, x1, y1], "stretch": True, "y_down": y0 < y1}
        flags = {**self._flags, **camera, "scale_factor": scale_factor, "background": [0, 0, 0, 0]}
        if max(width, height) > _GPU_SIDE and flags.get("backend") != "gpu":
            flags["backend"] = "cpu"
        if _is_dark(ax):
            flags["automatic_color"] = _ON_DARK
        pixels = self._sums_in_color(flags) if "density" in flags else self._strokes(flags)
        return np.ascontiguousarray(pixels if x0 < x1 else pixels[:, ::-1]), left, bottom

    def _strokes(self, flags: dict[str, Any]) -> Bytes:
        curves = self._curves()
        if "color_by" in flags and self.get_array() is not None:
            self.autoscale_None()
            flags["colormap"] = colormap("cmap", self.cmap)
            if type(self.norm) is not colors.Normalize:
                curves = curves.with_values(curves.ids(), _SHARE, self._shares(curves))
                flags |= {"color_by": _SHARE, "color_range": [0.0, 1.0]}
            elif self.norm.vmin != self.norm.vmax:
                flags["color_range"] = list(self.get_clim())
        curves = _picture.dressed(curves, flags)
        return _native.render(curves, _native.cameras(curves, flags), 0, flags).reshape(*flags["size"][::-1], 4)

    def _sums_in_color(self, flags: dict[str, Any]) -> Bytes:
        """As in `render`, a pixel that is partly covered has the colour of that part, and fades."""
        curves = _picture.dressed(self._curves(), flags)
        cameras, opaque = _native.cameras(curves, flags), curves.dressed({"color": [0, 0, 0, 255], "opacity": 1})
        sums, covered = (_native.density(each, cameras, flags) for each in (curves, opaque))
        pixels, is_inked = np.zeros((len(sums), 4), np.uint8), (sums > 0) & (covered > 1 / 255)
        if len(covered := np.minimum(covered[is_inked], 1)):
            # Levels that differ only by rounding must get one rank.
            fraction, exponent = np.frexp(sums[is_inked] / covered)
            levels = np.ldexp(np.round(fraction * 4096) / 4096, exponent)
            self._fit_norm(levels)
            pixels[is_inked] = self.to_rgba(levels, bytes=True)
            pixels[is_inked, 3] = np.round(pixels[is_inked, 3] * covered)
        return pixels.reshape(*flags["size"][::-1], 4)

    def _fit_norm(self, levels: NDArray[np.float32]) -> None:
        scale, most = self._flags["density"], float(levels.max())
        if scale == "equalized":
            self._ranks.fit(levels)
            self._follow(self._ranks.sums)
            if self.colorbar is not None and isinstance(self.colorbar.locator, AutoLocator):
                self.colorbar.locator = self._ranks
        else:
            self._follow(np.array([0 if scale == "linear" else min(float(levels.min()), most / 2), most]))

    def _curves(self) -> _native.Scene:
        """What is drawn now. The limits of `color_by` follow it."""
        state = self.scene._native
        curves = _picture.selected(self.scene._for_picture(self._flags), self._flags)
        if state is not self._measured and "color_by" in self._flags and "density" not in self._flags:
            name, bounds = self._flags["color_by"], curves.bounds()
            if name in _AXES and bounds is not None and name not in curves.value_ranges():
                numbers = np.array(bounds)[:, _AXES.index(name)]
            else:
                numbers = self._numbers(curves)
            if len(numbers := numbers[~np.isnan(numbers)]):
                # A logarithmic norm starts at the least positive number.
                self._follow(
                    np.array([numbers.min(), numbers.min(where=numbers > 0, initial=numbers.max()), numbers.max()])
                )
        self._measured = state
        return curves

    def _numbers(self, curves: _native.Scene) -> Floats:
        name = self._flags["color_by"]
        return curves.numbers(name, name not in (*_AXES, "length") or name in curves.value_ranges())

    def _shares(self, curves: _native.Scene) -> Floats:
        """Each control point's place in the colour map. What the norm masks is missing."""
        numbers = np.ma.masked_invalid(self._numbers(curves))
        shares: np.ma.MaskedArray[Any, Any] = np.ma.asarray(self.norm(numbers))
        if shares.dtype.kind in "iu" or (isinstance(self.norm, colors.NoNorm) and not (shares % 1).any()):
            shares = (shares + 0.5) / self.cmap.N
        return np.ascontiguousarray(np.clip(shares.filled(np.nan), -1e30, 1e30), np.float64)

    def _follow(self, numbers: Floats) -> None:
        is_automatic = self.get_clim() == self._found
        earlier = self.get_array()
        if earlier is None or not np.array_equal(earlier, numbers):
            self.set_array(numbers)
            if is_automatic:
                self.autoscale()
                self._found = self.get_clim()


def _is_dark(ax: Axes) -> bool:
    for face in (ax.get_facecolor(), ax.figure.get_facecolor())[0 if ax.axison and ax.get_frame_on() else 1 :]:
        red, green, blue, alpha = colors.to_rgba(face)
        if alpha >= 0.5:
            return 0.299 * red + 0.587 * green + 0.114 * blue < 0.5
    return False

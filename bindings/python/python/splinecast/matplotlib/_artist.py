"""The artist: a `LineCollection` without segments, whose curves the library draws."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colors, dates, ticker
from matplotlib.artist import allow_rasterization
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox, Transform
from numpy.typing import NDArray

from .. import _colors, _edits, _native, _picture
from .._checks import Floats
from .._colors import Bytes
from .._columns import DAYS, column_of
from .._fields import with_style_spread
from .._options import with_cuts
from .._scene import Scene
from . import _images, _mapping
from ._cache import Cache
from ._placement import Frame, Placement, Shot

if TYPE_CHECKING:
    from matplotlib.backend_bases import MouseEvent, RendererBase

# The name under which the curves carry their places in the palette. No user's value has it.
_PLACE = "\0place"
_ON_DARK = "#ebebeb"
_ON_LIGHT = "#141414"
_NO_CATEGORY = (0.65, 0.65, 0.65, 1)
_MOST_LEGEND_ENTRIES = 100
# The axes give the camera. Being told how to frame spares the library a look at every point for a series.
_UNFRAMED = {"stretch": True}


def _check(scene: Scene, options: dict[str, Any]) -> None:
    """Refuses wrong options, and gives the library's notices but those on colours, which matplotlib maps here."""
    camera = _native.Camera.flat([0, 0, 1, 1], False)
    _picture.figure_of(scene._native, scene._facts(), options | _UNFRAMED, camera=camera, quiet=True)
    if cuts_and_widths := {name: options[name] for name in ("keep", "clip", "width_by") if name in options}:
        _picture.figure_of(scene._native, scene._facts(), cuts_and_widths | {"color": "black"}, camera=camera)


class SceneArtist(LineCollection):
    """What `add` returns. After an edit to its `scene`, `figure.canvas.draw_idle()` shows the change.

    A pick event has the curve's id as `ind[0]`, and the parameter there as `t`.
    """

    _is_made = False

    def __init__(
        self,
        scene: Scene,
        options: dict[str, Any],
        cmap: str | colors.Colormap | None,
        norm: colors.Normalize | str | None,
    ) -> None:
        self.scene = scene
        self._placement = Placement(scene, options.pop("from_", None))
        self._options = options
        self._own_style: dict[str, Any] = {}
        self._style_version = 0
        self._is_on_dark = False
        self._handles: list[Line2D] = []
        self._ranks = _mapping.Ranks()
        self._chosen: Cache[_native.Scene] = Cache()
        self._styled: Cache[_native.Scene] = Cache()
        self._placed: Cache[_native.Scene] = Cache()
        self._texts: Cache[tuple[Floats, list[str]] | None] = Cache()
        self._numbers: Cache[Floats] = Cache()
        # The limits follow the data for as long as they are those that were found in it.
        self._found: tuple[float | None, float | None] | None = (None, None)

        if "density" in options and not options.keys().isdisjoint(("control_points", "control_polygon")):
            raise ValueError("density does not go with control_points or control_polygon")
        cmap = _mapping.cmap_of(options.pop("colormap")) if "colormap" in options else cmap
        self._has_own_cmap = cmap is not None
        _check(scene, options)
        if norm is None and options.get("density") == "log":
            norm = colors.LogNorm()
        elif norm is None and options.get("density") == "equalized":
            norm = colors.FuncNorm((self._ranks.forward, self._ranks.inverse))
        super().__init__([], cmap=cmap, norm=norm)
        if "color_range" in options:
            low, high = column_of("color_range", options.pop("color_range")).reals().tolist()
            self.set_clim(min(low, high), max(low, high))
            self.set_cmap(self.cmap if low < high else self.cmap.reversed())
        if self._maps_numbers():
            self._mapped_numbers()
        self._is_made = True

    def _join(self, ax: Axes, autoscale: bool) -> None:
        """Enters the axes, or else leaves them as they were."""
        is_first = not ax.has_data()
        self._is_on_dark = _images.is_dark(_images.backdrop_of(ax) or _images.page_of_style())
        for _, axis, own in self._placement.date_axes(ax):
            if not axis.have_units():
                axis.axis_date(own.zone)
        self.axes = ax
        ax.add_collection(self, autolim=autoscale and ax.name != "3d")
        try:
            if autoscale and len(self._limits()):
                self._autoscale(ax, is_first)
            if "density" in self._options:
                # A colour bar needs numbers before the first draw.
                self._picture(ax, Frame.of(ax, 1), ax.figure.dpi / 72)
        except BaseException:
            self.remove()
            raise
        if self.get_array() is None and ("density" in self._options or self._maps_numbers()):
            self._follow(np.array([0.5, 1.0]))
        handles, _ = self.legend_elements()
        self._handles = [ax.add_line(handle) for handle in handles if len(handles) <= _MOST_LEGEND_ENTRIES]

    def _autoscale(self, ax: Any, is_first: bool) -> None:
        if ax.name == "3d":
            ax.auto_scale_xyz(*self._limits().T, had_data=not is_first)
            return
        ax.autoscale_view()
        # Under an image or other curves, the axes already run the way that they should.
        for axis, sign in zip((ax.xaxis, ax.yaxis), self._placement.signs, strict=False):
            if sign < 0 and not axis.get_inverted() and (is_first or self.scene.y_down):
                axis.set_inverted(True)

    def remove(self) -> None:
        for handle in self._handles:
            handle.remove()
        self._handles = []
        super().remove()

    def legend_elements(self) -> tuple[list[Line2D], list[str]]:
        """A handle and a label for each category of `color_by`. `ax.legend()` finds them by itself."""
        _, names = self._categories() or (None, [])
        shades = _mapping.category_colors(len(names), self.cmap if self._has_own_cmap else None)
        width = self.get_linewidths()[0]
        # matplotlib would take what stands between dollar signs as a formula.
        labels = [name.replace("$", r"\$") for name in names]
        pairs = zip(shades.tolist(), labels, strict=True)
        return [Line2D([], [], color=shade, linewidth=width, label=label) for shade, label in pairs], labels

    def _first_style(self) -> dict[str, Any]:
        curves = self.scene._native
        own = curves.style(int(curves.ids()[0])) if len(curves) else {}
        return own | {name: self._options[name] for name in ("color", "width") if name in self._options}

    def get_color(self) -> Any:
        """The colour that stands for the curves in a legend."""
        color = self._first_style().get("color")
        if "color" in self._own_style:
            color = self._own_style["color"][0]
        elif self.get_array() is not None:
            color = self.cmap(0.5)
        elif color is None or _colors.is_direction(color):
            color = _ON_DARK if self._is_on_dark else _ON_LIGHT
        first = color[0] if isinstance(color, list) and isinstance(color[0], str) else color
        return colors.to_rgba_array(_colors.color("color", first).tolist())

    get_colors = get_color

    def get_linewidths(self) -> Any:
        """The width that stands for the curves in a legend."""
        style = self._first_style()
        is_in_points = "width" in self._options or style.get("units") == "px"
        return [float(np.max(style["width"])) if is_in_points else 1.5]

    def _restyle(self, name: str, given: NDArray[Any]) -> None:
        """One entry becomes an option, which rewrites no curve. More are handed out to the curves in turn."""
        self._options.pop(name, None)
        self._own_style.pop(name, None)
        if len(given) == 1:
            self._options[name] = given[0].tolist()
        else:
            self._own_style[name] = given
        self._style_version += 1

    def set_edgecolor(self, c: Any) -> None:
        super().set_edgecolor(c)
        if self._is_made and c is not None:
            channels = colors.to_rgba_array(c)
            self._restyle("color", channels if len(channels) else np.zeros((1, 4)))

    def set_linewidth(self, lw: Any) -> None:
        super().set_linewidth(lw)
        if self._is_made and lw is not None:
            self._restyle("width", np.atleast_1d(lw))

    set_lw = set_linewidths = set_linewidth

    def set_alpha(self, alpha: Any) -> None:
        super().set_alpha(alpha)
        self._style_version += 1

    def set_cmap(self, cmap: str | colors.Colormap) -> None:
        super().set_cmap(cmap)
        self._has_own_cmap = True

    def set_clim(self, vmin: Any = None, vmax: float | None = None) -> None:
        super().set_clim(vmin, vmax)
        if vmin is not None or vmax is not None:
            self._found = None

    def _limits(self) -> Floats:
        assert isinstance(self.axes, Axes)
        return self._placement.limits(self.axes, self._curves())

    def get_datalim(self, transData: Transform) -> Bbox:
        box = Bbox.null()
        if self.axes is not None and len(limits := self._limits()):
            box.update_from_data_xy((self.get_transform() - transData).transform(limits[:, :2]))
        return box

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return Bbox.null() if self.axes is None else self.axes.bbox

    def do_3d_projection(self) -> float:
        """The depth by which 3D axes order it among their other artists."""
        if not len(limits := self._limits()):
            return 0.0
        _, _, z, w = self.axes.get_proj() @ [*limits[:2].mean(axis=0), 1]  # type: ignore[union-attr]
        return float(z / w)

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[Any, Any]]:
        ax = self.axes
        if not isinstance(ax, Axes) or not self.get_visible() or not ax.bbox.contains(mouseevent.x, mouseevent.y):
            return False, {}
        frame = Frame.of(ax, 1)
        shot = self._placement.shot(ax, self.get_transform(), frame, *self._strokes(ax))
        width, height = frame.size
        x, y = mouseevent.x - frame.left, mouseevent.y - frame.bottom
        picker = self.get_picker()
        radius = picker if isinstance(picker, int | float) and not isinstance(picker, bool) else self.get_pickradius()
        hit = self._figure(shot, frame, ax.figure.dpi / 72).pick(
            (width - x if shot.is_mirrored else x, height - y), radius
        )
        return (False, {"ind": np.empty(0, int)}) if hit is None else (True, {"ind": np.array([hit[0]]), "t": hit[1]})

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        ax = self.axes
        if self.get_visible() and isinstance(ax, Axes) and ax.bbox.width and ax.bbox.height:
            self._date_the_bar()
            if not _images.is_dry_run(renderer):
                frame = Frame.of(ax, renderer.get_image_magnification())
                scale_factor = frame.zoom * float(np.asarray(renderer.points_to_pixels(1.0)))
                _images.draw(renderer, self, ax, self._picture(ax, frame, scale_factor), frame)
        self.stale = False

    def _date_the_bar(self) -> None:
        bar = self.colorbar
        if bar is None or not self._maps_numbers() or not isinstance(bar.formatter, ticker.ScalarFormatter):
            return
        name = self._options["color_by"]
        of_axes = dict(zip("xyz", (axis.dates for axis in self.scene._axes), strict=False))
        scale = self._curves().dates(name) or of_axes.get(name)
        if scale == DAYS:
            bar.locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
            bar.formatter = dates.ConciseDateFormatter(bar.locator)  # type: ignore[no-untyped-call]
        elif scale is not None:
            bar.formatter = ticker.FuncFormatter(lambda number, _: _native.format_date(scale, number))

    def _figure(self, shot: Shot, frame: Frame, scale_factor: float, **more: Any) -> _native.Figure:
        options = {
            **shot.options,
            "size": frame.size,
            "scale_factor": scale_factor,
            "background": "transparent",
            **_UNFRAMED,
            **more,
        }
        return _picture.figure_of(shot.curves, self.scene._facts(), options, camera=shot.camera, quiet=True)

    def _picture(self, ax: Axes, frame: Frame, scale_factor: float) -> Bytes:
        """Its bottom row is first."""
        shot = self._placement.shot(ax, self.get_transform(), frame, *self._strokes(ax))
        if "density" in shot.options:
            sums = self._figure(shot, frame, scale_factor).density()
            covered = self._figure(shot, frame, scale_factor, color="black", opacity=1).density()
            pixels = self._sums_in_color(sums, covered)
        else:
            pixels = self._figure(shot, frame, scale_factor).render(0)
        whole = pixels.view(np.uint32).reshape(frame.size[::-1])[::-1, :: -1 if shot.is_mirrored else 1]
        return np.ascontiguousarray(whole).view(np.uint8).reshape(*frame.size[::-1], 4)

    def _curves(self) -> _native.Scene:
        """Those that are drawn now."""
        state = self.scene._native
        return self._chosen.get((state,), lambda: _picture.selected(state, self._options))

    def _categories(self) -> tuple[Floats, list[str]] | None:
        """If `color_by` is text: each curve's category, and their names."""
        if "color_by" not in self._options or "density" in self._options:
            return None
        curves = self._curves()
        return self._texts.get((curves,), lambda: curves.categories(self.scene._facts(), self._options["color_by"]))

    def _maps_numbers(self) -> bool:
        return "color_by" in self._options and "density" not in self._options and self._categories() is None

    def _mapped_numbers(self) -> Floats:
        """The number of `color_by` at each control point. The limits follow them."""
        curves = self._curves()
        return self._numbers.get((curves,), lambda: self._measured(curves))

    def _measured(self, curves: _native.Scene) -> Floats:
        name = self._options["color_by"]
        numbers = curves.numbers(name)
        if (ends := curves.value_range(name)) is not None:
            # A logarithmic norm starts at the least positive number.
            self._follow(np.array([ends[0], numbers.min(where=numbers > 0, initial=ends[1]), ends[1]]))
        return numbers

    def _strokes(self, ax: Axes) -> tuple[_native.Scene, dict[str, Any]]:
        """The curves and the options that give what the artist's properties ask for."""
        options = {name: value for name, value in self._options.items() if name not in _picture.SELECTING}
        alpha = self.get_alpha()
        if alpha is not None and np.ndim(alpha) == 0 and "density" not in options:
            options["opacity"] = float(alpha) * options.get("opacity", 1)
        backdrop = _images.backdrop_of(ax)
        is_on_dark = self._is_on_dark if backdrop is None else _images.is_dark(backdrop)
        shades = None
        if (categories := self._categories()) is not None:
            shades = _mapping.category_colors(len(categories[1]), self.cmap if self._has_own_cmap else None)
            del options["color_by"]
            options.pop("color", None)
        dashes = tuple(self.get_linestyle()[0][1] or ())  # type: ignore[index]
        key = (self._curves(), self._style_version, is_on_dark, dashes, None if shades is None else shades.tobytes())
        curves = self._styled.get(key, lambda: self._restyled(is_on_dark, dashes, shades))
        return self._mapped(curves, options) if self._maps_numbers() else (curves, options)

    def _restyled(self, is_on_dark: bool, dashes: tuple[Any, ...], shades: Floats | None) -> _native.Scene:
        curves = self._curves()
        if is_on_dark:
            curves = curves.with_automatic_color(_ON_DARK)
        style = dict(self._own_style)
        if np.ndim(self.get_alpha()):  # type: ignore[arg-type]
            style["opacity"] = np.ravel(self.get_alpha())  # type: ignore[arg-type]
        style = {name: given[np.arange(len(curves)) % len(given)] for name, given in style.items()}
        if shades is not None and (categories := self._categories()) is not None:
            indices = np.nan_to_num(categories[0], nan=len(shades)).astype(int)
            style["color"] = np.vstack([shades, _NO_CATEGORY])[indices]
        if dashes:
            style["dash"] = list(dashes)
        if not style:
            return curves
        ids = curves.ids()
        return curves.with_style(ids, with_style_spread(style, _edits.batch_in(curves, ids, False)))

    def _mapped(self, curves: _native.Scene, options: dict[str, Any]) -> tuple[_native.Scene, dict[str, Any]]:
        numbers = self._mapped_numbers()
        if self.get_array() is None or not len(numbers):
            return curves, options
        self.autoscale_None()
        norm, cmap = self.norm, self.cmap
        assert isinstance(norm, colors.Normalize)
        if type(norm) is colors.Normalize and not _mapping.has_extremes(cmap) and norm.vmin != norm.vmax:
            options |= {"colormap": cmap, "color_range": self.get_clim()}
        else:
            # A norm may change in place, so some of its results stand for it.
            least, *_, most = np.asarray(self.get_array())
            probes = _mapping.places_in_palette(np.linspace(least, most, 65), norm, cmap)
            curves = self._placed.get((curves, self.get_clim(), probes.tobytes()), lambda: self._with_places(curves))
            options |= {"color_by": _PLACE, "colormap": _mapping.palette_of(cmap), "color_range": _mapping.PLACE_RANGE}
        if not np.isnan(numbers).any() and type(norm) is colors.Normalize:
            return curves, options
        # Where the number is missing, a curve keeps its own colour.
        if (bad := cmap.get_bad())[3] > 0:
            return curves, options | {"color": bad}
        return curves, with_cuts(options, {options["color_by"]: (None, None)})

    def _with_places(self, curves: _native.Scene) -> _native.Scene:
        assert isinstance(self.norm, colors.Normalize)
        return curves.with_values(
            curves.ids(), _PLACE, _mapping.places_in_palette(self._mapped_numbers(), self.norm, self.cmap)
        )

    def _sums_in_color(self, sums: NDArray[np.float32], covered: NDArray[np.float32]) -> Bytes:
        """As in `render`, a pixel that is partly covered has the colour of that part, and fades."""
        pixels = np.zeros((len(sums), 4), np.uint8)
        is_inked = (sums > 0) & (covered > 1 / 255)
        if len(covered := np.minimum(covered[is_inked], 1)):
            # Levels that differ only by rounding must get one rank.
            fraction, exponent = np.frexp(sums[is_inked] / covered)
            levels = np.ldexp(np.round(fraction * 4096) / 4096, exponent)
            self._fit_norm(levels)
            alpha = self.get_alpha()
            pixels[is_inked] = self.to_rgba(levels, bytes=True)
            pixels[is_inked, 3] = np.round(
                pixels[is_inked, 3] * covered * (alpha if isinstance(alpha, float | int) else 1)
            )
        return pixels

    def _fit_norm(self, levels: NDArray[np.float32]) -> None:
        scale, most = self._options["density"], float(levels.max())
        if scale == "equalized":
            self._ranks.fit(levels)
            self._follow(self._ranks.sums)
            if self.colorbar is not None and isinstance(self.colorbar.locator, ticker.AutoLocator):
                self.colorbar.locator = self._ranks
        else:
            self._follow(np.array([0 if scale == "linear" else min(float(levels.min()), most / 2), most]))

    def _follow(self, numbers: Floats) -> None:
        is_automatic = self.get_clim() == self._found
        earlier = self.get_array()
        if earlier is None or not np.array_equal(earlier, numbers):
            self.set_array(numbers)
            if is_automatic:
                self.autoscale()
                self._found = self.get_clim()

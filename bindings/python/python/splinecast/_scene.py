"""Curves with their strokes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks as check
from . import _cutting, _edits, _files, _keywords, _native, _options, _pickling, _picture
from ._batch import batch_of, index_in, listed
from ._checks import Floats, Integers
from ._columns import Axis, Dates
from ._curve import Curve, wrapped
from ._cutting import Corners, Defect, Intersection
from ._errors import notify
from ._fields import with_style_spread
from ._image import Animation, Image
from ._labels import Labels
from ._picture import Pick
from ._polylines import Polylines
from ._state import State
from ._streamlines import is_streamlines

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .widget import SceneWidget

SHOWN_SIZE = (800, 500)
"""The size of a scene that shows itself."""


def _ids(given: ArrayLike) -> Integers:
    array = check.as_array("ids", listed(given))
    if array.dtype == bool:
        raise TypeError("ids must be whole numbers, not a mask: index `scene.ids` with it")
    if array.ndim > 1:
        raise ValueError(f"ids must be one id or a list, not of shape {array.shape}")
    return check.integers("ids", array).ravel()


class Scene:
    """Curves of up to three dimensions with their strokes. In a flat view, later ones lie over earlier ones.

    Each curve has an id: a whole number that counts the curves added before it, and is never used again. `scene[id]`
    is the curve. An edit that fails or is interrupted changes nothing. Threads may share a scene.

    The keywords are the scene file's fields: the `units` of the coordinates, whether y points down in a flat view,
    which axis is `up` in 3D, and whether the axes are right, anterior and superior.
    """

    def __init__(
        self,
        *,
        units: str | None = None,
        y_down: bool = False,
        up: Literal["y", "z"] | None = None,
        anatomical: bool = False,
    ) -> None:
        if up not in ("y", "z", None):
            raise ValueError(f"up is {up!r}, but must be 'y' or 'z'")
        self.units = None if units is None else check.text("units", units)
        self.y_down = check.flag("y_down", y_down)
        self.anatomical = check.flag("anatomical", anatomical)
        self.up = "z" if anatomical else up or "y"
        self._has_own_up = up is not None
        self._axes: Sequence[Axis] = ()
        self._source: _native.Source | None = None
        self._state = State(_native.Scene())

    @property
    def _native(self) -> _native.Scene:
        return self._state.native

    @property
    def names(self) -> MutableMapping[int, str]:
        """By id, the name of each curve that has one."""
        return Labels(self._state, "name")

    @property
    def layers(self) -> MutableMapping[int, str]:
        """By id, the layer of each curve that has one."""
        return Labels(self._state, "layer")

    def add(self, points: Any = None, type: str | None = None, **fields: Unpack[_keywords.Add]) -> Any:
        """Adds one curve and returns its id, or adds many and returns an array of ids.

        `points` is one of:

        - one curve as (n, d), or a `Curve`
        - many as (curves, n, d), a list of arrays or of `Curve`s, or (m, d) with `offsets`, which run from 0 to m
        - series over one `x`: (n,), (curves, n), or a table with a column for each. With `series=True`, a table's first
          column is x.
        - the rows of a pandas, polars or Arrow table or of a dict, with the `columns` of its coordinates. `id_column`
          says which curve a row is in, `sort_by` orders each curve's rows, `split_gaps` ends a curve where a column
          jumps, and `projection` maps longitude and latitude. `values` may then be a list of columns.
        - nibabel's streamlines or tractograms, and shapely's or GeoPandas' geometries

        A NaN or a masked point is a gap in a polyline. `missing="skip"` bridges it, and "break" starts a new curve, as
        a table does by default. Dates count days from 1970, as in matplotlib.

        `type` is the family, "polyline" by default, and `Curve` lists its fields. A curve also takes a `name`, a
        `layer` and a style: `color`, `opacity`, `width`, `units`, `cap`, `join`, `miter_limit`, `dash`, `dash_offset`,
        `arrow`, `arrow_size`, `arrow_inset` and `crosses`. These may also come as a dict, `style`, as in a scene file.

        `color`, `width` and each of `values` may be one for all, one for each curve, or one for each point. A colour is
        a CSS or matplotlib colour, "direction", or 3 or 4 channels: floats from 0 to 1, or integers to 255. A value may
        be text, one for a curve.
        """
        given = _keywords.checked("add", _keywords.Add, fields)
        given = given.pop("style", {}) | given
        if "pieces" in given:
            points, type = Curve(points, type, pieces=given.pop("pieces"), closed=given.pop("closed", False)), None
        addition = _edits.Addition(points, type, given, self._axes)
        self._state.edit(lambda scene: addition.made_in(scene, self._facts()))
        if addition.facts is not None:
            self._adopt(addition.facts)
        elif not self._axes:
            self._axes = addition.batch.axes
        if is_streamlines(points) and len(addition.ids) == len(self) and not self._has_own_up:
            self.anatomical, self.up = True, "z"
        return int(addition.ids[0]) if addition.batch.is_single and len(addition.ids) == 1 else addition.ids

    def _adopt(self, facts: Mapping[str, Any]) -> None:
        """Takes on what files or a projection say besides their curves."""
        self.units = facts.get("units")
        self.y_down = facts["y_down"]
        self.anatomical = facts["orientation"] == "anatomical"
        self.up = "y" if facts["orientation"] == "y" else "z"
        self._axes = [Axis(name, dates and Dates(*dates)) for name, dates in facts["axes"]]
        self._source = facts.get("source")

    def __len__(self) -> int:
        return len(self._native)

    @property
    def ids(self) -> Integers:
        """The ids in drawing order, with those of hidden curves."""
        return self._native.ids()

    def __iter__(self) -> Iterator[int]:
        return map(int, self.ids)

    def __contains__(self, id: object) -> bool:
        return isinstance(id, int | np.integer) and 0 <= int(id) < 2**63 and int(id) in self._native

    def __getitem__(self, id: int) -> Curve:
        return wrapped(self._native.curve(check.whole(-(2**53))("id", id)))

    def __setitem__(self, id: int, curve: Curve) -> None:
        """Replaces a curve, which keeps its id, its style and its place in the order."""
        if not isinstance(curve, Curve):
            raise TypeError(f"curve must be a Curve, not {type(curve).__name__}; set_points takes arrays")
        self._state.edit(lambda scene: scene.with_curve(check.whole(-(2**53))("id", id), curve._native))

    def style(self, id: int) -> dict[str, Any]:
        """The keywords of a curve's style."""
        return self._native.style(check.whole(-(2**53))("id", id))

    def bounds(self) -> Floats | None:
        """The least and the greatest coordinates of the visible curves, (2, 3); or `None` if there is none."""
        corners = self._native.bounds()
        return None if corners is None else np.array(corners)

    def value_ranges(self) -> dict[str, tuple[float, float] | None]:
        """The least and the greatest number of each value; or `None` if all are missing."""
        ranges = self._native.value_ranges()
        return {name: None if ends is None else (ends[0], ends[1]) for name, ends in ranges.items()}

    def remove(self, ids: ArrayLike) -> None:
        """Removes one curve or many."""
        chosen = np.unique(_ids(ids))
        self._state.edit(lambda scene: scene.without(chosen))

    def set_points(self, ids: ArrayLike, points: Any, *, offsets: ArrayLike | None = None) -> None:
        """Moves the control points of one curve or many. Each keeps its number of points, and its dimension."""
        chosen = _ids(ids)
        array, batch = batch_of(points, None if offsets is None else check.integers("offsets", offsets))
        if batch.is_single and len(chosen) > 1:
            kept = _edits.batch_in(self._native, chosen, False)
            batch = kept if kept.offsets[-1] == len(array) else batch
        if batch.count != len(chosen):
            raise ValueError(f"points has {batch.count} curves for {len(chosen)} ids")
        if not (is_drawable := np.abs(array) <= 1e30).all():
            index = index_in(batch.offsets, int(is_drawable.all(axis=1).argmin()))
            raise ValueError(f"points: curve {index} has a coordinate that is not a finite number within ±1e30")
        self._state.edit(lambda scene: _edits.with_points(scene, chosen, array, batch))

    def set_style(self, ids: ArrayLike, **style: Unpack[_keywords.Style]) -> None:
        """Changes these parts of the style of one curve or many, and keeps the rest."""
        given = _keywords.checked("set_style", _keywords.Style, style)
        chosen = _ids(ids := listed(ids))

        def restyled(scene: _native.Scene) -> _native.Scene:
            return scene.with_style(chosen, with_style_spread(given, _edits.batch_in(scene, chosen, np.ndim(ids) == 0)))

        self._state.edit(restyled)

    def set_values(self, ids: ArrayLike, values: Mapping[str, Any]) -> None:
        """Sets these values of one curve or many, as `add` takes them, and keeps the rest."""
        chosen = _ids(ids := listed(ids))

        def with_values(scene: _native.Scene) -> _native.Scene:
            return _edits.with_values(scene, chosen, values, _edits.batch_in(scene, chosen, np.ndim(ids) == 0))

        self._state.edit(with_values)

    def set_visible(self, ids: ArrayLike, visible: ArrayLike = True) -> None:
        """Shows or hides one curve or many, with one flag for all or one for each."""
        chosen, flags = _ids(ids), check.finite("visible", visible) != 0
        if flags.shape not in ((), chosen.shape):
            raise ValueError(f"visible has the shape {flags.shape}, for {len(chosen)} ids")
        self._state.edit(lambda scene: scene.with_visible(chosen, np.full(chosen.shape, flags)))

    def bring_to_front(self, ids: ArrayLike) -> None:
        """Draws one curve or many over all others, with the last on top."""
        chosen = _ids(ids)
        self._state.edit(lambda scene: scene.with_in_front(chosen))

    def through(self, ball: ArrayLike | _options.Paths) -> Integers:
        """The ids of the visible curves that pass through a ball `(x, y, z, radius)`, or through each of several.

        The path of a NIfTI mask can take a ball's place.
        """
        return self._native.ids_by_regions(_picture.regions_in("ball", ball), [])

    def avoiding(self, ball: ArrayLike | _options.Paths) -> Integers:
        """The ids of the visible curves that stay out of a ball or a mask, or out of all of several."""
        return self._native.ids_by_regions([], _picture.regions_in("ball", ball))

    def intersections(self, *, tolerance: float = 0) -> list[Intersection]:
        """Where the visible curves meet themselves and each other, within `tolerance`."""
        found = _native.scene_intersections(self._native, check.within(0)("tolerance", tolerance))
        return _cutting.intersections_of(found)

    def offset(self, distance: float, *, tolerance: float | None = None, corners: Corners = "round") -> Scene:
        """A new scene with the offsets of the visible curves, which keep their styles, names and layers.

        A positive distance grows shapes and shrinks their holes. Open curves that form a loop count as one shape.
        """
        how = self._facts() | _cutting.offset_options(tolerance, corners)
        return _made_of(*_native.scene_offset(self._native, check.number("distance", distance), how))

    def check(self, *, gap: float | None = None, tolerance: float | None = None) -> list[Defect]:
        """The duplicates, overlaps, open ends, near misses, crossings and curves of no length among the visible curves.

        `gap` is the widest that counts as a near miss, and curves meet within `tolerance`.
        """
        return _cutting.defects_of(
            _native.scene_defects(self._native, _cutting.distances(gap=gap, tolerance=tolerance))
        )

    def pick(self, x: float, y: float, *, radius: float = 4, **flags: Unpack[_options.Render]) -> Pick | None:
        """The curve at a pixel of the picture that `render` gives with these keywords; or `None`.

        The pixel counts from the top left corner. The nearest stroke within `radius` pixels wins, and of several the
        one on top.
        """
        pixel = check.number("x", x), check.number("y", y)
        scene = self._native
        figure = _picture.figure_of(scene, self._facts(), _options.accepted("pick", _options.of_pictures(), flags))
        return _picture.pick(scene, figure, pixel, check.within(0, 1e9)("radius", radius))

    @overload
    def render(self, *, turntable: None = None, animate: None = None, **flags: Unpack[_options.Render]) -> Image: ...

    @overload
    def render(self, *, turntable: int, animate: str | None = None, **flags: Unpack[_options.Render]) -> Animation: ...

    @overload
    def render(self, *, turntable: None = None, animate: str, **flags: Unpack[_options.Render]) -> Animation: ...

    def render(self, **flags: Any) -> Image | Animation:
        """Draws the visible curves. The keywords are the flags of the program's `render`.

        - camera: `size=(1920, 1080)`; then `view=(x0, y0, x1, y1)`; or `eye` and `target` with `near` and `aspect`; or
          else it frames the content, by `from_` (a side), `azimuth`, `elevation` and `margin`. Also `up`, `fov`,
          `ortho`, `stretch` and `scale_factor`.
        - look: `background`, `color`, `width`, `opacity`, `shading`, `light`, `occlusion`, `density`,
          `control_points`, `control_polygon`, `vertices` and `native_lines`
        - by value: `color_by`, `colormap`, `color_range`, `width_by` and `width_range`
        - beside the curves: `colorbar`, `legend`, `axes`, `x_label`, `y_label`, `scale_bar`, `orientation_marks`
          and `title`
        - among them: `mesh` with `mesh_color`, `volume` with `slice` and `volume_range`, and `image` with
          `image_extent`. Besides paths they take `(points, triangles)`, `(voxels, affine)` and an array of pixels.
        - cuts: `keep={"z": (10, 20), "kind": ["tern"]}` and `clip=(a, b, c, d)`
        - whole curves: `through` and `avoid` with balls `(x, y, z, radius)`, `mask` and `avoid_mask` with paths
        - work: `tolerance` in pixels or `segments`, `backend` ("auto", "gpu" or "cpu") and `raster`
        - output: `dpi`; and with `fps`, a `turntable` of so many frames, or `animate` with `frames` and `trail`
        """
        given = _options.accepted("render", _options.of_pictures(), flags)
        return _picture.render(_picture.figure_of(self._native, self._facts(), given))

    def show(self, **flags: Unpack[_options.Still]) -> SceneWidget:
        """A widget for a notebook, in which to turn, zoom, point at and select the curves. It needs anywidget.

        The keywords are those of `render`, with a `size` of 800 by 500 unless one is given.
        """
        from .widget import SceneWidget

        return SceneWidget(self, **flags)

    def _display_(self) -> SceneWidget | Image:
        """What marimo shows."""
        return self.render(size=SHOWN_SIZE) if find_spec("anywidget") is None else self.show()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(self._display_())  # type: ignore[no-untyped-call]

    def _repr_png_(self) -> bytes:
        return self.render(size=SHOWN_SIZE)._repr_png_()

    def density(self, **flags: Unpack[_options.Density]) -> NDArray[np.float32]:
        """Each pixel's sum of coverage times opacity, (height, width), with the top row first.

        It takes the keywords of `render` for the camera, widths, opacity, cuts and work.
        """
        given = _options.accepted("density", _options.Density.__annotations__, flags)
        return _picture.density(_picture.figure_of(self._native, self._facts(), given))

    def tessellate(self, **flags: Unpack[_options.Tessellate]) -> Polylines:
        """The visible curves as polylines within `tolerance` of them, or of so many `segments` to a span.

        The tolerance is in world units, by default 1e-4 of the content's diagonal. Under a camera (`view`, or `eye` and
        `target`) it is in pixels, and what lies outside the picture may be coarse or missing.
        """
        given = _options.accepted("tessellate", _options.Tessellate.__annotations__, flags)
        return _picture.tessellate(self._native, self._facts(), given)

    def _facts(self) -> dict[str, Any]:
        """What a file says besides its curves."""
        facts = {
            "y_down": bool(self.y_down),
            "orientation": "anatomical" if self.anatomical else self.up,
            "axes": [(axis.name, axis.dates) for axis in self._axes],
            "units": self.units,
            "source": self._source,
        }
        return {name: fact for name, fact in facts.items() if fact is not None}

    def save(
        self,
        file: _files.Target,
        *,
        format: str | None = None,
        tolerance: float | None = None,
        reference: _files.Path | None = None,
    ) -> None:
        """Saves the visible curves, whole or not at all, with a warning for what is left out.

        The extension picks the `format`: json (a scene file), svg, dxf, obj, txt (BCurve), tck, trk, trx or vtp, and
        then perhaps gz. An open file gets a scene file by default. `tolerance` is how far a format may stray from a
        curve that it cannot hold. `reference` is the volume or tractogram whose space a trk or trx file states.
        """
        how = {
            "format": None if format is None else check.text("format", format),
            "tolerance": None if tolerance is None else check.positive("tolerance", tolerance),
            "reference": reference,
        }
        how = {name: each for name, each in how.items() if each is not None}
        scene = self._native
        if (path := _files.path_of(file)) is None or _files.is_packed(path):
            _files.write(file, _native.encode(scene, self._facts() | how, path))
        else:
            _native.save(scene, self._facts() | how, path)
        if hidden := len(scene.hidden_ids()):
            notify(f"left out: hidden curves ({hidden}); set_visible shows them")

    def copy(self) -> Scene:
        """A scene with the same curves and ids. It is cheap, since the two share their data until one is edited."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _state=State(self._native))
        return twin

    __copy__ = copy

    def __deepcopy__(self, _memo: object) -> Scene:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_source": None, "_state": _pickling.packed(self._native)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_state" in state:
            vars(self).update(state, _state=State(_pickling.unpacked(state["_state"])))
        else:
            axes = {name: state[name] for name in ("units", "y_down", "up", "anatomical")}
            vars(self).update(vars(Scene(**axes)), _state=State(_pickling.migrated(state)))

    def __repr__(self) -> str:
        return f"<splinecast.Scene of {len(self)} curve{'' if len(self) == 1 else 's'}>"


def _made_of(native: _native.Scene, facts: Mapping[str, Any]) -> Scene:
    scene = Scene()
    scene._state = State(native)
    scene._adopt(facts)
    return scene


def open(*files: _files.Source | Iterable[_files.Source], **flags: Unpack[_options.Open]) -> Scene:
    """Reads any of the formats that the program does, gzipped or not.

    A file is a path, its content as bytes, or an open file. Later files lie over earlier ones, in the first one's axes.
    The keywords are the program's flags for reading:

    - any file: `input_format`, `layer`, `units` and `input_units`; and the `background` on which a drawing's colours
      must show
    - which curves: `through`, `avoid`, `mask`, `avoid_mask`, `min_length`, `subsample` and `seed`
    - tables: `columns`, `id_column`, `sort_by`, `split_gaps`, `series`, `projection`, `missing`, `fill_missing`,
      `curve`, `closed`, `decimal` and `dates`
    """
    given = _options.accepted("open", _options.of_reading(), flags)
    sources = [each for file in files for each in _files.sources_in(file)]
    if not sources:
        raise TypeError("open() needs a file")
    return _made_of(*_native.read([_files.input_of(source) for source in sources], _options.as_json(given)))

"""Curves with their strokes."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks as check
from . import _files, _keywords, _native, _picture
from ._batch import Batch, batch_of, index_in, is_streamlines, listed, offsets_of
from ._checks import Floats, Integers
from ._curve import Curve, natives_of, wrapped
from ._errors import notify
from ._fields import labels_of, values_of, with_geometry_spread, with_style_spread
from ._image import Animation, Image
from ._polylines import Polylines
from ._table import batch_of_table

if TYPE_CHECKING:
    from typing_extensions import Unpack

_FILE = "file"


def _ids(given: ArrayLike) -> Integers:
    array = check.as_array("ids", listed(given))
    if array.dtype == bool:
        raise TypeError("ids must be whole numbers, not a mask: index `scene.ids` with it")
    if array.ndim > 1:
        raise ValueError(f"ids must be one id or a list, not of shape {array.shape}")
    return check.integers("ids", array).ravel()


def _batch_in(scene: _native.Scene, ids: Integers, is_single: bool) -> Batch:
    return Batch(offsets_of(scene.shapes(ids)[::2]), is_single)


def _with_values(scene: _native.Scene, ids: Integers, values: Any, batch: Batch) -> _native.Scene:
    for name, numbers in values_of(values, batch):
        scene = scene.with_values(ids, name, numbers)
    return scene


class Scene:
    """Curves of up to three dimensions with their strokes. In a flat view, later ones lie over earlier ones.

    Each curve has an id: a whole number that counts the curves added before it, and is never used again. `scene[id]`
    is the curve. An edit that fails or is interrupted changes nothing. Threads may share a scene.

    The keywords are the scene file's fields: the `units` of the coordinates, whether y points down in a flat view,
    which axis is `up` in 3D, and whether the axes are right, anterior and superior.
    """

    names: dict[int, str]
    """By id, the name of each curve that has one."""
    layers: dict[int, str]
    """By id, the layer of each curve that has one."""

    def __init__(
        self, *, units: str | None = None, y_down: bool = False, up: Literal["y", "z"] = "y", anatomical: bool = False
    ) -> None:
        if up not in ("y", "z"):
            raise ValueError(f"up is {up!r}, but must be 'y' or 'z'")
        self.units = None if units is None else check.text("units", units)
        self.y_down = check.flag("y_down", y_down)
        self.anatomical = check.flag("anatomical", anatomical)
        self.up = "z" if anatomical else up
        self.names, self.layers = {}, {}
        self._native = _native.Scene()
        self._next_id = 0
        self._file_offsets = offsets_of([])
        self._source: _native.Source | None = None
        self._lock = threading.Lock()

    def add(self, points: Any = None, type: str | None = None, **fields: Unpack[_keywords.Add]) -> Any:
        """Adds one curve and returns its id, or adds many and returns an array of ids.

        `points` is one of:

        - one curve as (n, d), or a `Curve`
        - many as (curves, n, d), a list of arrays or of `Curve`s, nibabel's streamlines, or (m, d) with `offsets`,
          which run from 0 to m
        - a DataFrame or another table, with the `columns` of its coordinates. `id_column` says which curve a row is
          in, `sort_by` orders each curve's rows, and `missing` ("skip" or "break") says what a NaN does. `values` may
          then be a list of columns. pandas' dates count days from 1970, as in matplotlib.

        `type` is the family, "polyline" by default, and `Curve` lists its fields. A curve also takes a `name`, a
        `layer` and a style: `color`, `opacity`, `width`, `units`, `cap`, `join`, `miter_limit`, `dash`, `dash_offset`,
        `arrow`, `arrow_size`, `arrow_inset` and `crosses`. These may also come as a dict, `style`, as in a scene file.

        `color`, `width` and each of `values` may be one for all, one for each curve, or one for each point. A colour is
        a CSS colour, "direction", or 3 or 4 channels: floats from 0 to 1, or integers to 255.
        """
        given = _keywords.checked("add", _keywords.Add, fields)
        given = given.pop("style", {}) | given
        if "pieces" in given:
            points, type = Curve(points, type, pieces=given.pop("pieces"), closed=given.pop("closed", False)), None
        _keywords.require(given, "columns", "id_column", "sort_by", "missing")
        _keywords.refuse_together(given, "columns", "offsets")
        points = points if "columns" in given or is_streamlines(points) else listed(points)
        is_curve = isinstance(points, Curve)
        with self._lock:
            if is_curve or (isinstance(points, list) and points and isinstance(points[0], Curve)):
                defining = [*_keywords.Geometry.__annotations__, "offsets", "columns"]
                if wrong := ["type"] if type else [name for name in defining if name in given and name != "values"]:
                    raise TypeError(f"{wrong[0]} does not go with a Curve, which is already defined")
                curves = natives_of("points", [points] if is_curve else points)
                scene, ids = self._native.with_curves_added(curves), self._new_ids(len(curves))
                batch = _batch_in(scene, ids, is_curve)
                scene = scene.with_style(ids, with_style_spread(given, batch))
            else:
                is_table = "columns" in given
                array, batch = batch_of_table(points, given) if is_table else batch_of(points, given.get("offsets"))
                spread = with_geometry_spread(given, "polyline" if type is None else type, array, batch)
                offsets, ids = batch.offsets.astype(np.uintp), self._new_ids(batch.count)
                scene = self._native.with_points_added(array.ravel(), offsets, with_style_spread(spread, batch))
            scene = _with_values(scene, ids, given.get("values", {}), batch)
            own = {"name": self.names, "layer": self.layers}
            labels = {key: labels_of(key, given[key], batch) for key in own if key in given}
            self._native, self._next_id = scene, self._next_id + len(ids)
            for key, texts in labels.items():
                own[key].update(zip(ids.tolist(), texts, strict=True))
        return int(ids[0]) if batch.is_single else ids

    def _new_ids(self, count: int) -> Integers:
        return np.arange(self._next_id, self._next_id + count, dtype=np.int64)

    def __len__(self) -> int:
        return len(self._native)

    @property
    def ids(self) -> Integers:
        """The ids in drawing order, with those of hidden curves."""
        return self._native.ids()

    def __iter__(self) -> Iterator[int]:
        return map(int, self.ids)

    def __contains__(self, id: object) -> bool:
        return isinstance(id, int | np.integer) and 0 <= int(id) < self._next_id and int(id) in self._native

    def __getitem__(self, id: int) -> Curve:
        return wrapped(self._native.curve(check.whole(-(2**53))("id", id)))

    def __setitem__(self, id: int, curve: Curve) -> None:
        """Replaces a curve, which keeps its id, its style and its place in the order."""
        if not isinstance(curve, Curve):
            raise TypeError(f"curve must be a Curve, not {type(curve).__name__}; set_points takes arrays")
        with self._lock:
            self._native = self._native.with_curve(check.whole(-(2**53))("id", id), curve._native)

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
        array = _ids(ids)
        with self._lock:
            self._native = self._native.without(np.unique(array))
            for labels in filter(None, (self.names, self.layers)):
                for id in labels.keys() & array.tolist():
                    del labels[id]

    def set_points(self, ids: ArrayLike, points: Any, *, offsets: ArrayLike | None = None) -> None:
        """Moves the control points of one curve or many. Each keeps its number of points, and its dimension."""
        chosen = _ids(ids)
        array, batch = batch_of(points, None if offsets is None else check.integers("offsets", offsets))
        if batch.is_single and len(chosen) > 1:
            kept = _batch_in(self._native, chosen, False)
            batch = kept if kept.offsets[-1] == len(array) else batch
        if batch.count != len(chosen):
            raise ValueError(f"points has {batch.count} curves for {len(chosen)} ids")
        if not (is_drawable := np.abs(array) <= 1e30).all():
            index = index_in(batch.offsets, int(is_drawable.all(axis=1).argmin()))
            raise ValueError(f"points: curve {index} has a coordinate that is not a finite number within ±1e30")
        with self._lock:
            shapes = self._native.shapes(chosen).reshape(-1, 2).astype(np.int64)
            if (wrong := (shapes[:, 0] != batch.lengths) | (shapes[:, 1] != array.shape[1])).any():
                index = int(wrong.argmax())
                raise ValueError(f"points: curve {index} must keep its shape {tuple(shapes[index].tolist())}")
            self._native = self._native.with_coordinates(chosen, array.ravel())

    def set_style(self, ids: ArrayLike, **style: Unpack[_keywords.Style]) -> None:
        """Changes these parts of the style of one curve or many, and keeps the rest."""
        given, chosen = _keywords.checked("set_style", _keywords.Style, style), _ids(ids := listed(ids))
        with self._lock:
            batch = _batch_in(self._native, chosen, np.ndim(ids) == 0)
            self._native = self._native.with_style(chosen, with_style_spread(given, batch))

    def set_values(self, ids: ArrayLike, values: Mapping[str, Any]) -> None:
        """Sets these values of one curve or many, as `add` takes them, and keeps the rest."""
        chosen = _ids(ids := listed(ids))
        with self._lock:
            batch = _batch_in(self._native, chosen, np.ndim(ids) == 0)
            self._native = _with_values(self._native, chosen, values, batch)

    def set_visible(self, ids: ArrayLike, visible: ArrayLike = True) -> None:
        """Shows or hides one curve or many, with one flag for all or one for each."""
        chosen, flags = _ids(ids), check.finite("visible", visible) != 0
        if flags.shape not in ((), chosen.shape):
            raise ValueError(f"visible has the shape {flags.shape}, for {len(chosen)} ids")
        with self._lock:
            self._native = self._native.with_visible(chosen, np.full(chosen.shape, flags))

    def bring_to_front(self, ids: ArrayLike) -> None:
        """Draws one curve or many over all others, with the last on top."""
        with self._lock:
            self._native = self._native.with_in_front(_ids(ids))

    @overload
    def render(self, *, turntable: None = None, **flags: Unpack[_keywords.Render]) -> Image: ...

    @overload
    def render(self, *, turntable: int, **flags: Unpack[_keywords.Render]) -> Animation: ...

    def render(self, *, turntable: int | None = None, **flags: Unpack[_keywords.Render]) -> Image | Animation:
        """Draws the visible curves. The keywords are the flags of the program's `render`.

        - camera: `size=(1920, 1080)`; then `view=(x0, y0, x1, y1)`; or `eye` and `target` with `near` and `aspect`; or
          else it frames the content, by `from_` (a side), `azimuth`, `elevation` and `margin`. Also `up`, `fov`,
          `ortho`, `stretch` and `scale_factor`.
        - look: `background`, `color`, `width`, `opacity`, `shading`, `occlusion`, `density`, `control_points`,
          `control_polygon`, `vertices` and `native_lines`
        - by value: `color_by`, `colormap`, `color_range`, `colorbar`, `width_by` and `width_range`
        - cuts: `keep={"z": (10, 20)}`, `clip=(a, b, c, d)` and `through=(x, y, z, radius)`, or lists of them
        - work: `tolerance` in pixels or `segments`, `backend` ("auto", "gpu" or "cpu") and `raster`
        - output: `dpi`; and `turntable`, a number of frames, with `fps`
        """
        given = _keywords.checked("render", _keywords.Render, flags)
        if turntable is not None:
            given["turntable"] = check.whole(1, 100_000)("turntable", turntable)
        return _picture.render(self._for_picture(given), given | self._axes())

    def density(self, **flags: Unpack[_keywords.Density]) -> NDArray[np.float32]:
        """Each pixel's sum of coverage times opacity, (height, width), with the top row first.

        It takes the keywords of `render` for the camera, widths, opacity, cuts and work.
        """
        given = _keywords.checked("density", _keywords.Density, flags)
        return _picture.density(self._for_picture(given), given | self._axes())

    def tessellate(self, **flags: Unpack[_keywords.Tessellate]) -> Polylines:
        """The visible curves as polylines within `tolerance` of them, or of so many `segments` to a span.

        The tolerance is in world units, by default 1e-4 of the content's diagonal. Under a camera (`view`, or `eye` and
        `target`) it is in pixels, and what lies outside the picture may be coarse or missing.
        """
        given = _keywords.checked("tessellate", _keywords.Tessellate, flags)
        return _picture.tessellate(self._native, given | self._axes())

    def _axes(self) -> dict[str, Any]:
        return {"y_down": bool(self.y_down), "orientation": "anatomical" if self.anatomical else self.up}

    def _for_picture(self, flags: dict[str, Any]) -> _native.Scene:
        """If the picture goes by `file` and no value has that name, each curve gets the number of its file."""
        scene = self._native
        if _FILE not in _picture.names_in(flags) or _FILE in scene.value_ranges():
            return scene
        ids = scene.ids()
        files = np.searchsorted(self._file_offsets, ids, side="right") - 1
        return scene.with_values(ids, _FILE, files.astype(np.float64))

    def save(self, file: _files.Target, *, format: str | None = None, tolerance: float | None = None) -> None:
        """Saves the visible curves, whole or not at all, with a warning for what the format cannot hold.

        The extension picks the `format`: json (a scene file), svg, dxf, obj or txt (BCurve), and then perhaps gz. An
        open file gets a scene file by default. `tolerance` is how far SVG may stray from a curve that it cannot hold.
        """
        path = _files.path_of(file)
        if format is None and path is not None and (format := _native.format_of(path)) is None:
            raise ValueError(f"{path}: curves are saved as .json, .svg, .dxf, .obj or .txt; `render` makes pictures")
        facts = {
            "format": None if format is None else check.text("format", format),
            "tolerance": None if tolerance is None else check.positive("tolerance", tolerance),
            "units": self.units,
            "source": self._source,
            "names": self.names,
            "layers": self.layers,
        }
        facts = {name: fact for name, fact in facts.items() if fact is not None}
        _files.write(file, _native.encode(self._native, facts | self._axes()))

    def copy(self) -> Scene:
        """A scene with the same curves and ids. It is cheap, since the two share their data until one is edited."""
        twin = object.__new__(type(self))
        with self._lock:
            vars(twin).update(vars(self), names=dict(self.names), layers=dict(self.layers), _lock=threading.Lock())
        return twin

    __copy__ = copy

    def __deepcopy__(self, _memo: object) -> Scene:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self.copy())
        scene, _ = state.pop("_native"), state.pop("_lock")
        order, hidden = scene.ids(), scene.hidden_ids()
        by_id = scene.with_visible(hidden, np.ones(len(hidden), bool)).with_in_front(np.sort(order))
        return state | {"_source": None, "_curves": (_native.encode(by_id, {}), order, hidden)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        content, order, hidden = state["_curves"]
        order, hidden = _ids(order), _ids(hidden)
        scene = _native.read([("the pickle", content)], {})[0].renumbered(np.sort(order), state["_next_id"])
        if (np.diff(order) < 0).any():
            scene = scene.with_in_front(order)
        vars(self).update({name: value for name, value in state.items() if name != "_curves"})
        self._native, self._lock = scene.with_visible(hidden, np.zeros(len(hidden), bool)), threading.Lock()

    def __repr__(self) -> str:
        return f"<splinecast.Scene of {len(self)} curve{'' if len(self) == 1 else 's'}>"


def open(*files: _files.Source | Iterable[_files.Source], **flags: Unpack[_keywords.Open]) -> Scene:
    """Reads a scene file, SVG, DXF, table, tractogram, hair, OBJ or BCurve text, gzipped or not.

    A file is a path, its content as bytes, or an open file. Later files lie over earlier ones, in the first one's axes.
    The keywords are the program's flags for reading:

    - any file: `input_format`, `layer`, `units`, `input_units`, `through`, `min_length`, `subsample` and `seed`; and
      the `background` on which a drawing's colours must show
    - tables: `columns`, `id_column`, `sort_by`, `missing`, `fill_missing`, `curve`, `closed`, `decimal` and `dates`
    """
    given = _keywords.checked("open", _keywords.Open, flags)
    _keywords.require(given, "subsample", "seed")
    sources = [each for file in files for each in _files.sources_in(file)]
    if not sources:
        raise TypeError("open() needs a file")
    native, facts = _native.read([_files.input_of(source) for source in sources], given)
    if len(native) == 0:
        notify("there are no curves")
    orientation = facts["orientation"]
    up: Literal["y", "z"] = "y" if orientation == "y" else "z"
    scene = Scene(units=facts["units"], y_down=facts["y_down"], up=up, anatomical=orientation == "anatomical")
    scene._native, scene._next_id, scene._source = native, len(native), facts["source"]
    scene.names, scene.layers, scene._file_offsets = facts["names"], facts["layers"], offsets_of(facts["counts"])
    return scene

"""The keywords of pictures and of reading. The library describes and checks them, and gets them as JSON."""

import datetime
import functools
import json
import math
import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _colors, _native
from ._files import Path
from ._keywords import Color, refuse_unknown

Paths = Path | Sequence[Path]
Side = Literal["top", "bottom", "front", "back", "left", "right"]


class Work(TypedDict, total=False):
    """Which curves, how finely, and where."""

    tolerance: float | None
    segments: int | None
    backend: Literal["auto", "gpu", "cpu"] | None
    through: ArrayLike | None
    avoid: ArrayLike | None
    mask: Paths | None
    avoid_mask: Paths | None


class Camera(TypedDict, total=False):
    size: ArrayLike | None
    view: ArrayLike | None
    eye: ArrayLike | None
    target: ArrayLike | None
    up: ArrayLike | None
    fov: float | None
    near: float | None
    aspect: float | None
    ortho: bool | None
    stretch: bool | None
    no_stretch: bool | None


class Framing(Camera, total=False):
    from_: Side | None
    azimuth: float | None
    elevation: float | None
    margin: float | None


class Ink(Work, total=False):
    """What decides how much of each pixel is covered."""

    color: Color | Sequence[Color] | None
    width: float | None
    opacity: float | None
    width_by: str | None
    width_range: ArrayLike | None
    keep: Mapping[str, Any] | str | Sequence[str] | None
    clip: ArrayLike | None
    raster: Literal["auto", "tiles", "triangles"] | None


class Look(Ink, total=False):
    color_by: str | None
    colormap: str | Sequence[Color] | ArrayLike | Callable[[Any], Any] | None
    color_range: ArrayLike | None
    density: Literal["linear", "log", "equalized"] | None
    shading: Literal["flat", "tubes", "hair"] | None
    light: ArrayLike | None
    occlusion: float | None
    native_lines: bool | None
    control_points: bool | None
    control_polygon: bool | None
    vertices: bool | None


class Context(TypedDict, total=False):
    mesh: Any
    mesh_color: Color | Sequence[Color] | None
    volume: Any
    slice: Mapping[str, float] | str | Sequence[str] | None
    volume_range: ArrayLike | None
    image: Path | ArrayLike | None
    image_extent: ArrayLike | None


class Still(Look, Framing, Context, total=False):
    background: Color | None
    colorbar: bool | None
    legend: bool | None
    axes: bool | None
    scale_bar: bool | None
    x_label: str | None
    y_label: str | None
    orientation_marks: bool | None
    title: str | None
    scale_factor: float | None
    dpi: float | None


class Render(Still, total=False):
    fps: float | None
    frames: int | None
    trail: float | str | datetime.timedelta | None


class Density(Ink, Framing, total=False):
    scale_factor: float | None


class Tessellate(Work, Camera, total=False):
    pass


class Artist(Look, total=False):
    from_: Side | None


class Open(TypedDict, total=False):
    input_format: str | None
    layer: str | Iterable[str] | None
    units: str | None
    input_units: str | None
    columns: str | Iterable[str | int] | None
    id_column: str | int | None
    sort_by: str | int | None
    decimal: Literal["point", "comma"] | None
    dates: Literal["day-first", "month-first"] | None
    missing: Literal["skip", "break"] | None
    split_gaps: str | Sequence[str] | Mapping[str, Any] | None
    series: bool | None
    projection: Literal["auto", "local", "equirectangular", "mercator"] | None
    fill_missing: bool | None
    curve: str | None
    closed: bool | None
    through: ArrayLike | None
    avoid: ArrayLike | None
    mask: Paths | None
    avoid_mask: Paths | None
    min_length: float | None
    subsample: int | None
    seed: int | None
    background: Color | None


@functools.cache
def _flags() -> set[str]:
    return {name for name, is_flag in _native.picture_options() + _native.input_options() if is_flag}


@functools.cache
def of_context() -> frozenset[str]:
    return frozenset(name for name, _ in _native.context_options())


@functools.cache
def of_pictures() -> frozenset[str]:
    """The keywords of `render`."""
    names = (name for name, _ in _native.picture_options())
    return frozenset(
        {"from_" if name == "from" else name for name in names} | Work.__annotations__.keys() | of_context()
    )


@functools.cache
def of_reading() -> frozenset[str]:
    """The keywords of `open`."""
    return frozenset({name for name, _ in _native.input_options()} | {"background"})


def accepted(call: str, known: Collection[str], given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords without those that are `None`."""
    found = {"from_" if name == "from" else name: value for name, value in given.items()}
    refuse_unknown(call, known, found)
    return {name: value for name, value in found.items() if value is not None}


def with_cuts(options: Mapping[str, Any], cuts: Mapping[str, Any]) -> dict[str, Any]:
    """The options with more to `keep`."""
    own = options.get("keep", [])
    own = [{name: kept} for name, kept in own.items()] if isinstance(own, Mapping) else own
    both = [*([own] if isinstance(own, str) else own), *({name: kept} for name, kept in cuts.items())]
    return {**options, "keep": both} if both else dict(options)


def _plain(name: str, given: Any) -> Any:
    """What JSON can hold."""
    if isinstance(given, np.datetime64 | datetime.date):
        return given.isoformat() if isinstance(given, datetime.date) else str(given)
    if isinstance(given, np.timedelta64 | datetime.timedelta):
        return f"{given / np.timedelta64(1, 's')}s"
    if given is None or isinstance(given, str | int):
        return given
    if isinstance(given, os.PathLike):
        return os.fsdecode(given)
    if isinstance(given, Mapping):
        return {str(key): _plain(name, value) for key, value in given.items()}
    if isinstance(given, np.ndarray | memoryview) and given.ndim == 0:
        return _plain(name, np.asarray(given)[()])
    if isinstance(given, Iterable) and not isinstance(given, bytes):
        return [_plain(name, item) for item in given]
    if isinstance(given, np.integer | np.bool_):
        return given.item()
    if not hasattr(given, "__float__") or isinstance(given, np.complexfloating):
        raise TypeError(f"{name} takes no {type(given).__name__}")
    return float(given) if math.isfinite(given) else str(float(given))


def as_equations(name: str, given: Any) -> Any:
    """A dict as the program spells it, with KEY=VALUE for each entry."""
    return [f"{key}={_plain(name, each)}" for key, each in given.items()] if isinstance(given, Mapping) else given


def _described(name: str, given: Any) -> Any:
    if name == "colormap":
        given = _colors.colormap(name, given)
    elif name in ("color", "background", "mesh_color"):
        given = _colors.as_css(name, given)
    elif name in ("split_gaps", "slice"):
        given = as_equations(name, given)
    plain = _plain(name, given)
    return bool(plain) if name in _flags() and isinstance(plain, int) else plain


def as_json(options: Mapping[str, Any]) -> str:
    return json.dumps({name.removesuffix("_"): _described(name, given) for name, given in options.items()})

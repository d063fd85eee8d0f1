"""The keywords of each call, with their types and their checks."""

import difflib
import functools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal, TypedDict, get_type_hints

from numpy.typing import ArrayLike

from . import _checks as check
from . import _colors

Color = str | ArrayLike
Flag = Annotated[bool, check.flag]
Name = Annotated[str | None, check.text]
Number = Annotated[float | None, check.number]
Positive = Annotated[float | None, check.positive]
Share = Annotated[float | None, check.within(0, 1)]
Count = Annotated[int | None, check.whole()]
Vector = Annotated[ArrayLike | None, check.shaped(3)]
Balls = Annotated[ArrayLike | None, check.balls]
Column = Annotated[str | int | None, check.column]
PerCurve = Annotated[ArrayLike | Sequence[ArrayLike] | None, check.as_given]


class Geometry(TypedDict, total=False):
    """The fields of a scene file's curve."""

    closed: Flag
    degree: Count
    weights: PerCurve
    knots: PerCurve
    tangents: PerCurve
    alpha: Number
    ends: Annotated[Literal["inner", "through"] | None, check.text]
    bias: Number
    tension: Number
    matrix: Annotated[ArrayLike | None, check.shaped(4, 4)]
    step: Count
    values: Annotated[Mapping[str, Any] | Iterable[Hashable] | None, check.as_given]


class Style(TypedDict, total=False):
    """The fields of a scene file's style."""

    color: PerCurve
    opacity: PerCurve
    width: PerCurve
    units: Annotated[Literal["px", "world"], check.text]
    cap: Annotated[Literal["butt", "round", "square"], check.text]
    join: Annotated[Literal["miter", "round", "bevel"], check.text]
    miter_limit: Annotated[float, check.within(1, 1e6)]
    dash: Annotated[ArrayLike, check.lengths]
    dash_offset: Number
    arrow: Annotated[Literal["none", "start", "end", "both"], check.text]
    arrow_size: Annotated[float | None, check.within(0, 1e30)]
    arrow_inset: Annotated[float, check.within(0, 1e30)]
    crosses: Annotated[float | None, check.within(0, 1e30)]


class Add(Geometry, Style, total=False):
    style: Annotated[Style | None, lambda name, given: checked(name, Style, check.fields(name, given))]
    pieces: Annotated[Iterable[Any] | None, check.as_given]
    offsets: Annotated[ArrayLike | None, check.integers]
    name: Annotated[str | Iterable[str] | None, check.as_given]
    layer: Annotated[str | Iterable[str] | None, check.as_given]
    columns: Annotated[Iterable[Hashable] | None, check.as_given]
    id_column: Annotated[Hashable, check.as_given]
    sort_by: Annotated[Hashable, check.as_given]
    missing: Annotated[Literal["skip", "break"] | None, check.text]


class Work(TypedDict, total=False):
    """Which curves, how finely, and where."""

    tolerance: Positive
    segments: Annotated[int | None, check.whole(1, 65_536)]
    backend: Annotated[Literal["auto", "gpu", "cpu"] | None, check.text]
    through: Balls


class Camera(TypedDict, total=False):
    size: Annotated[ArrayLike, check.pair(check.whole(1, check.MAX_SIDE))]
    view: Annotated[ArrayLike | None, check.shaped(4)]
    eye: Vector
    target: Vector
    up: Annotated[ArrayLike | None, check.direction]
    fov: Annotated[float | None, check.within(1e-6, 180)]
    near: Positive
    aspect: Positive
    ortho: Flag
    stretch: Flag


class Framing(Camera, total=False):
    from_: Annotated[Literal["top", "bottom", "front", "back", "left", "right"] | None, check.text]
    azimuth: Number
    elevation: Annotated[float | None, check.within(-90, 90)]
    margin: Annotated[float | None, check.within(0)]
    scale_factor: Annotated[float, check.within(0.01, 100)]


class Ink(Work, total=False):
    """What decides how much of each pixel is covered."""

    color: Annotated[Color | None, _colors.paint]
    width: Annotated[float | None, check.within(0, 1e30)]
    opacity: Share
    width_by: Name
    width_range: Annotated[ArrayLike | None, check.pair(check.within(0, 1e6))]
    keep: Annotated[Mapping[str, tuple[float | None, float | None]] | str | Sequence[str] | None, check.ranges]
    clip: Annotated[ArrayLike | None, check.rows_of_four]
    raster: Annotated[Literal["auto", "tiles", "triangles"], check.text]


class Look(Ink, total=False):
    color_by: Name
    colormap: Annotated[str | Sequence[Color] | ArrayLike | Callable[[Any], Any] | None, _colors.colormap]
    color_range: Annotated[ArrayLike | None, check.shaped(2)]
    density: Annotated[Literal["linear", "log", "equalized"] | None, check.text]
    shading: Annotated[Literal["flat", "tubes", "hair"], check.text]
    occlusion: Share
    native_lines: Flag
    control_points: Flag
    control_polygon: Flag
    vertices: Flag


class Render(Look, Framing, total=False):
    background: Annotated[Color | None, _colors.color]
    colorbar: Flag
    dpi: Annotated[float | None, check.within(1, 1e6)]
    fps: Annotated[float | None, check.within(0.01, 1000)]


class Density(Ink, Framing, total=False):
    pass


class Tessellate(Work, Camera, total=False):
    pass


class Open(TypedDict, total=False):
    input_format: Name
    layer: Annotated[str | Iterable[str] | None, check.several(check.text)]
    units: Name
    input_units: Name
    columns: Annotated[str | Iterable[str | int] | None, check.columns]
    id_column: Column
    sort_by: Column
    decimal: Annotated[Literal["point", "comma"] | None, check.text]
    dates: Annotated[Literal["day-first", "month-first"] | None, check.text]
    missing: Annotated[Literal["skip", "break"], check.text]
    fill_missing: Flag
    curve: Name
    closed: Flag
    through: Balls
    min_length: Annotated[float | None, check.within(0)]
    subsample: Count
    seed: Count
    background: Annotated[Color | None, _colors.color]


class Fit(TypedDict, total=False):
    tolerance: Positive
    closed: Flag
    interpolate: Flag
    degree: Count
    max_rse: Annotated[float | None, check.within(0)]
    min_improvement: Share
    control_points: Annotated[tuple[int, int] | None, check.pair(check.whole())]
    per_axis: Flag
    parameters: Annotated[Literal["even", "chord"] | None, check.text]
    fix_ends: Flag


@functools.cache
def _checks_of(keywords: type) -> dict[str, check.Check]:
    return {name: hint.__metadata__[0] for name, hint in get_type_hints(keywords, include_extras=True).items()}


def checked(call: str, keywords: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as the native module reads them, without those that are `None` or, as flags, false."""
    checks, found = _checks_of(keywords), {}
    for spelling, value in given.items():
        if (name := "from_" if spelling == "from" else spelling) not in checks:
            hint = "".join(f". Did you mean {near!r}?" for near in difflib.get_close_matches(name, checks, 1))
            raise TypeError(f"{call}() got an unexpected keyword argument {spelling!r}{hint}")
        if value is not None and (value := checks[name](name, value)) is not False:
            found[name] = value
    return found


def refuse_together(flags: Mapping[str, Any], name: str, *others: str) -> None:
    for other in others:
        if name in flags and other in flags:
            raise ValueError(f"{name} does not go with {other}")


def require(flags: Mapping[str, Any], needed: str, *names: str) -> None:
    for name in names:
        if name in flags and needed not in flags:
            raise ValueError(f"{name} needs {needed}")

"""The keywords that define and fit curves, with their types and their checks."""

import difflib
import functools
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal, TypedDict, get_type_hints

from numpy.typing import ArrayLike

from . import _checks as check

Color = str | ArrayLike
Flag = Annotated[bool, check.flag]
Name = Annotated[str | None, check.text]
Number = Annotated[float | None, check.number]
Positive = Annotated[float | None, check.positive]
Share = Annotated[float | None, check.within(0, 1)]
Count = Annotated[int | None, check.whole()]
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
    world_dashes: Flag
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
    missing: Annotated[Literal["skip", "break"] | None, check.one_of("skip", "break")]
    split_gaps: Annotated[Mapping[Hashable, Any] | str | Sequence[str] | None, check.as_given]
    projection: Annotated[Literal["auto", "local", "equirectangular", "mercator"] | None, check.text]
    x: Annotated[ArrayLike | Hashable, check.as_given]
    series: Flag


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


def refuse_unknown(call: str, known: Collection[str], given: Iterable[str]) -> None:
    for name in given:
        if name not in known:
            hint = "".join(f". Did you mean {near!r}?" for near in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"{call}() got an unexpected keyword argument {name!r}{hint}")


def checked(call: str, keywords: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as the native module reads them, without those that are `None` or, as flags, false."""
    checks = _checks_of(keywords)
    refuse_unknown(call, checks, given)
    found = {}
    for name, value in given.items():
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

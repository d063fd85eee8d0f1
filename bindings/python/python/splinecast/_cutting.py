"""What intersections and checks find."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _checks as check
from ._checks import Floats

Corners = Literal["round", "miter", "bevel"]


@dataclass(frozen=True, eq=False)
class Intersection:
    """A place where two curves meet, or one meets itself, a line or a plane."""

    curves: tuple[int, int]
    """In a scene, their ids in rising order."""
    kind: Literal["crossing", "touch", "overlap"]
    t: tuple[float, float]
    """The parameter on each; for an overlap, at its start."""
    t_end: tuple[float, float] | None
    """The parameters at the end of an overlap."""
    point: Floats


@dataclass(frozen=True, eq=False)
class Defect:
    """Something that would spoil the cutting of a drawing, as the program's `check` lists it."""

    kind: str
    curves: tuple[int, int]
    """The ids in rising order. They are the same if there is only one."""
    point: Floats
    size: float
    """A length: of the shared stretch, of the gap, or of the curve."""


def intersections_of(found: Iterable[Any]) -> list[Intersection]:
    return [
        Intersection(tuple(curves), kind, tuple(t), t_end and tuple(t_end), np.array(point))
        for curves, kind, t, t_end, point in found
    ]


def defects_of(found: Iterable[Any]) -> list[Defect]:
    return [Defect(kind, tuple(curves), np.array(point), size) for kind, curves, point, size in found]


def distances(**given: float | None) -> dict[str, Any]:
    """Those that are given."""
    return {name: check.within(0)(name, each) for name, each in given.items() if each is not None}


def offset_options(tolerance: float | None, corners: Corners) -> dict[str, Any]:
    return distances(tolerance=tolerance) | {"corners": check.text("corners", corners)}

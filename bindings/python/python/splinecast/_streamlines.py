"""Curves from nibabel's and trx-python's streamlines."""

from dataclasses import replace
from typing import Any

import numpy as np

from ._batch import Batch, batch_of, is_array_sequence
from ._checks import Coordinates


def is_streamlines(given: Any) -> bool:
    """Whether it is a list of streamlines, or a tractogram, which may be lazy."""
    return is_array_sequence(given) or hasattr(type(given), "streamlines") or hasattr(given, "data_per_vertex")


def batch_of_streamlines(given: Any) -> tuple[Coordinates, Batch]:
    """The points are in RAS millimetres, if the tractogram says how to get there."""
    tractogram = getattr(given, "tractogram", given)
    points, batch = batch_of(getattr(tractogram, "streamlines", tractogram))
    affine = getattr(tractogram, "affine_to_rasmm", None)
    if affine is not None and len(points) and not np.array_equal(affine, np.eye(4)):
        points = (points @ affine[:3, :3].T + affine[:3, 3]).astype(points.dtype)
    return points, replace(batch, has_dots=True)

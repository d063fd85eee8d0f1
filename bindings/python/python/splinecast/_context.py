"""The meshes, the volume and the image round a picture's curves, from paths or from arrays."""

import os
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from . import _options
from ._checks import Floats
from ._colors import Bytes

_IN_MEMORY = "an array"
_NIFTI_HEADER_LEN = 348
_NIFTI_FLOAT32 = 16


def _is_path(given: Any) -> bool:
    return isinstance(given, str | os.PathLike)


def _meshes_in(given: Any) -> list[Any]:
    """One mesh, or several."""
    if not isinstance(given, list | tuple):
        return [given]
    first = given[0] if len(given) == 2 else None
    is_points = isinstance(first, np.ndarray) or (
        isinstance(first, list | tuple) and first and len(first[0]) == 3 and np.isscalar(first[0][0])
    )
    return [given] if is_points else list(given)


def _mesh(given: Any) -> tuple[Floats, NDArray[np.uintp]]:
    pair = (given.vertices, given.faces) if hasattr(given, "faces") else given
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise TypeError(f"mesh must be a path or (points, triangles), not {type(given).__name__}")
    points, triangles = check.finite("mesh", pair[0]), check.integers("mesh", pair[1])
    if points.shape[1:] != (3,) or triangles.shape[1:] != (3,) or (triangles < 0).any():
        raise ValueError("mesh must have points of the shape (n, 3), and indices of them of the shape (m, 3)")
    return points.ravel(), triangles.astype(np.uintp).ravel()


def _nifti(given: Any) -> bytes:
    """A NIfTI-1 file of float32 with an sform, from nibabel's image, from (voxels, affine), or from voxels alone."""
    if hasattr(given, "dataobj"):
        given = given.dataobj, given.affine
    cells, affine = given if isinstance(given, tuple) and len(given) == 2 else (given, np.eye(4))
    voxels = check.coordinates("volume", cells)
    if voxels.ndim != 3 or not 0 < min(voxels.shape) <= max(voxels.shape) < 2**15:
        raise ValueError(f"volume must have three axes of 1 to 32767 voxels, not the shape {voxels.shape}")
    rows = np.array(check.shaped(4, 4)("the affine of volume", affine))[:3]
    header = bytearray(_NIFTI_HEADER_LEN + 4)
    struct.pack_into("<i", header, 0, _NIFTI_HEADER_LEN)
    struct.pack_into("<8h", header, 40, 3, *voxels.shape, 1, 1, 1, 1)
    struct.pack_into("<2h", header, 70, _NIFTI_FLOAT32, 32)
    # These are the voxel's sizes, the offset of the data, and its scale.
    struct.pack_into("<10f", header, 76, 1, *np.linalg.norm(rows[:, :3], axis=0), 1, 1, 1, 1, len(header), 1)
    struct.pack_into("<h", header, 254, 1)
    struct.pack_into("<12f", header, 280, *rows.ravel())
    struct.pack_into("4s", header, 344, b"n+1")
    return bytes(header) + voxels.astype("<f4").tobytes("F")


def _image(given: Any) -> tuple[Bytes, tuple[int, int]]:
    array = check.as_array("image", given)
    channels = check.finite("image", array) * (255 if array.dtype.kind in "fb" else 1)
    channels = np.dstack([channels] * 3) if channels.ndim == 2 else channels
    if channels.shape[2:] not in ((3,), (4,)) or ((channels < 0) | (channels > 255)).any():
        raise ValueError("image must be grey, RGB or RGBA, in floats from 0 to 1 or integers to 255")
    height, width, count = channels.shape
    pixels = np.full((height, width, 4), 255, np.uint8)
    pixels[..., :count] = np.round(channels)
    return pixels.ravel(), (width, height)


def context_in(options: Mapping[str, Any]) -> dict[str, Any] | None:
    """What the native module reads, if the options have any context."""
    own = {name: given for name, given in options.items() if name in _options.of_context()}
    if not own:
        return None
    meshes = _meshes_in(own.get("mesh", []))
    arrays: dict[str, Any] = {"meshes": [None if _is_path(mesh) else _mesh(mesh) for mesh in meshes]}
    own["mesh"] = [mesh if _is_path(mesh) else _IN_MEMORY for mesh in meshes]
    for name, converted in (("volume", _nifti), ("image", _image)):
        if name in own and not _is_path(own[name]):
            arrays[name] = converted(own[name])
            own[name] = _IN_MEMORY
    return arrays | {"options": _options.as_json(own)}

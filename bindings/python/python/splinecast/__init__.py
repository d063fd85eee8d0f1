"""Draws every spline family from NumPy arrays, in 2D and 3D, on the GPU or the CPU.

>>> import splinecast as sc
>>> scene = sc.Scene()
>>> scene.add([[0, 0], [1, 2], [3, 1]], "bezier", color="teal", width=3)
0
>>> scene.render(size=(320, 200), backend="cpu")
<splinecast.Image of 320x200>

`splinecast.matplotlib` draws a scene in an `Axes`, `Scene.show` in a notebook, and `splinecast.dask` on a cluster.
"""

import atexit

from . import _native
from ._curve import Curve
from ._cutting import Defect, Intersection
from ._errors import DeviceError, Error, FileError, InternalError, Notice
from ._fit import fit, interpolate
from ._image import Animation, Image
from ._picture import Pick, adapter
from ._polylines import Polylines
from ._scene import Scene, open

__version__: str = _native.__version__
__all__ = [
    "Animation",
    "Curve",
    "Defect",
    "DeviceError",
    "Error",
    "FileError",
    "Image",
    "InternalError",
    "Intersection",
    "Notice",
    "Pick",
    "Polylines",
    "Scene",
    "adapter",
    "fit",
    "interpolate",
    "open",
]

atexit.register(_native.wait_for_device)

"""Draws every spline family from NumPy arrays, in 2D and 3D, on the GPU or the CPU.

>>> import splinecast as sc
>>> scene = sc.Scene()
>>> scene.add([[0, 0], [1, 2], [3, 1]], "bezier", color="teal", width=3)
0
>>> scene.render(size=(320, 200), backend="cpu")
<splinecast.Image of 320x200>

`splinecast.matplotlib` draws a scene in an `Axes`.
"""

import atexit

from . import _native
from ._curve import Curve
from ._errors import DeviceError, Error, FileError, InternalError, Notice
from ._fit import fit, interpolate
from ._image import Animation, Image
from ._picture import adapter
from ._polylines import Polylines
from ._scene import Scene, open

__version__: str = _native.__version__
__all__ = [
    "Animation",
    "Curve",
    "DeviceError",
    "Error",
    "FileError",
    "Image",
    "InternalError",
    "Notice",
    "Polylines",
    "Scene",
    "adapter",
    "fit",
    "interpolate",
    "open",
]

atexit.register(_native.wait_for_device)

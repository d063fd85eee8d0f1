"""Pictures."""

import os
import re
from collections.abc import Iterator
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _checks as check
from . import _files, _native
from ._colors import Bytes


def _png_path(file: _files.Target) -> str | None:
    path = _files.path_of(file)
    if path is not None and os.path.splitext(path)[1].lower() not in ("", ".png", ".apng"):
        raise ValueError(f"{path}: pictures are saved as .png; Scene.save writes SVG")
    return path


class Image:
    """A picture of 8-bit sRGB pixels with straight alpha, from `Scene.render`.

    `np.asarray(image)` is (height, width, 4) with the top row first, and makes no copy. A notebook shows it by itself.
    """

    def __init__(self, pixels: Bytes, dpi: float | None = None) -> None:
        self._pixels = np.require(pixels, requirements="C")
        self._dpi = dpi
        if self._pixels.dtype != np.uint8 or self._pixels.shape[2:] != (4,):
            raise ValueError("pixels must be uint8 of the shape (height, width, 4)")

    @property
    def size(self) -> tuple[int, int]:
        """Width and height."""
        return self._pixels.shape[1], self._pixels.shape[0]

    @property
    def __array_interface__(self) -> dict[str, Any]:
        # Given strides, Pillow calls `tobytes`. Otherwise it asks for a buffer, which a Python class cannot give.
        return {**self._pixels.__array_interface__, "strides": self._pixels.strides}

    def tobytes(self) -> bytes:
        """A copy of the pixels, row by row."""
        return self._pixels.tobytes()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._pixels, dtype) if copy else np.asarray(self._pixels, dtype)

    def save(self, file: _files.Target, *, dpi: float | None = None) -> None:
        """Saves a PNG, whole or not at all. `dpi` sets its size in print, and changes no pixel."""
        _png_path(file)
        dpi = self._dpi if dpi is None else check.within(1, 1e6)("dpi", dpi)
        _files.write(file, _native.png(self._pixels.ravel(), self.size, dpi))

    def _repr_png_(self) -> bytes:
        return _native.png(self._pixels.ravel(), self.size, None)

    def __repr__(self) -> str:
        return "<splinecast.Image of {}x{}>".format(*self.size)


def drawn(figure: _native.Figure, frame: int) -> Image:
    width, height = figure.size
    return Image(figure.render(frame).reshape(height, width, 4), figure.dpi)


class Animation:
    """The frames of a `turntable` or of `animate`: a sequence of images, each of which is drawn when it is asked for.

    Later edits of the scene do not change it. A notebook plays it.
    """

    def __init__(self, figure: _native.Figure) -> None:
        self._figure = figure

    def __len__(self) -> int:
        return self._figure.frame_count or 1

    @overload
    def __getitem__(self, frame: int) -> Image: ...

    @overload
    def __getitem__(self, frame: slice) -> list[Image]: ...

    def __getitem__(self, frame: int | slice) -> Image | list[Image]:
        if isinstance(frame, slice):
            return [self[each] for each in range(len(self))[frame]]
        return drawn(self._figure, range(len(self))[frame])

    def __iter__(self) -> Iterator[Image]:
        return map(self.__getitem__, range(len(self)))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(np.stack([np.asarray(frame) for frame in self]), dtype)

    def save(self, file: _files.Target) -> None:
        """Saves an animated PNG; or a file for each frame, numbered from 0, if the name has `%d` or `%04d`.

        A name that ends in .mp4, .webm or .gif gets a video, through the ffmpeg on the PATH.
        """
        if (path := _files.path_of(file)) is not None and self._figure.save_video(path):
            return
        folder, name = os.path.split(_png_path(file) or "")
        if numbered := re.fullmatch(r"(.*?)%(\d{0,2})d(.*)", name):
            before, digits, after = numbered.groups()
            for index, frame in enumerate(self):
                frame.save(os.path.join(folder, before + str(index).zfill(int(digits or 0)) + after))
        else:
            _files.write(file, self._repr_png_())

    def _repr_png_(self) -> bytes:
        return self._figure.animated_png()

    def __repr__(self) -> str:
        return "<splinecast.Animation of {} frames of {}x{}>".format(len(self), *self._figure.size)

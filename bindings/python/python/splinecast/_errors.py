"""The package's own exceptions and warnings."""

import os
import sys
import warnings
from types import FrameType


class Error(Exception):
    """The base of the package's own exceptions."""


class FileError(Error, ValueError):
    """A file is damaged, ambiguous or past a limit, or its format cannot hold the curves."""


class DeviceError(Error, RuntimeError):
    """There is no usable GPU, or it has failed."""


class InternalError(Error, RuntimeError):
    """A bug in splinecast. The call changed nothing."""


class Notice(UserWarning):
    """Something that may surprise, such as a part of a file that was left out."""


def notify(message: str) -> None:
    """Warns at the innermost line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Notice, stacklevel=level)

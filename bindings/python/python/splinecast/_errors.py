"""The package's own exceptions and warnings."""

import os
import re
import sys
import warnings
from types import FrameType

_FLAG = re.compile(
    r"(?<![\w/-])--(closed|columns|curve|dates|decimal|fill-missing|id-column|input-format|input-units|layer|missing"
    r"|sort-by|units)(?: (break|skip|comma|point|day-first|month-first|none|polyline|\w+(?:,\w+)+))?(?![\w.-]\w)"
)


def in_keywords(message: str) -> str:
    """Spells the program's flags in one of the library's messages as keywords."""
    return _FLAG.sub(lambda flag: flag[1].replace("-", "_") + (f'="{flag[2]}"' if flag[2] else "="), message)


class Error(Exception):
    """The base of the package's own exceptions."""


class FileError(Error, ValueError):
    """A file is damaged, ambiguous or past a limit, or its format cannot hold the curves."""

    def __str__(self) -> str:
        return in_keywords(super().__str__())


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
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(in_keywords(message), Notice, stacklevel=level)

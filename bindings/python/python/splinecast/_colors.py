"""Colours as four bytes each."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._checks import as_array, reals

Bytes = NDArray[np.uint8]


def is_text(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "UT" or (array.dtype == object and array.size > 0 and isinstance(array.flat[0], str))


def to_bytes(array: NDArray[Any], label: Callable[[int], str]) -> Bytes:
    """(n, 4) bytes from n names or n rows of channels. `label` says where the colour at an index was given."""
    if is_text(array):
        names: list[str] = array.astype(object).astype(str).tolist()
        parsed = _native.parse_colors(names).reshape(-1, 4)
        if (index := len(parsed)) < len(names):
            raise ValueError(f"{label(index)}: {names[index]!r} is no colour: use #rrggbb, #rrggbbaa or a CSS name")
        return parsed
    channels = reals(label(0), array)
    if channels.ndim != 2 or channels.shape[1] not in (3, 4):
        raise ValueError(f"{label(0)}: a colour is a str, or 3 or 4 numbers; `values` and `color_by` map other numbers")
    # matplotlib's red is (1, 0, 0).
    is_bytes = array.dtype == np.uint8 or (array.dtype.kind in "iu" and (channels > 1).any())
    full = 255 if is_bytes else 1
    if (wrong := ~((channels >= 0) & (channels <= full)).all(axis=1)).any():
        index = int(wrong.argmax())
        raise ValueError(f"{label(index)}: the channels {array[index].tolist()} must be from 0 to {full}")
    colors = np.full((len(channels), 4), 255, np.uint8)
    colors[:, : channels.shape[1]] = np.round(channels * (255 / full))
    return colors


def color(name: str, given: Any) -> Any:
    """One colour."""
    array = as_array(name, given)
    if array.ndim != (0 if is_text(array) else 1):
        raise ValueError(f"{name} must be one colour: a str, or 3 or 4 numbers")
    return to_bytes(array[np.newaxis], lambda _: name)[0].tolist()


def in_one_form(given: Any) -> Any:
    """A list that mixes names, RGB and RGBA, as bytes. Anything else stays as it is."""
    kinds = set(map(type, given)) if isinstance(given, list | tuple) else set()
    mixes_channels = kinds == {tuple} and set(map(len, given)) == {3, 4} and all(np.isscalar(row[0]) for row in given)
    if mixes_channels or (str in kinds and not kinds.isdisjoint((tuple, np.ndarray, list))):
        return np.array([color(f"color[{index}]", each) for index, each in enumerate(given)], np.uint8)
    return given


def is_direction(given: Any) -> bool:
    return isinstance(given, str) and given == "direction"


def paint(name: str, given: Any) -> Any:
    return given if is_direction(given) else color(name, given)


def colormap(name: str, given: Any) -> str:
    """A map as the library spells it, from that, a list of colours, or a function such as matplotlib's maps."""
    if isinstance(given, str):
        return given
    # A number on the border between two classes belongs to the upper one, and is drawn from the samples on both sides.
    shift = 1 / 255 if getattr(given, "N", 256) < 256 else 0
    array = as_array(name, given(np.minimum(np.linspace(0, 1, 256) + shift, 1)) if callable(given) else given)
    if array.ndim != (1 if is_text(array) else 2) or len(array) < 2:
        raise ValueError(f"{name} must be a name, or at least two colours")
    return ",".join("#" + row.tobytes().hex() for row in to_bytes(array, lambda index: f"{name}[{index}]"))

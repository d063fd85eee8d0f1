"""Colours as four channels from 0 to 1."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._checks import as_array, reals
from ._columns import factorised

Bytes = NDArray[np.uint8]
Channels = NDArray[np.float32]


def is_text(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "UT" or (array.dtype == object and array.size > 0 and isinstance(array.flat[0], str))


def _from_matplotlib(name: str) -> tuple[float, ...] | None:
    """A name such as "C0", "k" or "tab:blue", where matplotlib is installed."""
    if find_spec("matplotlib") is None:
        return None
    from matplotlib import colors

    return colors.to_rgba(name) if colors.is_color_like(name) else None


def _parsed(names: NDArray[Any], label: Callable[[int], str]) -> Channels:
    codes, distinct = factorised(names.astype(object).astype(str))
    channels = _native.parse_colors(distinct).reshape(-1, 4)
    for code in np.flatnonzero(np.isnan(channels[:, 0])).tolist():
        if (found := _from_matplotlib(distinct[code])) is None:
            place = label(int((codes == code).argmax()))
            raise ValueError(f"{place}: {distinct[code]!r} is no colour: use #rrggbb, #rrggbbaa or a CSS name")
        channels[code] = found
    return channels[codes]


def to_channels(array: NDArray[Any], label: Callable[[int], str]) -> Channels:
    """(n, 4) from n names or n rows of channels. `label` says where the colour at an index was given."""
    if is_text(array):
        return _parsed(array, label)
    channels = reals(label(0), array)
    if channels.ndim != 2 or channels.shape[1] not in (3, 4):
        raise ValueError(f"{label(0)}: a colour is a str, or 3 or 4 numbers; `values` and `color_by` map other numbers")
    # matplotlib's red is (1, 0, 0).
    is_bytes = array.dtype == np.uint8 or (array.dtype.kind in "iu" and (channels > 1).any())
    full = 255 if is_bytes else 1
    if (wrong := ~((channels >= 0) & (channels <= full)).all(axis=1)).any():
        index = int(wrong.argmax())
        raise ValueError(f"{label(index)}: the channels {array[index].tolist()} must be from 0 to {full}")
    colors = np.ones((len(channels), 4), np.float32)
    colors[:, : channels.shape[1]] = channels / full
    return colors


def color(name: str, given: Any) -> Channels:
    """One colour."""
    array = as_array(name, given)
    if array.ndim != (0 if is_text(array) else 1):
        raise ValueError(f"{name} must be one colour: a str, or 3 or 4 numbers")
    channels: Channels = to_channels(array[np.newaxis], lambda _: name)[0]
    return channels


def in_one_form(given: Any) -> Any:
    """A list that mixes names, RGB and RGBA, as channels. Anything else stays as it is."""
    kinds = set(map(type, given)) if isinstance(given, list | tuple) else set()
    mixes_channels = kinds == {tuple} and set(map(len, given)) == {3, 4} and all(np.isscalar(row[0]) for row in given)
    if mixes_channels or (str in kinds and not kinds.isdisjoint((tuple, np.ndarray, list))):
        return np.array([color(f"color[{index}]", each) for index, each in enumerate(given)])
    return given


def is_direction(given: Any) -> bool:
    return isinstance(given, str) and given == "direction"


def as_css(name: str, given: Any) -> Any:
    """A colour or a list of them, as the library reads them. It judges the names that matplotlib lacks."""
    if isinstance(given, str):
        is_known = is_direction(given) or "," in given or not np.isnan(_native.parse_colors([given])[0])
        return given if is_known or (found := _from_matplotlib(given)) is None else as_css(name, found)
    if not hasattr(given, "__len__"):
        return given
    if not all(isinstance(channel, int | float | np.number) for channel in given):
        return [as_css(f"{name}[{index}]", each) for index, each in enumerate(given)]
    *channels, alpha = color(name, given).tolist()
    return "rgb({} {} {} / {:.7f})".format(*(round(255 * channel) for channel in channels), alpha)


def colormap(name: str, given: Any) -> Any:
    """A map as the library reads it, from a name, a list of colours, or a function such as matplotlib's maps."""
    if isinstance(given, str):
        return given
    if not callable(given):
        return as_css(name, given)
    # A number on the border between two classes belongs to the upper one, and is drawn from the samples on both sides.
    shift = 1 / 255 if getattr(given, "N", 256) < 256 else 0
    return as_hex(to_channels(as_array(name, given(np.minimum(np.linspace(0, 1, 256) + shift, 1))), lambda _: name))


def as_hex(channels: NDArray[Any]) -> list[str]:
    return ["#" + row.tobytes().hex() for row in np.round(255 * channels).astype(np.uint8)]

"""Checks of single arguments. Each takes a name and a value, and returns what the native module reads."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Check = Callable[[str, Any], Any]

MAX_SIDE = 32_768


def as_array(name: str, given: Any) -> NDArray[Any]:
    """An array of any type, in which what was masked is NaN."""
    if isinstance(given, np.ma.MaskedArray) and given.dtype.kind in "biuf" and np.ma.is_masked(given):
        return np.where(np.ma.getmaskarray(given), np.nan, given.data)
    try:
        array = np.asarray(given)
    except ValueError:
        raise ValueError(f"{name}: its rows differ in length") from None
    if array.dtype == object and hasattr(given, "isna"):
        # pandas marks missing numbers with an object that is no float.
        return np.where(np.asarray(given.isna()), np.nan, array)
    return array


def from_pandas(name: str, given: Any) -> Any:
    """A DataFrame or a Series as numbers. Dates count days from 1970 in UTC, as in matplotlib, and durations days."""
    if not hasattr(given, "isna") or not hasattr(given, "dtypes"):
        return given
    if given.ndim == 2 and given.shape[1]:
        named = ((f"{name}: the column {key!r}", each) for key, each in given.items())
        return np.column_stack([reals(label, from_pandas(label, each)) for label, each in named])
    if given.ndim == 1 and given.dtype.kind in "mM":
        times = np.asarray(given, given.dtype.kind + "8[us]")
        return (times - np.zeros((), times.dtype)) / np.timedelta64(1, "D")
    return given


def reals(name: str, given: Any) -> Floats:
    """A contiguous and aligned array of native f64, from real numbers of any type."""
    array = as_array(name, given)
    if array.dtype.kind in "biufO" and given is not None:
        try:
            with np.errstate(over="ignore", invalid="ignore"):
                return np.require(array, np.float64, ["C", "A"])
        except (TypeError, ValueError, OverflowError):
            pass
    kind = f"an array of {array.dtype}" if array.ndim else type(given).__name__
    raise TypeError(f"{name} must be real numbers, not {kind}")


def finite(name: str, given: Any) -> Floats:
    array = reals(name, given)
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0].tolist()
        raise ValueError(f"{name}{place or ''} is {array[tuple(place)]}, but must be finite")
    return array


def integers(name: str, given: Any) -> Integers:
    array = finite(name, given)
    if (array != np.round(array)).any() or (np.abs(array) > 2**53).any():
        raise ValueError(f"{name} must be whole numbers within ±2**53")
    return array.astype(np.int64)


def number(name: str, given: Any) -> float:
    array = finite(name, given)
    if array.ndim:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def within(least: float, most: float = math.inf) -> Callable[[str, Any], float]:
    def check(name: str, given: Any) -> float:
        if not least <= (value := number(name, given)) <= most:
            bounds = f"at least {least:.10g}" if most == math.inf else f"from {least:.10g} to {most:.10g}"
            raise ValueError(f"{name} is {value:.10g}, but must be {bounds}")
        return value

    return check


def positive(name: str, given: Any) -> float:
    if (value := number(name, given)) <= 0:
        raise ValueError(f"{name} is {value:g}, but must be more than 0")
    return value


def whole(least: int = 0, most: int = 2**53) -> Callable[[str, Any], int]:
    def check(name: str, given: Any) -> int:
        if not (value := within(least, most)(name, given)).is_integer():
            raise ValueError(f"{name} is {value}, but must be a whole number")
        return int(value)

    return check


def shaped(*shape: int) -> Check:
    """Finite numbers of this shape, as nested lists."""

    def check(name: str, given: Any) -> Any:
        if (array := finite(name, given)).shape != shape:
            raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
        return array.tolist()

    return check


def pair(each: Check) -> Check:
    return lambda name, given: [each(name, value) for value in shaped(2)(name, given)]


def direction(name: str, given: Any) -> Any:
    """A vector, or the name of an axis."""
    if isinstance(given, str) and given in ("x", "y", "z"):
        return [float(given == axis) for axis in "xyz"]
    if not any(vector := shaped(3)(name, given)):
        raise ValueError(f"{name} must not be zero")
    return vector


def rows_of_four(name: str, given: Any) -> Any:
    """One row, or several."""
    array = finite(name, given)
    if array.size and (array.ndim not in (1, 2) or array.shape[-1] != 4):
        raise ValueError(f"{name} must be four numbers or rows of four, not of shape {array.shape}")
    return array.reshape(-1, 4).tolist()


def balls(name: str, given: Any) -> Any:
    rows = rows_of_four(name, given)
    for *_, radius in rows:
        within(0)(f"the radius of {name}", radius)
    return rows


def lengths(name: str, given: Any) -> Any:
    if (array := finite(name, given)).ndim > 1:
        raise ValueError(f"{name} must be a list of lengths, not of shape {array.shape}")
    return array.ravel().tolist()


def flag(name: str, given: Any) -> bool:
    if not isinstance(given, int | np.bool_ | np.integer):
        raise TypeError(f"{name} must be True or False, not {type(given).__name__}")
    return bool(given)


def text(name: str, given: Any) -> str:
    if not isinstance(given, str):
        raise TypeError(f"{name} must be a str, not {type(given).__name__}")
    return given


def fields(name: str, given: Any) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dict, not {type(given).__name__}")
    return given


def column(name: str, given: Any) -> str:
    """A header, or a number from 1."""
    return str(given) if isinstance(given, int | np.integer) else text(name, given)


def several(each: Check) -> Check:
    """One, or a list."""

    def check(name: str, given: Any) -> list[Any]:
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        return [each(name, item) for item in ([given] if is_one else given)]

    return check


def columns(name: str, given: Any) -> Any:
    return several(column)(name, given.split(",") if isinstance(given, str) else given)


def ranges(name: str, given: Any) -> list[tuple[str, list[float]]]:
    """Names with their bounds, of which `None` is open: as a dict, or as the program spells one or several."""
    if isinstance(given, str | list | tuple) and all(isinstance(each, str) for each in given):
        return [found for each in several(text)(name, given) for found in ranges(name, _spelt_range(name, each))]
    if not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dict such as {{'z': (10, 20)}}, not {type(given).__name__}")
    found = []
    for key, ends in given.items():
        label = f"{name}[{text(f'a key of {name}', key)!r}]"
        if as_array(label, ends).shape != (2,):
            raise ValueError(f"{label} must be two numbers")
        low, high = ends
        low, high = reals(label, [-math.inf if low is None else low, math.inf if high is None else high]).tolist()
        if not low <= high:
            raise ValueError(f"{label} is ({low}, {high}), but must be two numbers with the lesser first")
        found.append((key, [low, high]))
    return found


def _spelt_range(name: str, given: str) -> dict[str, list[float]]:
    key, _, ends = given.rpartition("=")
    try:
        low, high = map(float, ends.split(","))
    except ValueError:
        raise ValueError(f"{name}: {given!r} must be NAME=LO,HI") from None
    return {key: [low, high]}


def as_given(_name: str, given: Any) -> Any:
    """For what can be checked only beside the curves."""
    return given

"""Checks of single arguments. Each takes a name and a value, and returns what the native module reads."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Coordinates = NDArray[np.floating[Any]]
Check = Callable[[str, Any], Any]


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


def coordinates(name: str, given: Any) -> Coordinates:
    """Like `reals`, but f32 stays f32."""
    array = as_array(name, given)
    return np.require(array, requirements=["C", "A"]) if array.dtype == np.float32 else reals(name, given)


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


def balls(name: str, given: Any) -> list[list[float]]:
    """One centre with its radius, or rows of them. A centre of two coordinates has z = 0."""
    array = finite(name, given)
    if array.size and (array.ndim not in (1, 2) or array.shape[-1] not in (3, 4)):
        raise ValueError(f"{name} must be (x, y, z, radius) or rows of such, not of shape {array.shape}")
    rows = (np.insert(array, 2, 0, axis=-1) if array.shape[-1] == 3 else array).reshape(-1, 4)
    return [[*centre, within(0)(f"the radius of {name}", radius)] for *centre, radius in rows.tolist()]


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


def one_of(*choices: str) -> Check:
    def check(name: str, given: Any) -> str:
        if (choice := text(name, given).lower()) not in choices:
            raise ValueError(f"{name}: {given!r} is none of {', '.join(choices)}")
        return choice

    return check


def fields(name: str, given: Any) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dict, not {type(given).__name__}")
    return given


def several(each: Check) -> Check:
    """One, or a list."""

    def check(name: str, given: Any) -> list[Any]:
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        return [each(name, item) for item in ([given] if is_one else given)]

    return check


def as_given(_name: str, given: Any) -> Any:
    """For what can be checked only beside the curves."""
    return given

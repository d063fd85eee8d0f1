"""Fields that may be given once for all curves, for each curve, or for each point."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from . import _colors, _native
from ._batch import Batch, concatenated, index_in, is_array_sequence, listed, offsets_of
from ._checks import Floats, Integers

MAX_VALUE = 1e100


@dataclass(frozen=True)
class Runs:
    """A run of items for each curve; or, without offsets, one run that all share."""

    name: str
    items: NDArray[Any]
    offsets: Integers | None

    def label(self, item: int) -> str:
        return self.name if self.offsets is None else f"{self.name}: curve {index_in(self.offsets, item)}"

    def lengths(self, batch: Batch) -> Integers:
        return np.full(batch.count, len(self.items)) if self.offsets is None else np.diff(self.offsets)

    def refuse(self, batch: Batch, wrong: NDArray[np.bool_], needed: str) -> None:
        """`wrong` says which curves have a run of the wrong length."""
        if wrong.any():
            index = int(wrong.argmax())
            counts = f"{self.lengths(batch)[index]} for {batch.lengths[index]} points"
            raise ValueError(f"{self.name}: curve {index} has {counts}, but needs {needed}")

    def for_native(self, numbers: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.uintp] | None]:
        """`numbers` has a row for each item."""
        each = int(np.prod(numbers.shape[1:]))
        return numbers.ravel(), None if self.offsets is None else (self.offsets * each).astype(np.uintp)


def _gathered(name: str, given: Any) -> tuple[NDArray[Any], Integers | None]:
    """One array; with offsets, if it was a list of arrays that differ in length."""
    given = listed(given)
    if is_array_sequence(given):
        return concatenated(name, given)
    try:
        return check.as_array(name, given), None
    except ValueError:
        return concatenated(name, given)


def _runs(name: str, given: Any, batch: Batch, *, of_rows: bool = False, per_curve: bool = True) -> Runs:
    """Shares what was given among the curves. `of_rows` says that a number is no item, but a row of them is."""
    array, offsets = _gathered(name, given)
    item_axes = int(of_rows and not _colors.is_text(array) and array.ndim > 0)
    if not of_rows and array.ndim > 1 and array.shape[-1] == 1:
        array = array[..., 0]
    axes = array.ndim - item_axes
    if offsets is not None:
        if axes == 1 and len(offsets) == len(batch.offsets):
            return Runs(name, array, offsets)
    elif axes == 0:
        return Runs(name, array[np.newaxis], None)
    elif axes == 1:
        if batch.rows is not None and len(array) == batch.row_count:
            return Runs(name, array[batch.rows], batch.offsets)
        if batch.is_single:
            return Runs(name, array, offsets_of([len(array)]))
        if per_curve and len(array) == batch.count:
            return Runs(name, array, np.arange(batch.count + 1))
        if len(array) == batch.offsets[-1]:
            return Runs(name, array, batch.offsets)
        if not per_curve or (batch.lengths == len(array)).all():
            return Runs(name, array, None)
    elif axes == 2 and len(array) in (1, batch.count):
        count, length, *item = array.shape
        offsets = np.arange(count + 1) * length if count == batch.count else None
        return Runs(name, array.reshape(count * length, *item), offsets)
    if offsets is not None and axes == 2:
        raise ValueError(f"{name} has {array.shape[1]} numbers for each point, but takes one")
    found = f"the shape {array.shape}" if offsets is None else f"{len(offsets) - 1} lists"
    raise ValueError(
        f"{name} has {found}, which fits neither {batch.count} curves nor their {batch.offsets[-1]} points"
    )


def _stops(name: str, given: Any, batch: Batch, *, of_rows: bool = False) -> Runs:
    runs = _runs(name, given, batch, of_rows=of_rows)
    if runs.offsets is not None or len(runs.items) != 1:
        lengths = runs.lengths(batch)
        needed = f"from 1 to {_native.MAX_STOPS}; `values` with {name}_by takes any number"
        runs.refuse(batch, (lengths < 1) | (lengths > _native.MAX_STOPS), needed)
    return runs


def _single_precision(runs: Runs) -> Any:
    with np.errstate(over="ignore"):
        return runs.for_native(check.reals(runs.name, runs.items).astype(np.float32))


def with_style_spread(fields: Mapping[str, Any], batch: Batch) -> dict[str, Any]:
    """The fields, with colours, widths and opacities as the native module reads them."""
    spread = dict(fields)
    if _colors.is_direction(fields.get("color")):
        spread["direction"] = bool(spread.pop("color"))
    elif "color" in fields and batch.count:
        runs = _stops("color", _colors.in_one_form(fields["color"]), batch, of_rows=True)
        spread["color"] = runs.for_native(_colors.to_bytes(runs.items, runs.label))
    else:
        spread.pop("color", None)
    if "width" in fields:
        spread["width"] = _single_precision(_stops("width", fields["width"], batch))
    if "opacity" in fields:
        runs = _runs("opacity", fields["opacity"], batch)
        runs.refuse(batch, runs.lengths(batch) != 1, "one; the alpha of `color` can vary along a curve")
        spread["opacity"] = _single_precision(runs)
    return spread


def with_geometry_spread(fields: Mapping[str, Any], family: str, points: Floats, batch: Batch) -> dict[str, Any]:
    """The fields, with the type, weights, knots and tangents as the native module reads them."""
    family = check.text("type", family).replace("_", "-")
    spread = {**fields, "type": family, "dimension": points.shape[1], "dots": batch.has_dots}
    if "knots" in fields:
        array, offsets = _gathered("knots", fields["knots"])
        is_shared = offsets is None and array.ndim == 1
        runs = Runs("knots", array, None) if is_shared else _runs("knots", fields["knots"], batch)
        spread["knots"] = runs.for_native(check.reals("knots", runs.items))
    for name, item in [("weights", ()), ("tangents", points.shape[1:])]:
        if name in fields:
            runs = _runs(name, fields[name], batch, of_rows=bool(item), per_curve=False)
            if runs.items.shape[1:] != item:
                raise ValueError(f"{name} must have as many coordinates as the points, {points.shape[1]}")
            runs.refuse(batch, runs.lengths(batch) != batch.lengths, "one for each")
            spread[name] = runs.for_native(check.reals(name, runs.items))
    return spread


def values_of(values: Any, batch: Batch) -> Iterator[tuple[str, Floats]]:
    """Each name with a number for each curve, or for each point."""
    if not hasattr(values, "items"):
        raise TypeError(f"values must be a dict of names and numbers, not {type(values).__name__}")
    for name, given in values.items():
        label = f"values[{check.text('a name in values', name)!r}]"
        runs = _runs(label, np.nan if given is None else check.from_pandas(label, given), batch)
        numbers, lengths = check.reals(label, runs.items), runs.lengths(batch)
        if (lengths != 1).any():
            runs.refuse(batch, lengths != batch.lengths, "one for each, or all curves one")
        if (wrong := np.abs(numbers) > MAX_VALUE).any():
            at = int(wrong.argmax())
            raise ValueError(f"{runs.label(at)} holds {numbers[at]}, which is not a finite number within ±{MAX_VALUE}")
        yield name, np.tile(numbers, batch.count) if runs.offsets is None else numbers


def labels_of(name: str, given: Any, batch: Batch) -> list[str]:
    """A name or a layer for each curve."""
    if isinstance(given, str):
        return [given] * batch.count
    labels = listed(given)
    labels = labels.tolist() if hasattr(labels, "tolist") else labels
    if not isinstance(labels, list) or not all(issubclass(kind, str) for kind in set(map(type, labels))):
        raise TypeError(f"{name} must be a str, or one for each curve")
    if len(labels) != batch.count:
        raise ValueError(f"{name} has {len(labels)} entries for {batch.count} curves")
    return labels

"""Fields that may be given once for all curves, for each curve, or for each point."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from . import _colors, _native
from ._batch import Batch, Origin, concatenated, index_in, is_array_sequence, items_of, listed, offsets_of, plain
from ._checks import Coordinates, Floats, Integers
from ._columns import Column, Dates, Table, column_of, factorised
from ._gaps import stops_across_jumps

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
        return plain(name, given), None
    except ValueError:
        return concatenated(name, given)


def _past_gaps(runs: Runs, batch: Batch, origin: Origin) -> Runs:
    """What was given for the curves with their gaps, for those that are left of them."""
    lengths = runs.lengths(origin.batch)
    if (lengths == origin.batch.lengths).all():
        points = origin.points if runs.offsets is not None else origin.points % len(runs.items)
        return Runs(runs.name, runs.items[points], batch.offsets)
    if runs.offsets is None:
        return runs
    items = items_of(runs.offsets[origin.curves], lengths[origin.curves])
    return Runs(runs.name, runs.items[items], offsets_of(lengths[origin.curves]))


def _runs(name: str, given: Any, batch: Batch, *, of_rows: bool = False, per_curve: bool = True) -> Runs:
    """Shares what was given among the curves. `of_rows` says that a number is no item, but a row of them is."""
    given = listed(given)
    if batch.origin is not None:
        try:
            return _past_gaps(
                _runs(name, given, batch.origin.batch, of_rows=of_rows, per_curve=per_curve), batch, batch.origin
            )
        except ValueError:
            # It may be meant for the curves that are left.
            pass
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


def _single_precision(runs: Runs) -> NDArray[np.float32]:
    with np.errstate(over="ignore"):
        return check.reals(runs.name, runs.items).astype(np.float32)


def _along_curves(runs: Runs, stops: NDArray[np.float32], batch: Batch) -> Any:
    if batch.pieces is not None and np.array_equal(runs.lengths(batch), batch.lengths) and runs.offsets is not None:
        stops, offsets = stops_across_jumps(stops, batch)
        runs = replace(runs, offsets=offsets)
    return runs.for_native(stops)


def with_style_spread(fields: Mapping[str, Any], batch: Batch) -> dict[str, Any]:
    """The fields, with colours, widths and opacities as the native module reads them."""
    spread = dict(fields)
    if _colors.is_direction(fields.get("color")):
        spread["direction"] = bool(spread.pop("color"))
    elif "color" in fields and batch.count:
        runs = _stops("color", _colors.in_one_form(fields["color"]), batch, of_rows=True)
        spread["color"] = _along_curves(runs, _colors.to_channels(runs.items, runs.label), batch)
    else:
        spread.pop("color", None)
    if "width" in fields:
        runs = _stops("width", fields["width"], batch)
        spread["width"] = _along_curves(runs, _single_precision(runs), batch)
    if "opacity" in fields:
        runs = _runs("opacity", fields["opacity"], batch)
        runs.refuse(batch, runs.lengths(batch) != 1, "one; the alpha of `color` can vary along a curve")
        spread["opacity"] = runs.for_native(_single_precision(runs))
    return spread


def with_geometry_spread(fields: Mapping[str, Any], family: str, points: Coordinates, batch: Batch) -> dict[str, Any]:
    """The fields, with the type, weights, knots and tangents as the native module reads them."""
    family = check.text("type", family).replace("_", "-")
    spread = {**fields, "type": family, "dimension": points.shape[1], "dots": batch.has_dots}
    if batch.pieces is not None:
        spread["stretches"] = batch.pieces.astype(np.uintp)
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


@dataclass(frozen=True)
class Value:
    """A value of some curves."""

    name: str
    numbers: Floats
    """One for each curve, or for each point."""
    texts: list[str] | None = None
    """The categories that the numbers are indices of."""
    dates: Dates | None = None


def _texts_of(label: str, cells: Any, batch: Batch) -> tuple[Floats, list[str]]:
    """For each curve, the index of its text, or NaN. Given one for each point, a curve takes its first."""
    codes, texts = factorised(cells.ravel())
    runs = _runs(label, codes.reshape(cells.shape), batch)
    lengths = runs.lengths(batch)
    runs.refuse(batch, (lengths != 1) & (lengths != batch.lengths), "one")
    if runs.offsets is None:
        return np.full(batch.count, runs.items[0] if runs.items[0] >= 0 else np.nan, np.float64), list(map(str, texts))
    known = np.append(np.flatnonzero(runs.items >= 0), len(runs.items))
    firsts = known[np.searchsorted(known, runs.offsets[:-1])]
    numbers = np.where(firsts < runs.offsets[1:], np.append(runs.items, 0)[firsts], np.nan)
    return numbers, list(map(str, texts))


def _value_of(name: str, given: Any, batch: Batch) -> Value:
    label = f"values[{name!r}]"
    given = np.nan if given is None else listed(given)
    cells, offsets = _gathered(label, given)
    column = Column(label, cells)
    if column.is_text:
        return Value(name, *_texts_of(label, cells, batch))
    runs = _runs(label, cells if offsets is None else given, batch)
    numbers = Column(label, runs.items).reals()
    lengths = runs.lengths(batch)
    if (lengths != 1).any():
        runs.refuse(batch, lengths != batch.lengths, "one for each, or all curves one")
    if (is_huge := np.abs(numbers) > MAX_VALUE).any():
        numbers = np.where(np.isinf(numbers), np.nan, numbers)
        if (is_huge := np.abs(numbers) > MAX_VALUE).any():
            at = int(is_huge.argmax())
            raise ValueError(f"{runs.label(at)} holds {numbers[at]}, which is not within ±{MAX_VALUE}")
    return Value(name, np.tile(numbers, batch.count) if runs.offsets is None else numbers, dates=column.axis.dates)


def values_of(values: Any, batch: Batch) -> Iterator[Value]:
    """Infinite numbers are missing."""
    table = Table.of(values)
    if table is None:
        raise TypeError(f"values must be a dict of names and numbers, not {type(values).__name__}")
    for key in table.keys:
        yield _value_of(check.text("a name in values", key), table.source[key], batch)


def labels_of(name: str, given: Any, batch: Batch) -> tuple[Floats, list[str]]:
    """For each curve, the index of its name or layer among the texts, or NaN."""
    column = column_of(name, listed(given))
    if column.cells.size and not column.is_text:
        raise TypeError(f"{name} must be a str, or one for each curve")
    whole = batch if batch.origin is None else batch.origin.batch
    if column.cells.ndim and len(column.cells) not in (batch.count, whole.count, whole.row_count or None):
        raise ValueError(f"{name} has {len(column.cells)} entries for {whole.count} curves")
    return _texts_of(name, column.cells, batch)

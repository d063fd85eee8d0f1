"""Tables and their columns as NumPy arrays, whichever library holds them."""

import datetime
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._checks import Floats, Integers, as_array, reals


class Dates(NamedTuple):
    """The number n stands for the Unix second `origin + unit * n`."""

    origin: float
    unit: float
    is_time_of_day: bool

    def in_days(self, numbers: Any) -> Any:
        return self.origin / DAYS.unit + numbers * (self.unit / DAYS.unit)

    def from_days(self, days: Any) -> Any:
        return (days - self.origin / DAYS.unit) * (DAYS.unit / self.unit)


DAYS = Dates(0, 86_400, False)


class Axis(NamedTuple):
    """What is known of one of the coordinates."""

    name: str | None = None
    dates: Dates | None = None
    zone: str | None = None


def _narwhals(given: Any) -> Any:
    """The narwhals frame or series of a pandas, polars or Arrow one; or else `None`."""
    if type(given).__module__.partition(".")[0] in ("builtins", "numpy"):
        return None
    import narwhals

    found = narwhals.from_native(given, allow_series=True, pass_through=True)
    if isinstance(found, narwhals.LazyFrame):
        return found.collect()
    return found if isinstance(found, narwhals.DataFrame | narwhals.Series) else None


def is_series(given: Any) -> bool:
    return hasattr(_narwhals(given), "dtype")


@dataclass(frozen=True)
class Column:
    """An array of numbers, `datetime64` in UTC, `timedelta64` or text."""

    name: str
    """What an error calls it."""
    cells: NDArray[Any]
    zone: str | None = None
    """The time zone that its dates were given in."""
    categories: list[Any] | None = None
    """Its texts in their order, if they have one of their own."""
    header: str | None = None

    @property
    def axis(self) -> Axis:
        return Axis(self.header, DAYS if self.is_dates else None, self.zone)

    @property
    def is_dates(self) -> bool:
        return self.cells.dtype.kind == "M"

    @property
    def is_text(self) -> bool:
        return self.cells.dtype.kind in "UT" or isinstance(_first_object(self.cells), str)

    def numbers(self) -> NDArray[Any]:
        """Dates count days from 1970, as in matplotlib, and durations days. Other cells keep their type."""
        if self.cells.dtype.kind not in "mM":
            return self.cells
        # Months and years have no fixed number of days.
        is_coarse = self.is_dates and np.datetime_data(self.cells.dtype)[0] in ("Y", "M")
        times = self.cells.astype("M8[D]") if is_coarse else self.cells
        days: Floats = (times - np.zeros((), times.dtype)) / np.timedelta64(1, "D")
        return days

    def reals(self) -> Floats:
        return reals(self.name, self.numbers())


def _is_missing(cell: Any) -> bool:
    return cell is None or (not isinstance(cell, np.ndarray) and cell != cell)


def _first_object(cells: NDArray[Any]) -> Any:
    return next((cell for cell in cells.flat if not _is_missing(cell)), None) if cells.dtype == object else None


def factorised(cells: NDArray[Any]) -> tuple[Integers, list[Any]]:
    """Each cell's index among the distinct ones, which are in the order of their first rows. A missing one is -1."""
    starts = np.flatnonzero(np.concatenate([[True], cells[1:] != cells[:-1]])[: len(cells)])
    heads = cells[starts].tolist()
    indices = dict.fromkeys(heads, -1)
    distinct = [cell for cell in indices if not _is_missing(cell)]
    indices.update(zip(distinct, range(len(distinct)), strict=True))
    codes = np.fromiter(map(indices.__getitem__, heads), np.int64, len(heads))
    return np.repeat(codes, np.diff(starts, append=len(cells))), distinct


def _of_series(name: str, series: Any) -> Column:
    import narwhals

    kind = series.dtype
    if kind == narwhals.Datetime and kind.time_zone is not None:
        in_utc = series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        return Column(name, in_utc.to_numpy(), zone=str(kind.time_zone))
    if kind == narwhals.Date:
        return Column(name, series.cast(narwhals.Datetime("ms")).to_numpy())
    if kind.is_numeric() or kind == narwhals.Boolean:
        is_plain = kind != narwhals.Decimal and (kind.is_float() or not series.null_count())
        return Column(name, (series if is_plain else series.cast(narwhals.Float64)).to_numpy())
    cells = series.to_numpy()
    if cells.dtype == object and series.null_count():
        cells = np.where(series.is_null().to_numpy(), np.array(None), cells)
    if not narwhals.is_ordered_categorical(series):
        return Column(name, cells)
    categories = kind.categories if kind == narwhals.Enum else series.cat.get_categories().to_list()
    return Column(name, cells, categories=list(categories))


def _in_utc(cell: Any) -> Any:
    if _is_missing(cell):
        return None
    if getattr(cell, "tzinfo", None) is not None:
        return cell.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return cell


def column_of(name: str, given: Any) -> Column:
    # A pandas index is no series, but can be made one.
    series = _narwhals(given.to_series() if hasattr(given, "get_level_values") else given)
    column = _of_series(name, series) if hasattr(series, "dtype") else Column(name, as_array(name, given))
    first, cells = _first_object(column.cells), column.cells
    if hasattr(first, "to_timestamp"):
        times = [None if _is_missing(period) else period.to_timestamp() for period in cells.flat]
        return Column(name, np.array(times, "M8[us]").reshape(cells.shape))
    if isinstance(first, datetime.date | datetime.timedelta):
        kind = "M8[us]" if isinstance(first, datetime.date) else "m8[us]"
        return Column(name, np.array(list(map(_in_utc, cells.flat)), kind).reshape(cells.shape))
    return column


class Table:
    """Named columns of one length: a DataFrame, an Arrow table, a dict or a structured array."""

    def __init__(self, source: Any, keys: list[Hashable], length: int | None) -> None:
        self.source, self.keys, self._length = source, keys, length

    @classmethod
    def of(cls, given: Any) -> "Table | None":
        if isinstance(given, Mapping):
            return cls(given, list(given), None)
        if isinstance(given, np.ndarray) and given.dtype.names:
            return cls(given, list(given.dtype.names), len(given))
        if hasattr(given, "data_vars"):
            return cls(given, list(given.variables), None)
        frame = _narwhals(given)
        return cls(frame.to_native(), frame.columns, len(frame)) if hasattr(frame, "columns") else None

    def has(self, key: Any) -> bool:
        return isinstance(key, str | int | tuple) and key in self.keys

    def holds_dates(self, key: Hashable) -> bool:
        """It looks at the column's type, and converts no cell."""
        cells = self.source[key]
        series = _narwhals(cells)
        if series is None:
            return getattr(getattr(cells, "dtype", None), "kind", None) == "M"
        import narwhals

        return series.dtype in (narwhals.Datetime, narwhals.Date)

    def column(self, argument: str, key: Hashable) -> Column:
        """`argument` is the keyword that names it."""
        if key not in self.keys:
            raise ValueError(f"{argument}: the table has no column {key!r}")
        column = column_of(f"{argument}: the column {key!r}", self.source[key])
        if column.cells.ndim != 1 or self._length not in (None, len(column.cells)):
            raise ValueError(f"{column.name} has the shape {column.cells.shape}, not a cell for each row")
        self._length = len(column.cells)
        return replace(column, header=key if isinstance(key, str) else None)

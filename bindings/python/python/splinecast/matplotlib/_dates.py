"""A scene's dates in the units of an axis."""

import numpy as np
from matplotlib import dates
from matplotlib.axis import Axis

from .. import _columns
from .._checks import Floats

_DAY = np.timedelta64(1, "D")


def _counts_periods(axis: Axis) -> bool:
    """An axis does once pandas has plotted a regular series in it."""
    converter = axis.get_converter() if hasattr(axis, "get_converter") else axis.converter
    return type(converter).__name__ == "PeriodConverter"


def in_units_of(axis: Axis, times: Floats, own: _columns.Axis) -> Floats:
    days: Floats = (own.dates or _columns.DAYS).in_days(times)
    if not _counts_periods(axis):
        epoch = float(dates.date2num(np.datetime64(0, "D")))  # type: ignore[no-untyped-call]
        return days + epoch
    import pandas

    if own.zone is not None:
        # Periods go by the clock on the wall.
        utc = pandas.DatetimeIndex(np.round(days * 86_400).astype("M8[s]"), tz="UTC")
        days = days + (utc.tz_convert(own.zone).tz_localize(None) - utc.tz_localize(None)).to_numpy() / _DAY
    starts = np.datetime64(0, "D") + np.array([0, 1, 7]) * _DAY
    first, second, eighth = (float(axis.convert_units(start)) for start in starts)  # type: ignore[no-untyped-call]
    if second > first and eighth - first == 7 * (second - first):
        return first + days * (second - first)
    # pandas puts all the days of a week, a month or a year in one place.
    distinct, indices = np.unique(np.floor(days), return_inverse=True)
    places: Floats = np.array([axis.convert_units(day) for day in distinct.astype("M8[D]")], np.float64)  # type: ignore[no-untyped-call]
    return places[indices]
